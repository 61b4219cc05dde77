"""Users' own trajectories: each form, and the same table as different people save it."""

import json
import random
from datetime import datetime, timedelta

import pytest

HEADER = ["time", "id", "x", "y", "text"]
ROWS = [
    [step * 0.2, name, 1.5 + step * speed, 2.25 * speed, text]
    for step in range(11)
    for name, speed, text in (("a", 0.25, "Zoë"), ("b", 0.5, "Ünal, Jr"))
]


def table(header=HEADER, rows=ROWS, separator=",", end="\n", cell=lambda value: value):
    def spell(value):
        return (
            f"{value:g}"
            if isinstance(value, float)
            else f'"{value}"'
            if separator in str(value)
            else str(value)
        )

    return "".join(separator.join(cell(spell(value)) for value in row) + end for row in [header, *rows])


def retimed(spell):
    return table(
        rows=[
            [spell(datetime(2024, 5, 31, 14, 59, 59) + timedelta(seconds=row[0])), *row[1:]] for row in ROWS
        ]
    )


def placed(cli, content, *flags):
    cli("place", cli.write("in.txt", content), "-o", "out.csv", "--method", "none", *flags)
    return [
        (row["frame"], row["id"], round(float(row["x"]), 3), round(float(row["z"]), 3), row["text"])
        for row in cli.rows("out.csv")
    ]


def info(cli, *args):
    done = cli.run("dataset", "info", *args)
    assert done.returncode == 0, done.stderr
    return dict(line.split(None, 1) for line in done.stdout.splitlines()), done.stderr


def test_sparse_samples_are_resampled_along_straight_lines(cli):
    rows = placed(cli, table())
    assert len(rows) == 2 * 51
    assert rows[2 * 7 + 1] == ("7", "b", 1.5 + 7 / 5 * 0.5, 1.125, "Ünal, Jr")


