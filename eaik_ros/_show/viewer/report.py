"""The panel's text, as HTML in which every name from a file is escaped."""

from __future__ import annotations

from html import escape

import numpy as np

from ..._model.chain import Array
from ...robot import Robot
from ..remedies import in_switches
from ..tables import format_number, printable
from .scene import colour
from .session import Session

_BOX = '<div id="{}" style="padding: 0.3em 0.75em 0.6em; font-size: 0.85em">{}</div>'
_TABLE = '<table style="width: 100%; text-align: right; font-size: 0.85em">{}</table>'


def describe_arm(robot: Robot) -> str:
    chain = f"<b>{_text(robot.tip)}</b> in {_text(robot.base)}"
    return _BOX.format("arm", f"{chain}<br>{robot.dof} joints, {_text(robot.class_name)}")


def list_solutions(session: Session, scale: Array) -> str:
    """`scale` takes joint values to the units shown."""
    count = len(session.solutions)
    if not count:
        status = f'<b style="color: #c92a2a">{session.status}</b>'
        return _BOX.format("solutions", f"{status}: {_text(in_switches(session.reason))}")
    title = f"{count} solution{'s' * (count > 1)}"
    if session.on_continuum:
        title += ", out of infinitely many"
    decimals = np.where(scale == 1, 2, 0).tolist()
    rows = []
    for index, (q, label) in enumerate(zip(session.solutions * scale, session.labels)):
        cells = "".join(
            f'<td title="{_text(name)}">&ensp;{format_number(value, places)}</td>'
            for name, value, places in zip(session.robot.joint_names, q, decimals)
        )
        dot = f'<span style="color: rgb{colour(index)}">&#9679;</span>'
        weight = "bold" if index == session.chosen else "normal"
        rows.append(
            f'<tr style="font-weight: {weight}"><td style="text-align: left; white-space: nowrap">'
            f"{dot} {index + 1} {label}</td>{cells}</tr>"
        )
    table = _TABLE.format("".join(rows))
    return _BOX.format("solutions", f'<b>{title}</b><div style="overflow-x: auto">{table}</div>')


def _text(words: str) -> str:
    return escape(printable(words))
