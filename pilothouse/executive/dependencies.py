"""Which tasks wait for which, by order or for the facts that they provide."""

from collections.abc import Callable, Sequence

import networkx as nx

from pilothouse.executive.mission import Assignment


class CycleError(ValueError):
    def __init__(self, tasks: list[str]) -> None:
        super().__init__(f"tasks wait for each other: {' -> '.join([*tasks, tasks[0]])}")
        self.tasks = tasks


class Dependencies:
    """An edge runs from a task to one that waits for it, labelled with the facts it would bring."""

    def __init__(self, assignments: Sequence[Assignment]) -> None:
        self.graph: nx.DiGraph[str] = nx.DiGraph()
        self.graph.add_nodes_from((each.name, {"points": each.points}) for each in assignments)
        for waiting in assignments:
            for supplier in assignments:
                facts = {*waiting.task.needs, *waiting.task.wants} & set(supplier.task.provides)
                ordered = supplier.name in waiting.after
                if facts or ordered:
                    self.graph.add_edge(supplier.name, waiting.name, facts=facts, ordered=ordered)
        if cycle := next(nx.simple_cycles(self.graph), None):
            raise CycleError(cycle)
        self.order = list(nx.topological_sort(self.graph))
        self._links = {task: list(self.graph.pred[task].items()) for task in self.order}

    def unlocked_points(
        self, pending: set[str], is_known: Callable[[str], bool]
    ) -> dict[str, float]:
        """Each waiting task votes its points, and its own votes, for the tasks that it waits on."""
        unlocked = dict.fromkeys(self.graph, 0.0)
        for task in reversed(self.order):
            suppliers = [
                supplier
                for supplier, link in (self._links[task] if task in pending else ())
                if supplier in pending
                and (link["ordered"] or not all(map(is_known, link["facts"])))
            ]
            for supplier in suppliers:
                votes = self.graph.nodes[task]["points"] + unlocked[task]
                unlocked[supplier] += votes / len(suppliers)
        return unlocked
