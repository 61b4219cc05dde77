"""These tests run the real binary, which `scripts/test.sh` builds."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

import advice
import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
BINARY = Path(os.environ.get("LABEL_CLI", TARGET / "release" / "label-cli"))
# A run of about a second.
TINY = ["--set", "ppo.steps=30000", "--set", "ppo.environments=8", "--set", "validations=2"]
# The independent scorer rounds to this. Some figures are only five times as much.
JUDGES_LAST_DIGIT = 1e-4
# It reads a trace's rounded positions. That adds up along a path, and tips a label that is on a threshold.
TRACES_ROUNDING = 5e-4

HOSTILE = ["</script><script>console.error(1)</script>", "<b>&amp;", "=1+1", "@SUM(1)", "<!--", "{data}'"]


def hostile_table():
    rows = [
        f"{time},{id},{id * 3 + time},{id},{text}\n" for id, text in enumerate(HOSTILE) for time in (0, 1)
    ]
    return "time,id,x,y,text\n" + "".join(rows)


def needs(program):
    """Skips a test where `program` is missing, but never in CI."""
    return pytest.mark.skipif(
        not shutil.which(program) and not os.environ.get("CI"), reason=f"needs {program}"
    )


class Cli:
    def __init__(self, folder, program=(BINARY,)):
        self.folder = folder
        self.program = program

    def run(self, *args, **options):
        done = self.run_once(*args, **options)
        advice.follow([str(word) for word in args], done.stderr, self.folder, self.run_once)
        return done

    def run_once(self, *args, **options):
        command = [*self.program, *map(str, args)]
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, timeout=900, **options
        )

    def start(self, *args):
        command = [*self.program, *map(str, args)]
        return subprocess.Popen(command, cwd=self.folder, stderr=subprocess.PIPE, text=True)

    def __call__(self, *args):
        done = self.run(*args)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def fails(self, *args, code=1, says=(), **options):
        done = self.run(*args, **options)
        assert done.returncode == code, done.stderr
        assert "panicked" not in done.stderr and done.stdout == ""
        for words in says:
            assert words in done.stderr, done.stderr

    def figures(self, *args):
        return {row["method"]: row for row in json.loads(self("evaluate", "--json", *args))}

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def rows(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))


@pytest.fixture
def cli(tmp_path):
    return Cli(tmp_path)


@pytest.fixture(scope="session")
def run(tmp_path_factory):
    """The folder of a finished run, not to be changed."""
    folder = tmp_path_factory.mktemp("trained")
    Cli(folder)("train", "--dataset", "crowd", *TINY)
    return folder / "runs" / "crowd"


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("LABEL_DATA_DIR"):
        pytest.skip("LABEL_DATA_DIR is not set")
    return Path(os.environ["LABEL_DATA_DIR"])


@pytest.fixture(scope="session")
def judge(data):
    """An independent scorer, where one lies beside the data."""
    script = data.parent / "score.py"
    if not script.exists():
        pytest.skip("there is no score.py beside LABEL_DATA_DIR")
    return lambda *args: json.loads(subprocess.check_output(["python3", script, *map(str, args)]))


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not path and not os.environ.get("CI"):
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--disable-background-networking"]
        )


@pytest.fixture
def visit(browser, cli):
    """Opens a page, which may log no error and ask for nothing else."""
    faults, pages = [], []

    def visit(name, before="", **options):
        page = browser.new_page(**options)
        pages.append(page)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url),
        )
        page.add_init_script(before)
        page.goto((cli.folder / name).as_uri())
        return page

    yield visit
    for page in pages:
        page.close()
    assert not faults
