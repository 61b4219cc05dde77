"""Our annotators against supervision's own. `scripts/test.sh` runs these on its newest version and its oldest."""

import copy
import inspect
import itertools
import pickle
from pathlib import Path

import label_placer.supervision as ours
import matplotlib
import numpy as np
import pytest
import supervision as sv
from label_placer import DelayedTrackPlacer, Placer, TrackPlacer
from label_placer.supervision import LabelAnnotator, VertexLabelAnnotator
from PIL import Image

FONT = str(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSerif.ttf"))
HUDDLE = np.array([[200, 150, 240, 250], [210, 152, 250, 252], [220, 154, 260, 254]], float)
both_annotators = pytest.mark.parametrize("name", ["LabelAnnotator", "RichLabelAnnotator"])


def blank():
    return np.zeros((400, 700, 3), np.uint8)


def photo(seed):
    """Blotches of light and shade, which differ with the seed."""
    blotches = np.random.default_rng(seed).integers(10, 200, (6, 9), np.uint8)
    return np.array(Image.fromarray(blotches).resize((700, 400), Image.Resampling.BILINEAR).convert("RGB"))


def white(picture):
    """How much text there is to see."""
    return int((picture.min(2) > 200).sum())


def detected(boxes, **fields):
    return sv.Detections(np.array(boxes, float), class_id=np.arange(len(boxes)), **fields)


def apart(frame=0):
    """Two boxes with masks, far from each other."""
    masks = np.zeros((2, 400, 700), bool)
    masks[0, 120:150, 160:200] = masks[1, 250:290, 470:500] = True
    boxes = np.array([[150.6, 100.3, 211.2, 190.9], [450, 200, 531, 301]])
    return detected(boxes + 1.3 * frame, mask=masks)


def assert_drawn_alike(name, *args, **style):
    mine, theirs = getattr(ours, name)(*args, **style), getattr(sv, name)(*args, **style)
    for frame in range(8):
        expected = theirs.annotate(blank(), apart(frame), ["one", "a giraffe"])
        assert expected.any()
        assert np.array_equal(mine.annotate(blank(), apart(frame), ["one", "a giraffe"]), expected), frame


@both_annotators
@pytest.mark.parametrize("position", sv.Position)
def test_a_free_label_is_drawn_exactly_as_by_supervision(name, position):
    assert_drawn_alike(name, text_position=position, border_radius=4)


@both_annotators
@pytest.mark.skipif(
    "text_offset" not in inspect.signature(sv.LabelAnnotator).parameters, reason="came in 0.27"
)
def test_a_free_label_keeps_its_offset(name):
    assert_drawn_alike(name, text_offset=(-17, -25))


@both_annotators
def test_arguments_come_in_supervisions_order(name):
    names = list(inspect.signature(getattr(sv, name)).parameters)[:5]
    values = {
        "color": sv.Color.RED,
        "color_lookup": sv.ColorLookup.INDEX,
        "text_color": sv.ColorPalette.DEFAULT,
        "text_scale": 0.7,
        "text_thickness": 2,
        "text_padding": 0,
        "font_path": FONT,
        "font_size": 19,
    }
    assert_drawn_alike(name, *(values[name] for name in names))


def test_two_annotators_with_different_positions_do_not_collide():
    mine, expected = blank(), blank()
    for position in (sv.Position.TOP_LEFT, sv.Position.BOTTOM_LEFT):
        LabelAnnotator(text_position=position).annotate(mine, apart())
        sv.LabelAnnotator(text_position=position).annotate(expected, apart())
    assert np.array_equal(mine, expected)


def test_every_other_name_is_supervisions():
    names = {}
    exec("from label_placer.supervision import *", names)
    assert names["BoxAnnotator"] is ours.BoxAnnotator is sv.BoxAnnotator
    assert names["LabelAnnotator"] is LabelAnnotator and isinstance(LabelAnnotator(), sv.LabelAnnotator)
    assert ours.__version__ == sv.__version__ and not hasattr(ours, "Nothing")


@both_annotators
@pytest.mark.parametrize("ids", [None, [4, 9, 2], [4, -1, -1], [4, 4, 2], [None, 3, None], ["a", "b", ""]])
def test_a_huddles_labels_are_whole_whatever_the_ids(name, ids):
    detections = detected(HUDDLE, tracker_id=ids and np.array(ids))
    texts = ["one", "two", "three " * 7]
    # The colour of a pending track, so that all text blends alike.
    style = {"color": sv.Color(128, 128, 128), "text_padding": 6}
    annotator = getattr(ours, name)(**style, color_lookup=sv.ColorLookup.TRACK)
    theirs = getattr(sv, name)(**style)
    alone = sum(white(theirs.annotate(blank(), detected(HUDDLE[[n]]), [texts[n]])) for n in range(3))
    for _ in range(10):
        assert white(annotator.annotate(blank(), detections, texts)) == alone > 20
    assert not annotator.annotate(blank(), sv.Detections.empty()).any()


class Watched(TrackPlacer):
    resets = 0

    def reset(self):
        self.resets += 1
        super().reset()

    def place(self, *args):
        self.dt = args[4]
        self.last = super().place(*args)
        return self.last


@pytest.mark.parametrize("ids", [None, np.arange(8)])
def test_labels_do_not_overlap_on_unrelated_stills(ids):
    rng = np.random.default_rng(0)
    annotator = LabelAnnotator(placer=Watched())
    for _ in range(12):
        corners = rng.uniform((150, 80), (400, 220), (8, 2))
        annotator.annotate(
            blank(), detected(np.hstack([corners, corners + (40, 90)]), tracker_id=ids), ["person"] * 8
        )
        labels = annotator.placer.last
        assert (labels.opacity == 1).all()
        for a, b in itertools.combinations(labels.xyxy, 2):
            assert max(*(a[:2] - b[2:]), *(b[:2] - a[2:])) > -1


def test_a_noisy_detector_is_seldom_taken_for_a_cut(data):
    rows = np.loadtxt(data / "tracks/PETS09-S2L1-det.txt", delimiter=",")
    annotator = LabelAnnotator(fps=7, placer=Watched())
    for frame in range(1, 301):
        boxes = rows[rows[:, 0] == frame, 2:6]
        detections = sv.Detections(np.hstack([boxes[:, :2], boxes[:, :2] + boxes[:, 2:]]))
        annotator.annotate(np.zeros((576, 768, 3), np.uint8), detections)
    assert annotator.placer.resets < 0.05 * 300


def test_a_cut_is_told_from_fast_and_noisy_motion():
    rng = np.random.default_rng(0)
    annotator = LabelAnnotator(placer=Watched())
    for frame in range(20):
        # They speed up to half their width a frame.
        boxes = HUDDLE + np.array([1, 0, 1, 0]) * (frame**2 / 2) + rng.uniform(-1, 1, (3, 4))
        detections = detected(boxes, tracker_id=np.arange(3))
        annotator.annotate(photo(0) + frame, detections)
    assert annotator.placer.resets == 0
    annotator.annotate(photo(1), detections)
    assert annotator.placer.resets == 1


@both_annotators
@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "LA", "P", "CMYK", "1"])
def test_an_image_keeps_its_mode_and_all_that_is_not_label(name, mode):
    style = {"color": sv.Color(255, 0, 0)}
    drawn = getattr(sv, name)(**style).annotate(blank(), apart())
    covered = drawn.any(2)
    image = Image.new("RGBA", (700, 400), (204, 204, 255, 77))
    image = image.convert(mode) if "A" in mode else image.convert("RGB").convert(mode)
    before = np.array(image.convert("RGBA"))
    assert getattr(ours, name)(**style).annotate(image, apart()) is image and image.mode == mode
    after = np.array(image.convert("RGBA"))
    assert np.array_equal(after[~covered], before[~covered])
    assert (after[covered, 3] == 255).all() and (after != before)[covered].any(1).mean() > 0.5
    if mode.startswith("RGB"):
        assert np.array_equal(after[covered][:, 2::-1], drawn[covered])


