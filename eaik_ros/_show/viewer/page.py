"""The controls of the page, and what each does to the session."""

from __future__ import annotations

import contextlib
import io
import socket
from collections.abc import Callable
from typing import Any

import numpy as np
import viser

from ..._model.chain import Array
from ..._model.poses import pose
from ..._model.transforms import rpy_from_rotation
from . import report
from .scene import Scene, wxyz
from .session import Session


def start_server(host: str, port: int) -> Any:
    """Takes the next port if this one is in use."""
    try:
        # viser would wait for ever on an address that it cannot listen on.
        family, _, _, _, address = socket.getaddrinfo(host, 0, type=socket.SOCK_STREAM)[0]
        socket.create_server(address, family=family).close()
    except (OSError, UnicodeError) as error:
        raise ValueError(f"cannot listen on {host!r}: {error}") from None
    with contextlib.redirect_stdout(io.StringIO()):  # its banner
        return viser.ViserServer(host, port, label="eaik view", verbose=False)


class Page:
    """Every browser that opens it sees the same arm. `scale` gives the units of joint values."""

    def __init__(
        self, server: Any, session: Session, meshes: list[Any], reach: float, scale: Array
    ) -> None:
        self._server, self._session, self._scale = server, session, scale
        self._scene = Scene(server.scene, meshes, reach)
        self._handle = server.scene.add_transform_controls(
            "/target", scale=0.16 * reach, depth_test=False
        )
        self._on(self._handle, self._drag)
        server.initial_camera.position = reach * np.array([1.0, -1.55, 0.85])
        server.initial_camera.look_at = reach * np.array([0.22, 0.05, 0.25])
        server.initial_camera.fov = np.radians(36)
        self._add_panel(server.gui)
        self._move_handle()
        self._write_target()
        self._solve()

    def _add_panel(self, gui: Any) -> None:
        session = self._session
        gui.configure_theme(
            control_layout="fixed", control_width="large", show_logo=False, show_share_button=False
        )
        gui.add_html(report.describe_arm(session.robot))
        self._position = gui.add_vector3("Position (m)", np.zeros(3), step=0.001)
        self._rpy = gui.add_vector3("RPY (degrees)", np.zeros(3), step=0.1)
        self._free_roll = gui.add_checkbox("Free roll", session.free_roll)
        self._roll_axis = gui.add_dropdown(
            "Roll axis", ["x", "y", "z"], initial_value=session.roll_axis
        )
        self._free_orientation = gui.add_checkbox("Free orientation", session.free_orientation)
        self._limits = gui.add_checkbox("Joint limits", session.limits)
        self._others = gui.add_checkbox("Draw the others", True)
        self._choice = gui.add_dropdown("Solution", ["none"])
        self._slider = gui.add_slider("Self-motion", -1.0, 1.0, 0.01, 0.0)
        self._solutions = gui.add_html("")
        for field in (self._position, self._rpy):
            self._on(field, self._type)
        for switch in (self._free_roll, self._roll_axis, self._free_orientation, self._limits):
            self._on(switch, self._solve)
        self._on(self._others, self._draw)
        self._on(self._choice, self._choose)
        self._on(self._slider, self._slide)

    def _on(self, control: Any, react: Callable[[], None]) -> None:
        # A coroutine runs in the server's own loop, so events come one at a time and in order.
        async def callback(event: Any) -> None:
            if event.client is not None:  # not a value that we set ourselves
                with self._server.atomic():
                    react()

        control.on_update(callback)

    def _drag(self) -> None:
        self._session.target = pose(self._handle.position, np.roll(self._handle.wxyz, -1))
        self._write_target()
        self._solve()

    def _type(self) -> None:
        self._session.target = pose(self._position.value, rpy=np.radians(self._rpy.value))
        self._move_handle()
        self._solve()

    def _move_handle(self) -> None:
        target = self._session.target
        self._handle.position, self._handle.wxyz = target[:3, 3], wxyz(target)

    def _write_target(self) -> None:
        target = self._session.target
        self._position.value = tuple(target[:3, 3].round(5).tolist())
        self._rpy.value = tuple(np.degrees(rpy_from_rotation(target[:3, :3])).round(3).tolist())

    def _solve(self) -> None:
        session = self._session
        session.free_roll, session.roll_axis = self._free_roll.value, self._roll_axis.value
        session.free_orientation, session.limits = self._free_orientation.value, self._limits.value
        session.solve()
        self._slider.value = 0.0
        self._draw()

    def _choose(self) -> None:
        if self._choice.value in self._choice.options and len(self._session.solutions):
            self._session.choose(self._choice.options.index(self._choice.value))
        self._slider.value = 0.0
        self._draw()

    def _slide(self) -> None:
        self._session.slide(self._slider.value)
        self._draw()

    def _draw(self) -> None:
        session = self._session
        self._scene.draw(session, self._others.value)
        names = [f"{row} {label}".strip() for row, label in enumerate(session.labels, 1)] or [
            "none"
        ]
        self._choice.options = names
        self._choice.value = names[session.chosen]
        self._roll_axis.visible = session.free_roll and not session.free_orientation
        self._slider.disabled = not session.on_continuum
        self._solutions.content = report.list_solutions(session, self._scale)
