import csv
import json
import random
from xml.etree import ElementTree

import pytest
from conftest import HOSTILE, ROOT, TINY
from PIL import Image

CASES = ROOT / "tests/cases/points"
BENCHMARKS = [
    ("dense50", "600x400", "8", 47),
    ("mid250", "1200x800", "8", 245),
    ("classic_500", "792x612", "4", 491),
    ("classic_1000", "792x612", "4", 858),
    ("classic_1000", "792x612", "8", 934),
    ("world1000", "1920x960", "8", 442),
    ("big10000", "5000x4000", "8", 9817),
]


def placed(cli, content, *flags, name="in.csv"):
    done = cli.run("place", cli.write(name, content), "-o", "out.csv", *flags)
    assert done.returncode == 0, done.stderr
    return {row["id"]: row for row in cli.rows("out.csv")}, done.stderr


def judged(cli, data, judge, name, size, *flags):
    path = data / "points" / f"{name}_s1.csv"
    ours = cli.figures("--dataset", path, "--size", size, "--method", "solve", "--trace", "out.csv", *flags)[
        "solve"
    ]
    theirs = judge("points", path, cli.folder / "out.csv", size)
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, abs=0.002) and theirs["conflicts"] == 0
    return theirs


@pytest.mark.parametrize(("name", "size", "positions", "optimum"), BENCHMARKS)
def test_solve_is_within_half_a_percent_of_the_optimum(cli, data, judge, name, size, positions, optimum):
    assert (
        0.995 * optimum
        <= judged(cli, data, judge, name, size, "--positions", positions, "--reach", "0")["clean"]
        <= optimum
    )


def test_sliding_and_leaders_show_more(cli, data, judge):
    assert (
        judged(cli, data, judge, "classic_1000", "792x612", "--positions", "slide", "--reach", "0")["clean"]
        > 934
    )
    far = judged(cli, data, judge, "classic_1000", "792x612", "--reach", "6")
    assert far["clean"] >= 975 and far["leader_crossings"] == far["pierced"] == 0 and far["gap_p95"] <= 2


def test_rl_labels_more_instances_completely_than_greedy(cli):
    figures = cli.figures("--dataset", "compact", "--method", "greedy,rl", "--by-scene")
    assert figures["rl"]["complete"] > figures["greedy"]["complete"] and len(figures["rl"]["scenes"]) == 10


def test_the_layout_is_the_same_at_any_scale(cli):
    rng = random.Random(0)
    points = [(rng.random(), rng.random()) for _ in range(200)]

    def layout(across, up):
        return placed(
            cli,
            "name,x,y\n"
            + "".join(f"point {n},{x * across!r},{y * up!r}\n" for n, (x, y) in enumerate(points)),
        )[0]

    assert layout(1, 1) == layout(1e-9, 1e-9) == layout(1e12, 1e12) == layout(1e12, 1e-9)


def test_a_missing_coordinate_shifts_no_row_and_empty_text_is_no_label(cli):
    rows, said = placed(cli, "name,x,y\nfirst,0,0\nlost,,3\n,1,1\nlast,2,2\n")
    assert {id: (row["text"], row["shown"]) for id, row in rows.items()} == {
        "0": ("first", "1"),
        "2": ("", "0"),
        "3": ("last", "1"),
    }
    assert "line 3" in said and "2 labels shown, 0 hidden" in said
    assert float(rows["3"]["anchor_y"]) < float(rows["0"]["anchor_y"])


def test_lines_and_accents_are_measured_and_missing_characters_named(cli):
    rows, said = placed(cli, 'name,x,y\nZurich,0,0\nZürich,1,1\n"Zurich\nZ",2,0\n\u0378\u0379,3,1\n')
    assert rows["0"]["w"] == rows["1"]["w"] == rows["2"]["w"] and float(rows["2"]["h"]) == pytest.approx(
        2 * float(rows["0"]["h"])
    )
    # Unicode assigns neither, so no font has them.
    assert "\u0378" in said and "\u0379" in said


def test_places_across_the_180th_meridian_stay_together_and_poles_fit(cli):
    rows, _ = placed(cli, "name,lon,lat\nSuva,178.4,-18.1\nApia,-171.8,-13.8\nVila,168.3,-17.7\n")
    assert sorted(rows, key=lambda id: float(rows[id]["anchor_x"])) == ["2", "0", "1"]
    rows, _ = placed(cli, "name,longitude,latitude\nNorth,0,90\nSouth,180,-90\nMiddle,-90,0\n")
    assert [row["shown"] for row in rows.values()] == ["1"] * 3
    cli.fails(
        "place",
        cli.write("swapped.csv", "name,lon,lat\na,35,139\n"),
        "-o",
        "out.csv",
        says=["line 2", "not a latitude"],
    )


