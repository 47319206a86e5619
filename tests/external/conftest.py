import json
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def crewplan(tmp_path):
    """Runs the built command in a scratch folder; with --json, returns its object."""

    def run(*arguments):
        command = [ROOT / "target/release/crewplan", *map(str, arguments)]
        output = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stdout
        return json.loads(output) if "--json" in arguments else output

    return run
