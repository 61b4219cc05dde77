"""Runs the manual: each page's `sh` and `python` blocks, in order, beside a copy of the samples.

Blocks marked `console` take minutes or need the network; their flags are checked against `--help`.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from conftest import BINARY, ROOT, needs

PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "datasets/README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = [
    "demo",
    "place",
    "train",
    "sweep run",
    "sweep submit",
    "sweep status",
    "evaluate",
    "value-map",
    "completions",
    "checkpoint export",
    "checkpoint info",
    "dataset list",
    "dataset fetch",
    "dataset info",
]
# Stands in for the binary, and cuts each run short.
BRIEF = f"""#!/bin/sh
[ "$1" = train ] || exec '{BINARY}' "$@"
for word; do shift; if [ "$skip" ]; then skip=; elif [ "$word" = --steps ]; then skip=1; else set -- "$@" "$word"; fi; done
exec '{BINARY}' "$@" --steps 3000 --set validations=1 --set ppo.environments=4
"""


def blocks(page, languages):
    return re.findall(rf"^```({languages})\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.fixture
def clone(tmp_path):
    """What the commands need of a fresh clone."""
    folder = tmp_path / "clone"
    shutil.copytree(ROOT / "datasets", folder / "datasets")
    shutil.copy(ROOT / ".gitignore", folder)
    subprocess.run(["git", "init", "--quiet"], cwd=folder, check=True)
    subprocess.run(["git", "add", "."], cwd=folder, check=True)
    return folder


@pytest.fixture
def installed(tmp_path):
    """An environment that has `label-cli`."""
    (tmp_path / "label-cli").write_text(BRIEF)
    (tmp_path / "label-cli").chmod(0o755)
    return os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}", "MPLBACKEND": "agg"}


def changed_files(clone):
    listing = ["git", "ls-files", "--modified", "--others", "--exclude-per-directory=.gitignore"]
    return set(subprocess.check_output(listing, cwd=clone, text=True).splitlines())


RUNNABLE = [
    pytest.param(page, id=page.name, marks=[needs("ffmpeg")] if "street.mp4" in page.read_text() else [])
    for page in PAGES
    if blocks(page, "sh|python|toml")
]


@needs("git")
@pytest.mark.parametrize("page", RUNNABLE)
def test_a_pages_commands_run_and_git_ignores_what_they_write(page, clone, installed):
    typed = set()
    for language, code in blocks(page, "sh|python|toml"):
        if language == "toml":
            for name in re.findall(r"\A# (\S+\.toml)\n", code):
                (clone / name).write_text(code)
                typed.add(name)
            continue
        program = ["bash", "-ec"] if language == "sh" else [sys.executable, "-c"]
        done = subprocess.run([*program, code], cwd=clone, env=installed, capture_output=True, text=True)
        assert done.returncode == 0, f"{code}\n{done.stderr}"
        assert page.name != "README.md" or "warning" not in done.stderr, done.stderr
    assert changed_files(clone) == typed


def test_the_readme_installs_the_program_before_it_calls_it():
    commands = "".join(code for _, code in blocks(ROOT / "README.md", "console|sh"))
    install = re.search(r"^cargo install .*--path crates/label-cli", commands, re.M)
    assert install.start() < re.search(r"^label-cli ", commands, re.M).start()


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_every_flag_that_the_docs_give_it(cli, command):
    usage = cli(*command.split(), "--help")
    assert re.search(rf"Examples?:\n  label-cli {command}", usage)
    for page in PAGES:
        for call in re.findall(rf"label-cli {command} ([^`#\n]*)", page.read_text().replace("\\\n", "")):
            ours = call.split(" -- ")[0]  # what follows goes to another program
            flags = {word.split("=")[0] for word in shlex.split(ours) if word.startswith("--")}
            assert flags <= set(re.findall(r"--[a-z-]+", usage)), f"{page.name}: {call}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_and_path_leads_somewhere(page):
    text = page.read_text()
    for target, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        path = page.parent / target if target else page
        assert path.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles], (
                heading
            )
    for path in re.findall(r"(?<![\w/.])((?:crates|datasets|scripts|configs|tests|unity)/[\w./-]*\w)", text):
        assert (ROOT / path).exists(), path
