"""The packed npm package, installed in an empty project. LABEL_WEB_PACKAGE is what `scripts/release/web.sh` wrote."""

import contextlib
import functools
import http.server
import json
import os
import shutil
import subprocess
import threading
from pathlib import Path

import label_placer
import numpy as np
import pytest
from conftest import ROOT
from playwright.sync_api import expect, sync_playwright
from tag_scenes import DT, HUD, SIZE, camera_at, crowd_at, native_tags

PACKAGE = os.environ.get("LABEL_WEB_PACKAGE")
WEB = ROOT / "crates/label-web"
TOOLS = WEB / "node_modules"
pytestmark = pytest.mark.skipif(not PACKAGE, reason="LABEL_WEB_PACKAGE is not set")

METHODS = ["none", "force", "plan", "rl", "springs", "saliency", "search", "guided"]
# Short, since a search's choices are discrete, and the last bit of an `exp` could part two long runs.
FRAMES = range(30)


def area(row):
    return dict(zip(("left", "top", "width", "height"), row, strict=True))


def corners(area):
    return [area["left"], area["top"], area["left"] + area["width"], area["top"] + area["height"]]


def boxes_at(frame):
    rect = lambda id: area([500 + 45 * id + (2 - id) * 2 * frame, 130 + 9 * id, 40, 90])  # noqa: E731
    return [{"id": id - 2, **rect(id), "labelSize": [102, 30], "priority": id % 2} for id in range(6)]


def points():
    anchors = np.random.default_rng(1).uniform(0, 300, (60, 2)).round().tolist()
    given = [{"anchor": anchor, "labelSize": [44, 14], "priority": n % 3} for n, anchor in enumerate(anchors)]
    given[0]["pinned"] = [150, 150]
    given[1]["preferred"] = [-1, 1]
    return given


def square(left, top, side):
    return [[left, top], [left + side, top], [left + side, top + side], [left, top + side]]


def shaped_points():
    given = points()
    given[2] |= {"anchor": [215, 215], "area": square(200, 200, 70), "priority": 9}
    given[3] |= {"anchor": [40, 250], "start": [60, 280], "priority": 9}
    return given


SHAPES = {
    "lines": [{"path": [[0, 100], [150, 130], [300, 90]], "width": 6}, {"path": [[100, 0], [110, 300]]}],
    "circles": [{"centre": [60, 180], "radius": 25}],
    "polygons": [square(130, 230, 40), [square(170, 0, 100), square(180, 10, 80)]],
}
# Each with its name in Python.
WISHES = {
    "shapes": ({}, {}),
    "along": ({"onlyMove": "y"}, {"only_move": "y"}),
    "clear": ({"keepDotsClear": True}, {"keep_dots_clear": True}),
    "all": ({"showAll": True}, {"show_all": True}),
}


def cases():
    for method in METHODS:
        moving = {
            "options": {"method": method, "maxSpeed": 5},
            "size": SIZE,
            "dt": DT,
            "obstacles": [area(HUD)],
        }
        frames = [{"camera": camera_at(frame), "objects": crowd_at(frame)} for frame in FRAMES]
        yield f"tags-{method}", {"kind": "tags", **moving, "frames": frames}
        frames = [boxes_at(frame) for frame in FRAMES]
        yield f"boxes-{method}", {"kind": "boxes", **moving, "frames": frames, "side": "top"}
        if method == "search":
            yield "limited", {"kind": "boxes", **moving, "frames": frames, "side": "top", "limit": 1}
    for name, (wishes, _) in WISHES.items():
        options = {"radius": 2, **SHAPES, **wishes}
        yield name, {"kind": "points", "options": options, "size": [300, 300], "points": shaped_points()}
    options = {"method": "greedy", "radius": 2, "zoom": 8, "obstacles": []}
    yield "points-zoom", {"kind": "points", "options": options, "size": [300, 300], "points": points()}
    for method in ["solve", "greedy", "anneal", "prl", "rl"]:
        options = {"method": method, "radius": 2, "obstacles": [area([10, 20, 80, 40])]}
        yield (
            f"points-{method}",
            {"kind": "points", "options": options, "size": [300, 300], "points": points()},
        )


CASES = dict(cases())


def column(items, key, default=None):
    return [item.get(key, default) for item in items]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "package.json").write_text('{"type": "module"}')
    install = ["npm", "install", "--offline", "--silent", "--no-audit", Path(PACKAGE).resolve()]
    subprocess.run(install, cwd=folder, check=True)
    # The locked ones, which the build has fetched.
    for name in ("three", "@types"):
        (folder / "node_modules" / name).symlink_to(TOOLS / name)
    shutil.copy(ROOT / "tests/replay.js", folder)
    (folder / "cases.json").write_text(json.dumps(CASES))
    return folder


