"""Names of areas, things of one name, and outlines across the 180th meridian."""

import json
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from conftest import ROOT
from matplotlib.path import Path

CASES = ROOT / "tests/cases/points"


def collection(*features):
    def feature(name, kind, at):
        return {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": kind, "coordinates": at},
        }

    return json.dumps({"type": "FeatureCollection", "features": [feature(*each) for each in features]})


def block(name, west, south, east, north):
    return name, "Polygon", [[[west, south], [east, south], [east, north], [west, north], [west, south]]]


def placed(cli, source, *flags):
    cli("place", source, "-o", "out.geojson", *flags)
    return json.loads((cli.folder / "out.geojson").read_text())["features"]


def shown(cli, source, *flags):
    cli("place", source, "-o", "out.csv", *flags)
    return [row["shown"] == "1" for row in cli.rows("out.csv")]


def holds(geometry, x, y):
    """By matplotlib's test. A ring that steps across 180° is read from 0° to 360°."""

    def within(ring):
        crosses = any(abs(a[0] - b[0]) > 180 for a, b in pairwise(ring))
        if crosses and ring[0][1] < -60:
            return y < -65
        if crosses:
            return Path([(lon % 360, lat) for lon, lat in ring]).contains_point((x % 360, y))
        return Path(ring).contains_point((x, y))

    polygons = [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]
    return any(within(outline) and not any(map(within, holes)) for outline, *holes in polygons)


def truthful_names(features):
    """The labels that are shown, each checked to stand in its area or to have a leader into it."""
    labels = {}
    for feature in features:
        label = feature["properties"]
        if label["shown"]:
            at = label["anchor"] if label["leader"] else (label["label_x"], label["label_y"])
            assert holds(feature["geometry"], *at), label["text"]
            labels[label["text"]] = label
    return labels


# At 1280 pixels, Germany and Poland are too near for both names to be centred.
@pytest.mark.parametrize(("size", "on_leaders"), [("1280x800", {"Poland"}), ("1920x1080", set())])
def test_countries_are_named_where_they_are(cli, data, size, on_leaders):
    labels = truthful_names(placed(cli, data / "points/countries_110m.geojson", "--size", size))
    assert len(labels) > 100
    names = "Ukraine", "Poland", "Saudi Arabia", "Turkey", "Italy"
    assert {name for name in names if labels[name]["leader"]} <= on_leaders


@pytest.mark.parametrize("method", ["solve", "greedy", "anneal", "rl"])
def test_no_name_stands_in_a_neighbour(cli, method):
    plots = [block(f"Plot {x}{y}", x, y, x + 1, y + 1) for x in range(6) for y in range(4)]
    cli.write("in.geojson", collection(*plots))
    assert 4 < len(truthful_names(placed(cli, "in.geojson", "--size", "200x140", "--method", method))) < 24


def test_the_larger_area_comes_first_unless_priorities_say_otherwise(cli):
    areas = json.loads(
        collection(block("Small", 0, 0, 1, 1), block("Large", 1, 0, 3, 1), block("", 0, 50, 50, 51))
    )
    flags = "--size", "200x200", "--reach", "0"
    cli.write("in.geojson", json.dumps(areas))
    assert shown(cli, "in.geojson", *flags) == shown(cli, "in.geojson", "--top", "1") == [False, True]
    areas["features"][0]["properties"]["priority"] = 1
    assert shown(cli, cli.write("in.geojson", json.dumps(areas)), *flags) == [True, False]


def test_a_name_is_wrapped_only_where_that_helps(cli):
    cli.write("in.geojson", collection(block("Upper Meadow", 0, 0, 1, 4), block("Lower Meadow", 1, 0, 6, 4)))
    narrow, wide = (feature["properties"] for feature in placed(cli, "in.geojson", "--size", "400x300"))
    assert (narrow["text"], narrow["wrapped"]) == ("Upper Meadow", "Upper\nMeadow") and "wrapped" not in wide
    assert narrow["h"] == pytest.approx(2 * wide["h"])
    cli("place", "in.geojson", "--size", "400x300", "-o", "out.svg")
    texts = ElementTree.parse(cli.folder / "out.svg").findall(".//{*}text")
    assert [text.text for text in texts] == ["Upper", "Meadow", "Lower Meadow"]


