from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status


class GetFact(Check):
    """Succeeds, giving its value, if a fact is known with enough confidence."""

    fact = Input(str, "its name")
    value = Output(object, "its value")

    def update(self) -> Status:
        known = self.task.facts.known(self.fact)
        if known is None:
            return self.fail(f"'{self.fact}' is not known")
        self.value = known.value
        return Status.SUCCESS