def node(project, code):
    done = subprocess.run(
        ["node", "--input-type=module"], input=code, cwd=project, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            chromium_sandbox=os.geteuid() != 0,
            args=[
                "--disable-background-networking",
                "--use-angle=swiftshader",
                "--enable-unsafe-swiftshader",
            ],
        )


@contextlib.contextmanager
def visit(browser, folder):
    """Serves `folder` and opens its page, which may log no error and ask no other server."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    faults = []
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        page = browser.new_page(viewport={"width": 1100, "height": 620})
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url.startswith(address) or faults.append(request.url))
        try:
            page.goto(address)
            yield page
        finally:
            page.close()
            server.shutdown()
    assert not faults


@pytest.fixture(scope="module", params=["node", "chromium"])
def replayed(request, project):
    if request.param == "node":
        code = """import { readFileSync } from "node:fs"; import { replay } from "./replay.js";
            console.log(await replay(JSON.parse(readFileSync("cases.json"))));"""
        return node(project, code)
    imports = {"imports": {"label-placer": "/node_modules/label-placer/dist/index.js"}}
    (project / "index.html").write_text(
        f'<link rel="icon" href="data:,"><script type="importmap">{json.dumps(imports)}</script>'
    )
    code = """async () => (await import("/replay.js")).replay(await (await fetch("cases.json")).json())"""
    with visit(request.getfixturevalue("browser"), project) as page:
        return json.loads(page.evaluate(code))


def assert_same(found, placer, frames):
    """`frames` are the native placer's labels, which are tuples of arrays."""
    for labels, native in zip(found["labels"], frames, strict=True):
        np.testing.assert_allclose([corners(label) for label in labels], native.xyxy, atol=0.02)
        np.testing.assert_allclose(column(labels, "leader"), native.leaders, atol=0.02)
        np.testing.assert_allclose(column(labels, "opacity"), native.opacity, atol=1e-4)
    centres = (native.xyxy[:, :2] + native.xyxy[:, 2:]) / 2
    assert found["hits"] == [placer.hit(*centre) for centre in centres]
    assert len(set(found["hits"])) > 3


@pytest.mark.parametrize("method", METHODS)
def test_tags_are_the_native_placers(replayed, method):
    placer = label_placer.TagPlacer(method, max_speed=5)
    frames = native_tags(placer, FRAMES)
    found = replayed[f"tags-{method}"]
    assert_same(found, placer, frames)
    np.testing.assert_allclose(column(found["labels"][-1], "depth"), frames[-1].depth, atol=1e-4)
    np.testing.assert_allclose(column(found["labels"][-1], "anchor"), frames[-1].anchors, atol=0.02)


@pytest.mark.parametrize("method", METHODS)
def test_boxes_labels_are_the_native_placers(replayed, method):
    placer = label_placer.TrackPlacer(method, max_speed=5)
    placer.set_obstacles([corners(area(HUD))])
    placer.set_preferred("top")

    def place(boxes):
        xyxy = [corners(box) for box in boxes]
        return placer.place(
            column(boxes, "id"), xyxy, column(boxes, "labelSize"), SIZE, DT, column(boxes, "priority")
        )

    assert_same(replayed[f"boxes-{method}"], placer, [place(boxes_at(frame)) for frame in FRAMES])


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("points")])
def test_points_labels_are_the_native_placers(replayed, name):
    given, options, none = CASES[name]["points"], CASES[name]["options"], [np.nan, np.nan]
    native = label_placer.place_points(
        column(given, "anchor"),
        column(given, "labelSize"),
        CASES[name]["size"],
        priorities=column(given, "priority"),
        preferred=column(given, "preferred", none),
        pinned=column(given, "pinned", none),
        **options | {"obstacles": [corners(obstacle) for obstacle in options["obstacles"]]},
    )
    labels = replayed[name]
    assert column(labels, "shown") == native.shown.tolist() and native.shown.sum() > 20
    np.testing.assert_allclose([corners(label) for label in labels], native.xyxy, atol=0.02)
    np.testing.assert_allclose(column(labels, "leader", none), native.leaders, atol=0.02)
    np.testing.assert_allclose(column(labels, "minZoom", np.nan), native.min_zoom, atol=0.002)
    assert (native.min_zoom > 1).any() == ("zoom" in options)