VARIANTS = {
    "bom": table().encode("utf-8-sig"),
    "utf16": table().encode("utf-16"),
    "utf16 big": table().encode("utf-16-be"),
    "1252": table().encode("cp1252"),
    "crlf": table(end="\r\n"),
    "cr": table(end="\r"),
    "tabs": table(separator="\t"),
    "decimal commas": table(separator=";", cell=lambda cell: cell.replace(".", ",")),
    "quoted": table(cell=lambda cell: cell if '"' in cell else f'"{cell}"'),
    "headers": table([" Time (s)", "Track ID", "X ", "Z", "Label"]),
    "title and gaps": "Match of May, 2024,,,\n\n" + table(end="\n,,,,\n"),
    "title with numbers": "Session,12,Rate,10,x\n" + table(),
    "title in brackets": "[Export] Match\n" + table(),
    "comments": table(end="\n# lap 2 of 10\n"),
    "spaces": table(separator=" "),
    "spaces before quotes": table(separator=", ", cell=lambda cell: cell if '"' in cell else f'"{cell}"'),
    "R": table(rows=[[f'"{number}"', *row] for number, row in enumerate(ROWS, 1)], separator=" "),
    "minutes": table(["time (min)", *HEADER[1:]], [[f"{row[0] / 60:.12f}", *row[1:]] for row in ROWS]),
    "missing positions": table() + "0.1,a,NaN,NaN\n",
    "past the hour": retimed(lambda at: at.strftime("%M:%S.%f")),
    "shuffled": table(HEADER[::-1], [row[::-1] for row in random.Random(0).sample(ROWS, len(ROWS))]),
    "units in header": table(
        ["t_ms", "id", "x (cm)", "y (cm)", "text"],
        [[t * 1000, i, x * 100, y * 100, s] for t, i, x, y, s in ROWS],
    ),
    "height beside": table([*HEADER, "z"], [[*row, 1.7] for row in ROWS]),
    "midnight": retimed(lambda at: (at + timedelta(hours=9)).time().isoformat("milliseconds")),
    "clock": retimed(lambda at: at.time().isoformat("milliseconds")),
    "iso": retimed(lambda at: at.isoformat(" ", "milliseconds")),
    "iso zoned": retimed(lambda at: at.isoformat() + "Z"),
    "unix ms": retimed(lambda at: round(at.timestamp() * 1000)),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_table_means_the_same_however_it_is_saved(cli, name):
    assert placed(cli, VARIANTS[name]) == placed(cli, table())


def test_flags_say_what_the_file_cannot(cli):
    odd = table(
        ["when", "who", "east", "north", "text"],
        [[t * 1000, i, x / 0.3048, y / 0.3048, s] for t, i, x, y, s in ROWS],
    )
    cli.fails("dataset", "info", cli.write("odd.csv", odd), says=["odd.csv", "--column time=NAME"])
    flags = ["--column", "time=when,id=who,x=east", "--column", "y=4", "--units", "ft", "--time-units", "ms"]
    assert placed(cli, odd, *flags) == placed(cli, table())
    cli.fails("dataset", "info", "odd.csv", "--units", "cubits", code=2)


def test_grouped_thousands_are_told_from_decimals_or_asked_about(cli):
    def first_x(x, y, *flags):
        return placed(cli, f"time;id;x;y\n0;a;{x};{y}\n", *flags)[0][2]

    assert [first_x("1,234", "0,5"), first_x("1,234", "0.5"), first_x("1.234", "0,5")] == [1.234, 1234, 1234]
    assert [first_x("1,234", 2, "--decimal", mark) for mark in ("comma", "point")] == [1.234, 1234]
    cli.fails("dataset", "info", "in.txt", says=["line 2, column 3", "could be 1234 or 1.234", "--decimal"])


def test_another_encoding_gets_a_warning_and_a_flag(cli):
    content = "time,id,x,y,text\n0,a,1,2,東京\n".encode("shift_jis")
    assert "line 2 comes out wrong, give its --encoding" in info(cli, cli.write("old.csv", content))[1]
    assert placed(cli, content, "--encoding", "shift_jis")[0][4] == "東京"


def test_a_spreadsheets_days_are_asked_about(cli):
    days = table(rows=[[f"{45443.5 + row[0] / 86400:.11f}", *row[1:]] for row in ROWS])
    cli.fails("dataset", "info", cli.write("days.csv", days), says=["--time-units days"])
    assert placed(cli, days, "--time-units", "days") == placed(cli, table())


def test_a_slow_recording_keeps_its_own_frame_numbers(cli):
    rows = placed(cli, "frame,id,x,y\n10,1,0,0\n11,1,1,0\n12,1,2,0\n", "--fps", "2")
    assert [(row[0], row[2]) for row in rows] == [("10", 0), ("11", 1), ("12", 2)]


def test_a_long_gap_ends_a_track(cli):
    frames = [*range(10), *range(14, 20), *range(4_000_000_000, 4_000_000_005)]
    rows = placed(cli, "frame,id,x,y\n" + "".join(f"{frame},1,{frame % 50},0\n" for frame in frames))
    assert [int(row[0]) for row in rows] == [*range(20), *frames[-5:]]


def test_map_coordinates_keep_their_millimetres(cli):
    assert placed(cli, "time,id,x,y\n0,1,500000.123,5400000.456\n")[0][2:4] == (500000.123, 5400000.456)


def walkers(seconds, step=0.05):
    return "time,id,x,y\n" + "".join(
        f"{n / 10},{id},{abs(n % 200 - 100) * step},{id * 0.4}\n"
        for n in range(seconds * 10)
        for id in range(3)
    )


def test_a_long_recording_is_cut_and_split_and_can_be_trained_on(cli):
    facts, warnings = info(cli, cli.write("long.csv", walkers(150)))
    assert (
        facts["scenes"].startswith("10 (8 to train on, 2 to test)")
        and facts["speed"].startswith("0.50 m/s")
        and not warnings
    )
    cli("train", "--dataset", "long.csv", "--units", "2", "--steps", "5000", "--set", "validations=1")
    assert "split test (2 scenes)" in cli(
        "evaluate", "--checkpoint", "runs/long", "--method", "none", "--trace", "own.csv"
    )
    assert max(float(row["z"]) for row in cli.rows("own.csv")) == pytest.approx(1.6)


def test_likely_mistakes_get_a_warning(cli):
    assert "--units ft" in info(cli, cli.write("feet.csv", walkers(20, step=0.6)))[1]
    assert "--fps" in info(cli, cli.write("frames.csv", "frame,id,x,y\n0,1,0,0\n1,1,0.05,0\n"))[1]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("time,id,x,y\n0,a,1,2\n1,a,1 m,2\n", "line 3, column 3 (`x`): `1 m` is not a number"),
        ("time,id,x,y\n0,a,1,2\n1,,1,2\n", "line 3, column 2 (`id`): an empty cell is not an id"),
        (
            "time,id,x,y\n31/02/2024 10:00,a,1,2\n",
            "line 2, column 1 (`time`): `31/02/2024 10:00` is not a time",
        ),
        ("time,id,x,y,z\n0,a,1,2,3\n1,a,1,5,6\n", "--column y=y"),
        ("time,id,x,y,z\n0,a,1,2,0\n1,a,1,2,1\n0,b,1,9,0\n", "--column y=y"),
        ("name,lon,lat,time\na,1,2,0\n", "--kind points"),
        ("time,id,x,y,width\n0,a,1,2,-1\n", "`-1` is not a size"),
        ("time,id,x,y\n", "it has no rows"),
        ('{"moments": [[1, 2, 3, 4, null, [[1, "two", 3, 4, 0]]]]}', "line 1, column"),
        ('{"other": 1}', "JSON in no form that is read"),
    ],
)
def test_what_cannot_be_understood_is_named(cli, content, says):
    cli.fails("dataset", "info", cli.write("bad.txt", content), says=["bad.txt", says])


