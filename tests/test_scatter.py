"""`--top`, `--log`, reversed columns and font sizes, which together make a volcano plot."""

import json
import math
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import ROOT

P_VALUES = ROOT / "tests/cases/points/p-values.csv"
VOLCANO = ["--column", "x=log2FoldChange,y=-pvalue,priority=-pvalue", "--log", "y"]


def place(cli, source, *flags):
    """The trace's rows by their texts, and the warnings."""
    done = cli.run("place", source, *flags, "-o", "out.csv")
    assert done.returncode == 0, done.stderr
    return {row["text"]: row for row in cli.rows("out.csv")}, done.stderr


def shown(rows):
    return {text for text, row in rows.items() if row["shown"] == "1"}


def anchors(rows, axis):
    return np.array([float(row[f"anchor_{axis}"]) for row in rows.values()])


def texts(cli, name):
    return ElementTree.parse(cli.folder / name).findall(".//{*}text")


def features(**columns):
    rows = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    points = [
        {"type": "Feature", "properties": row, "geometry": {"type": "Point", "coordinates": [n, n % 2]}}
        for n, row in enumerate(rows)
    ]
    return json.dumps({"type": "FeatureCollection", "features": points})


def test_a_volcano_plot_names_the_smallest_p_values_at_the_top(cli):
    rows, warnings = place(cli, P_VALUES, *VOLCANO, "--top", 2)
    assert shown(rows) == {"G0", "G1"} and len(rows) == 14 and "no effect" not in warnings
    logarithms = np.log10([float(row["pvalue"]) for row in cli.rows(P_VALUES)])
    heights = anchors(rows, "y")
    slope, offset = np.polyfit(logarithms, heights, 1)
    assert slope > 0
    np.testing.assert_allclose(heights, slope * logarithms + offset, atol=0.02)

    cli("place", P_VALUES, *VOLCANO, "--top", 2, "-o", "out.svg")
    ticks = {text.text: float(text.get("y")) for text in texts(cli, "out.svg") if "e-" in text.text}
    assert len(ticks) >= 5
    for text, y in ticks.items():
        assert y == pytest.approx(slope * math.log10(float(text)) + offset, abs=5)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--top 1 --column priority=p", {"large"}),
        ("--top 2 --column priority=-p", {"zero", "small"}),
        ("--top 3 --column priority=-4", {"zero", "small", "large"}),
        ("--top 1 --column priority=-log10(p)", {"small"}),
        ("--top 1 --column priority=--log10(p)", {"large"}),
        ("--top 9 --column priority=p", {"none", "zero", "small", "large"}),
    ],
)
def test_top_counts_named_points_and_takes_those_with_no_priority_last(cli, flags, expected):
    table = "name,x,y,p,-log10(p)\nnone,1,1,NA,NA\n,2,2,0,9\nlarge,3,1,0.1,1\nsmall,4,2,1e-300,300\nzero,5,1,0,NA\n"
    assert shown(place(cli, cli.write("in.csv", table), *flags.split())[0]) == expected


def test_the_top_do_not_hide_each_other(cli):
    genes = ROOT / "datasets/genes.csv"
    flags = "--column x=log2_fold_change,y=-pvalue,priority=-pvalue --log y --size 900x600 --top 20"
    least = sorted(cli.rows(genes), key=lambda row: float(row["pvalue"]))[:20]
    assert shown(place(cli, genes, *flags.split())[0]) == {row["gene"] for row in least}


def test_top_without_priorities_says_that_it_takes_the_first(cli):
    rows, warnings = place(cli, cli.write("in.csv", "name,x,y\na,1,1\nb,2,2\n"), "--top", 1)
    assert shown(rows) == {"a"} and "--top takes the first 1" in warnings
    cli.fails("place", "in.csv", "--top", 0, "-o", "out.csv", code=2, says=["--top"])


def test_a_property_is_reversed_as_a_column_is(cli):
    cli.write("in.geojson", features(name=["none", "second", "first"], rank=[None, 2, 1]))
    assert shown(place(cli, "in.geojson", "--column", "priority=-rank", "--top", 1)[0]) == {"first"}
    assert "no feature has that" in place(cli, "in.geojson", "--column", "priority=-rnak")[1]


