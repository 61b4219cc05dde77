"""Nested JSON, headers of several rows, lists in cells, and columns whose names mislead."""

import json

import pytest
from conftest import ROOT

CASES = ROOT / "tests/cases"
FRAME = ["--size", "640x480"]
CORNERS = {
    (frame, id): (100 * id + 2 * frame, 80, 100 * id + 2 * frame + 40, 200)
    for frame in range(4)
    for id in (1, 2)
}


def read(cli, source, *flags):
    """The trace of labels that stay on their box's corner, and the warnings."""
    done = cli.run("place", source, *flags, "--method=none", "-o", "out.csv")
    assert done.returncode == 0, done.stderr
    return cli.rows("out.csv"), done.stderr


def tracks(cli, source, *flags):
    """By id, the bottom left corner of its label in each frame, which is its box's top left one."""
    rows, said = read(cli, source, *FRAME, "--label-size=30x20", *flags)
    found = {}
    for row in rows:
        found.setdefault(row["id"], []).append((float(row["x"]), float(row["y"]) + float(row["h"])))
    return found, said


def points(cli, source, *flags):
    cli("place", source, *flags, "-o", "out.geojson")
    return [
        feature["properties"] for feature in json.loads((cli.folder / "out.geojson").read_text())["features"]
    ]


def test_a_workbooks_text_cells_are_read_as_a_csvs(cli):
    anchors = [point["anchor"] for point in points(cli, CASES / "points/decimal-commas.xlsx")]
    assert {1.25, 2.5, 3.125} <= {value for anchor in anchors for value in anchor}


def test_an_id_that_jumps_loses_to_a_track_that_does_not(cli):
    rows, said = read(cli, CASES / "world/slot-id.csv")
    assert "id=track" in said and "--units" not in said
    walker = [(float(row["time"]), float(row["x"])) for row in rows if row["id"] == "1"]
    (start, first), (end, last) = walker[0], walker[-1]
    assert (last - first) / (end - start) == pytest.approx(1.25, abs=0.01)


def test_three_numbered_pairs_are_three_points(cli):
    found, _ = tracks(cli, CASES / "tracks/pairs-three.csv")
    assert [found[id][0] for id in "123"] == [(100, 100), (400, 300), (250, 50)]


def test_two_pairs_that_cross_are_no_box(cli):
    rows = "".join(f"{frame},{100 + 40 * frame},100,{300 - 40 * frame},200\n" for frame in range(6))
    found, _ = tracks(cli, cli.write("in.csv", "frame,x1,y1,x2,y2\n" + rows))
    assert [path[-1] for path in found.values()] == [(300, 100), (100, 200)]


def test_a_place_in_a_cell_needs_no_other_number(cli):
    cli.write("in.csv", "name,geometry\nA,POINT (8.1 50.2)\nB,POINT (8.3 50.5)\n")
    assert [point["anchor"] for point in points(cli, "in.csv")] == [[8.1, 50.2], [8.3, 50.5]]


def test_fourteen_columns_are_doubted_and_the_advised_flags_give_centres(cli):
    _, said = tracks(cli, CASES / "tracks/centres-14.txt")
    flags = next(line for line in said.splitlines() if "centre_x" in line).split("give ")[1].split()
    assert tracks(cli, CASES / "tracks/centres-14.txt", *flags)[0]["1"][0] == (160, 180)


def test_a_things_size_is_not_its_labels(cli):
    assert all(point["h"] > 8 for point in points(cli, CASES / "points/particle-sizes.csv"))
    rows, _ = read(cli, CASES / "world/vehicle-width-height.csv")
    assert len({(row["width"], row["height"]) for row in rows}) == 1


def test_any_row_of_a_header_names_a_column_and_a_serial_name_is_no_text(cli):
    rows, _ = read(cli, CASES / "tracks/spots.csv", *FRAME)
    assert len({row["id"] for row in rows}) == len({(row["id"], row["text"]) for row in rows}) == 2
    assert len({row["frame"] for row in rows}) == len(rows) // 2 < 25
    assert read(cli, CASES / "tracks/spots.csv", *FRAME, "--column=x=POSITION_X")[0] == rows


def test_a_wide_table_serves_tracks(cli):
    found, _ = tracks(cli, CASES / "tracks/pairs-named.csv")
    assert {id: (len(path), path[0]) for id, path in found.items()} == {
        "fishA": (8, (400, 100)),
        "fishB": (8, (100, 300)),
    }


