"""`label-cli sweep`, on this machine and on a real Slurm."""

import json
import os
import shlex
import shutil
import signal
import statistics
import subprocess
import sys
import tomllib

import pytest
from conftest import BINARY, ROOT, Cli
from slurm import ARRAY_SIZE, IS_INSTALLED, cluster, wait_for

QUICK = ["--set=ppo.steps=1000", "--set=validations=1", "--set=ppo.environments=2"]
# Seconds long, with an early first save, so that it can be interrupted in between.
LONG = ["--dataset=crowd", "--steps=250k", "--set=validations=8", "--set=ppo.environments=8"]
# Nothing checks it before the cell starts.
BROKEN = ["start_from=absent.safetensors"]


def write_grid(cli, variants, train=("--dataset=crowd", *QUICK), seeds=(0,), evaluate=("crowd",)):
    lines = [
        f"{key} = {json.dumps(value)}"
        for key, value in dict(train=train, seeds=seeds, evaluate=evaluate).items()
    ]
    lines += [
        "[variants]",
        *(f"{json.dumps(name)} = {json.dumps(value)}" for name, value in variants.items()),
    ]
    cli.write("grid.toml", "\n".join(lines))


def cells(cli):
    return json.loads(cli("sweep", "status", "grid.toml", "--json", "--no-table"))["cells"]


def states(cli):
    return [cell["state"] for cell in cells(cli)]


def table(cli):
    return json.loads(cli("sweep", "status", "grid.toml", "--json"))["table"]


def config(folder):
    return tomllib.loads((folder / "config.toml").read_text())


def has_saved_steps(folder):
    return (folder / "metrics.csv").exists() and len((folder / "metrics.csv").read_text().splitlines()) > 2


def tensors(folder):
    """The checkpoint's weights and Adam's moments, without the header, which holds times."""
    content = (folder / "checkpoint.safetensors").read_bytes()
    return content[8 + int.from_bytes(content[:8], "little") :]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    cli = Cli(tmp_path_factory.mktemp("unbroken"))
    cli("train", *LONG, "--seed=0", "--threads=1", "--out=run")
    return tensors(cli.folder / "run")


def test_the_table_has_the_mean_and_spread_of_finished_cells_only(cli):
    shutil.copy(ROOT / "tests/formats/grid-v1/grid.toml", cli.folder)
    assert states(cli) == ["new"] * 4 and not (cli.folder / "runs").exists()
    # As its release would have begun it. With today's dead zone, so short a run would not move a label.
    cli("train", *cells(cli)[0]["flags"], "--set=version=2", "--out", cells(cli)[0]["folder"])
    for cell in (1, 3):
        cli("sweep", "run", "grid.toml", "--cell", cell, "--threads=1")
    runs = cli.folder / "runs/grid"
    assert sorted(os.listdir(runs)) == ["gamma-0.9-2", "the-usual-2", "the-usual-4"]
    assert config(runs / "gamma-0.9-2")["seed"] == 2
    assert config(runs / "gamma-0.9-2")["ppo"]["gamma"] == pytest.approx(0.9)

    occ = [
        cli.figures("--method=rl", f"--checkpoint={runs}/the-usual-{seed}")["rl"]["occ"] for seed in (4, 2)
    ]
    usual, other = table(cli)
    assert usual["figures"]["occ"]["values"] == occ and occ[0] != occ[1]
    assert (other["seeds"], other["left_out"], other["figures"]["occ"]["deviation"]) == ([2], [4], None)
    text = cli("sweep", "status", "grid.toml")
    assert f"| 2 of 2 | {statistics.fmean(occ):.4f} ± {statistics.stdev(occ):.4f} |" in " ".join(text.split())
    assert "| 1 of 2 " in text and text.endswith("not done: 2\n")

    assert cli.run("sweep", "run", "grid.toml", "--threads=1").stderr.count("training in") == 1
    assert states(cli) == ["done"] * 4