@pytest.mark.parametrize("header", ["name,x,y", "name,easting,northing", "name,x,y,width,height"])
def test_a_reversed_axis_is_a_mirror(cli, header):
    size = ",20,10" * ("width" in header)
    cli.write("in.csv", f"{header}\na,40,50{size}\nb,100,210{size}\nc,260,90{size}\n")
    _, x, y, *_ = header.split(",")
    plain, _ = place(cli, "in.csv", "--size", "400x300")
    turned, _ = place(cli, "in.csv", "--size", "400x300", "--column", f"x=-{x},y=-{y}")
    for axis in "xy":
        assert np.ptp(anchors(plain, axis) + anchors(turned, axis)) < 0.02
    assert shown(turned) == {"a", "b", "c"}


def test_rows_that_a_logarithm_cannot_take_are_reported(cli):
    cli.write("in.csv", "name,x,y\na,1,1\nzero,0,2\nb,10,-3\nbelow,-1,4\nc,100,5\n")
    rows, warnings = place(cli, "in.csv", "--log", "x")
    assert list(rows) == ["a", "b", "c"] and "2 rows have a value of 0 or less" in warnings
    assert "line 3, 5" in warnings and np.diff(anchors(rows, "x"), 2) == pytest.approx(0, abs=0.02)


def test_pins_and_obstacles_are_on_the_same_axes(cli):
    cli.write("in.csv", "name,x,y,label_x,label_y\na,1,1,10,10\nb,10,10,,\nc,100,100,,\n")
    line = {"type": "LineString", "coordinates": [[1, 0], [100, 10]]}
    cli.write("line.geojson", json.dumps(line))
    cli("place", "in.csv", "--log", "xy", "--column", "y=-y", "-o", "out.geojson")
    pinned = json.loads((cli.folder / "out.geojson").read_text())["features"][0]["properties"]
    assert [pinned["label_x"], pinned["label_y"]] == pytest.approx([10, 10], rel=1e-4)
    assert pinned["anchor"] == [1, 1]
    cli.fails(
        "place", "in.csv", "--log", "y", "--avoid", "line.geojson", "-o", "out.csv", says=["logarithmic"]
    )


@pytest.mark.parametrize(
    ("table", "flags", "says"),
    [
        ("name,lon,lat\na,1,2\nb,3,4\n", "--log x", "--log has no effect"),
        ("name,lon,lat\na,1,2\nb,3,4\n", "--column lat=-lat", "minus in --column lat=-lat has no effect"),
        ("time,id,x,y\n0,1,0,0\n1,1,1,1\n", "--column y=-y", "minus in --column y=-y has no effect"),
        ("time,id,x,y\n0,1,0,0\n1,1,1,1\n", "--top 1", "--top has no effect"),
        ("name,x,y,font_size\na,1,2,20\nb,3,4,9\n", "--label-size 30x10", "font sizes have no effect"),
        ("name,x,y,font_size\na,1,2,20\nb,3,4,big\n", "", "gets the usual one: line 3"),
    ],
)
def test_what_cannot_be_used_is_named(cli, table, flags, says):
    assert says in place(cli, cli.write("in.csv", table), *flags.split())[1]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("in.csv", "name,a,b,Font Size\nlarge,1,1,30\nusual,2,2,\nsmall,3,1,8\n"),
        ("in.geojson", features(name=["large", "usual", "small"], font_size=[30, None, 8])),
    ],
)
def test_a_font_size_column_sizes_each_text(cli, name, content):
    sizes = {"large": 30, "usual": 14, "small": 8}
    rows, _ = place(cli, cli.write(name, content), "--font-size", 14)
    assert np.ptp([float(rows[text]["h"]) / size for text, size in sizes.items()]) < 0.01
    cli("place", name, "--font-size", 14, "-o", "out.svg")
    drawn = {text.text: float(text.get("font-size")) for text in texts(cli, "out.svg") if text.text in sizes}
    assert drawn == pytest.approx(sizes, abs=0.05)
    cli("place", name, "--font-size", 14, "-o", "out.geojson")
    written = json.loads((cli.folder / "out.geojson").read_text())["features"]
    assert [feature["properties"]["font_size"] for feature in written] == list(sizes.values())
