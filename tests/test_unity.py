"""The Unity package, against stand-ins for Unity's types."""

import json
import os
import re
import subprocess

import pytest
from conftest import ROOT, TARGET, needs

PACKAGE = ROOT / "unity"
SOURCES = [*sorted(PACKAGE.glob("*.cs")), ROOT / "tests/UnityStandIns.cs", ROOT / "tests/Rig.cs"]


def build(folder, *flags):
    subprocess.run(["mcs", "-warnaserror", f"-out:{folder / 'rig.exe'}", *flags, *SOURCES], check=True)
    return folder / "rig.exe"


def test_every_file_has_an_id_of_its_own():
    """Unity ignores a file that has none, in a package that it may not change."""
    files = [path for path in PACKAGE.iterdir() if path.suffix != ".meta"]
    metas = [path.with_name(path.name + ".meta") for path in files]
    assert set(metas) == set(PACKAGE.glob("*.meta"))
    assert len({re.search(r"^guid: ([0-9a-f]{32})$", meta.read_text(), re.M)[1] for meta in metas}) == len(
        files
    )


def test_the_package_has_the_version_of_the_library(cli):
    assert json.loads((PACKAGE / "package.json").read_text())["version"] == cli("--version").split()[1]


@needs("mcs")
@pytest.mark.parametrize(("platform", "is_static"), [("UNITY_ANDROID", False), ("UNITY_IOS", True)])
def test_it_compiles_for_each_way_of_linking(tmp_path, platform, is_static):
    assert (b"__Internal" in build(tmp_path, f"-define:{platform}").read_bytes()) == is_static


@needs("mcs")
def test_the_rig_parts_two_labels_and_hides_one_behind_the_camera(tmp_path):
    environment = os.environ | {"LD_LIBRARY_PATH": str(TARGET / "release")}
    lines = subprocess.check_output(["mono", build(tmp_path)], text=True, env=environment).splitlines()
    assert [line.split()[0] for line in lines] == ["True", "True", "False"]
    (x, _, z), (other_x, _, other_z) = (map(float, line.split()[1:]) for line in lines[:2])
    half_widths = 0.45 / (z + 10) + 0.45 / (other_z + 10)
    assert abs(x / (z + 10) - other_x / (other_z + 10)) >= half_widths
