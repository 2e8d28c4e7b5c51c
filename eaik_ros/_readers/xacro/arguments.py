"""The arguments of a xacro file, and what to say of them when it fails."""

from __future__ import annotations

import difflib
import glob
import os
import re
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any

from ..._io.text import list_names, shorten
from ..packages import nearby, package_name

HOW_TO_SET = "--xacro-arg NAME:=VALUE (xacro_args in Python)"

_MOST_VALUES_LISTED = 30
_MOST_FILES_SEARCHED = 500
_MARK = "markedvalue"  # shows where in a path an argument ends up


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

    def choices(self, missing: str, missing_with: Callable[[str, str], str | None]) -> str:
        """Advice, if an argument made the missing file's path; otherwise empty.

        `missing_with(name, value)` expands again with that argument, and gives what is missing.
        """
        suspects = []
        for name, value in list(self.items()):
            path = missing_with(name, _MARK) if str(value) in missing else None
            if path is None or _MARK not in path:
                continue
            suspects.append(name)
            if not value and os.path.basename(path) == _MARK:
                example = _settings_named_like(name, Path(path).parent) or "PATH"
                advice = f"must name a file, as in --xacro-arg {name}:={example}"
            elif os.path.basename(path) == _MARK and os.path.isfile(str(value)):
                advice = (
                    "is a relative path, which xacro counts from the file that uses it; write "
                    f"--xacro-arg {name}:={os.path.abspath(value)}"
                )
            elif values := _values_between(path.split(_MARK), Path(missing).suffix):
                advice = (
                    f"is {shorten(str(value))!r}, but files exist for "
                    f"{list_names(values, _MOST_VALUES_LISTED)}; choose one, as in "
                    f"--xacro-arg {name}:={values[0]}"
                )
            else:
                continue
            return f"; the argument {name!r} {advice} (xacro_args in Python){self.listing()}"
        if not suspects:
            return ""
        return f"; it is chosen by {list_names(suspects)}: use {HOW_TO_SET}{self.listing()}"


def _settings_named_like(name: str, start: Path) -> Path | None:
    """A YAML file of the package around `start`, such as joint_limits.yaml for `limits_file`."""
    package = next(filter(package_name, nearby(start)), start)
    found = sorted(islice(package.rglob("*.yaml"), _MOST_FILES_SEARCHED), reverse=True)
    by_stem = {path.stem: path for path in found}
    near = difflib.get_close_matches(name, by_stem, 1, 0.5)
    return by_stem[near[0]] if near else None


def _values_between(parts: list[str], suffix: str) -> list[str]:
    """Each text that, put between the parts, gives the path of a file with that suffix."""
    first, *others = map(re.escape, parts)
    pattern = re.compile(first + r"(?P<value>[^/\\]+)" + "(?P=value)".join(others))
    paths = glob.glob("*".join(map(glob.escape, parts)))
    found = (pattern.fullmatch(p) for p in paths if Path(p).suffix == suffix and os.path.isfile(p))
    return sorted({match["value"] for match in found if match})
