"""Small models in each exporter's layout, whose boxes are known."""

import json
from math import pi

import numpy as np
import onnx
import pytest
from conftest import needs
from onnx import TensorProto, helper, numpy_helper
from PIL import Image

pytestmark = needs("ffmpeg")
NAMES = {0: "cat", 1: "dog's toy"}
LABEL = 10
# A frame of 320x240 lies in an input of 64x64 at a fifth of its size, 8 pixels down if it is letterboxed.
# The top left corner of this box is then (130, 70) of the frame.
CENTRED = [30, 28, 8, 12]
CORNERS = [26, 22, 34, 34]
SHARES = [150 / 320, 100 / 240, 40 / 320, 60 / 240]
MASK = [3.5, -2] * 16
KEYPOINTS = [30, 25, 0.99, 31, 33, 0.99]


@pytest.fixture
def clip(cli):
    (cli.folder / "frames").mkdir()
    for frame in (1, 2):
        Image.new("RGB", (320, 240), (255, 0, 0)).save(cli.folder / f"frames/{frame}.png")
    return cli


def save(cli, nodes, constants, shape=(1, 3, 64, 64), outputs=("out",), **metadata):
    graph = helper.make_graph(
        nodes,
        "test",
        [helper.make_tensor_value_info("images", TensorProto.FLOAT, shape)],
        [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in outputs],
        [numpy_helper.from_array(np.float32(value), name) for name, value in constants.items()],
    )
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)], ir_version=7)
    helper.set_model_props(model, {key: str(value) for key, value in ({"names": NAMES} | metadata).items()})
    onnx.save(model, cli.folder / "model.onnx")
    return "model.onnx"


def detector(cli, output, **options):
    """A model whose output is fixed. One for segments also has the second output, of masks."""
    nodes = [
        helper.make_node("ReduceMax", ["images"], ["top"], keepdims=0),
        helper.make_node("Ceil", ["top"], ["one"]),
        helper.make_node("Mul", ["boxes", "one"], ["out"]),
    ]
    if options.get("task") == "segment":
        nodes.append(helper.make_node("Relu", ["images"], ["masks"]))
        options["outputs"] = ("out", "masks")
    return save(cli, nodes, {"boxes": output}, **options)


def rows(*boxes):
    return np.array([[*boxes, *[[0] * len(boxes[0])] * 20]])


def columns(*boxes):
    return rows(*boxes).transpose(0, 2, 1)


def found(cli, model, *flags):
    """The class and the top left corner of each box of the last frame, which its label stands on."""
    place = ["place", "frames", "--method", "none", "--label-size", f"{LABEL}x{LABEL}", "-o", "out.csv"]
    cli(*place, "--model", model, *flags)
    labels = [row for row in cli.rows("out.csv") if row["frame"] == "2"]
    return sorted(
        (row["text"].rsplit(" ", 1)[0], round(float(row["x"])), round(float(row["y"])) + LABEL)
        for row in labels
    )


def raw(*extra, box=CENTRED):
    """The box, a weaker duplicate, and a box that is too weak."""
    return columns(
        [*box, 0.1, 0.9, *extra], [box[0] + 0.5, *box[1:], 0.1, 0.6, *extra], [9, 19, 4, 4, 0.1, 0.1, *extra]
    )


def final(*extra, box=CORNERS):
    return rows([*box, 0.9, 1, *extra], [*box, 0.1, 0, *extra])