@pytest.mark.parametrize(
    ("dataset", "flags", "method", "figure"),
    [
        ("crowd", ["--config=guided"], "guided", "occ"),
        ("street", [], "rl", "cover"),
        ("compact", [], "rl", "complete"),
    ],
)
def test_the_table_serves_each_kind_and_actor(cli, dataset, flags, method, figure):
    write_grid(cli, {"a": []}, [f"--dataset={dataset}", *flags, *QUICK], evaluate=[dataset])
    cli("sweep", "run", "grid.toml", "--threads=1")
    means = cli("sweep", "status", "grid.toml").split("\n\n")[1]
    heading, _, row, *baselines = (line.split("|")[1:-1] for line in means.splitlines())
    assert len(baselines) >= 2
    shown = {name.strip(" `"): value.strip() for name, value in zip(heading, row, strict=True)}
    expected = cli.figures(f"--method={method}", "--checkpoint=runs/grid/a-0")[method]
    assert figure in shown
    for name in list(shown)[3:]:
        assert shown[name] == f"{expected[name]:.{len(shown[name].partition('.')[2])}f}", name


def test_the_table_has_baselines_intervals_and_a_chart(cli):
    write_grid(cli, {"usual": [], "<fast>": ["ppo.rate=0.01", "control.dead_zone=0"]}, seeds=(0, 1))
    cli("sweep", "run", "grid.toml")
    status = json.loads(cli("sweep", "status", "grid.toml", "--json"))
    alone = cli.figures("--dataset=crowd", "--method=none,plan,search")
    assert [row["variant"] for row in status["baselines"]] == list(alone)
    for row in status["baselines"]:
        theirs = alone[row["variant"]]
        assert row["figures"]["occ"]["mean"] == theirs["occ"]
        assert row["figures"]["occ"]["interval"] == pytest.approx(theirs["intervals"]["occ"])
    occ = status["table"][1]["figures"]["occ"]
    assert occ["interval"][0] < min(occ["values"]) < max(occ["values"]) < occ["interval"][1]
    text = cli("sweep", "status", "grid.toml")
    assert all(words in text for words in ("| search ", "`still`", "95% intervals", " to "))
    assert "&lt;fast&gt;" in (cli.folder / "runs/grid/curves.svg").read_text()


def test_a_sweep_that_an_earlier_release_began_keeps_its_defaults(cli):
    write_grid(cli, {"usual": []}, seeds=(0, 1))
    cli("train", "--dataset=crowd", *QUICK, "--set=version=2", "--out=runs/grid/usual-0")
    assert states(cli) == ["done", "new"]
    cli("sweep", "run", "grid.toml")
    assert config(cli.folder / "runs/grid/usual-1") == config(cli.folder / "runs/grid/usual-0") | {"seed": 1}


def test_a_run_of_old_settings_is_neither_shown_nor_resumed(cli):
    cli.write("mine.toml", "ppo.gamma = 0.9")
    train = ["--dataset=crowd", "--config=mine.toml", *QUICK]
    write_grid(cli, {"a": ["ppo.epochs=1"]}, train)
    cli("sweep", "run", "grid.toml", "--threads=1")
    for settings, gamma, change in [
        ([], 0.9, "`ppo.epochs` is 1, not "),
        (["ppo.epochs=1", "ppo.steps=2000"], 0.9, "`ppo.steps` is 1000, not 2000"),
        (["ppo.epochs=1"], 0.8, "`ppo.gamma` is 0.9, not 0.8"),
    ]:
        cli.write("mine.toml", f"ppo.gamma = {gamma}")
        write_grid(cli, {"first": [], "a": settings}, train)
        assert cells(cli)[1]["change"].startswith(change)
        assert [row["figures"] for row in table(cli)] == [{}, {}]
        cli.fails("sweep", "run", "grid.toml", says=["runs/grid/a-0", change])
        cli.fails("sweep", "submit", "grid.toml", "--dry-run", says=[change])
    assert states(cli) == ["new", "outdated"]


def test_a_failed_cell_does_not_stop_the_others(cli):
    write_grid(cli, {"bad": BROKEN, "good": []})
    says = ["runs/grid/bad-0/train.log: error: cannot read absent.safetensors", "1 of 2 cells failed"]
    cli.fails("sweep", "run", "grid.toml", "--threads=1", says=says)
    assert states(cli) == ["failed", "done"]
    cli.write("runs/grid/good-0/checkpoint.safetensors", "cut short")
    assert "good-0/checkpoint.safetensors" in cells(cli)[1]["error"]


