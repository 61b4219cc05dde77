"""`--text`, and the flags that choose boxes: `--confidence` and `--classes`."""

import json

import pytest
from conftest import ROOT

CASES = ROOT / "tests/cases/tracks"
SCORES = CASES / "scores.csv"


def placed(cli, source, *flags):
    """The trace's rows, and the warnings."""
    done = cli.run("place", source, "-o", "out.csv", *flags)
    assert done.returncode == 0, done.stderr
    return cli.rows("out.csv"), done.stderr


def texts(cli, source, template, *flags):
    return [row["text"] for row in placed(cli, source, "--text", template, *flags)[0]]


def boxes(cli, source, *flags):
    return [(int(row["frame"]), row["id"]) for row in placed(cli, source, *flags)[0]]


def test_a_text_follows_its_columns_from_frame_to_frame(cli):
    expected = [f"buoy 0.{first + frame}" for frame in range(3) for first in (70, 75, 80)]
    assert texts(cli, SCORES, "{class} {confidence:.2}")[:9] == expected


@pytest.mark.parametrize(
    ("template", "text"),
    [
        ("{confidence}", "0.70"),
        ("{confidence:.0%}", "70%"),
        ("{Confidence:.3f}", "0.700"),
        ("#{id} {{{class}}}", "#0 {buoy}"),
        ("{text} at {left}", "buoy 0 at 100"),
        ("Bøje", "Bøje"),
    ],
)
def test_formats(cli, template, text):
    assert texts(cli, SCORES, template)[0] == text


@pytest.mark.parametrize(
    ("template", "code", "words"),
    [
        ("{class", 2, "braces"),
        ("}", 2, "braces"),
        ("{}", 2, "braces"),
        ("{confidence:>5}", 2, "no format"),
        ("{speed}", 1, "no column `speed` in `frame`"),
        ("{class:.2}", 1, "line 2: the label's text rounds `class`, but `buoy` is not a number"),
    ],
)
def test_a_wrong_template_is_refused(cli, template, code, words):
    cli.fails("place", SCORES, "--text", template, "-o", "out.csv", code=code, says=[words])


def test_a_worlds_text_takes_decimal_commas_and_missing_numbers(cli):
    table = "frame;id;x;y;speed\n0;a;0,5;0;1,26\n1;a;0,6;0;NA\n2;a;0,7;0;3,5\n"
    assert texts(cli, cli.write("w.csv", table), "{id} {speed:.1}") == ["a 1.3", "a", "a 3.5"]


def test_points_need_no_column_of_names(cli):
    table = cli.write("p.csv", "x,y,depth\n1,2,10.26\n3,5,7\n")
    assert texts(cli, table, "{depth:.1} m") == ["10.3 m", "7.0 m"]


def test_features_give_their_properties(cli):
    features = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [x, 50]}, "properties": properties}
        for x, properties in enumerate([{"name:en": "Peak", "ele": 912.4}, {"name:en": "Pass"}])
    ]
    file = cli.write("p.geojson", json.dumps({"type": "FeatureCollection", "features": features}))
    assert texts(cli, file, "{name:en} {ele:.0}") == ["Peak 912", "Pass"]
    cli.fails("place", file, "--text", "{height}", "-o", "out.csv", says=["no `height`", "`ele`"])


def test_a_form_without_columns_has_ids(cli):
    file = cli.write("walk.txt", "0 7 1.5 1.5\n10 7 1.5 2.5\n")
    assert set(texts(cli, file, "No. {id}")) == {"No. 7"}
    cli.fails("place", "court", "--text", "{speed}", "-o", "out.csv", says=["no `speed`", "`team`"])


@pytest.mark.parametrize(
    ("file", "template", "text"),
    [("json-sink.json", "{class} {confidence:.2}", "person 0.80"), ("kitti.txt", "{id}: {class}", "1: ")],
)
def test_a_class_is_found_in_each_form(cli, file, template, text):
    assert texts(cli, CASES / file, template)[0].startswith(text)


def test_confidence_keeps_the_boxes_that_reach_it(cli):
    assert boxes(cli, SCORES, "--confidence", 0.76)[:5] == [(0, "2"), (1, "1"), (1, "2"), (2, "1"), (2, "2")]
    cli.fails("place", SCORES, "--confidence", 2, "-o", "out.csv", says=["none of its boxes"])


def test_a_box_that_is_left_out_is_not_made_up_again(cli):
    rows = [f"{frame},1,10,10,50,50,{score}\n" for frame, score in enumerate([0.9, 0.2, 0.9])]
    table = cli.write("t.csv", "frame,id,x1,y1,x2,y2,score\n" + "".join(rows))
    assert boxes(cli, table, "--confidence", 0.5) == [(0, "1"), (2, "1")]


def test_motchallenges_seventh_column_is_a_confidence_unless_it_is_minus_one(cli):
    scores = {1: 0.9, 2: 0.3, 3: -1, 4: -0.4}
    file = cli.write("t.txt", "".join(f"1,{id},{id}00,9,40,80,{s},-1,-1,-1\n" for id, s in scores.items()))
    assert len(boxes(cli, file)) == 4
    rows, warnings = placed(cli, file, "--confidence", 0.5, "--text", "{id} {confidence}")
    assert [row["text"] for row in rows] == ["1 0.9", "3"]
    assert "1 of the boxes have no confidence" in warnings


def test_classes_go_by_name_or_number(cli):
    sink = CASES / "json-sink.json"
    rows, warnings = placed(cli, sink, "--classes", "Person,3,bus")
    assert {row["text"] for row in rows} == {"person 1", "van 3"}
    assert "no box has the class `bus`; the file has `car`, `person`, `van`" in warnings


def test_classes_choose_among_ground_truth_too(cli):
    file = cli.write("gt.txt", "1,1,10,10,40,80,1,1,1\n1,2,90,10,40,80,1,3,1\n")
    assert boxes(cli, file) == [(1, "1")]
    assert boxes(cli, file, "--classes", 3) == [(1, "2")]


@pytest.mark.parametrize("source", [CASES / "plain.csv", CASES.parent / "points/capital.csv"])
def test_a_confidence_with_nothing_to_judge_is_warned_of(cli, source):
    assert "--confidence has no effect" in placed(cli, source, "--confidence", 0.5)[1]
