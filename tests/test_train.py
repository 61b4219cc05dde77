import math
import random
import re
import signal
import time
import tomllib

import pytest
from conftest import TINY
from safetensors.numpy import load_file
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

LONGER = [
    "--steps",
    "250000",
    "--set",
    "ppo.environments=20",
    "--set",
    "validations=6",
    "--set",
    "curriculum.enabled=true",
]


def result(cli, name):
    rows = [{**row, "seconds": ""} for row in cli.rows(f"{name}/metrics.csv")]
    return rows, (cli.folder / name / "policy.safetensors").read_bytes()


def test_a_run_leaves_its_config_metrics_checkpoint_and_policy(cli, run):
    config = tomllib.loads((run / "config.toml").read_text())
    assert (config["seed"], config["datasets"], config["ppo"]["steps"]) == (0, ["crowd"], 30000)
    assert len(cli.rows(run / "metrics.csv")) == 3
    assert "a run's checkpoint" in cli("checkpoint", "info", run)
    assert "dataset crowd, split test" in cli("evaluate", "--checkpoint", run, "--method", "rl")


def test_the_policy_is_judged_at_step_0_and_every_iteration_is_logged(cli):
    done = cli.run("train", *TINY, "--out", "run")
    assert re.search(r"^ +0 of 30000 steps .* reward -0", done.stderr, re.M)
    assert re.search(r"of 30000 steps .* \d+ s left +reward -0", done.stderr)
    start = cli.rows("run/metrics.csv")[0]
    none = cli.figures("--method", "none")["none"]
    assert start["steps"] == "0" and float(start["occ"]) > none["occ"] / 2
    # Ten players in each of 8 environments, for 32 decisions.
    steps = [int(row["steps"]) for row in cli.rows("run/iterations.csv")]
    assert steps == list(range(2560, 30000 + 2560, 2560))
    board = EventAccumulator(str(cli.folder / "run")).Reload()
    assert [event.step for event in board.Scalars("train/approx_kl")] == steps


def test_a_key_without_effect_is_a_warning(cli):
    done = cli.run("train", "--config", "points", "--steps", "100", "--set", "reward.overlap=2")
    assert done.returncode == 0 and "`reward.overlap` has no effect on points" in done.stderr


def test_a_table_names_the_policy_of_each_row_and_policies_inside_have_names(cli, run):
    table = cli("evaluate", "--checkpoint", run, "--method", "none,rl,guided")
    last_words = {line.split()[0]: line.split()[-1] for line in table.splitlines()[2:]}
    assert (last_words["rl"], last_words["guided"]) == (str(run), "shipped")
    named, usual = (cli.figures("--method", "guided", *flags) for flags in (["--checkpoint", "guided"], []))
    assert named["guided"]["travel"] == usual["guided"]["travel"]
    cli.fails("evaluate", "--checkpoint", "guidd", says=["the policies inside are shipped, guided"])


def test_its_config_gives_the_same_run_again_on_other_threads(cli, run):
    cli("train", "--config", run / "config.toml", "--threads", "1", "--out", "again")
    assert result(cli, "again") == result(cli, run)


def test_a_run_is_replaced_only_when_asked(cli):
    cli("train", *TINY, "--out", "run")
    before = result(cli, "run")
    cli.fails("train", *TINY, "--out", "run", "--seed", "1", says=["already holds a run", "--resume"])
    cli.fails("train", "--out", "run", "--resume", "--seed", "1", says=["`seed` = 0, not 1"])
    cli.fails("train", "--out", "run", "--resume", "--dataset", "crowd", says=["other data"])
    cli.fails("train", "--out", "nothing", "--resume", says=["cannot read nothing"])
    assert result(cli, "run") == before
    cli("train", *TINY, "--out", "run", "--seed", "1", "--overwrite")
    assert result(cli, "run") != before


def test_ctrl_c_and_kills_at_any_moment_change_nothing_in_the_end(cli):
    cli("train", *LONGER, "--out", "unbroken")
    training = cli.start("train", *LONGER, "--out", "broken")
    assert "steps" in training.stderr.readline()
    training.send_signal(signal.SIGSTOP)
    cli.fails("train", "--out", "broken", "--resume", says=["another run is using"])
    training.send_signal(signal.SIGINT)
    training.send_signal(signal.SIGCONT)
    assert "--resume" in training.communicate()[1] and training.returncode == 130
    moments = random.Random(0)
    for _ in range(6):
        training = cli.start("train", "--out", "broken", "--resume")
        time.sleep(moments.uniform(0.05, 0.5))
        training.kill()
        training.communicate()
        cli("checkpoint", "info", "broken")
    cli("train", *LONGER, "--out", "broken", "--resume")
    assert result(cli, "broken") == result(cli, "unbroken")