def test_header_rows_are_joined(cli):
    found, _ = tracks(cli, CASES / "tracks/keypoints.csv")
    assert {id: path[0] for id, path in found.items()} == {"head": (100.5, 120.5), "tail": (160.5, 140.5)}
    found, _ = tracks(cli, CASES / "tracks/stacked-boxes.csv")
    assert [(len(path), path[0]) for path in found.values()] == [(5, (100, 80)), (5, (300, 90))]


def test_pictures_stand_for_frames(cli):
    rows, _ = read(cli, CASES / "tracks/by-filename.csv", *FRAME)
    assert sorted((row["frame"], row["text"].split()[0]) for row in rows) == [
        (frame, name) for frame in "12" for name in ("cat", "dog")
    ]


def test_a_box_in_a_cell_is_split_and_its_order_is_said(cli):
    found, said = tracks(cli, CASES / "tracks/box-in-a-cell.csv")
    assert [path[0] for path in found.values()] == [(100, 80), (200, 80)] and "corners" in said


def test_nested_and_wrapped_json_and_json_lines(cli):
    found, _ = tracks(cli, CASES / "tracks/nested-frames.json")
    assert [(len(path), path[0]) for path in found.values()] == [(4, (100, 80)), (4, (200, 80))]
    rows, _ = read(cli, CASES / "world/lines.jsonl")
    assert {row["id"] for row in rows} == {"1", "2"} and float(rows[-1]["time"]) == pytest.approx(0.4)
    assert [point["text"] for point in points(cli, CASES / "points/wrapped-list.json")] == [
        "TEST1",
        "TEST2",
        "TEST3",
    ]


def frames(box):
    return [[box(id, CORNERS[frame, id]) for id in (1, 2)] for frame in range(4)]


def named(id, corners):
    return {"id": id, **dict(zip(("x1", "y1", "x2", "y2"), corners, strict=True))}


def lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


