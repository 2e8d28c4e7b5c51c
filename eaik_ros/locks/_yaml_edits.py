"""Edits of YAML text that leave every other character where it is."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

_INDENT = 2
_COMMENT = re.compile(r"#[^\r\n]*")
_REST_OF_LINE = re.compile(r"[^\r\n]*")


def entries(node: Node | None) -> dict[str, tuple[Node, Node]]:
    """The key and value nodes of a mapping, by key."""
    pairs = node.value if isinstance(node, MappingNode) else []
    return {key.value: (key, value) for key, value in pairs if isinstance(key, ScalarNode)}


def set_entry(
    text: str, root: Node | None, keys: Sequence[str], value: str, spell: Callable[[str], str]
) -> str:
    """Sets the entry under the nested `keys` to the YAML `value`. `spell` writes a new key."""
    node, owner = root, None
    for depth, name in enumerate(keys):
        if name not in entries(node):
            return _insert(text, node, owner, [spell(key) for key in keys[depth:]], value)
        owner, node = entries(node)[name]
        if depth + 1 < len(keys) and _is_alias(owner, node):
            raise ValueError(f"{name!r} is an alias of a YAML anchor; give it a value of its own")
    assert owner is not None and node is not None
    return _replace(text, owner.end_mark.index, owner, node, f": {value}")


def remove_entry(text: str, root: Node | None, keys: Sequence[str]) -> str:
    """The mapping must have other entries."""
    parent = root
    for name in keys[:-1]:
        parent = entries(parent).get(name, (None, None))[1]
    if parent is None or keys[-1] not in entries(parent):
        return text
    key, node = entries(parent)[keys[-1]]
    start = key.start_mark.index
    text = _replace(text, start, key, node, "")
    before, after = text[:start], text[start:]
    if parent.flow_style:  # type: ignore[attr-defined]
        return before + re.sub(r"^\s*,", "", after)
    if empty_line := re.match(r"[ \t]*(\r?\n|$)", after):
        return before.rstrip(" ") + after[empty_line.end() :]
    return before + after.lstrip(" ")


def _replace(text: str, start: int, key: Node, node: Node, new: str) -> str:
    """Replaces from `start` to the end of the value. Comments in there move below it."""
    end = _end(text, key, node)
    comments, position = [], key.end_mark.index
    for item in node.value if isinstance(node, SequenceNode) else [node]:
        comments += _COMMENT.findall(text[position : item.start_mark.index])
        position = max(position, item.end_mark.index)
    comments += _COMMENT.findall(text[position:end])
    margin = _newline(text) + " " * key.start_mark.column
    line_end = _line_end(text, end)
    moved = "".join(margin + comment for comment in comments)
    return text[:start] + new + text[end:line_end] + moved + text[line_end:]


def _insert(
    text: str, mapping: Node | None, owner: Node | None, keys: list[str], value: str
) -> str:
    newline = _newline(text)
    if isinstance(mapping, MappingNode) and mapping.flow_style:
        at = text.index("{", mapping.start_mark.index) + 1
        entry = ": {".join(keys) + f": {value}" + "}" * (len(keys) - 1)
        return text[:at] + entry + (", " if mapping.value else "") + text[at:]
    if isinstance(mapping, MappingNode):
        column = mapping.value[0][0].start_mark.column
        at = _line_end(text, _end(text, *mapping.value[-1]))
    elif mapping is not None and mapping.value != "":
        raise ValueError(f"{repr(owner.value) if owner else 'the file'} does not hold keys")
    elif owner is not None:
        column, at = owner.start_mark.column + _INDENT, _line_end(text, owner.end_mark.index)
    else:
        column, at = 0, len(text.rstrip("\r\n"))
    lines = (" " * (column + _INDENT * depth) + f"{key}:" for depth, key in enumerate(keys))
    before = text[:at] + newline if text[:at].strip("\ufeff") else text[:at]
    return f"{before}{newline.join(lines)} {value}{text[at:] or newline}"


def _end(text: str, key: Node, node: Node) -> int:
    """Just past the value's last character. A block's own end mark lies past the comments below."""
    if _is_alias(key, node) or node.start_mark.index == node.end_mark.index:
        tail = re.compile(r"\s*:(\s*\*[^\s,\]}]+)?").match(text, key.end_mark.index)
        return int(tail.end() if tail else key.end_mark.index)
    if isinstance(node, MappingNode) and not node.flow_style:
        return _end(text, *node.value[-1])
    if isinstance(node, SequenceNode) and not node.flow_style:
        return max(_end(text, key, item) for item in node.value)
    return len(text[: node.end_mark.index].rstrip())


def _is_alias(key: Node, node: Node) -> bool:
    """An alias shares the node of its anchor, which stands earlier in the text."""
    return bool(node.start_mark.index < key.start_mark.index)


def _line_end(text: str, index: int) -> int:
    rest = _REST_OF_LINE.match(text, index)
    return rest.end() if rest else index


def _newline(text: str) -> str:
    return "\r\n" if "\r\n" in text else "\n"
