"""XML to elements, lenient where ROS's own parser is, and with bounded entity expansion."""

from __future__ import annotations

import re
from collections import Counter
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from .._io.text import check_size, decode

MAX_ENTITY_EXPANSION = 1_000_000  # characters
MAX_ELEMENTS = 1_000_000

_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_DECLARATION = re.compile(r"<\?xml\s[^>]{0,200}\?>")
_ENTITY_REFERENCE = re.compile(r"&([^\s&;#]+);")
_PREDEFINED_ENTITIES = ("amp", "apos", "gt", "lt", "quot")
_CUT_OFF = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


def xml_text(data: str | bytes) -> str:
    """The decoded text without its XML declaration, which then cannot be misplaced or wrong."""
    check_size(len(data), "the description")
    if isinstance(data, bytes):
        declared = _DECLARED_ENCODING.search(data[:1000])
        data = decode(data, declared[1].decode() if declared else None)
    return _DECLARATION.sub("", data.lstrip("\ufeff").rstrip("\0\x1a"), count=1)


def parse_xml(text: str) -> Element:
    """Prefixes stay part of their tag: old Gazebo tags use some that are never declared."""
    if not text.strip():
        raise ValueError("the description is empty")
    if text.count("<") - text.count("</") > MAX_ELEMENTS:
        raise ValueError(f"the description has more than the limit of {MAX_ELEMENTS} elements")
    builder = TreeBuilder()
    parser = expat.ParserCreate()
    parser.specified_attributes = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.buffer_text = True
    parser.EntityDeclHandler = _EntityBudget(text).declare
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        hint = "; is the file cut off?" if error.code in _CUT_OFF else ""
        raise ValueError(f"the description is not well-formed XML: {error}{hint}") from None
    return builder.close()


class _EntityBudget:
    """Adds up what each entity will expand to as it is declared, before any is expanded."""

    def __init__(self, text: str) -> None:
        self._uses = Counter(_ENTITY_REFERENCE.findall(text) if "<!ENTITY" in text else ())
        self._sizes = dict.fromkeys(_PREDEFINED_ENTITIES, 1)
        self._total = 0

    def declare(self, name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        if is_parameter or value is None:
            raise ValueError(
                f"the XML entity {name!r} is external or a parameter entity, which is not read; "
                "use xacro:include"
            )
        size = len(value)
        for inner in _ENTITY_REFERENCE.findall(value):
            if inner not in self._sizes:
                raise ValueError(f"the XML entity {name!r} uses {inner!r} before it is declared")
            size += self._sizes[inner]
        self._sizes[name] = size
        self._total += size * max(1, self._uses[name])
        if self._total > MAX_ENTITY_EXPANSION:
            raise ValueError(
                f"XML entity expansion passes the limit of {MAX_ENTITY_EXPANSION} characters"
            )