def test_a_limit_on_searches_reaches_the_placer(replayed):
    assert replayed["limited"]["labels"] != replayed["boxes-search"]["labels"]


@pytest.mark.parametrize("name", WISHES)
def test_shapes_and_wishes_are_the_native_placers(replayed, name):
    given, none = shaped_points(), [np.nan, np.nan]
    native = label_placer.place_points(
        column(given, "anchor"),
        column(given, "labelSize"),
        [300, 300],
        priorities=column(given, "priority"),
        preferred=column(given, "preferred", none),
        pinned=column(given, "pinned", none),
        starts=column(given, "start", none),
        areas=column(given, "area"),
        lines=column(SHAPES["lines"], "path"),
        line_widths=column(SHAPES["lines"], "width", 0),
        circles=[[*circle["centre"], circle["radius"]] for circle in SHAPES["circles"]],
        polygons=SHAPES["polygons"],
        radius=2,
        **WISHES[name][1],
    )
    labels = replayed[name]
    assert column(labels, "shown") == native.shown.tolist()
    assert column(labels, "forced") == native.forced.tolist() and native.forced.any() == (name == "all")
    np.testing.assert_allclose([corners(label) for label in labels], native.xyxy, atol=0.02)
    assert name == "shapes" or labels != replayed["shapes"]


def test_the_types_name_every_method(replayed, project):
    assert sorted(replayed["methods"]) == sorted(METHODS)
    types = (project / "node_modules/label-placer/dist/placer.d.ts").read_text()
    assert all(f'"{method}"' in types for method in METHODS)


def test_the_package_is_at_most_a_megabyte():
    assert Path(PACKAGE).stat().st_size <= 1_000_000


@pytest.mark.parametrize("lens", ["PerspectiveCamera(50, 2)", "OrthographicCamera(-8, 8, 4, -4)"])
def test_a_tag_stands_above_where_three_js_shows_its_object(project, lens):
    tag, (x, y, _) = node(
        project,
        f"""import * as THREE from "three"; import {{ init, TagPlacer }} from "label-placer";
        await init();
        const camera = new THREE.{lens};
        camera.position.set(3, 2, 9); camera.lookAt(0, 1, 0); camera.updateMatrixWorld();
        const position = new THREE.Vector3(-2, 1, 1);
        const objects = [{{ id: 7, position, extent: [0, 0, 0], tagSize: [110, 26] }}];
        const [tag] = new TagPlacer().place(camera, [1000, 500], 0.02, objects);
        console.log(JSON.stringify([tag, position.project(camera).toArray()]));""",
    )
    pixel = [(1 + x) * 500, (1 - y) * 250]
    assert tag["id"] == 7 and tag["leader"] == pytest.approx(pixel, abs=0.05)
    assert tag["anchor"] == pytest.approx(pixel, abs=0.05)
    assert tag["left"] + 55 == pytest.approx(pixel[0], abs=0.5) and 0 <= pixel[1] - tag["top"] - 25.9 < 26


REFUSALS = {
    "new TrackPlacer({ method: 'serch' })": "serch",
    "new TagPlacer({ method: 'hindsight' })": "late",
    "new TagPlacer({ raech: 1 })": "unknown field `raech`",
    "new TagPlacer({ reach: NaN })": "`reach` is NaN",
    "new TagPlacer({ policy: new Uint8Array(9) })": "policy",
    "new TagPlacer({ policy: 'run' })": "must be a Uint8Array",
    "boxes.place(size, 0.1, [box, box])": "two objects in one frame have the id 1",
    "boxes.place(size, 0.1, [box, { ...box, id: 1.5 }])": "boxes[1]: `id` is 1.5",
    "boxes.place(size, 0.1, [{ ...box, left: undefined }])": "boxes[0]: `left` is undefined",
    "boxes.place(size, 0.1, [{ ...box, labelSize: [-1, 5] }])": "`labelSize` is [-1,5]",
    "boxes.place([0, 0], 0.1, [box])": "the frame's size",
    "boxes.setPreferred('up')": "unknown variant `up`",
    "tags.setObstacles([{ ...box, width: -1 }])": "obstacles[0]",
    "tags.place({ ...camera, view: [1] }, size, 0.1, [])": "`view` is [1], but must be 16 numbers",
    "tags.place({ ...camera, view: camera.projection }, size, 0.1, [])": "transposed",
    "tags.place(camera, size, 0.1, [{ id: 1 }])": "objects[0]: `position` is undefined",
    "placePoints(size, [{ anchor: [1, 2], labelSize: [3, 4], pinned: [NaN, 1] }])": "points[0]: `pinned` is NaN",
    "placePoints(size, [{ anchor: [1, 2], labelSize: [3, 4], area: 7 }])": "points[0]: `area` is 7",
    "placePoints(size, [], { lines: [{ path: [[1]] }] })": "lines[0]: path[0]: `point` is [1]",
    "placePoints(size, [], { circles: [{ centre: [1, 2], radius: -1 }] })": "circles[0]: `radius` is -1",
    "placePoints(size, [], { polygons: [[[1, 2], [NaN, 3]]] })": "ring[1]: `corner` is NaN",
    "placePoints(size, [], { onlyMove: 'z' })": '`onlyMove` is "z"',
    "placePoints(size, [], { showAll: 'no' })": "must be true or false",
    "tags.limitSearches(0)": "`limit` is 0",
    "tags.free(); tags.free(); tags.reset()": "freed",
}