@pytest.mark.parametrize("channels", [(), (1,), (4,)])
def test_an_array_keeps_its_channels(channels):
    drawn = sv.LabelAnnotator().annotate(blank(), apart())
    covered = drawn.any(2)
    scene = np.full((400, 700, *channels), 7, np.uint8)
    assert LabelAnnotator().annotate(scene, apart()) is scene
    assert (scene[~covered] == 7).all() and (scene[covered] != 7).all()
    if channels == (4,):
        assert np.array_equal(scene[covered][:, :3], drawn[covered]) and (scene[covered, 3] == 255).all()


def test_labels_keep_off_their_placers_obstacles():
    placer = TrackPlacer()
    placer.set_obstacles([[0, 0, 700, 110]])
    picture = LabelAnnotator(placer=placer).annotate(blank(), apart())
    assert not picture[:110].any() and white(picture) == white(sv.LabelAnnotator().annotate(blank(), apart()))


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ({"labels": ["one"]}, "1 labels for 2"),
        ({"dt": -1}, "`dt` is -1"),
        ({"dt": np.nan}, "`dt` is nan"),
        ({"custom_color_lookup": np.arange(3)}, "3 colours for 2"),
        ({"scene": np.zeros((4, 4, 2), np.uint8)}, "grey, BGR or BGRA"),
    ],
)
def test_bad_input_is_refused(arguments, says):
    with pytest.raises(ValueError, match=says):
        LabelAnnotator().annotate(**{"scene": blank(), "detections": apart(), **arguments})