def test_sigterm_saves_and_the_same_command_goes_on(cli, unbroken):
    write_grid(cli, {"a": [], "b": []}, LONG)
    with cli.start("sweep", "run", "grid.toml", "--threads=1") as running:
        wait_for(lambda: has_saved_steps(cli.folder / "runs/grid/a-0"))
        assert states(cli) == ["running", "new"]
        running.send_signal(signal.SIGTERM)
        assert running.wait(300) == 130
    assert states(cli) == ["stopped", "new"]
    assert [row["seeds"] for row in table(cli)] == [[], []]
    cli("sweep", "run", "grid.toml", "--cell=0", "--threads=1")
    assert tensors(cli.folder / "runs/grid/a-0") == unbroken


def test_a_sweep_that_is_killed_leaves_no_trainer_behind(cli):
    write_grid(cli, {"a": []}, [*LONG[:1], "--steps=100M", "--set=validations=3000", *LONG[3:]])
    with cli.start("sweep", "run", "grid.toml", "--threads=1") as running:
        wait_for(lambda: has_saved_steps(cli.folder / "runs/grid/a-0"))
        running.kill()
    wait_for(lambda: states(cli) == ["stopped"])
    assert "saved at" in (cli.folder / "runs/grid/a-0/train.log").read_text()


@pytest.mark.parametrize("call", [["train", *LONG, "--out=runs/grid/a-0"], ["sweep", "run", "grid.toml"]])
def test_a_hang_up_does_not_stop_what_nohup_started(cli, call):
    write_grid(cli, {"a": []}, LONG)
    options = dict(cwd=cli.folder, stdout=subprocess.DEVNULL, start_new_session=True)
    with subprocess.Popen(["nohup", BINARY, *call], **options) as running:
        wait_for(lambda: has_saved_steps(cli.folder / "runs/grid/a-0"))
        os.killpg(running.pid, signal.SIGHUP)
        assert running.wait(300) == 0
    assert states(cli) == ["done"]


@pytest.mark.parametrize(
    ("variants", "train", "says"),
    [
        ({"a": [], "b": ["ppo.gama=1"]}, [], ["variant `b`", "did you mean `ppo.gamma`"]),
        ({"a": []}, ["--stpes=5"], ["--stpes"]),
        ({"a": []}, ["--dataset=absent.csv"], ["absent.csv"]),
        ({"a": ["ppo.steps=9000"]}, ["--steps=5k"], ["variant `a`", "`ppo.steps` is 5000, not 9000"]),
        ({"a": ["seed=7"]}, [], ["`seed` is 0, not 7"]),
        ({"a b": [], "a/b": []}, [], ["would share the folder a-b-0"]),
    ],
)
def test_a_wrong_grid_starts_nothing(cli, variants, train, says):
    write_grid(cli, variants, train)
    cli.fails("sweep", "run", "grid.toml", says=["grid.toml", *says])
    assert not (cli.folder / "runs").exists()


def test_a_wrong_call_says_what_to_do(cli):
    write_grid(cli, {"a": []})
    cli.fails("sweep", "run", "grid.toml", "--cell=1", code=2, says=["from 0 to 0"])
    cli.fails("sweep", "submit", "grid.toml", "--dry-run", "--", "-o", "x", code=2, says=["`-o`"])
    cli.fails("sweep", "submit", "grid.toml", env={"PATH": str(cli.folder)}, says=["sbatch", "sweep run"])
    assert states(cli) == ["new"]


def test_the_first_releases_script_still_serves(cli):
    def script(*words):
        call = [sys.executable, ROOT / "scripts/experiments/grid.py", "grid.toml", *words, "--binary", BINARY]
        return subprocess.check_output(call, cwd=cli.folder, text=True)

    write_grid(cli, {"a": [], "b": ["ppo.epochs=1"]}, seeds=[0, 1])
    assert script("count") == "4\n"
    script("run", "0")
    subprocess.run(script("command", "3"), shell=True, cwd=cli.folder, check=True)
    assert states(cli) == ["done", "new", "new", "done"]
    assert script("table").startswith("| variant ") and script("table").endswith("not done: 1, 2\n")


