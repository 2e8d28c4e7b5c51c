"""The arguments of a xacro file, and what to say of them when it fails."""

from __future__ import annotations

import glob
import re
from typing import Any

from ..._io.text import list_names, shorten

HOW_TO_SET = "--xacro-arg NAME:=VALUE (xacro_args in Python)"

_MOST_VALUES_LISTED = 30


class Arguments(dict[str, str]):
    """Notes the names that the description asks for. Xacro adds the defaults as it meets them."""

    def __init__(self, given: dict[str, str], document: Any) -> None:
        super().__init__(given)
        self.asked: set[str] = set()
        tags = document.getElementsByTagName("xacro:arg")
        self._declared = [tag.getAttribute("name") for tag in tags]

    def __getitem__(self, name: str) -> str:
        self.asked.add(name)
        return super().__getitem__(name)

    def __contains__(self, name: object) -> bool:
        self.asked.add(str(name))
        return super().__contains__(name)

    def value(self, name: str, default: str) -> str:
        self.asked.add(name)
        return str(self.get(name, default))

    def listing(self) -> str:
        names = list(dict.fromkeys([*self._declared, *self]))
        return f"; the file's arguments are {list_names(names, _MOST_VALUES_LISTED)}" * bool(names)

    def choices(self, missing: str) -> str:
        """Advice, if the missing file's path was made from an argument; otherwise empty."""
        suspects = []
        for name, value in self.items():
            # As a word of its own; an empty one leaves two separators side by side.
            word = (
                rf"(?<![^\W_]){re.escape(str(value))}(?![^\W_])" if value else r"(?<=[/_])(?=[/_.])"
            )
            places = list(re.finditer(word, missing))
            if not places or "/" in str(value):
                continue
            before, after = missing[: places[-1].start()], missing[places[-1].end() :]
            # The value may stand in the path twice, as in arms/big/big.xacro.
            for parts in ([before, after], re.split(places[0].re, missing)):
                if values := _values_between(parts):
                    return (
                        f"; the argument {name!r} is {shorten(str(value))!r}, but files exist for "
                        f"{list_names(values, _MOST_VALUES_LISTED)}: choose one, as in --xacro-arg "
                        f"{name}:={values[0]} (xacro_args in Python){self.listing()}"
                    )
            suspects.append(name)
        if not suspects:
            return ""
        return f"; if an argument chooses that file, set it with {HOW_TO_SET}{self.listing()}"


def _values_between(parts: list[str]) -> list[str]:
    """Each text that, put between the parts, gives the path of a file."""
    first, *others = map(re.escape, parts)
    pattern = re.compile(first + r"(?P<value>[^/\\]+)" + "(?P=value)".join(others))
    found = map(pattern.fullmatch, glob.glob("*".join(map(glob.escape, parts))))
    return sorted({match["value"] for match in found if match})
