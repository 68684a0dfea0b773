"""Threads, processes, Ctrl-C and the progress bar."""

import os
import pty
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import jetwise


def sigma(seed):
    return jetwise.xsec("p p > 2j", points=20_000, seed=seed, threads=1).sigma_pb


def test_two_threads_each_run_a_job():
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(sigma, [1, 2])) == [sigma(1), sigma(2)]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_each_run_a_job(python, tmp_path, method):
    script = f"""
import multiprocessing, jetwise
def sigma(seed):
    return jetwise.xsec("p p > 2j", points=20_000, seed=seed, threads=1)
if __name__ == "__main__":
    sigma(3)
    with multiprocessing.get_context("{method}").Pool(2) as pool:
        print([result.sigma_pb for result in pool.map(sigma, [1, 2]) + [sigma(1)]])
"""
    assert python(script, tmp_path).strip() == str([sigma(1), sigma(2), sigma(1)])


def test_a_terminal_shows_a_bar_and_ctrl_c_leaves_the_interpreter_alive():
    """The engine starts while SIGINT is ignored, as it is in the background of a script."""
    script = """
import jetwise, signal
signal.signal(signal.SIGINT, signal.SIG_IGN)
jetwise.MatrixElement("g g > g g")
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    jetwise.xsec("p p > 4j", time="150s", threads=1)
except KeyboardInterrupt:
    print(jetwise.xsec("p p > 2j", points=20_000, seed=1, threads=1).sigma_pb)
"""
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as child:
        os.close(terminal)
        shown = b""
        while "░".encode() not in shown:
            shown += os.read(screen, 1000)
        child.send_signal(2)
        assert float(child.communicate(timeout=120)[0]) == sigma(1)
    os.close(screen)


def test_files_follow_the_working_folder(tmp_path, monkeypatch):
    sigma(1)
    monkeypatch.chdir(tmp_path)
    jetwise.events("p p > 2j", n=10, output="jets.lhe")
    assert (tmp_path / "jets.lhe").read_text().count("<event") == 10