def test_a_save_that_dies_halfway_leaves_the_last_checkpoint(cli):
    resource = pytest.importorskip("resource")
    cli("train", *TINY, "--out", "run")
    before = (cli.folder / "run/checkpoint.safetensors").read_bytes()
    small_files = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))  # noqa: E731
    done = cli.run("train", "--out", "run", "--resume", "--steps", "40000", preexec_fn=small_files)
    assert done.returncode == -signal.SIGXFSZ
    assert (cli.folder / "run/checkpoint.safetensors").read_bytes() == before
    cli("train", "--out", "run", "--resume", "--steps", "40000")
    assert int(cli.rows("run/metrics.csv")[-1]["steps"]) >= 40000
    assert not list((cli.folder / "run").glob(".label-partial*"))


def test_a_nan_stops_the_run_with_its_cause(cli):
    cli.fails(
        "train",
        *TINY,
        "--set",
        "ppo.rate=1e6",
        "--set",
        "ppo.warm_up=0",
        "--out",
        "run",
        says=["is not finite at step"],
    )
    cli("checkpoint", "info", "run")


def test_wrong_settings_name_their_origin_and_start_no_run(cli):
    cli.fails("train", "--set", "ppo.gama=1", code=2, says=["did you mean `ppo.gamma`"])
    cli.fails("train", "--steps", "0", code=2, says=["--steps", "at least 1"])
    cli.fails(
        "train",
        "--config",
        cli.write("mine.toml", "[world]\nreach = -1"),
        says=["mine.toml", "`world.reach` is -1"],
    )
    cli.fails("train", "--config", "papr", says=["paper-nba"])
    assert not (cli.folder / "runs").exists()


@pytest.mark.parametrize(("objects", "frames"), [(1, 1), (5, 30)])
def test_one_object_or_several_on_one_spot_can_be_trained_on(cli, objects, frames):
    rows = "".join(f"0,{id},1,1\n" * frames for id in range(objects))
    # So short a run would never leave the usual dead zone.
    keys = ["--set=ppo.steps=2000", "--set=control.dead_zone=0.01"]
    cli("train", "--dataset", cli.write("few.csv", rows), *TINY, *keys)
    last = cli.rows("runs/few/metrics.csv")[-1]
    assert int(last["steps"]) >= 2000 and 0 < float(last["gradient_norm"]) < math.inf
    figures = cli.figures("--checkpoint", "runs/few", "--method", "none,rl")
    # Each pair of labels overlaps, and counts once.
    assert figures["none"]["occ"] == (objects - 1) / 2
    assert (figures["rl"]["travel"] > 0) == (objects > 1)


def test_the_curriculum_admits_more_labels_lesson_by_lesson(cli):
    lessons = [
        "--set",
        "curriculum.enabled=true",
        "--set",
        "curriculum.last_from=0.8",
        "--set",
        "validations=100",
    ]
    cli("train", *TINY, "--set", "ppo.steps=100000", *lessons, "--set", "ppo.rollout=64", "--out", "run")
    steps = [int(row["steps"]) for row in cli.rows("run/metrics.csv")]
    assert (steps[1] - steps[0], steps[-1] - steps[-2]) == (2 * 8 * 64, 10 * 8 * 64)


def test_a_short_run_learns(cli):
    cli("train", "--steps", "600000", "--set", "validations=1", "--seed", "3")
    figures = cli.figures("--checkpoint", "runs/court", "--method", "none,rl")
    assert figures["rl"]["occ"] < 0.3 * figures["none"]["occ"]


GUIDED = ["--config", "guided", *TINY]


def test_a_guided_run_keeps_its_search_and_its_config_gives_it_again(cli):
    cli("train", *GUIDED, "--set", "search.interval=0.1", "--out", "run")
    config = tomllib.loads((cli.folder / "run/config.toml").read_text())
    assert (config["version"], config["actor"], config["search"]["interval"]) == (3, "guided", 0.1)
    assert "travel" in config["search"]
    last = cli.rows("run/metrics.csv")[-1]
    assert list(last)[-2:] == ["still", "accel"] and 0 < float(last["still"]) < 1
    events = next((cli.folder / "run").glob("events.*")).read_bytes()
    assert b"eval/still" in events and b"eval/accel" in events and b"train/std" not in events
    info = " ".join(cli("checkpoint", "info", "run").split())
    assert all(
        fact in info for fact in ("actor guided", "version 3", "forecaster", "every 0.1 s", "interval=0.1")
    )
    cli("train", "--config", "run/config.toml", "--threads", "1", "--out", "again")
    assert result(cli, "again") == result(cli, "run")
    cli.fails("train", "--resume", "--out", "run", "--set", "search.interval=0.2", says=["0.1, not 0.2"])
    cli.fails("value-map", "--checkpoint", "run", says=["guided policy has no value map"])


