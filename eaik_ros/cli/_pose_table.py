"""Poses from a CSV file, as spreadsheets and people write them."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .._io.text import decode, list_names, parse_number, read_bytes, shorten
from .._model.chain import Array
from .._model.transforms import rotation_from_quaternion, rotation_from_rpy, transform

_POSITION = ("x", "y", "z")
_RPY = ("roll", "pitch", "yaw")
_QUATERNION = ("qx", "qy", "qz", "qw")
_BY_COUNT = {3: _POSITION, 6: _POSITION + _RPY, 7: _POSITION + _QUATERNION}
_LENGTH_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_ANGLE_UNITS = {"rad": 1.0, "deg": math.pi / 180, "\N{DEGREE SIGN}": math.pi / 180}
_TIME_UNITS = {"s": 1.0, "sec": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
_TIMES = ("time", "t", "timestamp", "time_from_start")
_LABELS = {"", "id", "index", "name", "label", "comment", "note", *_TIMES}
_POSITION_WORDS = {"p", "pos", "position", "translation"}
_QUATERNION_WORDS = {"q", "quat", "quaternion", "ori", "orientation", "rot", "rotation"}
_HEADING = re.compile(r"(.*?)[\s_]*(?:[(\[]\s*(.*?)\s*[)\]])?", re.DOTALL)
_NUMERIC = re.compile(r"[+\N{MINUS SIGN}-]?[.,]?\d")

Row = tuple[int, list[str]]  # a line's number and its cells


class Column(NamedTuple):
    place: int
    scale: float


class PoseTable(NamedTuple):
    poses: list[Array]
    lines: list[int]
    times: list[float] | None  # seconds


def make_pose(values: Sequence[float]) -> Array:
    """A position alone, or a 4x4 pose from one followed by roll-pitch-yaw or a quaternion."""
    position, rest = values[:3], values[3:]
    rotation = (
        rotation_from_quaternion(rest) if len(rest) == 4 else rotation_from_rpy(rest or [0] * 3)
    )
    pose = transform(rotation, position)
    return pose if rest else pose[:3, 3].copy()


def read_poses(path: Path, degrees: bool) -> list[Array]:
    return read_table(path, degrees, timed=False).poses


def read_table(path: Path, degrees: bool, timed: bool) -> PoseTable:
    """The times are read only if `timed`, since otherwise a time is a label in any form."""
    text = decode(read_bytes(path)).rstrip("\0\x1a")
    try:
        return _parse(text, "deg" if degrees else "rad", timed)
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}: {error}") from None


def _parse(text: str, angle_unit: str, timed: bool) -> PoseTable:
    delimiter, header, rows = _split(text)
    if not rows:
        raise ValueError("there are no poses")
    if header is None:
        header = list(_BY_COUNT.get(len(rows[0][1]), ()))
        if not header or not all(_NUMERIC.match(cell) for cell in rows[0][1]):
            raise ValueError(
                f"line {rows[0][0]} is neither a header nor 3, 6 or 7 numbers; name the columns "
                "x, y, z and then qx, qy, qz, qw or roll, pitch, yaw"
            )
    columns = _columns(header, angle_unit)
    width = len(columns)
    columns += _time_column(header) if timed else []
    cells = [row[column.place] for _, row in rows for column in columns if column.place < len(row)]
    decimal_comma = delimiter != "," and not any("." in cell for cell in cells)
    poses, times = [], []
    for line, row in rows:
        try:
            if not max(column.place for column in columns) < len(row) <= len(header):
                count = f"are {len(row)} values" if row[1:] else "is one value"
                raise ValueError(f"there {count} for {len(header)} columns")
            words = [row[column.place] for column in columns]
            words = [word.replace(",", ".") if decimal_comma else word for word in words]
            values = [_value(word, column, header) for word, column in zip(words, columns)]
            poses.append(make_pose(values[:width]))
            times += values[width:]
        except ValueError as error:
            raise ValueError(f"line {line}: {error}") from None
    return PoseTable(poses, [line for line, _ in rows], times or None)


def _value(word: str, column: Column, header: list[str]) -> float:
    try:
        return parse_number(word) * column.scale
    except ValueError as error:
        raise ValueError(f"{error} (in the column {shorten(header[column.place])!r})") from None


def _split(text: str) -> tuple[str, list[str] | None, list[Row]]:
    """The delimiter, the header if there is one, and the rows of data."""
    tables = {delimiter: _rows(text, delimiter) for delimiter in ";\t,| "}
    for delimiter, rows in tables.items():
        for index, (_, cells) in enumerate(rows):
            if set(_POSITION) <= set(_names(cells)):
                header = cells[1:] if (delimiter, cells[0]) == (" ", "#") else cells  # numpy's
                return delimiter, header, _without_comments(rows[index + 1 :])
            if sum(bool(_NUMERIC.match(cell)) for cell in cells) >= len(_POSITION):
                break  # data already: only a title may stand above a header
    for delimiter, rows in tables.items():
        rows = _without_comments(rows)
        if rows and len(rows[0][1]) >= len(_POSITION):
            return delimiter, None, rows
    return ",", None, _without_comments(tables[","])


def _rows(text: str, delimiter: str) -> list[Row]:
    if delimiter not in text:
        return []
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    rows = []
    for row in reader:
        cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((reader.line_num, cells))
    return rows


def _without_comments(rows: list[Row]) -> list[Row]:
    return [(line, cells) for line, cells in rows if not _is_comment(cells)]


def _is_comment(cells: list[str]) -> bool:
    """A row that begins with a spreadsheet's "#N/A" or with the label "#1" is none."""
    first = cells[0].split()[0] if cells[0] else ""
    return first == "#" or (len(cells) == 1 and first.startswith(("#", "sep=")))


