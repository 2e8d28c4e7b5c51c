"""The links of a URDF and the joints between them."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..._io.text import list_names, unknown_name

MAX_JOINTS = 10_000  # in the whole description, fixed ones included


class Edge(NamedTuple):
    """A joint's place in the tree. Its numbers are read only when a chain passes through it."""

    name: str
    type: str
    parent: str
    child: str
    element: Element

    @property
    def fixed(self) -> bool:
        return self.type == "fixed"

    @property
    def follows(self) -> bool:
        return not self.fixed and self.element.find("mimic") is not None

    @property
    def driven(self) -> bool:
        """Whether it is an arm's joint, with one value of its own."""
        return self.type not in ("fixed", "floating", "planar", "ball") and not self.follows

    @property
    def variables(self) -> list[str]:
        """Its names in a joint vector."""
        if self.type == "planar":
            return [f"{self.name}/{variable}" for variable in ("x", "y", "theta")]
        return [self.name] if self.driven else []


class Tree:
    """Refuses what is not a tree. Several unconnected trees are allowed."""

    def __init__(self, robot: Element) -> None:
        if robot.tag == "mujoco":
            raise ValueError("this is not a URDF but MJCF; read it with from_mjcf")
        if robot.tag != "robot":
            raise ValueError(f"this is not a URDF: it begins with <{robot.tag}>, not <robot>")
        elements = robot.findall("joint")
        if len(elements) > MAX_JOINTS:
            raise ValueError(f"the description has more than the limit of {MAX_JOINTS} joints")
        self.below: dict[str, list[Edge]] = {}
        self.above: dict[str, Edge] = {}
        self.joints: dict[str, Edge] = {}
        for link in robot.findall("link"):
            self.below[_attribute(link, "name", "a <link>")] = []
        if not self.below:
            raise ValueError("the description has no links; is it an SRDF, or only xacro macros?")
        for element in elements:
            self._add(_edge(element))
        self.roots = [link for link in self.below if link not in self.above]
        self._refuse_cycles()

    def check_link(self, link: str) -> None:
        if isinstance(link, str) and link in self.below:
            return
        if isinstance(link, str) and link in self.joints:
            child = self.joints[link].child
            raise ValueError(f"{link!r} is a joint, not a link; did you mean {child!r}?")
        raise unknown_name("link", link, self.below)

    def descend(self, *links: str) -> list[Edge]:
        """Every joint below the links, parents first."""
        edges = [edge for link in links for edge in self.below[link]]
        for edge in edges:
            edges.extend(self.below[edge.child])
        return edges

    def ascend(self, link: str) -> list[Edge]:
        """The joints from a link up to its root."""
        edges = []
        while link in self.above:
            edges.append(self.above[link])
            link = self.above[link].parent
        return edges

    def route(self, start: str, end: str) -> tuple[list[Edge], list[Edge]]:
        """The joints passed on the way up from `start`, then those on the way down to `end`."""
        self.check_link(start)
        self.check_link(end)
        up, down = self.ascend(start), self.ascend(end)
        if (up[-1].parent if up else start) != (down[-1].parent if down else end):
            raise ValueError(f"no joints connect the links {start!r} and {end!r}")
        while up and down and up[-1] is down[-1]:
            del up[-1], down[-1]
        return up, down[::-1]

    def _add(self, edge: Edge) -> None:
        if edge.name in self.joints:
            raise ValueError(f"two joints are named {edge.name!r}; rename one")
        for link in (edge.parent, edge.child):
            if link not in self.below:
                raise ValueError(f"joint {edge.name!r}: {unknown_name('link', link, self.below)}")
        if edge.child in self.above:
            raise ValueError(
                f"the link {edge.child!r} has a second parent: it is the child of both "
                f"{self.above[edge.child].name!r} and {edge.name!r}, which makes a cycle or a "
                "closed loop; remove one of these joints"
            )
        self.joints[edge.name] = self.above[edge.child] = edge
        self.below[edge.parent].append(edge)

    def _refuse_cycles(self) -> None:
        reached = {edge.name for edge in self.descend(*self.roots)}
        if stray := [name for name in self.joints if name not in reached]:
            raise ValueError(
                f"there is a cycle among the joints {list_names(stray)}; a URDF must be a tree"
            )


def depths(edges: list[Edge]) -> Counter[str]:
    """For each link, how many of the joints above it are driven. Parents must come first."""
    depth = Counter[str]()
    for edge in edges:
        depth[edge.child] = depth[edge.parent] + edge.driven
    return depth


def heights(edges: list[Edge]) -> Counter[str]:
    """For each link, the most driven joints on any way down. Parents must come first."""
    height = Counter[str]()
    for edge in reversed(edges):
        height[edge.parent] = max(height[edge.parent], height[edge.child] + edge.driven)
    return height


def _edge(joint: Element) -> Edge:
    name = _attribute(joint, "name", "a <joint>")
    parent, child = (
        _attribute(joint.find(tag), "link", f"the <{tag}> of joint {name!r}")
        for tag in ("parent", "child")
    )
    return Edge(name, _attribute(joint, "type", f"joint {name!r}"), parent, child, joint)


def _attribute(element: Element | None, key: str, owner: str) -> str:
    if element is None:
        raise ValueError(f"{owner} is missing")
    if not (value := element.get(key, "").strip()):
        raise ValueError(f"{owner} has no {key}")
    return value