@pytest.mark.parametrize(
    "grid", sorted((ROOT / "scripts/experiments/grids").iterdir()), ids=lambda path: path.name
)
def test_the_projects_own_grids_are_valid(cli, data, grid):
    assert "--array=0-" in cli("sweep", "submit", grid, "--dry-run")


@pytest.fixture(scope="module")
def started_slurm():
    if not IS_INSTALLED and not os.environ.get("LABEL_TEST_SLURM"):
        pytest.skip("needs slurmctld, slurmd, slurm-client and munge")
    with cluster() as slurm:
        yield slurm


@pytest.fixture
def slurm(started_slurm, monkeypatch):
    """The CLI sees this Slurm, and none of the user's own settings."""
    for name in os.environ.keys() - started_slurm.environment.keys() - {"PYTEST_CURRENT_TEST"}:
        monkeypatch.delenv(name)
    monkeypatch.setenv("SLURM_CONF", started_slurm.environment["SLURM_CONF"])
    yield started_slurm
    started_slurm.cancel_all()


def submit(cli, *flags):
    return cli("sweep", "submit", "grid.toml", *flags)


def test_an_array_runs_to_the_end_and_a_failed_cell_is_named_with_its_log(slurm, tmp_path):
    # Every kind of text that the shell, Slurm's patterns or Markdown would act on.
    cli = Cli(tmp_path / "100%a 'sure' $HOME")
    cli.folder.mkdir()
    name, absent = "a|b $(touch made)", "it's `touch made`; $HOME"
    write_grid(cli, {name: [], "bad": [f"start_from={absent}"]}, seeds=[0, 1])
    assert submit(cli, "--cpus-per-task=2", "--time=30", "--mem=500M").startswith("submitted 4 of 4 cells")
    slurm.wait_until_empty()

    assert states(cli) == ["done", "done", "failed", "failed"]
    failed = cells(cli)[2]
    assert absent in failed["error"] and failed["error"] in (cli.folder / failed["log"]).read_text()
    text = cli("sweep", "status", "grid.toml")
    assert f"{failed['log']}: {failed['error']}" in text and r"| a\|b \$(touch made) | crowd " in text
    assert [(row["seeds"], row["left_out"]) for row in table(cli)] == [([0, 1], []), ([], [0, 1])]
    assert sorted(os.listdir(cli.folder)) == ["grid.toml", "runs"]
    assert "--array=2-3" in shlex.split(submit(cli, "--dry-run").splitlines()[0])


def test_queued_cells_keep_their_limits_and_settings(cli, slurm, monkeypatch):
    write_grid(cli, {"a": ["ppo.epochs=1"], "b": ["ppo.epochs=2"]})
    cli.fails("sweep", "submit", "grid.toml", "--partition=absent", says=["sbatch", "partition"])
    assert states(cli) == ["new", "new"]
    limits = ["--partition=closed", "--time=90", "--mem=300M", "--cpus-per-task=2", "--account=lab"]
    job = submit(cli, *limits, "--max-parallel=1", "--", "--comment=mine").split()[-1]
    shown = slurm("squeue", "--noheader", "--format=%i %P %l %m %C %a %k")
    assert shown == f"{job}_[0-1%1] closed 1:30:00 300M 2 lab mine"

    monkeypatch.setenv("SQUEUE_PARTITION", "main")
    write_grid(cli, {"b": ["ppo.epochs=2"], "a": ["ppo.epochs=3"]})
    assert [(cell["state"], cell["job"]) for cell in cells(cli)] == [
        ("waiting", f"{job}_{n}") for n in (1, 0)
    ]
    assert submit(cli) == ""
    assert "training in" not in cli.run("sweep", "run", "grid.toml").stderr

    slurm("scontrol", "update", f"JobId={job}", "Partition=main")
    slurm.wait_until_empty()
    assert [config(cli.folder / f"runs/grid/{name}-0")["ppo"]["epochs"] for name in "ab"] == [1, 2]
    assert states(cli) == ["done", "outdated"]


