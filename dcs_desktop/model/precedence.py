"""Which links would close a cycle."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterable

from dcs_desktop.model.project import Link, Project

Node = tuple[str, bool]
"""An activity's id, and whether this is the side on which links leave it. Summaries have two."""


class Precedence:
    """What must come before what, with a summary standing for all of its activities."""

    def __init__(self, project: Project, without: Link | None = None) -> None:
        self._project = project
        self.after: defaultdict[Node, list[Node]] = defaultdict(list)
        for activity in project.activities:
            if activity.parent is not None:
                self.after[self.entry(activity.parent)].append(self.entry(activity.id))
                self.after[self.exit(activity.id)].append(self.exit(activity.parent))
        for link in project.links:
            if link is not without:
                self.after[self.exit(link.predecessor)].append(self.entry(link.successor))

    def entry(self, activity_id: str) -> Node:
        return activity_id, False

    def exit(self, activity_id: str) -> Node:
        return activity_id, activity_id in self._project.summaries

    def tangled(self) -> set[Node]:
        """The nodes on a cycle, or after one."""
        waiting = Counter(node for nodes in self.after.values() for node in nodes)
        ready = [node for node in self.after if node not in waiting]
        while ready:
            for node in self.after.get(ready.pop(), ()):
                waiting[node] -= 1
                if not waiting[node]:
                    ready.append(node)
        return set(+waiting)

    def cycle(self, predecessor: str, successor: str) -> list[str] | None:
        """The shortest cycle that this link would close, from the predecessor round to itself."""
        goal, start = self.exit(predecessor), self.entry(successor)
        came_from: dict[Node, Node | None] = {start: None}
        queue = deque([start])
        while queue and goal not in came_from:
            node = queue.popleft()
            for following in self.after.get(node, ()):
                if following not in came_from:
                    came_from[following] = node
                    queue.append(following)
        if goal not in came_from:
            return None
        path: list[str] = []
        step: Node | None = goal
        while step:
            path.append(step[0])
            step = came_from[step]
        return [predecessor, *reversed(path)]


def describe_cycle(project: Project, cycle: Iterable[str]) -> str:
    titles = [project[each].label for each in cycle]
    if len(titles) > 8:
        titles[4:-3] = [f"{len(titles) - 7} more"]
    return "This link would close a cycle: " + " → ".join(titles)
