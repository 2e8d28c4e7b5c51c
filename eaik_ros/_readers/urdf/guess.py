"""The obvious arm of a URDF: from its root, past its last joint, to its flange or tool frame."""

from __future__ import annotations

from itertools import takewhile

from ..._io.text import list_names
from . import names
from .fingers import SHORTEST_ARM, find_fingers, links_before_flange
from .tree import Edge, Tree, depths, heights


def guess_ends(tree: Tree, base: str | None, tip: str | None) -> tuple[str, str]:
    for link in (base, tip):
        if link is not None:
            tree.check_link(link)
    if tip is None:
        tip = _guess_tip(tree, base)
    return _guess_base(tree, tip) if base is None else base, tip


def guess_common_base(tree: Tree, tips: list[str]) -> str:
    for tip in tips:
        tree.check_link(tip)
    return min((_guess_base(tree, tip) for tip in tips), key=lambda link: len(tree.ascend(link)))


def _guess_base(tree: Tree, tip: str) -> str:
    """The root; but a floating or planar joint that carries the whole arm is no part of it."""
    edges = tree.ascend(tip)[::-1]
    base = edges[0].parent if edges else tip
    for edge in takewhile(lambda edge: not edge.driven, edges):
        if edge.type in ("floating", "planar"):
            base = edge.child
    return base


def _guess_tip(tree: Tree, base: str | None) -> str:
    tops = tree.roots if base is None else [_top_of_arm(tree, base)]
    edges = tree.descend(*tops)
    fingers = find_fingers(tree)
    ends = _arm_ends(tree, [edge for edge in edges if edge.name not in fingers])
    ends = ends or _arm_ends(tree, edges)
    if not ends:
        below = "in the description" if base is None else f"below the link {base!r}"
        raise ValueError(f"no revolute, continuous or prismatic joint moves {below}")
    tips = [_tool_frame(tree, end, fingers) for end in ends]
    if len(tips) > 1:
        raise ValueError(f"there are {len(tips)} arms; name the tip, one of {list_names(tips)}")
    return tips[0]


def _top_of_arm(tree: Tree, base: str) -> str:
    """The base may be a frame beside the arm, such as ROS-Industrial's `base`."""
    height = heights(tree.descend(*tree.roots))
    while not height[base] and base in tree.above and tree.above[base].fixed:
        base = tree.above[base].parent
    return base


def _arm_ends(tree: Tree, edges: list[Edge]) -> list[str]:
    """The last link of the longest arm, and of each branch that is an arm as well."""
    depth, height = depths(edges), heights(edges)
    ends = [edge.child for edge in edges if edge.driven and not height[edge.child]]
    ends = [end for end in ends if not names.NOT_AN_ARM.search(end)] or ends
    if not ends:
        return []
    longest = max(ends, key=depth.__getitem__)
    trunk = {edge.name for edge in tree.ascend(longest)}
    own_depth = depths([edge for edge in edges if edge.name not in trunk])
    rivals = [
        end
        for end in ends
        if end != longest and (own_depth[end] >= SHORTEST_ARM or depth[end] == depth[longest])
    ]
    arms = [longest, *rivals]
    if all(own_depth[end] < SHORTEST_ARM for end in rivals):  # a fork at the wrist
        before_flange = links_before_flange(edges)
        return [end for end in arms if end in before_flange] or arms
    return arms


def _tool_frame(tree: Tree, end: str, fingers: set[str]) -> str:
    def onward(link: str) -> list[Edge]:
        return [
            edge
            for edge in tree.below[link]
            if (edge.fixed or edge.follows)
            and edge.name not in fingers
            and not names.FINGER.search(edge.child)
        ]

    frames = [end]
    for link in frames:
        frames.extend(edge.child for edge in onward(link))
    # MJCF marks tools with sites; where there are two, the farther is on a mounted gripper.
    sites = [link for link in frames[::-1] if tree.above[link].element.get("site")]
    searches = [(pattern, [*sites, *frames[1:], end]) for pattern in names.TOOL_FRAMES]
    for pattern, links in (*searches, (names.TOOL_SITE, sites)):
        for link in links:
            if pattern.search(link) and not names.SENSOR_OR_SHAPE.search(link):
                return link
    # No name tells: go on while there is just one way, up to the gripper.
    while True:
        ways = [edge.child for edge in onward(end) if not names.SENSOR_OR_SHAPE.search(edge.child)]
        if len(ways) != 1 or names.GRIPPER.search(ways[0]) or _carries_fingers(tree, ways[0]):
            return end
        end = ways[0]


def _carries_fingers(tree: Tree, link: str) -> bool:
    return any(edge.driven for edge in tree.below[link])
