"""The tests use the installed wheel, or the checkout with PYTHONPATH=python and JETWISE_ENGINE set to a build of the command."""

import subprocess
import sys

import pytest

import jetwise
import jetwise_engine


@pytest.fixture(scope="session")
def command():
    program = jetwise_engine.program()
    return lambda *words: subprocess.run([program, *map(str, words)], capture_output=True, text=True, check=False)


@pytest.fixture(scope="session")
def python():
    """Runs a script in an interpreter of its own, and returns what it prints."""

    def run(script, folder):
        (folder / "script.py").write_text(script)
        done = subprocess.run([sys.executable, "script.py"], cwd=folder, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def gluons():
    return jetwise.events("g g > 3g", n=300, me2=True, seed=5)
