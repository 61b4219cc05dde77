import json
import platform
import shutil
import subprocess

import pytest
from conftest import BINARY, JUDGES_LAST_DIGIT, TINY, TRACES_ROUNDING

FILES = {"nba": "nba_full_split.csv", "stu": "student_full.csv"}


def within(row, occ, crossings, travel):
    return row["occ"] <= occ and row["int"] <= crossings and row["travel"] <= travel


def test_it_needs_no_flags_and_no_download(cli):
    assert cli("evaluate").startswith("dataset court, split test (8 scenes), policy shipped")


@pytest.mark.parametrize("dataset", ["court", "crowd"])
def test_generated_scenes_are_as_crowded_as_real_ones_and_the_methods_help(cli, dataset):
    figures = cli.figures("--dataset", dataset)
    assert 0.12 < figures["none"]["occ"] < 0.4
    assert figures["rl"]["occ"] < figures["force"]["occ"] < 0.3 * figures["none"]["occ"]


@pytest.mark.parametrize("dataset", FILES)
@pytest.mark.parametrize("method", ["force", "plan", "rl", "search", "guided", "hindsight"])
def test_figures_agree_with_the_independent_judge(cli, data, judge, dataset, method):
    ours = cli.figures("--dataset", dataset, "--method", method, "--trace", "trace.csv")[method]
    theirs = judge("world", data / FILES[dataset], cli.folder / "trace.csv")
    for figure in ("occ", "int", "off"):
        assert ours[figure] == pytest.approx(theirs[figure], abs=JUDGES_LAST_DIGIT)
    for figure in ("dist", "travel"):
        assert ours[figure] == pytest.approx(theirs[figure], abs=TRACES_ROUNDING)
    assert ours["still"] == pytest.approx(theirs["still"], abs=0.003)
    assert ours["accel"] == pytest.approx(theirs["accel"], abs=0.05)
    assert theirs["max_start"] == 0 and theirs["max_reach"] <= 1.2 and theirs["max_speed"] <= 4.0002


def test_the_published_results_hold_on_the_test_scenes(cli, data):
    nba, stu = (cli.figures("--dataset", name) for name in FILES)
    assert (round(nba["none"]["occ"], 4), round(stu["none"]["occ"], 4)) == (0.2144, 0.3303)
    assert nba["force"]["occ"] <= 0.03 and nba["force"]["dist"] <= 2.5
    assert within(nba["rl"], 0.017, 0.017, 8.5) and nba["rl"]["still"] >= 0.5
    assert within(nba["guided"], 0.008, 0.007, 5.9) and within(stu["guided"], 0.012, 0.007, 2.5)
    assert within(nba["hindsight"], 0.0055, 0.001, 3.8) and nba["hindsight"]["accel"] <= 6.5
    for found in (nba, stu):
        guided, plan = found["guided"], found["plan"]
        assert within(guided, plan["occ"], plan["int"], plan["travel"]) and guided["accel"] <= plan["accel"]
        assert guided["still"] >= 0.85 and guided["off"] <= 0.005
        assert plan["occ"] <= 0.025 and plan["int"] <= 0.03
        assert found["rl"]["off"] <= found["none"]["off"] / 2
        assert within(found["rl"], *(found["force"][figure] for figure in ("occ", "int", "travel")))


def test_they_hold_on_sixty_more_plays(cli, data):
    flags = ["--split", "all", "--view", "standard", "--method", "guided,hindsight"]
    found = cli.figures("--dataset", data / "plays.csv", *flags)
    assert within(found["guided"], 0.0035, 0.0025, 4.3) and found["guided"]["still"] >= 0.85
    assert within(found["hindsight"], 0.0022, 0.0005, 3.2)


def test_a_checkpoint_goes_to_the_method_of_its_kind_and_else_to_rl(cli, run):
    cli("train", "--config", "guided", "--dataset", "crowd", "--out", "guided", *TINY)

    def policies(checkpoint, methods):
        found = cli.figures("--dataset", "court", "--checkpoint", checkpoint, "--method", methods)
        return {method: row["policy"] for method, row in found.items()}

    assert policies("guided", "rl,guided") == {"rl": "shipped", "guided": "guided"}
    assert policies("guided", "rl") == {"rl": "guided"}
    assert policies(run, "rl,guided") == {"rl": str(run), "guided": "shipped"}
    cli.fails("evaluate", "--checkpoint", run, "--method", "guided", code=2, says=["train --config guided"])


