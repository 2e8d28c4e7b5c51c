"""`eaik view`: what it would draw, and then the page itself in headless Chromium."""

import contextlib
import io
import re
import shutil
import signal
import subprocess
import sys
import time
from urllib.parse import urlsplit

import numpy as np
import pytest
from matplotlib.image import imread
from sample_arms import PANDA, POSTURE, ROOT, UR5, joint, urdf

from eaik_ros import Robot, pose
from eaik_ros._readers import load_description
from eaik_ros._show.viewer.session import Session

pytest.importorskip("viser", reason="viser is not installed")

import trimesh

from eaik_ros._show.viewer.bodies import body_meshes
from eaik_ros._show.viewer.shapes import mjcf_shapes, urdf_shapes

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE_MS = 120_000  # WebGL runs on the processor


def centres(robot, meshes, q):
    """Of each body's bounding box, in the base frame."""
    frames = [np.eye(4), *robot._frames(q)]
    return [m and (f @ [*m.bounds.mean(axis=0), 1])[:3] for f, m in zip(frames, meshes)]


def test_a_solution_keeps_its_place_in_the_list_while_the_target_moves(ur5):
    session = Session(ur5)
    session.choose(2)
    labels, before = session.labels, session.q
    session.target = pose([0.01, 0, 0]) @ session.target
    session.solve()
    assert (session.labels, session.chosen) == (labels, 2)
    assert 0 < np.abs(session.q - before).max() < 0.1


@pytest.mark.parametrize(
    ("arm", "switch", "held"),
    [("panda", None, [0, 1, 2, 3]), ("ur5", "free_roll", [2, 3]), ("ur5", "free_orientation", [3])],
)
def test_the_slider_moves_the_arm_smoothly_and_leaves_the_goal_met(request, arm, switch, held):
    robot = request.getfixturevalue(arm)
    session = Session(robot)
    if switch:
        setattr(session, switch, True)
        session.solve()
    postures = []
    for share in np.linspace(-1, 1, 201):
        session.slide(share)
        postures.append(session.q)
    np.testing.assert_allclose((robot.fk(postures) - session.target)[..., held], 0, atol=1e-9)
    assert np.abs(np.diff(postures, axis=0)).max() < 0.15
    assert np.ptp(postures, axis=0).max() > 1


@pytest.mark.parametrize("suffix", ["stl", "obj", "dae"])
@pytest.mark.parametrize(("base", "tip"), [("base", "b"), ("b", "base")])
def test_a_mesh_is_found_scaled_and_carried_by_its_joint(tmp_path, suffix, base, tip):
    (tmp_path / "acme/meshes").mkdir(parents=True)
    trimesh.creation.box([100, 100, 100]).export(tmp_path / f"acme/meshes/cube.{suffix}")
    mesh = f'<mesh filename="package://acme/meshes/cube.{suffix}" scale="0.001 0.001 0.001"/>'
    visual = f'<visual><origin xyz="0 0 0.3"/><geometry>{mesh}</geometry></visual>'
    text = urdf(joint("base", "a"), joint("a", "b"), joint("a", "side", "fixed"))
    text = text.replace('<link name="side"/>', f'<link name="side">{visual}</link>')
    description, robot = load_description(text), Robot.from_urdf(text, base, tip)
    meshes = body_meshes(robot._chain(), description, urdf_shapes(description, tmp_path), 1.0)
    side = Robot.from_urdf(text, base, "side").fk([0.7]) @ [0, 0, 0.3, 1]
    np.testing.assert_allclose(centres(robot, meshes, [0.7, -0.4])[1], side[:3], atol=1e-6)
    assert meshes[1].volume == pytest.approx(1e-3)


def test_a_link_whose_mesh_is_missing_or_damaged_is_drawn_as_a_stick(tmp_path):
    (tmp_path / "a.stl").write_text("not a mesh")
    text = urdf(joint("base", "a"), joint("a", "b"))
    for name in "ab":
        visual = f'<visual><geometry><mesh filename="{name}.stl"/></geometry></visual>'
        text = text.replace(f'<link name="{name}"/>', f'<link name="{name}">{visual}</link>')
    description = load_description(text)
    with pytest.warns(UserWarning, match="'a', 'b'"):
        shapes = urdf_shapes(description, tmp_path)
    assert all(mesh.volume > 0 for mesh in body_meshes(description.chain(), description, shapes, 1))