def test_bad_input_is_refused_with_its_cause_and_harms_nothing(project):
    calls = ", ".join(f"() => {{ {call} }}" for call in REFUSALS)
    early, messages, opacity = node(
        project,
        f"""import {{ init, placePoints, TagPlacer, TrackPlacer }} from "label-placer";
        const message = (call) => {{ try {{ call(); return "accepted"; }} catch (error) {{ return error.message; }} }};
        const early = message(() => new TagPlacer());
        await init();
        const boxes = new TrackPlacer(), tags = new TagPlacer(), size = [640, 480];
        const box = {{ id: 1, left: 99, top: 99, width: 9, height: 9, labelSize: [50, 20] }};
        const camera = {json.dumps(camera_at(0))};
        const messages = [{calls}].map(message);
        console.log(JSON.stringify([early, messages, boxes.place(size, 0.1, [box])[0].opacity]));""",
    )
    assert "`await init()` first" in early and opacity > 0
    for words, message in zip(REFUSALS.values(), messages, strict=True):
        assert words in message


def test_the_manuals_code_has_the_right_types_and_runs(project):
    blocks = (ROOT / "docs/web.md").read_text().split("```ts\n")[1:]
    code = "".join(block.split("```")[0] for block in blocks)
    (project / "manual.ts").write_text(code)
    flags = ["--strict", "--module", "nodenext", "--target", "es2022", "--types", ""]
    subprocess.run([TOOLS / ".bin/tsc", *flags, "manual.ts"], cwd=project, check=True)
    assert blocks and subprocess.check_output(["node", "manual.js"], cwd=project)


# Notes the corners of the tags that the last frame drew in full, by their text.
WATCH = """() => {
    const context = CanvasRenderingContext2D.prototype;
    const { reset, roundRect, fillText } = context;
    let corners;
    context.reset = function () { window.drawn = {}; window.frame++; reset.call(this); };
    context.roundRect = function (x, y, width, height, radius) {
        corners = [x, y, x + width, y + height];
        roundRect.call(this, x, y, width, height, radius);
    };
    context.fillText = function (text, x, y) {
        if (this.globalAlpha === 1) window.drawn[text] = corners;
        fillText.call(this, text, x, y);
    };
}"""


def test_the_example_bundles_and_obeys_its_controls(project, browser):
    shutil.copytree(WEB / "example", project / "example")
    subprocess.run([TOOLS / ".bin/vite", "build", "example", "--logLevel", "error"], cwd=project, check=True)

    def settled():
        page.evaluate("window.frame = 0")
        page.wait_for_function("window.frame > 25", timeout=120_000)
        return np.array([corners for _, corners in sorted(page.evaluate("window.drawn").items())])

    def overlaps(rects):
        meets = (rects[:, None, :2] < rects[None, :, 2:]).all(2)
        return ((meets & meets.T).sum() - len(rects)) // 2

    with visit(browser, project / "example/dist") as page:
        expect(page.locator("#status")).to_contain_text("placed in", timeout=60_000)
        page.evaluate(WATCH)
        placed = settled()
        page.select_option("#method", "none")
        unplaced = settled()
        assert len(placed) > 20 and overlaps(placed) < overlaps(unplaced) / 4

        page.fill("#count", "3")
        near = settled()
        assert len(near) == 3
        page.mouse.move(600, 500)
        page.mouse.down()
        page.mouse.move(910, 500)
        # That is half a turn, so the outer two change sides.
        turned = settled()
        assert turned[near[:, 0].argmin(), 0] > turned[near[:, 0].argmax(), 0]