def test_a_guided_run_resumes_as_if_unbroken(cli):
    longer = [*GUIDED, "--steps", "100000", "--set", "validations=4", "--set", "search.interval=0.1"]
    cli("train", *longer, "--out", "unbroken")
    training = cli.start("train", *longer, "--out", "broken")
    assert "steps" in training.stderr.readline()
    training.send_signal(signal.SIGINT)
    assert "--resume" in training.communicate()[1] and training.returncode == 130
    cli("train", "--out", "broken", "--resume")
    assert result(cli, "broken") == result(cli, "unbroken")


def test_a_guided_run_starts_only_from_a_guided_policy(cli, run):
    cli("train", *GUIDED, "--out", "first")
    cli(
        "train", *GUIDED, "--set", "start_from=first", "--set", "ppo.rate=0", "--seed", "1", "--out", "second"
    )
    first, second = (load_file(cli.folder / name / "policy.safetensors") for name in ("first", "second"))
    assert first["actor.2.weight"].any() and all((first[name] == second[name]).all() for name in first)
    cli.fails("train", *GUIDED, "--set", f"start_from={run}", says=["actor is `rl`, not `guided`"])
    cli.fails("train", *TINY, "--set", "start_from=first", says=["actor is `guided`, not `rl`"])


def test_keys_of_the_other_actor_are_refused(cli):
    cli.fails("train", "--set", "search.travel=9", code=2, says=["`search.travel` has no effect"])
    cli.fails("train", *GUIDED, "--set", "step_seconds=0.5", code=2, says=["`step_seconds` has no effect"])


@pytest.mark.parametrize("config", [["shipped", "--set", "start_from=shipped"], ["guided"]])
def test_calm_is_charged_in_training_and_in_validation(cli, config):
    def row(price):
        unlearning = ["--config", *config, "--dataset", "court", *TINY, "--set", "ppo.rate=0"]
        cli("train", *unlearning, "--set", f"calm.accel={price}", "--out", price)
        return {key: float(value) for key, value in cli.rows(f"{price}/metrics.csv")[0].items()}

    free, priced = row(0), row(1)
    assert priced["train_reward"] < free["train_reward"] - 0.1
    scale, reach = 0.3, 1.2
    charged = free["validation_reward"] - priced["validation_reward"]
    assert charged > 0 and charged == pytest.approx(scale * free["accel"] / reach, rel=0.02)


def test_a_run_with_nothing_to_move_stops(cli):
    cli.write("pinned.csv", "name,x,y,label_x,label_y\nA,0,0,1,1\nB,10,10,8,8\n")
    done = cli.run("train", "--dataset", "pinned.csv", *TINY)
    assert done.returncode == 1 and "no agent" in done.stderr


def test_a_run_does_not_resume_on_boxes_of_another_size(cli):
    def write(half):
        cli.write("boxes.txt", "".join(f"{n},1,{99 + n - half},50,{2 * half},60,1\n" for n in range(30)))

    write(15)
    cli("train", "--dataset", "boxes.txt", "--size", "640x480", "--steps", "100")
    write(60)
    cli.fails("train", "--resume", "--out", "runs/boxes", "--steps", "9000", says=["other data"])


@pytest.mark.parametrize("name", ["metrics.csv", "curves.png", "policy.safetensors"])
def test_a_file_that_cannot_be_replaced_is_a_warning_and_catches_up(cli, name):
    cli("train", *TINY, "--out", "run")
    # No system lets a file take a folder's place, as Windows lets none take an open file's.
    blocked = cli.folder / "run" / name
    blocked.unlink()
    blocked.mkdir()
    done = cli.run("train", "--out", "run", "--resume", "--steps", "60000")
    assert done.returncode == 0 and f"warning: cannot write run/{name}" in done.stderr, done.stderr
    blocked.rmdir()
    assert "warning" not in cli.run("train", "--out", "run", "--resume").stderr
    assert blocked.is_file() and int(cli.rows("run/metrics.csv")[-1]["steps"]) >= 60000


def test_a_running_tensorboard_sees_each_row_once_across_sittings(cli):
    def steps(board):
        return [event.step for event in board.Reload().Scalars("eval/occ")]

    def written():
        return [int(row["steps"]) for row in cli.rows("run/metrics.csv")]

    cli("train", *TINY, "--out", "run")
    [first] = (cli.folder / "run").glob("events.*")
    # A kill tore the last record.
    torn = first.read_bytes()[:-10]
    first.write_bytes(torn)
    running = EventAccumulator(str(cli.folder / "run"))
    assert steps(running) == written()[:2]
    for total in (60000, 120000):
        cli("train", "--out", "run", "--resume", "--steps", total)
        assert steps(running) == written()
    assert len(written()) == 5 and first.read_bytes() == torn
    cli("train", *TINY, "--out", "run", "--overwrite")
    assert steps(EventAccumulator(str(cli.folder / "run"))) == written()