def test_mujocos_shapes_are_where_mujoco_has_them():
    mujoco = pytest.importorskip("mujoco", reason="MuJoCo is not installed")
    scene = ROOT / "examples/pick_scene.xml"
    description, robot = load_description(scene), Robot.from_mjcf(scene, tip="tcp")
    meshes = body_meshes(robot._chain(), description, mjcf_shapes(scene, description.links), 1.0)
    model = mujoco.MjModel.from_xml_path(str(scene))
    data = mujoco.MjData(model)
    for name, value in zip(robot.joint_names, POSTURE):
        data.joint(name).qpos = value
    mujoco.mj_kinematics(model, data)
    upper_arm = model.body(model.joint(robot.joint_names[1]).bodyid[0])
    expected = data.geom_xpos[upper_arm.geomadr[0]]
    np.testing.assert_allclose(centres(robot, meshes, POSTURE)[2], expected, atol=1e-3)


@pytest.mark.parametrize(
    ("flags", "cause"), [(("--port", 70000), "--port"), (("--seed", 0), "1 joint values")]
)
def test_a_bad_flag_exits_with_2_and_the_cause(eaik, flags, cause):
    result = eaik("view", UR5, *flags)
    assert (result.status, cause in result.err) == (2, True)


def test_the_missing_extra_is_named(eaik, monkeypatch):
    monkeypatch.setitem(sys.modules, "viser", None)
    assert ".[viewer]" in eaik("view", UR5).err


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    api.expect.set_options(timeout=PATIENCE_MS)
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET), api.expect


@contextlib.contextmanager
def opened(browser, robot, size=(760, 480)):
    command = [sys.executable, "-m", "eaik_ros", "view", robot, "--port", "0", "--degrees"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # a background job has none
    ) as server:
        page = browser.new_page(viewport={"width": size[0], "height": size[1]})
        page.set_default_timeout(PATIENCE_MS)
        elsewhere = []

        def refuse(route):
            elsewhere.append(route.request.url)
            route.abort()

        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            page.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), refuse)
            page.goto(address)
            yield page
        finally:
            page.close()
            server.send_signal(signal.SIGINT)
        assert (server.wait(60), server.stderr.read(), elsewhere) == (130, "", [])


def find_handle(page):
    """The handle's green square, once the orange arm is drawn and the picture has come to rest."""
    deadline, before = time.monotonic() + PATIENCE_MS / 1000, None
    while True:
        red, green, blue = imread(io.BytesIO(page.screenshot()))[:, :360, :3].T
        arm, handle = (red > green + 0.2) & (green > blue + 0.15), green > red + 0.25
        patches = np.lib.stride_tricks.sliding_window_view(handle, (9, 9)).sum(axis=(2, 3))
        full = np.argwhere(patches == patches.max())
        now = (full[len(full) // 2] + 4).tolist()
        if arm.sum() > 1000 and handle.any() and now == before:
            return now
        assert time.monotonic() < deadline, (arm.sum(), handle.sum(), before, now)
        before = now


def test_the_page_in_a_browser(browser, tmp_path):
    chromium, expect = browser
    name = "<img src=x>*{1+1}*"
    escaped = name.replace("<", "&lt;")
    path = tmp_path / "arm.urdf"
    path.write_text(re.sub('"panda_(link0|joint1)"', f'"{escaped}\\1"', PANDA.read_text()))
    with opened(chromium, path) as page:
        page.get_by_role("alert").get_by_role("button").click()  # about software rendering
        solutions, x = page.locator("#solutions"), page.get_by_label("Position (m)")
        chosen = solutions.locator("tr[style*=bold]")
        expect(solutions).to_contain_text("out of infinitely many")
        expect(page.locator("#arm")).to_contain_text(f"{name}link0")
        expect(chosen.locator("td").nth(1)).to_have_attribute("title", f"{name}joint1")
        assert page.locator("#arm img, #solutions img").count() == 0
        expect(chosen).to_contain_text("front up")

        def changes(what, action):
            before = what.text_content()
            action()
            expect(what).not_to_have_text(before)

        changes(chosen, lambda: page.get_by_role("slider").press("End"))

        page.get_by_label("Draw the others").uncheck()
        across, down = find_handle(page)

        def drag():
            page.mouse.move(across, down)
            page.mouse.down()
            page.mouse.move(across - 20, down - 20, steps=2)
            page.mouse.up()

        typed = x.input_value()
        changes(chosen, drag)
        expect(x).not_to_have_value(typed)

        page.get_by_label("Free roll").check()
        expect(page.get_by_role("combobox", name="Roll axis")).to_be_visible()

        x.fill("3")
        expect(solutions).to_contain_text("m out of")
        # Too far with the tool pointing down, and near enough if it may point anywhere.
        for field, value in enumerate(["0.83", "0", "0.333"]):
            page.get_by_role("textbox").nth(field).fill(value)
        expect(solutions).not_to_contain_text("m out of")
        expect(chosen).to_have_count(0)
        page.get_by_label("Free orientation").check()
        expect(chosen).to_have_count(1)
