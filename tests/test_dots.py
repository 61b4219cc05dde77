"""A reader can tell whose label is whose."""

import pytest
from conftest import ROOT


def europe(cli, data):
    """The manual's map, as `scripts/release/pictures.sh` makes it."""
    header, *lines = (data / "points/ne_places.csv").read_text(encoding="utf-8").splitlines()

    def is_on_map(line):
        lon, lat, population = map(float, line.split(",")[-4:-1])
        return -11 < lon < 32 and 36 < lat < 61 and population > 50_000

    return cli.write("europe.csv", "\n".join([header, *filter(is_on_map, lines)])), "--size", "1200x1000"


def world(cli, data):
    return (data / "points/ne_places.csv",)


@pytest.mark.parametrize(("make", "fewest"), [(europe, 430), (world, 290)])
def test_few_labels_of_a_map_are_mistaken(cli, data, judge, make, fewest):
    ours = cli.figures("--dataset", *make(cli, data), "--method", "solve", "--trace", "out.csv")["solve"]
    theirs = judge("map", cli.folder / "out.csv")
    assert theirs["mistaken"] <= 0.03 and theirs["shown"] >= fewest
    assert ours["leader_crossings"] == ours["pierced"] == 0


def test_mistaken_agrees_with_the_judge(cli, data, judge):
    ours = cli.figures("--dataset", *europe(cli, data), "--method", "greedy", "--trace", "out.csv")["greedy"]
    theirs = judge("map", cli.folder / "out.csv")
    assert ours["mistaken"] == pytest.approx(theirs["mistaken"], abs=0.001) and ours["mistaken"] > 0.1


def test_labels_on_one_spot_stand_in_a_column_in_their_order(cli):
    cli("place", ROOT / "tests/cases/points/one-spot.csv", "--reach", "30", "-o", "out.csv")
    rows = cli.rows("out.csv")
    assert [row["shown"] for row in rows] == ["1"] * 14
    tops = [float(row["y"]) for row in rows[:12]]
    assert len({row["x"] for row in rows[:12]}) == 1 and tops == sorted(tops)