def test_obstacles_pins_and_preferences_are_kept(cli):
    table = "name,x,y,width,height,position,label_x,label_y\na,50,50,20,10,,,\nb,150,50,20,10,SW,,\nc,250,50,20,10,,270,90\n"
    rows, _ = placed(cli, table, "--size", "300x100", "--obstacle", "50,0,40,50")
    assert [(row["x"], row["y"], row["leader"]) for row in rows.values()] == [
        ("30", "40", "0"),
        ("130", "50", "0"),
        ("260", "85", "1"),
    ]


def test_geojson_in_and_out_and_text_stays_text(cli):
    feature = lambda n, text: {  # noqa: E731
        "type": "Feature",
        "properties": {"NAME": text},
        "geometry": {"type": "Point", "coordinates": [n * 10, n * 7]},
    }
    cli.write(
        "in.geojson",
        json.dumps(
            {"type": "FeatureCollection", "features": [feature(*pair) for pair in enumerate(HOSTILE)]}
        ),
    )
    for name in ("out.geojson", "out.svg", "out.png"):
        cli("place", "in.geojson", "-o", name, "--size", "900x600")
    last = json.loads((cli.folder / "out.geojson").read_text())["features"][-1]
    assert (last["geometry"]["coordinates"], last["properties"]["text"], last["properties"]["shown"]) == (
        [50, 35],
        HOSTILE[-1],
        True,
    )
    assert {
        element.text for element in ElementTree.parse(cli.folder / "out.svg").findall(".//{*}text")
    } == set(HOSTILE)


def test_geojson_coordinates_must_be_numbers(cli):
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": ["1", "2"]}}
    cli.fails(
        "dataset", "info", cli.write("in.json", json.dumps(point)), says=["feature 0", "must be numbers"]
    )


def test_an_instance_of_reinforced_labels_with_its_background_and_a_folder_of_them(cli):
    (cli.folder / "set").mkdir()
    Image.new("RGB", (4, 4), (0, 200, 0)).save(cli.folder / "set/back.png")
    labels = {"definition": {"0": {"anchor": [10, 20], "size": [30, 10], "text": "Brno"}}}
    for name, file in (("b", "../secret.png"), ("a", "back.png")):
        instance = json.dumps(
            {
                "screen": {"size": {"width": 200, "height": 100}, "background": {"file": file}},
                "labels": labels,
            }
        )
        rows, said = placed(cli, instance, name=f"set/{name}.json")
        assert (rows["0"]["x"], rows["0"]["y"], "left out" in said) == ("10", "70", name == "b")
    cli("place", "set/a.json", "-o", "out.png")
    assert Image.open(cli.folder / "out.png").getpixel((150, 20)) == (0, 200, 0, 255)
    assert {row["clean"] for row in cli.figures("--dataset", "set").values()} == {2}


def test_points_are_trained_on_like_the_other_kinds(cli):
    cli("train", "--dataset", "compact", *TINY)
    figures = cli.figures("--checkpoint", "runs/compact", "--method", "greedy,rl")
    assert figures["rl"]["policy"] == "runs/compact" and figures["rl"]["clean"] > figures["greedy"]["clean"]


def test_json_is_told_by_its_structure_and_empty_properties_are_passed_over(cli):
    label = {"anchor": [50, 50], "size": [40, 10], "text": "Feature film"}
    instance = {"screen": {"size": {"width": 200, "height": 100}}, "labels": {"definition": {"0": label}}}
    town = {"label": None, "name": "screen", "population": "100"}
    feature = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}, "properties": town}
    for content, text in [(instance, "Feature film"), (feature, "screen")]:
        cli("place", cli.write("in.json", json.dumps(content)), "-o", "out.csv")
        assert [row["text"] for row in cli.rows("out.csv")] == [text]
    assert "given" in cli("dataset", "info", "in.json")