ON_ITS_SIDE = [30, 28, 12, 8]
NMS = {"args": {"batch": 1, "nms": True}, "end2end": False}
LAYOUTS = {
    "detect": (raw(), {"task": "detect", "args": {"nms": False}, "end2end": False}),
    "segment": (raw(*MASK), {"task": "segment"}),
    "pose": (raw(*KEYPOINTS), {"task": "pose"}),
    "obb": (raw(pi / 2, box=ON_ITS_SIDE), {"task": "obb"}),
    "older v10": (final(), {"task": "detect"}),
    **{
        f"{task} {way}": (output, {"task": task, **metadata})
        for way, metadata in {"end2end": {"end2end": True}, "nms": NMS}.items()
        for task, output in {
            "detect": final(),
            "segment": final(*MASK),
            "pose": final(*KEYPOINTS),
            "obb": final(pi / 2, box=ON_ITS_SIDE),
        }.items()
    },
    "rt-detr": (final(box=SHARES), {"task": "detect", "head": "RTDETRDecoder"}),
    "older rt-detr": (rows([*SHARES, 0.1, 0.9], [0.2, 0.2, 0.1, 0.1, 0.1, 0.1]), {"task": "detect"}),
    "any size": (raw(), {"task": "detect", "shape": ("n", 3, "h", "w"), "imgsz": [64, 64]}),
    # Without a task, the frame lies at the top of the input.
    "plain v8": (raw(box=[30, 20, 8, 12]), {}),
    "plain v10": (final(box=[26, 14, 34, 26]), {}),
    "v5": (
        rows([30, 20, 8, 12, 0.9, 0.1, 0.9], [32, 20, 8, 12, 0.8, 0.1, 0.9], [9, 9, 4, 4, 0.1, 0.9, 0.1]),
        {},
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_box_in_the_videos_pixels(clip, layout):
    output, metadata = LAYOUTS[layout]
    assert found(clip, detector(clip, output, **metadata)) == [("dog's toy", 130, 70)]


def test_an_oriented_box_gives_its_upright_bounds(clip):
    """With a cosine of 0.8 and a sine of 0.6, a box of 20x10 spans 22x20."""
    model = detector(clip, columns([30, 28, 20, 10, 0.9, 0, -np.arctan2(3, 4)]), task="obb")
    assert found(clip, model) == [("cat", 95, 50)]


def test_a_duplicate_overlaps_a_kept_box_of_its_class_by_more_than_seven_tenths(clip):
    """Boxes 20 wide overlap by 17/23 when they are 3 apart, and by 16/24 when 4 apart."""
    cats = [[x, 28, 20, 12, score, 0] for x, score in [(30, 0.9), (33, 0.8), (34, 0.7)]]
    model = detector(clip, columns(*cats, [30, 28, 20, 12, 0, 0.5]), task="detect")
    assert found(clip, model) == [("cat", 100, 70), ("cat", 120, 70), ("dog's toy", 100, 70)]


@pytest.mark.parametrize(
    ("centres", "lefts"), [([30, 34], [100]), ([30, 36], [100, 130]), ([30, 34, 38], [100])]
)
def test_oriented_duplicates_go_by_probabilistic_overlap_even_with_a_dropped_box(clip, centres, lefts):
    """Boxes 20 wide and d apart have 1 - sqrt(1 - exp(-3 d² / 800)): 0.76 at 4, and 0.64 at 6."""
    boxes = [[x, 28, 20, 12, 1 - x / 100, 0, 0] for x in centres]
    expected = [("cat", left, 70) for left in lefts]
    assert found(clip, detector(clip, columns(*boxes), task="obb")) == expected


def test_oriented_boxes_that_cross_are_two_things_though_their_bounds_are_one(clip):
    boxes = [[30, 28, 20, 2, 0.9, 0, angle] for angle in (pi / 4, -pi / 4)]
    assert len(found(clip, detector(clip, columns(*boxes), task="obb"))) == 2


@pytest.mark.parametrize("layout", ["older v10", "detect end2end", "pose nms", "obb end2end", "rt-detr"])
def test_what_a_model_has_kept_is_not_suppressed_again(clip, layout):
    output, metadata = LAYOUTS[layout]
    twice = output[:, [0, 0, 2]]
    assert found(clip, detector(clip, twice, **metadata), "--confidence", 0) == [("dog's toy", 130, 70)] * 2


def test_boxes_are_cut_to_the_frame(clip):
    model = detector(clip, rows([-6, 22, 34, 34, 0.9, 0], [20, 0, 30, 7, 0.9, 1]), task="detect")
    assert found(clip, model) == [("cat", 0, 70)]


@pytest.mark.parametrize(
    ("metadata", "box", "red"),
    [({}, CORNERS, (48 + 16 * 114 / 255) / 64), ({"head": "RTDETRDecoder"}, SHARES, 1)],
)
def test_yolo_sees_a_letterbox_and_rt_detr_a_stretched_frame(clip, metadata, box, red):
    """The score is the mean red of the input."""
    nodes = [
        helper.make_node("Mul", ["images", "only_red"], ["reds"]),
        helper.make_node("ReduceMean", ["reds"], ["mean"], keepdims=0),
        helper.make_node("Mul", ["mean", "only_score"], ["score"]),
        helper.make_node("Add", ["box", "score"], ["out"]),
    ]
    constants = {"only_red": [[[3]], [[0]], [[0]]], "only_score": np.eye(6)[4], "box": [[[*box, 0, 0]]]}
    model = save(clip, nodes, constants, task="detect", **metadata)
    assert len(found(clip, model, "--confidence", red - 0.005)) == 1
    if red < 1:
        assert found(clip, model, "--confidence", red + 0.005) == []


def test_a_name_may_hold_both_quotes_and_a_backslash(clip):
    names = {0: "6'2\" \\", 1: "a 'b' \"c\""}
    assert found(clip, detector(clip, raw(), task="detect", names=names)) == [(names[1], 130, 70)]


def detr(cli, logits, config, preprocessor, **options):
    """Its first box's first logit is raised by the mean red of its input."""
    nodes = [
        helper.make_node("Mul", ["images", "only_red"], ["reds"]),
        helper.make_node("ReduceMean", ["reds"], ["mean"], keepdims=0),
        helper.make_node("Mul", ["mean", "only_first"], ["raised"]),
        helper.make_node("Add", ["fixed", "raised"], ["logits"]),
        helper.make_node("Abs", ["shares"], ["pred_boxes"]),
    ]
    only_first = np.zeros_like([logits])
    only_first[0, 0, 0] = 1
    constants = {
        "only_red": [[[3]], [[0]], [[0]]],
        "only_first": only_first,
        "fixed": [logits],
        "shares": [[SHARES, [0.2, 0.2, 0.1, 0.1]]],
    }
    cli.write("config.json", json.dumps({"id2label": NAMES} | config))
    cli.write("preprocessor_config.json", json.dumps(preprocessor))
    return save(cli, nodes, constants, outputs=("logits", "pred_boxes"), **options)


RED = (1 - 0.485) / 0.229
DETRS = {
    "detr": ([[0, 1, 0], [0, 0, 9]], {}, np.exp(RED) / (np.exp(RED) + np.e + 1)),
    "rt_detr": ([[0, 0], [-9, -9]], {"do_normalize": False}, 1 / (1 + np.exp(-1))),
    "conditional_detr": ([[0, 0], [-9, -9]], {"image_std": [0.515] * 3}, 1 / (1 + np.exp(-1))),
}


@pytest.mark.parametrize("kind", DETRS)
@pytest.mark.parametrize("shape", [(1, 3, 64, 64), ("n", "c", "h", "w")])
def test_the_detr_family_is_fed_and_scored_as_its_configs_say(clip, kind, shape):
    logits, preprocessor, score = DETRS[kind]
    model = detr(clip, logits, {"model_type": kind}, preprocessor | {"size": 48}, shape=shape)
    assert found(clip, model, "--text", "{class} {confidence:.3} {id}") == [(f"cat {score:.3f}", 130, 70)]


def test_a_detr_without_its_config_is_warned_of_and_a_broken_one_refused(clip):
    model = detr(clip, DETRS["detr"][0], {}, {"size": {"max_height": 9}})
    place = ["place", "frames", "--model", model, "-o", "out.csv"]
    clip.fails(*place, says=["preprocessor_config.json", "`shortest_edge`"])
    (clip.folder / "preprocessor_config.json").unlink()
    assert "no preprocessor_config.json" in clip.run(*place).stderr


REFUSED = {
    "classify": (np.zeros((1, 2)), {"task": "classify"}, "`classify`"),
    "depth": (np.zeros((1, 1, 64, 64)), {"task": "depth"}, "`depth`"),
    "a task yet to come": (raw(), {"task": "count"}, "`count`"),
    "scores alone": (np.zeros((1, 1000)), {}, "[1, 1000]"),
    "too few fields": (np.ones((1, 9, 3)) * 7, {}, "[1, 9, 3]"),
    "more than its task has": (raw(*KEYPOINTS), {"task": "detect"}, "[1, 12, 23]"),
    "less than its task has": (final(), {"task": "obb", "end2end": True}, "[1, 22, 6]"),
    "keypoints without a task": (raw(*KEYPOINTS), {}, "where a score should be"),
    "shares without a task": (final(box=SHARES), {}, "not in pixels"),
    "colours last": (raw(), {"shape": (1, 64, 64, 3)}, "[1, 3, height, width]"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_other_models_are_refused_by_name_and_leave_no_output(clip, case):
    output, metadata, words = REFUSED[case]
    model = detector(clip, output, **metadata)
    clip.fails("place", "frames", "--model", model, "-o", "out.csv", says=[model, words])
    assert sorted(path.name for path in clip.folder.iterdir()) == ["frames", model]


def test_a_file_that_is_no_model_is_refused(clip):
    model = clip.write("model.onnx", "no model")
    clip.fails("place", "frames", "--model", model, "-o", "out.csv", says=[model, "not an ONNX model"])