def test_a_fading_label_is_blended_and_a_pending_track_is_grey():
    boxes, field = np.tile([40.0, 20, 50, 30], (12, 1)), np.full((50, 90, 3), 200, np.uint8)
    annotator = LabelAnnotator(color=sv.Color.RED, text_color=sv.Color.RED, color_lookup=sv.ColorLookup.TRACK)
    greens = set()
    # There is room for few labels; when their boxes leave, others fade in.
    for first in [0] * 5 + [6] * 45:
        detections = sv.Detections(boxes[first:], tracker_id=np.arange(first, 12))
        greens |= set(annotator.annotate(field.copy(), detections)[..., 1].ravel().tolist())
    assert {0, 200} < greens
    pending = annotator.annotate(field.copy(), sv.Detections(boxes[:1], tracker_id=np.array([-1])))
    assert (pending == 128).all(2).sum() > 200


@both_annotators
@pytest.mark.parametrize("copier", [copy.copy, copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_a_copy_draws_on_as_the_original(name, copier):
    def pictures(annotator, frames):
        # The order changes, so only a tracker that remembers can tell which box is which.
        orders = [(frame, np.roll(range(3), frame // 4)) for frame in frames]
        return [
            annotator.annotate(blank(), detected(HUDDLE + frame * 2)[order], ["somebody"] * 3)
            for frame, order in orders
        ]

    original = getattr(ours, name)()
    pictures(original, range(8))
    twin = copier(original)
    expected = pictures(original, range(8, 14))
    np.testing.assert_array_equal(pictures(twin, range(8, 14)), expected)
    assert not np.array_equal(pictures(getattr(ours, name)(), range(8, 14)), expected)


def crowd(seed=0):
    corners = np.random.default_rng(seed).uniform((150, 90), (450, 220), (10, 2))
    return np.hstack([corners, corners + (30, 70)])


@pytest.mark.parametrize(("ids", "shake"), [(np.arange(10), 8), (np.arange(10), 25), (None, 6)])
def test_a_shaking_camera_is_no_cut(ids, shake):
    annotator = LabelAnnotator(placer=Watched())
    for shift in np.random.default_rng(0).choice([-shake, shake], (30, 2)):
        scene = np.roll(photo(0), shift[::-1], (0, 1))
        annotator.annotate(scene, detected(crowd() + np.tile(shift, 2), tracker_id=ids), ["person"] * 10)
    # Without ids, our tracker may swap boxes that overlap, and labels that then collide start afresh.
    assert annotator.placer.resets <= (1 if ids is None else 0)


def test_a_step_in_exposure_is_no_cut_but_another_photo_is():
    annotator, detections = LabelAnnotator(placer=Watched()), detected(crowd(), tracker_id=np.arange(10))
    for gain, lift in [(1, 0), (1, 50), (0.3, 0), (2, 0), (1, 255), (1, 0)]:
        annotator.annotate((photo(0) * float(gain) + lift).clip(0, 255).astype(np.uint8), detections)
    assert annotator.placer.resets == 0
    for seed in range(1, 9):
        annotator.annotate(photo(seed), detections)
        assert annotator.placer.resets == seed


@pytest.mark.parametrize("kind", [str, object])
def test_ids_that_are_strings_keep_their_labels_and_colours(kind):
    names = np.array(["cam-1/a", "cam-1/b", "ü"], kind)
    annotator = LabelAnnotator(color_lookup=sv.ColorLookup.TRACK, placer=Watched())
    # Only the ids tell these apart.
    boxes, places = np.tile(HUDDLE[0], (3, 1)), []
    for frame in range(12):
        order = np.roll(range(3), frame)
        picture = annotator.annotate(blank(), detected(boxes, tracker_id=names[order]), list(names[order]))
        places.append(annotator.placer.last.xyxy[np.argsort(order)])
    assert abs(places[-1] - places[-2]).max() < 5 and not (picture == 128).all(2).sum() > 200


def test_each_frame_may_have_its_own_dt():
    annotator = LabelAnnotator(fps=10, placer=Watched())
    seconds = 0
    # At 600 pixels a second, they would seem to leap where frames are dropped.
    for dt in [0.02] * 4 + [0.3, 0.02, None, 0]:
        seconds += 0.1 if dt is None else dt
        boxes = (
            np.array([[10, 50, 40, 120], [660, 250, 690, 320]])
            + np.outer([1, -1], [600, 0, 600, 0]) * seconds
        )
        annotator.annotate(blank(), detected(boxes, tracker_id=np.arange(2)), dt=dt)
        assert annotator.placer.dt == (0.1 if dt is None else dt)
        assert annotator.placer.resets == 0


@pytest.mark.parametrize("name", ["LabelAnnotator", "RichLabelAnnotator", "VertexLabelAnnotator"])
def test_a_placer_of_another_kind_is_refused_at_once(name):
    with pytest.raises(ValueError, match="answers seconds late"):
        getattr(ours, name)(placer=DelayedTrackPlacer())
    with pytest.raises(TypeError, match="must be a TrackPlacer, not a Placer"):
        getattr(ours, name)(placer=Placer())


@pytest.mark.parametrize(
    ("neighbour", "points"), [([261, 100, 300, 260], False), ([235, 100, 300, 260], True)]
)
def test_a_label_that_touches_another_box_points_into_its_own(neighbour, points):
    detections = detected([[200, 150, 230, 250], neighbour])
    texts = ["1", "2"] if not points else ["somebody", "2"]
    picture = LabelAnnotator(placer=TrackPlacer("none")).annotate(blank(), detections, texts)
    added = (picture != sv.LabelAnnotator().annotate(blank(), detections, texts)).any(2)
    assert added[150:250, 200:231].sum() > 20 if points else not added.any()
    assert not added[:, 240:].any()


def skeletons(*xy, **fields):
    return sv.KeyPoints(np.array(xy, np.float32), class_id=np.arange(len(xy)), **fields)


FACE = np.array([[300, 200], [292, 192], [308, 192], [282, 197], [318, 197]])
PARTS = ["nose", "left eye", "right eye", "left ear", "right ear"]
VERTEX_STYLES = [
    {},
    {"color": [sv.Color.RED, sv.Color.BLUE, sv.Color.GREEN], "border_radius": 5, "text_padding": 4},
]
if hasattr(sv.ColorLookup, "KEYPOINT"):
    lookups = [sv.ColorLookup.KEYPOINT, sv.ColorLookup.CLASS, sv.ColorLookup.INDEX]
    VERTEX_STYLES += [{"color": sv.ColorPalette.DEFAULT, "color_lookup": lookup} for lookup in lookups]


@pytest.mark.parametrize("style", VERTEX_STYLES)
@pytest.mark.parametrize("texts", [None, ["head", "hand", "foot"]])
def test_a_free_key_points_label_is_drawn_exactly_as_by_supervision(style, texts):
    mine, theirs = VertexLabelAnnotator(**style), sv.VertexLabelAnnotator(**style)
    for frame in range(6):
        xy = np.array([[[100.6, 80.2], [200, 200], [90, 320]], [[500, 70], [0, 0], [560, 300]]])
        key_points = skeletons(*(xy + 1.3 * frame * (xy > 0)))
        expected = theirs.annotate(blank(), key_points, texts)
        assert expected.any() and np.array_equal(mine.annotate(blank(), key_points, texts), expected)


def test_the_labels_of_a_face_are_whole():
    annotator, theirs = VertexLabelAnnotator(), sv.VertexLabelAnnotator()
    alone = sum(
        white(theirs.annotate(blank(), skeletons([at]), [part])) for at, part in zip(FACE, PARTS, strict=True)
    )
    assert white(theirs.annotate(blank(), skeletons(FACE), PARTS)) < alone / 2
    for _ in range(5):
        assert white(annotator.annotate(blank(), skeletons(FACE), PARTS)) == alone
    assert not annotator.annotate(blank(), sv.KeyPoints.empty()).any()
    assert not annotator.annotate(blank(), skeletons(FACE * np.nan), PARTS).any()
    with pytest.raises(ValueError, match="Number of labels"):
        annotator.annotate(blank(), skeletons(FACE), PARTS[:2])


@pytest.mark.parametrize("ids", [None, np.array(["Ann", "Bo"])])
def test_skeletons_keep_their_labels_in_any_order_and_in_a_pickle(ids):
    def draw(annotator, order):
        data = {} if ids is None else {"tracker_id": ids[order]}
        annotator.annotate(blank(), skeletons(*np.array([FACE, FACE + (120, 30)])[order], data=data), PARTS)
        return annotator.placer.last.xyxy.reshape(2, 5, 4)[order]

    original = VertexLabelAnnotator(placer=Watched())
    for _ in range(5):
        draw(original, [0, 1])
    twin = pickle.loads(pickle.dumps(original))
    for _ in range(5):
        np.testing.assert_allclose(draw(twin, [1, 0]), draw(original, [0, 1]), atol=0.01)
    assert twin.placer.resets == 0