SPELLINGS = {
    "frames with numbers": json.dumps(
        {"video": {"frames": [{"frame": n, "objects": boxes} for n, boxes in enumerate(frames(named))]}}
    ),
    "frames by key": json.dumps(dict(enumerate(frames(named)))),
    "frames in order": json.dumps(frames(named)),
    "a line a frame": lines(
        {"frame": n, "boxes": boxes}
        for n, boxes in enumerate(frames(lambda id, box: {"id": id, "xyxy": box}))
    ),
    "a line a box": lines(
        {"frame": frame, "track_id": id, "bbox": box} for (frame, id), box in CORNERS.items()
    ),
    "lists side by side": lines(
        {"frame": n, "ids": [1, 2], "boxes": boxes} for n, boxes in enumerate(frames(lambda _, box: box))
    ),
    "tracks of frames": json.dumps(
        [{"id": id, "boxes": [{"frame": n, "box": CORNERS[n, id]} for n in range(4)]} for id in (1, 2)]
    ),
    "columns and data": json.dumps(
        {
            "columns": ["frame", "id", "x1", "y1", "x2", "y2"],
            "data": [[*key, *box] for key, box in CORNERS.items()],
        }
    ),
    "a box in its owner": lines(
        {
            "frame": frame,
            "person": {"id": id, "box": dict(zip(("left", "top", "right", "bottom"), box, strict=True))},
        }
        for (frame, id), box in CORNERS.items()
    ),
    "classes in pictures": "image,id,label,x,y,w,h\n"
    + "".join(f"f{frame}.png,{id},cat,{box[0]},80,40,120\n" for (frame, id), box in CORNERS.items()),
    "a box beside its outline": lines(
        {"frame": frame, "id": id, "bbox": box, "outline": [[1, 2]] * 4}
        for (frame, id), box in CORNERS.items()
    ),
    "paths by key": json.dumps({id: [CORNERS[frame, id] for frame in range(4)] for id in (1, 2)}),
    "boxes with key points": json.dumps(
        [
            {"frame": n, "people": boxes}
            for n, boxes in enumerate(
                frames(lambda id, box: {"id": id, "bbox": box, "keypoints": [{"x": 1, "y": 2}] * 3})
            )
        ]
    ),
    "rows first": 'frame,id,"box (ymin, xmin, ymax, xmax)"\n'
    + "".join(f'{frame},{id},"{[box[at] for at in (1, 0, 3, 2)]}"\n' for (frame, id), box in CORNERS.items()),
    "numbered boxes": "frame,x1,y1,w1,h1,x2,y2,w2,h2\n"
    + "".join(f"{n},{CORNERS[n, 1][0]},80,40,120,{CORNERS[n, 2][0]},80,40,120\n" for n in range(4)),
    "numbered points with scores": "frame,x1,y1,score1,x2,y2,score2\n"
    + "".join(f"{n},{CORNERS[n, 1][0]},80,0.9,{CORNERS[n, 2][0]},80,0.8\n" for n in range(4)),
    "a tuple in a cell": "frame;id;bbox\n"
    + "".join(f"{frame};{id};{box}\n" for (frame, id), box in CORNERS.items()),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_the_same_boxes_in_any_shape(cli, name):
    found, _ = tracks(cli, cli.write("boxes.txt", SPELLINGS[name]))
    assert found == {str(id): [CORNERS[frame, id][:2] for frame in range(4)] for id in (1, 2)}


def test_a_frames_own_number_goes_before_its_place_in_the_list(cli):
    numbered = {"frames": [{"index": 7 + n, "objects": boxes} for n, boxes in enumerate(frames(named))]}
    pictured = [{"file_name": f"{7 + n}.jpg", "objects": boxes} for n, boxes in enumerate(frames(named))][
        ::-1
    ]
    for content in (numbered, pictured):
        rows, _ = read(cli, cli.write("in.json", json.dumps(content)), *FRAME)
        assert [row["frame"] for row in rows[::2]] == ["7", "8", "9", "10"]


def test_a_pictures_size_is_not_its_boxes(cli):
    rows = "".join(f'im{n}.jpg,640,480,"[100, 80, 40, 60]"\n' for n in range(3))
    said = cli("dataset", "info", cli.write("in.csv", "image_id,width,height,bbox\n" + rows), *FRAME)
    assert "width: `bbox_3`" in said


@pytest.mark.parametrize("header", ["x,y,x,y", "x,y,x.1,y.1", "X (cat),Y (cat),X (dog),Y (dog)"])
def test_axes_that_come_twice_are_two_things(cli, header):
    found, _ = tracks(cli, cli.write("in.csv", f"frame,{header}\n0,100,80,300,200\n1,102,80,302,200\n"))
    assert [path[0] for path in found.values()] == [(100, 80), (300, 200)]


def test_a_form_that_is_not_known_is_called_so(cli):
    source = CASES / "points/no-header-places.dat"
    cli.fails("place", source, "-o", "out.csv", says=["no known form", "--column lat=3,lon=4,text=2"])
    assert points(cli, source, "--column", "lat=3,lon=4,text=2")[0]["anchor"] == [8.2, 50.1]
    said = cli.run("place", CASES / "world/packed-rows.dat", "-o", "out.csv").stderr
    assert "no known form" in said and "is not a number" not in said


def test_each_task_of_a_cvat_project_counts_its_own_frames(cli):
    task = "<task><id>{0}</id><name>{1}</name><size>3</size><original_size><width>640</width><height>480</height></original_size></task>"
    box = '<box frame="{0}" outside="0" xtl="100" ytl="80" xbr="140" ybr="200"/>'
    body = "".join(
        f'<track id="{id}" label="car" task_id="{id}">{box.format(3 * id)}{box.format(3 * id + 1)}</track>'
        for id in (0, 1)
    )
    meta = f"<meta><project><tasks>{task.format(0, 'a')}{task.format(1, 'b')}</tasks></project></meta>"
    rows, _ = read(
        cli, cli.write("project.xml", f"<annotations><version>1.1</version>{meta}{body}</annotations>")
    )
    assert [row["frame"] for row in rows] == ["0", "1", "0", "1"] and len({row["scene"] for row in rows}) == 2


def test_a_crowd_that_a_fit_would_bury_gets_advice_that_works(cli):
    call = ["evaluate", "--dataset", CASES / "world/dense-junction.csv", "--method=guided", "--json"]
    assert "--view busiest" in cli.run(*call).stderr
    done = cli.run(*call, "--view=busiest")
    assert json.loads(done.stdout)[0]["occ"] < 0.1 and "--view" not in done.stderr


def test_pixels_in_a_form_for_metres_get_advice_that_works(cli):
    cli.write(
        "in.txt",
        "".join(f"{10 * step} {id} {100 + 30 * step} {100 * id}\n" for step in range(6) for id in (1, 2)),
    )
    flags = "--column frame=1,id=2,x=3,y=4"
    assert f"{flags} --size WxH" in cli.run("dataset", "info", "in.txt").stderr
    assert tracks(cli, "in.txt", *flags.split())[0]["2"][0] == (100, 200)
