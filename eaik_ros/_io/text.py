"""Text as people save and type it: encodings, numbers and misspelt names."""

from __future__ import annotations

import codecs
import contextlib
import difflib
import math
import re
from collections.abc import Collection
from pathlib import Path

MAX_FILE_BYTES = 64 * 2**20

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_MOST_NAMES_LISTED = 12


def read_bytes(path: Path) -> bytes:
    """A file's content. It is read up to the limit only, so an endless pipe is refused too."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read {shorten(str(path), 200)}: {error.strerror}") from error
    check_size(len(data), str(path))
    return data


def check_size(size: int, what: str) -> None:
    if size > MAX_FILE_BYTES:
        raise ValueError(f"{what} is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")


def find_encoding(data: bytes, declared: str | None = None) -> str:
    """By the first character, else UTF-8, else as declared, else Western European.

    UTF-8 goes before the declaration because editors convert a file and leave that line alone,
    while text in a legacy encoding is almost never valid UTF-8.
    """
    for encoding in _WIDE_ENCODINGS:
        first = data[: len(" ".encode(encoding))].decode(encoding, "replace")
        if first == "\ufeff" or " " <= first <= "~" or first in ("\t", "\r", "\n"):
            return encoding
    if declared and declared.lower().startswith("utf"):
        declared = None
    for encoding in ("utf-8", declared or "cp1252"):
        with contextlib.suppress(UnicodeError, LookupError):
            data.decode(encoding)
            return encoding
    return "latin-1"


def decode(data: bytes, declared: str | None = None) -> str:
    data = data.removeprefix(codecs.BOM_UTF8)
    return data.decode(find_encoding(data, declared), "replace").lstrip("\ufeff")


def parse_number(word: str) -> float:
    """A finite decimal number. Python's own `float` would also take "nan" and "1_0"."""
    word = word.strip().replace("\N{MINUS SIGN}", "-")
    if _NUMBER.fullmatch(word) and math.isfinite(value := float(word)):
        return value
    problem = f"{shorten(word)!r} is not a finite number"
    if "," in word:
        problem += "; write a decimal point, not a comma, and no commas between numbers"
    raise ValueError(problem)


def unknown_name(kind: str, name: object, known: Collection[str]) -> ValueError:
    """The error for a name that does not exist, with the nearest names that do."""
    wanted = shorten(str(name), 200)
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    near = difflib.get_close_matches(wanted.lower(), by_lower_case)
    if wanted:
        near += [key for key in by_lower_case if key.endswith(wanted.lower()) and key not in near]
    if near:
        hint = "did you mean " + " or ".join(repr(by_lower_case[key]) for key in near[:3]) + "?"
    else:
        hint = f"the {kind}s are {list_names(known)}"
    return ValueError(f"there is no {kind} {wanted!r}; {hint}")


def near_miss(
    given: Collection[str], known: Collection[str], likeness: float
) -> tuple[str, str] | None:
    """A given name that is not known, and the known one, not given, that it resembles."""
    missing = [name for name in known if name not in given]
    for name in given:
        meant = name not in known and difflib.get_close_matches(name.lower(), missing, 1, likeness)
        if meant:
            return name, meant[0]
    return None


def list_names(names: Collection[str], most: int = _MOST_NAMES_LISTED) -> str:
    listed = ", ".join(repr(shorten(name)) for name in list(names)[:most])
    more = len(names) - most
    return f"{listed} and {more} more" if more > 0 else listed


def shorten(text: str, most: int = 80) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."
