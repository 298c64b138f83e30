"""These tests run against the installed wheel. BYWIRE names the binary to compare it with."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]


@pytest.fixture
def project():
    return PROJECT


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(PROJECT / "examples", tmp_path / "examples"))


@pytest.fixture
def binary():
    """What the binary that Cargo built prints as JSON."""

    def run(arguments):
        command = [os.environ["BYWIRE"], *arguments.split(), "--format", "json"]
        return json.loads(subprocess.run(command, capture_output=True).stdout)

    return run


@pytest.fixture
def endless():
    """With the method "exhaustive", its search takes many seconds."""
    blocks = {f"b{at}": {"parts": ["p"], "count": {"min": 1, "max": 6}} for at in range(8)}
    return {
        "mission": {"lifetime": "1000 h"},
        "parts": {"p": {"failure": {"rate": "5000 FIT"}, "cost": 1}},
        "blocks": blocks,
        "functions": {"f": {"needs": list(blocks), "targets": {"reliability": 0.9}}},
    }
