"""Writes the small files of a guided run that tests/test_formats.py opens.

    python scripts/release/format_samples.py tests/formats/v3

Once a release has written that version, its folder never changes.
"""

import argparse
import csv
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

SETTINGS = [
    "ppo.steps=1500",
    "ppo.environments=2",
    "ppo.rollout=10",
    "ppo.rate=0.03",
    "validations=1",
    "network.own_width=3",
    "network.token_width=2",
    "network.head_width=4",
    "calm.moving=0.01",
    "forecaster.width=3",
]


def scenes() -> str:
    """Three objects that pass each other closely."""
    return "".join(
        f"0,{id},{(id - 1) * (1 - frame / 16)},{id / 4}\n" for id in range(3) for frame in range(24)
    )


def write_samples(binary: Path, work: Path, out: Path) -> None:
    def cli(*words: str | Path) -> None:
        subprocess.run([binary, *words], cwd=work, check=True)

    (work / "scenes.csv").write_text(scenes())
    assignments = [f"--set={setting}" for setting in SETTINGS]
    cli("train", "--config", "guided", "--dataset", "scenes.csv", "--out", "run", *assignments)
    for name in ("guided.safetensors", "guided.onnx"):
        cli("checkpoint", "export", "run", "-o", out / name)
    cli("evaluate", "--method", "rl", "--checkpoint", "run", "--trace", "trace.csv")
    with open(work / "trace.csv", newline="") as trace:
        last = [float(row["x"]) for row in csv.DictReader(trace)][-3:]
    cases = [{"checkpoint": name, "x": last, "within": 0.001} for name in ("run", "guided.safetensors")]
    (out / "expected.json").write_text("[\n  " + ",\n  ".join(map(json.dumps, cases)) + "\n]\n")
    shutil.copy(work / "run/checkpoint.safetensors", out / "run")
    shutil.copy(work / "run/config.toml", out)
    shutil.copy(work / "scenes.csv", out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("--binary", type=Path, default="target/release/label-cli")
    arguments = parser.parse_args()
    (arguments.out / "run").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as work:
        write_samples(arguments.binary.resolve(), Path(work), arguments.out.resolve())


if __name__ == "__main__":
    main()