def widest_outline(path):
    outlines = (each.get("points") for each in ElementTree.parse(path).iter() if each.get("points"))
    across = ([float(x) for x in points.replace(",", " ").split()[::2]] for points in outlines)
    return max(max(xs) - min(xs) for xs in across)


def test_shapes_across_the_180th_meridian_do_not_streak(cli):
    across = [block("Isle", 170, 0, -175, 10), ("Ferry", "LineString", [[172, 20], [-172, 22]])]
    world = [(f"P{lon}", "Point", [lon, -20]) for lon in range(-160, 180, 20)]
    cli.write("across.geojson", collection(*across))
    cli.write("world.geojson", collection(*world))
    cli.write("both.geojson", collection(*across, *world))
    for call in (["both.geojson"], ["world.geojson", "--avoid", "across.geojson"]):
        cli("place", *call, "-o", "out.svg")
        assert widest_outline(cli.folder / "out.svg") < 40
    isle, ferry = (feature["properties"] for feature in placed(cli, "across.geojson"))
    assert isle["anchor"] == pytest.approx([177.5, 5], abs=0.05)
    assert abs(ferry["anchor"][0]) == pytest.approx(180, abs=0.05)


def test_avoiding_the_land_gets_advice_that_works(cli):
    cli.write("in.csv", "name,lon,lat\nWest,1,1\nBorder town,4.95,5\nEast,9,9\nBuoy,12,5\n")
    cli.write("land.geojson", collection(block("A", 0, 0, 5, 10), block("B", 5, 0, 10, 10)))
    call = "in.csv", "--avoid", "land.geojson"
    said = cli.run("place", *call, "-o", "out.csv").stderr
    assert "75% of the places" in said and "1 labels shown" in said and "add --borders-only" in said
    assert "warning" not in cli.run("place", *call, "--borders-only", "-o", "out.csv").stderr
    labels = [feature["properties"] for feature in placed(cli, *call, "--borders-only")]
    assert all(label["shown"] for label in labels) and labels[1]["label_x"] < 4.95
    assert "no effect" in cli.run("place", "in.csv", "--borders-only", "-o", "out.csv").stderr


def test_a_road_in_pieces_is_named_once_in_its_middle(cli):
    rows = shown(cli, CASES / "split-road.geojson")
    assert rows[8:] == [True, True] and sum(rows[:8]) == sum(rows[3:5]) == 1


def test_only_things_of_one_name_and_form_that_touch_share_a_label(cli):
    assert shown(cli, CASES / "same-name.csv") == [True, False, True]
    cli.write("in.csv", "name,x,y,priority\nMill,0,0,1\nMill,0.001,0,2\nMill,1,1,0\n")
    assert shown(cli, "in.csv") == [False, True, True]
    roads = [[[0, 6], [4, 6]], [[2, 6], [2, 7]], [[6, 6], [9, 6]]]
    parks = [block("Oak", 0, 0, 1, 4), block("Oak", 1, 0, 5, 4), block("Oak", 7, 0, 9, 4)]
    things = [*(("Oak", "LineString", road) for road in roads), *parks, ("Oak", "Point", [5, 2])]
    cli.write("in.geojson", collection(*things))
    assert shown(cli, "in.geojson") == [True, False, True, False, True, True, True]


POLYGON = {"type": "Polygon", "coordinates": block("", 0, 0, 4, 2)[2]}


@pytest.mark.parametrize(
    "geometry",
    [
        POLYGON,
        {"type": "Point", "coordinates": [2, 1]},
        {"type": "GeometryCollection", "geometries": [POLYGON]},
    ],
)
def test_geojson_may_be_a_bare_geometry(cli, geometry):
    cli.write("in.json", json.dumps(geometry))
    assert "--text NAME" in cli.run("place", "in.json", "-o", "out.csv").stderr
    [feature] = placed(cli, "in.json", "--text", "Field")
    assert feature["geometry"] == geometry and feature["properties"]["shown"]
    assert feature["properties"]["anchor"] == pytest.approx([2, 1], abs=0.01)