def test_a_stray_quote_and_columns_of_other_meanings_lose_no_row(cli):
    cli.write("in.csv", 'name,x,y,weight,position\n"Big Apple,1,2,20 kg,Forward\nB,3,4\n"C",5,6\n')
    cli.fails("place", "in.csv", "-o", "out.csv", says=["--column position="])
    cli("place", "in.csv", "--column", "position=", "--obstacle", "-9,-9,10,10", "-o", "out.csv")
    assert [row["text"] for row in cli.rows("out.csv")] == ['"Big Apple', "B", "C"]


def test_pins_that_overlap_get_a_warning(cli):
    cli.write("in.csv", "name,x,y,label_x,label_y\nA,0,0,5,5\nB,10,10,5,5\n")
    assert "2 pinned labels overlap" in cli.run("place", "in.csv", "-o", "out.csv").stderr


def collection(*geometries, **members):
    features = [
        {"type": "Feature", "properties": {"name": f"n{n}"}, "geometry": {"type": kind, "coordinates": at}}
        for n, (kind, at) in enumerate(geometries)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def square(low, high):
    return [[low, low], [high, low], [high, high], [low, high], [low, low]]


def written(cli, source):
    cli("place", source, "-o", "out.geojson")
    return json.loads((cli.folder / "out.geojson").read_text())


def anchor(row):
    return complex(float(row["anchor_x"]), float(row["anchor_y"]))


def box(row):
    x, y, width, height = (float(row[key]) for key in "xywh")
    return x, y, x + width, y + height


def covers(row, point):
    left, top, right, bottom = box(row)
    return left < point.real < right and top < point.imag < bottom


def texts(path):
    return {text.text: text for text in ElementTree.parse(path).findall(".//{*}text")}


def test_a_capital_is_named_over_its_villages_unless_every_dot_must_be_clear(cli):
    table = (CASES / "capital.csv").read_text()
    assert placed(cli, table)[0]["0"]["shown"] == "1"
    rows = placed(cli, table, "--keep-dots-clear")[0].values()
    assert not any(covers(row, anchor(other)) for row in rows if row["shown"] == "1" for other in rows)


def test_a_world_map_names_the_greatest_cities(cli, data):
    path = data / "points/geonames_cities15000.csv"
    cli("place", path, "-o", "out.csv")
    with open(path, encoding="utf-8") as file:
        cities = zip(csv.DictReader(file), cli.rows("out.csv"), strict=True)
        greatest = sorted(cities, key=lambda pair: -int(pair[0]["population"]))[:20]
    assert sum(row["shown"] == "1" for _, row in greatest) >= 16


def test_districts_are_drawn_and_labelled_inside_and_keep_their_ids_and_shapes(cli):
    source = CASES / "districts.geojson"
    features = written(cli, source)["features"]
    assert [(feature["id"], feature["geometry"]) for feature in features] == [
        (feature["id"], feature["geometry"]) for feature in json.loads(source.read_text())["features"]
    ]
    horseshoe, isles, well = (feature["properties"] for feature in features)
    assert horseshoe["shown"] and isles["shown"] and well["shown"]
    # The widest circles in the horseshoe touch two outer sides and an inner corner.
    x, y = horseshoe["anchor"]
    assert [min(x, 3 - x), y] == pytest.approx([2 - 2**0.5] * 2, abs=0.01)
    assert isles["anchor"] + well["anchor"] == pytest.approx([6, 2, 3.5, 4], abs=0.01)
    assert horseshoe["offset"] + isles["offset"] == pytest.approx([0] * 4, abs=0.01)
    cli("place", source, "-o", "out.svg")
    assert len(ElementTree.parse(cli.folder / "out.svg").findall(".//{*}polygon")) == 3


def test_a_hole_is_neither_filled_nor_labelled_and_rings_are_written_by_the_right_hand(cli):
    outline, hole = square(0, 10), square(2, 8)
    cli.write("in.geojson", collection(("Polygon", [outline[::-1], hole])))
    [feature] = written(cli, "in.geojson")["features"]
    assert feature["geometry"]["coordinates"] == [outline, hole[::-1]]
    assert all(not 2 < value < 8 for value in feature["properties"]["anchor"])
    cli("place", "in.geojson", "--size", "200x200", "-o", "out.png")
    picture = Image.open(cli.folder / "out.png")
    assert picture.getpixel((100, 100)) == (255,) * 4 != picture.getpixel((100, 25))


def test_lines_and_multipoints_are_labelled_at_their_middles(cli):
    line = ("LineString", [[0, 0], [1, 0], [8, 0]])
    cli.write("in.geojson", collection(line, ("MultiPoint", [[0, 2], [3, 2], [8, 2]])))
    road, wells = (feature["properties"] for feature in written(cli, "in.geojson")["features"])
    assert road["shown"] and wells["shown"]
    assert road["anchor"] + wells["anchor"] == pytest.approx([4, 0, 3, 2], abs=0.01)


GRID = (CASES / "grid-metres.csv").read_text()
CORNERS = [("Point", [x, y]) for y in (180000, 181000) for x in (530000, 531000)]
BRITISH = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}