def test_a_grid_past_the_limit_on_an_array_goes_in_several(cli, slurm):
    write_grid(cli, {"a": []}, seeds=list(range(ARRAY_SIZE + 2)))
    assert submit(cli, "--partition=closed", "--", "--quiet").startswith(f"submitted {ARRAY_SIZE + 2} of")
    jobs = [cell["job"] for cell in cells(cli)]
    assert sorted(slurm("squeue", "--noheader", "--array", "--format=%i").split()) == sorted(jobs)
    # The last cell alone, whose number is no index.
    slurm("scancel", jobs[-1])
    wait_for(lambda: states(cli)[-1] == "stopped")
    assert submit(cli).startswith("submitted 1 of")
    wait_for(lambda: states(cli)[-1] == "done")
    assert config(cli.folder / cells(cli)[-1]["folder"])["seed"] == ARRAY_SIZE + 1


def test_a_full_queue_on_another_cluster(cli, monkeypatch):
    """These need Slurm's accounting, so scripts stand in for a site that queues two jobs."""
    (cli.folder / "bin").mkdir()
    scripts = {
        "sbatch": """cat > /dev/null
            case "$*" in *"--array=0-1 "*--clusters=far*) mkdir full 2> /dev/null && echo "7;far" && exit ;; esac
            echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1""",
        "squeue": """case "$*" in *--clusters=far*) printf 'CLUSTER: far\\n7_0 RUNNING None\\n7_1 PENDING Priority\\n' ;; esac""",
    }
    for name, script in scripts.items():
        (cli.folder / cli.write(f"bin/{name}", f"#!/bin/sh\n{script}\n")).chmod(0o755)
    monkeypatch.setenv("PATH", f"{cli.folder}/bin:{os.environ['PATH']}")
    write_grid(cli, {"a": []}, seeds=[0, 1, 2, 3])
    done = cli.run("sweep", "submit", "grid.toml", "--", "--clusters=far")
    assert done.stdout.startswith("submitted 2 of 4") and "2 cells found no room" in done.stderr
    assert states(cli) == ["running", "waiting", "new", "new"]
    cli.fails("sweep", "submit", "grid.toml", "--", "--clusters=far", says=["MaxSubmit"])


def test_a_job_that_slurm_has_forgotten_is_stopped(cli, slurm):
    write_grid(cli, {"a": []})
    (cli.folder / "runs/grid/a-0").mkdir(parents=True)
    cli.write("runs/grid/a-0/slurm-job", "9999_0\n")
    assert states(cli) == ["stopped"]


def test_interrupted_cells_end_with_the_weights_of_an_unbroken_run(cli, slurm, unbroken):
    interruptions = {
        "cancelled": ["scancel"],
        "requeued": ["scontrol", "requeue"],
        # What Slurm sends before a time limit, which cannot be under a minute.
        "timed": ["scancel", "--batch", "--signal=USR1"],
    }
    write_grid(cli, dict.fromkeys(interruptions, []), LONG)
    submit(cli)
    left = cells(cli)

    def interrupt_those_under_way():
        for cell in [cell for cell in left if has_saved_steps(cli.folder / cell["folder"])]:
            slurm(*interruptions[cell["variant"]], cell["job"])
            left.remove(cell)
        return not left

    wait_for(interrupt_those_under_way)
    wait_for(lambda: states(cli)[0] == "stopped")
    cancelled = cells(cli)[0]
    assert 0 < cancelled["share"] < 1 and table(cli)[0]["seeds"] == []
    assert "saved at" in (cli.folder / cancelled["log"]).read_text()
    assert submit(cli).startswith("submitted 1 of 3 cells")
    slurm.wait_until_empty()

    assert states(cli) == ["done"] * 3
    for cell in cells(cli):
        assert tensors(cli.folder / cell["folder"]) == unbroken, cell["variant"]
    for cell in cells(cli)[1:]:
        log = (cli.folder / cell["log"]).read_text()
        assert "saved at" in log and log.count("train begins") == 2, log
