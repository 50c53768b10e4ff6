"""Seeded random tree files that use every node which BehaviorTree.CPP 4.8.2 can tick untimed."""

import random
from xml.sax.saxutils import quoteattr

NUMBERS = ("a", "b", "c")
TREES = ("Main", "First", "Second")
_FREE_CONTROLS = (
    "Sequence",
    "Fallback",
    "AsyncSequence",
    "AsyncFallback",
    "SequenceWithMemory",
    "ReactiveSequence",
    "ReactiveFallback",
)
_PLAIN_DECORATORS = ("Inverter", "ForceSuccess", "ForceFailure", "KeepRunningUntilFailure")
_OUTCOMES = ("SUCCESS", "FAILURE", "RUNNING", "SKIPPED")


def element(tag, attributes, children=()):
    written = "".join(f" {name}={quoteattr(str(value))}" for name, value in attributes.items())
    return f"<{tag}{written}>{''.join(children)}</{tag}>"


class RandomTree:
    """`xml` is the file. `plans` gives each Instant and Slow leaf's results, used in a cycle."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.plans = {}
        trees = []
        for position, name in enumerate(TREES):
            self.callable = TREES[position + 1 :]
            trees.append(element("BehaviorTree", {"ID": name}, [self.node(4 - position)]))
        self.xml = element("root", {"BTCPP_format": 4, "main_tree_to_execute": "Main"}, trees)

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def key(self):
        return "@" * self.chance(0.1) + self.pick(*NUMBERS)

    def number(self, depth=2):
        if depth == 0 or self.chance(0.4):
            return self.pick(self.key(), self.key(), str(self.random.randint(0, 3)))
        left, right = self.number(depth - 1), self.number(depth - 1)
        return self.pick(
            # Bracketed, because 4.8.2 groups 10 - 2 - 3 from the right.
            f"({left} + {right})",
            f"({left} - {right})",
            f"{left} * {self.pick(0, 1, 2)}",
            f"(-({left}))",
            f"(({left}) {self.pick('&', '|', '^')} ({right}))",
            f"({self.test(0)} ? {left} : {right})",
        )

    def test(self, depth=1):
        if depth and self.chance(0.3):
            left, right = self.test(depth - 1), self.test(depth - 1)
            return self.pick(f"({left}) && ({right})", f"({left}) || ({right})", f"!({left})")
        if self.chance(0.15):
            return self.pick("true", "false", "word == 'red'", "(word .. 'dish') != 'reddish'")
        return (
            f"{self.number(depth)} {self.pick('==', '!=', '<', '<=', '>', '>=')} {self.number(0)}"
        )

    def statement(self):
        if self.chance(0.15):
            return f"word = '{self.pick('red', 'green')}'"
        if self.chance(0.5):
            return f"{self.key()} {self.pick('+=', '-=')} {self.pick(1, 2)}"
        return f"{self.key()} {self.pick('=', ':=')} ({self.number()}) & 3"

    def conditions(self):
        tests = ("_skipIf", "_failureIf", "_successIf", "_while")
        effects = ("_onSuccess", "_onFailure", "_post", "_onHalted")
        return {name: self.test() for name in tests if self.chance(0.05)} | {
            name: self.statement() for name in effects if self.chance(0.07)
        }

    def node(self, depth):
        makers = (self.control, self.control, self.control, self.decorator, self.decorator)
        tag, attributes, count = (
            self.pick(*makers)() if depth and self.chance(0.85) else (*self.leaf(), 0)
        )
        children = [self.node(depth - 1) for _ in range(count)]
        # BehaviorTree.CPP raises when such a condition is skipped, so most cannot be.
        if tag in ("IfThenElse", "WhileDoElse") and self.chance(0.6):
            children[0] = element(*self.scripted_leaf(slow=self.chance(0.5)))
        # It refuses these twice in a ReactiveSequence, where we do not.
        if tag == "ReactiveSequence":
            children = [
                element("Sequence", {}, [child]) if child.startswith("<Async") else child
                for child in children
            ]
        # It forgets to reset the first child of these, where we do.
        if tag in ("SkipUnlessUpdated", "WaitValueUpdate") or (tag, count) == ("IfThenElse", 2):
            children[0] = element(*self.scripted_leaf(slow=False))
        if tag == "LoopInt" and children[0].startswith("<LoopInt"):
            children = [element("Sequence", {}, children)]
        return element(tag, attributes | self.conditions(), children)

    def control(self):
        count = self.random.randint(1, 4)
        if self.chance(0.6):
            return self.pick(*_FREE_CONTROLS), {}, count
        thresholds = [self.pick(-1, -count, *range(1, count + 1)) for _ in range(2)]
        cases = {f"case_{case + 1}": self.pick(0, 1, 2, 3) for case in range(max(count, 2))}
        by_word = {"variable": "{word}", "case_1": "green", "case_2": self.pick("red", "blue")}
        return self.pick(
            ("Parallel", {"success_count": thresholds[0], "failure_count": thresholds[1]}, count),
            ("Parallel", {}, count),
            ("ParallelAll", {"max_failures": thresholds[0]}, count),
            ("IfThenElse", {}, self.pick(2, 3)),
            ("WhileDoElse", {}, self.pick(2, 3)),
            (f"Switch{len(cases)}", {"variable": f"{{{self.key()}}}", **cases}, len(cases) + 1),
            ("Switch2", by_word, 3),
        )

    def decorator(self):
        if self.chance(0.4):
            return self.pick(*_PLAIN_DECORATORS), {}, 1
        loop = {"queue": self.pick("1", "1;2", "3;0;2"), "value": "{item}"}
        tag, attributes = self.pick(
            ("Repeat", {"num_cycles": self.pick(-1, 0, 1, 2, 3)}),
            ("RetryUntilSuccessful", {"num_attempts": self.pick(-1, 0, 1, 2, 3)}),
            ("RunOnce", {"then_skip": self.pick("true", "false")}),
            ("Precondition", {"if": self.test(), "else": self.pick(*_OUTCOMES)}),
            ("LoopInt", loop | {"if_empty": self.pick("SUCCESS", "FAILURE", "SKIPPED")}),
            (self.pick("SkipUnlessUpdated", "WaitValueUpdate"), {"entry": self.pick(*NUMBERS)}),
        )
        return tag, attributes, 1

    def leaf(self):
        if self.callable and self.chance(0.12):
            return "SubTree", {"ID": self.pick(*self.callable), **self.remapping()}
        if self.chance(0.6):
            return self.scripted_leaf(slow=self.chance(0.6))
        # In a subtree, 4.8.2's SetBlackboard spoils the type of a remapped key.
        if self.callable == TREES[1:] and self.chance(0.15):
            return "SetBlackboard", {"output_key": "word", "value": self.pick("red", "green")}
        return self.pick(
            (self.pick("AlwaysSuccess", "AlwaysFailure"), {}),
            ("Script", {"code": f"{self.statement()}; {self.statement()}"}),
            ("ScriptCondition", {"code": self.test()}),
            ("WasEntryUpdated", {"entry": self.pick(*NUMBERS)}),
        )

    def remapping(self):
        shared = self.chance(0.5)
        keys = [key for key in NUMBERS if not shared or self.chance(0.3)]
        remap = {key: self.pick("{=}", f"{{{self.key()}}}") for key in keys}
        return remap | ({"_autoremap": "true"} if shared else {"word": self.pick("{word}", "red")})

    def scripted_leaf(self, slow):
        name = f"leaf{len(self.plans)}"
        self.plans[name] = [
            result
            for _ in range(3)
            for result in ["RUNNING"] * (slow * self.pick(1, 1, 2, 3))
            + [self.pick("SUCCESS", "SUCCESS", "FAILURE")]
        ]
        return "Slow" if slow else "Instant", {"name": name}
