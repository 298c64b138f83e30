"""Builds `bywire`, installs the peers and describes the machine."""

import functools
import json
import os
import platform
import re
import shutil
import subprocess
import venv
from pathlib import Path

from .places import ROOT, VENV, WORK


@functools.cache
def build(*target: str) -> Path:
    """The release build of a target, such as `--bin bywire`, wherever Cargo puts it."""
    command = ["cargo", "build", "--release", "--message-format=json-render-diagnostics", *target]
    built = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    made = (json.loads(line) for line in built.stdout.splitlines())
    named = (own for own in made if own.get("executable") and own["target"]["name"] == target[-1])
    return Path(next(named)["executable"])


def install_peers() -> None:
    """Makes the virtual environment, unless it already has the pinned versions."""
    wanted = ROOT / "benches" / "requirements.txt"
    installed = VENV / wanted.name
    if installed.exists() and installed.read_text() == wanted.read_text():
        return
    venv.create(VENV, with_pip=True, symlinks=True)
    subprocess.run([VENV / "bin" / "pip", "install", "--quiet", "-r", wanted], check=True)
    shutil.copyfile(wanted, installed)


def install_wheel() -> None:
    wheels = WORK / "wheels"
    subprocess.run(
        [ROOT / "scripts" / "wheel"], env=os.environ | {"WHEELS": str(wheels)}, check=True
    )
    pip, wheel = VENV / "bin" / "pip", next(wheels.glob("*.whl"))
    subprocess.run([pip, "install", "--quiet", "--force-reinstall", wheel], check=True)


def hardware() -> str:
    """The processor, the cores in use, the memory and the system."""
    named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    return (
        f"{named[1] if named else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
        f"{memory:.0f} GB, {platform.system()}, Python {platform.python_version()}"
    )