@pytest.mark.parametrize(
    ("name", "content", "is_assumed"),
    [
        ("in.csv", GRID, False),
        ("in.csv", GRID.replace("easting,northing", "X,Y"), True),
        ("in.csv", "name,x_m,y_m\na,0,0\nb,5,0\nc,0,5\n", False),
        ("in.geojson", collection(*CORNERS), True),
        ("in.geojson", collection(*CORNERS, crs=BRITISH), False),
    ],
)
def test_a_projected_square_stays_a_square_and_is_never_written_as_degrees(cli, name, content, is_assumed):
    rows, said = placed(cli, content, name=name)
    origin, east, north = (anchor(rows[id]) for id in "012")
    assert east - origin == pytest.approx(736) and north - origin == pytest.approx(-736j)
    assert ("warning" in said) == is_assumed
    crs = written(cli, name)["crs"]
    assert crs == BRITISH if "27700" in content else "LOCAL_CS" in crs["properties"]["name"]


def test_degrees_are_written_as_rfc_7946_has_them(cli):
    out = written(cli, cli.write("in.csv", "id,name,lon,lat\n01001,a,190,0\n7,b,170,5\n"))
    assert "crs" not in out
    assert [(feature["id"], feature["geometry"]["coordinates"]) for feature in out["features"]] == [
        ("01001", [-170, 0]),
        (7, [170, 5]),
    ]
    cli.write("in.geojson", collection(("Point", [35, 139])))
    cli.fails("place", "in.geojson", "-o", "out.csv", says=["feature 0", "longitude first"])


def test_a_scatter_fills_the_frame_and_has_axes(cli):
    rows, _ = placed(
        cli, "name,weight,range\na,1000,2\nb,3000,6\n", "--column", "x=weight,y=range", "--kind", "points"
    )
    span = anchor(rows["1"]) - anchor(rows["0"])
    assert span.real > 1000 and span.imag < -600
    cli("place", "in.csv", "--column", "x=weight,y=range", "-o", "out.svg")
    found = texts(cli.folder / "out.svg")
    assert {"weight", "range", "1000", "3000", "2.0", "6.0"} <= set(found)
    middle = float(found["3000"].get("x")) + float(found["3000"].get("textLength")) / 2
    assert middle == pytest.approx(anchor(rows["1"]).real, abs=0.1)


def test_labels_keep_off_lines_and_polygons_by_their_true_shape(cli):
    def corner(*shapes):
        cli.write("shapes.geojson", collection(*shapes))
        table = "name,x,y,width,height\na,50,50,20,10\n"
        rows, _ = placed(cli, table, "--size", "100x100", "--positions", "4", "--avoid", "shapes.geojson")
        return box(rows["0"])[:2]

    assert corner(("LineString", [[0, 10], [90, 100]])) == (50, 40)
    assert corner(("Polygon", [square(0, 100), square(25, 75)])) == (50, 40)
    assert corner(("LineString", [[60, 0], [60, 100]]))[0] == 30
    assert corner(("Polygon", [[[0, 0], [100, 0], [100, 49], [0, 49], [0, 0]]]))[1] == 50


def test_shapes_to_avoid_are_projected_like_the_points_or_refused(cli):
    table = "name,lon,lat\nwest,-1,-1\nmiddle,0,0\neast,1,1\n"
    cli.write("river.geojson", collection(("LineString", [[0.03, -1], [0.03, 1]])))
    free = placed(cli, table)[0]["1"]
    moved = placed(cli, table, "--avoid", "river.geojson")[0]["1"]
    river = 640 + 0.03 * 368
    assert box(free)[0] < river < box(free)[2] and box(moved)[2] < river
    cli.write("grid.geojson", collection(("LineString", [[0, 0], [1, 1]]), crs=BRITISH))
    cli.fails("place", "in.csv", "--avoid", "grid.geojson", "-o", "out.csv", says=["not those of in.csv"])