def test_a_sportvu_game_drops_the_ball_and_repeated_moments(cli):
    moments = [
        [
            1,
            1_400_000_000_000 + 40 * n + n % 3,
            700,
            None,
            None,
            [[-1, -1, 5, 5, 3], [7, 70, 10 + n * 0.1, 20, 0]],
        ]
        for n in range(50)
    ]
    home = {"teamid": 7, "abbreviation": "HOM", "players": [{"playerid": 70, "lastname": "Centre"}]}
    game = {"events": [{"home": home, "moments": part} for part in (moments[:30], [], moments[20:])]}
    rows = placed(cli, json.dumps(game))
    assert len(rows) == 50 and rows[0] == ("0", "70", 3.048, 6.096, "Centre")


def test_trajnet_and_obsmat_are_told_from_their_content_with_their_rate(cli):
    trajnet = "".join(f"{n * 10} {id} {n * 0.4} {id}\n" for n in range(9) for id in (1, 2))
    obsmat = "".join(
        "".join(f"   {v:.7e}" for v in (n * 6, 1, 2, 0, n * 0.4, 0, 0, 1)) + "\n" for n in range(9)
    )
    commas = "\n".join(",".join(line.split()) for line in obsmat.splitlines())
    for content, form, rate in [
        (trajnet, "TrajNet", "25"),
        (obsmat, "ETH obsmat", "15"),
        (commas, "ETH obsmat", "15"),
    ]:
        facts, _ = info(cli, cli.write("data", content))
        assert (facts["form"], facts["rate"][:2], facts["speed"][:4]) == (form, rate, "1.00")


def test_real_recordings_need_no_flags(cli, data):
    assert info(cli, "nba")[0]["path"].startswith("28.19 m")
    for name in ("sportvu-event.json", "trajnet-zara02.txt", "eth-hotel-obsmat.txt"):
        figures = cli.figures("--dataset", data / "trajectories" / name, "--method", "none,rl")
        assert figures["rl"]["occ"] <= 0.6 * figures["none"]["occ"]


def test_a_row_may_start_with_a_hash(cli):
    assert [row[1] for row in placed(cli, "id,time,x,y,text\n#7,0,1,2\n#9,0,3,4,Nine\n")] == ["#7", "#9"]


def test_frames_take_their_rate_from_a_clock_that_passes_midnight(cli):
    cli.write("in.csv", "frame,time,id,x,y\n0,23:59:59,1,0,0\n60,00:00:01,1,2,0\n")
    assert info(cli, "in.csv")[0]["rate"].startswith("30 ")


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("time,id,x,y,height\n0,a,1,2,1.98\n", "--column height="),
        ("time,id,x (px),y (px)\n0,a,1,2\n", "--size"),
        ("elapsed,name,x,y\n" + "".join(f"{n},{'ab'[n % 2]},{n},1\n" for n in range(9)), "--column time="),
    ],
)
def test_what_may_be_misread_gets_a_warning(cli, content, says):
    assert says in info(cli, cli.write("in.csv", content))[1]


def test_a_column_can_be_left_out(cli):
    cli(
        "place",
        cli.write("in.csv", "time,id,x,y,height\n0,a,1,2,198\n"),
        "--column",
        "height=",
        "-o",
        "out.csv",
    )
    assert float(cli.rows("out.csv")[0]["height"]) == 0.5