def test_a_trace_keeps_the_inputs_ids_and_a_gap_starts_a_new_label(cli):
    cli.write("in.csv", "7,101,42,1.5,2\n7,100,42,1,2\n7,105,42,9,2\n")
    cli("evaluate", "--dataset", "in.csv", "--method", "none", "--trace", "out.csv")
    found = [[float(row[key]) for key in ("scene", "frame", "id", "x", "z")] for row in cli.rows("out.csv")]
    assert found == [[7, 100, 42, 1, 2], [7, 101, 42, 1.5, 2], [7, 105, 42, 9, 2]]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("", "empty"),
        ("\0\1\2", "not a text file"),
        ("0,0,1,1\n0,0,1,x\n", "line 2, column 4: `x` is not a number"),
        ("0,0,1,1\n\n0,0,nan,1\n", "line 3, column 3: `nan` is not a finite number"),
        ("0,0,1,1\n0,0,1,1\n0,0,1\n", "line 3: 3 cells"),
        ("0,0,5,1,1\n0,1,5,1,1\n0,0,5,2,2\n", "line 3: id `5` is repeated in one frame"),
    ],
)
def test_a_bad_dataset_is_refused_with_its_place_and_leaves_output_whole(cli, content, says):
    cli.write("out.csv", "earlier")
    cli.fails(
        "evaluate",
        "--dataset",
        cli.write("bad.csv", content),
        "--method",
        "none",
        "--trace",
        "out.csv",
        says=["bad.csv", says],
    )
    assert (cli.folder / "out.csv").read_text() == "earlier"


def test_wrong_calls_and_missing_files(cli):
    cli.fails("evaluate", "--method", "best", code=2, says=["best", "hindsight"])
    cli.fails("evaluate", "--trace", "all.csv", code=2, says=["--method"])
    cli.fails("evaluate", "--dataset", "gone.csv", says=["cannot read gone.csv"])
    cli.fails("evaluate", "--dataset", "nbaa", says=["nba and stu"])


@pytest.mark.skipif(
    not shutil.which("valgrind") or platform.machine() != "x86_64", reason="needs valgrind on x86-64"
)
def test_it_trains_on_a_processor_without_avx512(cli):
    """Valgrind's has none."""
    cli.write("two.csv", "0,0,1,1\n" * 20 + "0,1,1.2,1\n" * 20)
    train = ["train", "--dataset", "two.csv", "--steps", "100", "--set", "ppo.environments=2"]
    subprocess.run(["valgrind", "-q", "--tool=none", BINARY, *train], cwd=cli.folder, check=True)
    assert len(cli.rows("runs/two/metrics.csv")) == 2


def test_checkpoints_are_compared_and_figures_broken_down_by_scene(cli, run):
    cli("checkpoint", "export", "-o", "shipped.safetensors")
    checkpoints = ["--checkpoint", run, "--checkpoint", "shipped.safetensors"]
    rows = json.loads(
        cli("evaluate", "--json", "--dataset", "court", "--method", "none,rl", "--by-scene", *checkpoints)
    )
    assert [row.get("policy") for row in rows] == [None, str(run), "shipped.safetensors"]
    assert rows[2]["occ"] < rows[1]["occ"]
    assert sum(scene["occ"] for scene in rows[0]["scenes"]) / 8 == pytest.approx(rows[0]["occ"])


def test_a_hand_written_methods_calmness_can_be_set(cli):
    travel = [
        cli.figures("--method", "plan", "--set", f"plan.travel={price}")["plan"]["travel"]
        for price in (0.01, 1)
    ]
    assert travel[1] < travel[0] / 2
    cli.fails("evaluate", "--set", "force.sprung=1", code=2, says=["sprung", "spring"])
