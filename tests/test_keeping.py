"""No output replaces an input, and a file that is understood and empty gives an empty result."""

import json
import shutil
import subprocess

import pytest
from conftest import ROOT, needs

SAMPLES = ROOT / "datasets"
EMPTY = {
    "points": "name,x,y\n",
    "world": "time,id,x,y\n",
    "tracks": "frame,id,x_min,y_min,x_max,y_max\n",
    "pictures": "filename,class,xmin,ymin,xmax,ymax\n",
    "query": '{"now": 1, "aircraft": []}',
}


def keeps(cli, name, *call, **options):
    before = (cli.folder / name).read_bytes()
    cli.fails(*call, code=2, says=["is the input"], **options)
    assert (cli.folder / name).read_bytes() == before
    assert not list(cli.folder.rglob(".label-partial-*"))


def test_no_output_replaces_a_file_that_is_read(cli, run):
    shutil.copy(SAMPLES / "coast.geojson", cli.folder)
    (cli.folder / "link.geojson").symlink_to("coast.geojson")
    for output in ("coast.geojson", "link.geojson"):
        keeps(cli, "coast.geojson", "place", SAMPLES / "towns.csv", "--avoid", "coast.geojson", "-o", output)
    view = cli.write("view.json", '{"pitch": 50}')
    world = ["--view", view, "--method=none"]
    keeps(cli, view, "place", SAMPLES / "match.csv", *world, "-o", view)
    keeps(cli, view, "evaluate", "--dataset", SAMPLES / "match.csv", *world, "--trace", view)
    shutil.copy(SAMPLES / "match.csv", cli.folder)
    keeps(cli, "match.csv", "value-map", "match.csv", "-o", "match.csv")
    for _ in range(2):
        cli("checkpoint", "export", run, "-o", "policy.safetensors")
    keeps(cli, "policy.safetensors", "checkpoint", "export", "policy.safetensors", "-o", "policy.safetensors")
    (cli.folder / "out.csv").symlink_to("policy.safetensors")
    keeps(cli, "policy.safetensors", "place", "match.csv", "--checkpoint=policy.safetensors", "-o", "out.csv")
    with open(cli.folder / cli.write("boxes.jsonl", '{"frame": 0, "boxes": []}\n')) as boxes:
        keeps(cli, "boxes.jsonl", "place", "-", "--size=640x480", "-o", "boxes.jsonl", stdin=boxes)


@needs("ffmpeg")
def test_no_output_replaces_a_video_its_tracks_or_a_photo(cli):
    shutil.copy(SAMPLES / "street.mp4", cli.folder)
    shutil.copy(SAMPLES / "tracks.txt", cli.folder / "tracks.csv")
    for name in ("street.mp4", "tracks.csv"):
        keeps(cli, name, "place", "street.mp4", "--tracks", "tracks.csv", "-o", name)
    (cli.folder / "photos").mkdir()
    subprocess.run(
        ["ffmpeg", "-v", "error", "-i", "street.mp4", "-frames:v", "3", "photos/%d.png"],
        cwd=cli.folder,
        check=True,
    )
    keeps(cli, "photos/2.png", "place", "photos", "-o", "photos/2.png")


@pytest.mark.parametrize("kind", EMPTY)
def test_a_table_with_no_rows_gives_an_empty_result(cli, kind):
    cli.write("in.csv", EMPTY[kind])
    for output in ("out.csv", "out.json", "out.svg", "out.png", "out.html"):
        done = cli.run("place", "in.csv", "-o", output)
        assert done.returncode == 0 and "warning: in.csv: it has no rows" in done.stderr, done.stderr
    assert cli.rows("out.csv") == [] and "id," in (cli.folder / "out.csv").read_text()
    assert json.loads((cli.folder / "out.json").read_text()) == []


@needs("ffmpeg")
def test_a_video_in_which_nothing_was_found_is_written(cli):
    cli("place", SAMPLES / "street.mp4", "--tracks", cli.write("in.csv", EMPTY["tracks"]), "-o", "out.png")
    assert (cli.folder / "out.png").stat().st_size > 1000


def test_a_map_with_no_room_gives_its_hidden_labels(cli):
    done = cli.run(
        "place", cli.write("in.csv", "name,x,y\na,1,2\n"), "--obstacle", "0,0,2000,2000", "-o", "out.csv"
    )
    assert done.returncode == 0 and "warning: no label has room" in done.stderr
    assert [row["shown"] for row in cli.rows("out.csv")] == ["0"]
    cli(
        "place", cli.write("in.geojson", '{"type": "FeatureCollection", "features": []}'), "-o", "out.geojson"
    )
    assert json.loads((cli.folder / "out.geojson").read_text())["features"] == []


@pytest.mark.parametrize("content", ["name,lon,lat\na,,\nb,NA,NA\n", "time,id,x,y\n0,a,,\n1,a,,\n"])
def test_a_table_whose_rows_were_all_dropped_fails(cli, content):
    cli.fails("place", cli.write("in.csv", content), "-o", "out.csv", says=["in.csv"])
    assert not (cli.folder / "out.csv").exists()