def _heading(cell: str) -> tuple[str, str | None]:
    """The column's name and unit, from "X [mm]" or the "# x" that numpy writes."""
    parts = _HEADING.fullmatch(cell.lstrip("# ").lower()[:100])
    return (parts[1], parts[2]) if parts else (cell, None)


def _names(header: list[str]) -> list[str]:
    """Each column's name. A prefixed one, such as "target-POS_X" or "pose.orientation.w", stands
    for the position or the orientation where no plainer one does."""
    names = [_heading(cell)[0] for cell in header]
    words = [["", *re.split(r"[\W_]+", name)][-2:] for name in names]
    turning = [f"q{last}" if before in _QUATERNION_WORDS else last for before, last in words]
    placing = [last if before in _POSITION_WORDS else "" for before, last in words]
    for wanted, readings in (
        (_QUATERNION + _RPY, turning),
        (_POSITION, placing),
        (_POSITION, turning),
    ):
        if not set(wanted) & set(names):
            names = [new if new in wanted else old for old, new in zip(names, readings)]
    return names


def _time_column(header: list[str]) -> list[Column]:
    names = _names(header)
    for place in [names.index(name) for name in _TIMES if name in names][:1]:
        unit = _heading(header[place])[1] or "s"
        if unit not in _TIME_UNITS:
            raise ValueError(f"the unit {unit!r} of the time is not {list_names(_TIME_UNITS)}")
        return [Column(place, _TIME_UNITS[unit])]
    return []


def _columns(header: list[str], angle_unit: str) -> list[Column]:
    names, units = _names(header), [_heading(cell)[1] for cell in header]
    orientations = [parts for parts in (_QUATERNION, _RPY) if set(parts) & set(names)]
    if len(orientations) > 1:
        raise ValueError("there are columns for both a quaternion and roll-pitch-yaw; keep one")
    if not orientations and (unread := [n for n in names if n not in {*_POSITION, *_LABELS}]):
        raise ValueError(
            f"the columns {list_names(unread)} are not understood; name an orientation qx, qy, "
            "qz, qw or roll, pitch, yaw, or remove them to solve for positions alone"
        )
    columns = []
    for name in (*_POSITION, *(orientations[0] if orientations else ())):
        if names.count(name) != 1:
            raise ValueError(f"the header needs one column {name!r}, and has {names.count(name)}")
        place = names.index(name)
        known = _LENGTH_UNITS if name in _POSITION else _ANGLE_UNITS if name in _RPY else {"-": 1.0}
        unit = units[place] or (angle_unit if name in _RPY else next(iter(known)))
        if unit not in known:
            raise ValueError(f"the unit {unit!r} of column {name!r} is not {list_names(known)}")
        columns.append(Column(place, known[unit]))
    return columns
