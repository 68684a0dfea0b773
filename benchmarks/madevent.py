"""Times MadEvent 3.5.7 on one core: from a model to an event file, and from a gridpack."""

import contextlib
import os
import shutil
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

import madgraph
from harness import CACHE, Jetwise, need, run, table

EVENTS = 10_000
SHARED = {"ebeam1": 7000, "ebeam2": 7000, "nevents": EVENTS, "use_syst": False, "iseed": 1, "etaj": 5}

# Five flavours, and Jetwise's default cuts with the scale H_T/2.
PROCESSES = {"p p > t t~ j": "p p > t t~ j", "p p > e+ ve 2j": "p p > e+ ve j j"}
CARD = {"ptj": 30, "maxjetflavor": 5, "dynamical_scale_choice": 3, "ptl": 0, "etal": -1, "drjl": 0}


def cpu_of_session(leader: int) -> float:
    """The seconds of all processes in a session, with those of the children that they have waited for."""
    ticks = 0
    for number in filter(str.isdigit, os.listdir("/proc")):
        with contextlib.suppress(OSError):
            fields = Path("/proc", number, "stat").read_text().rpartition(")")[2].split()
            ticks += sum(map(int, fields[11:15])) if int(fields[3]) == leader else 0
    return ticks / os.sysconf("SC_CLK_TCK")


def launch(folder: Path, model: Path, processes: Sequence[str], card: Mapping[str, object], limit: float) -> float:
    """The CPU seconds of all that MadGraph does for a run card. It is stopped at the limit."""
    shutil.rmtree(folder, ignore_errors=True)
    source, dash, restriction = model.name.partition("-")
    shutil.copytree(model.with_name(source), folder / source)
    commands = [
        *(f"set {option}" for option in ("auto_update 0", "run_mode 0", "nb_core 1", "auto_convert_model T")),
        *("set fortran_compiler gfortran", "set cpp_compiler g++", f"import model ./{source}{dash}{restriction}"),
        *(f"{'add process' if i else 'generate'} {process}" for i, process in enumerate(processes)),
        *("output run -nojpeg --noeps=True", "launch", "shower=OFF", "done"),
        *(f"set {key} {value}" for key, value in {**SHARED, **card}.items()),
        "done",
    ]
    (folder / "commands").write_text("\n".join(commands) + "\n")
    with open(folder / "log", "w") as log:
        child = subprocess.Popen(
            [*madgraph.program(), "commands"], cwd=folder, env=environment(), stdout=log, stderr=log, start_new_session=True
        )
    seconds = 0.0
    try:
        while child.poll() is None and seconds < limit:
            time.sleep(1)
            seconds = max(seconds, cpu_of_session(child.pid))
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
    return seconds


def environment() -> dict[str, str]:
    """MadGraph's scripts call the first Python on the path."""
    return {**os.environ, "PATH": f"{madgraph.program()[0].parent}:{os.environ['PATH']}"}


def from_nothing(
    name: str, model: Path, processes: Sequence[str], card: Mapping[str, object], limit: float
) -> tuple[float, bool]:
    """Its CPU seconds from the model to the event file, and whether it finished."""
    folder = CACHE / f"madevent-{name}"
    seconds = launch(folder, model, processes, card, limit)
    finished = (folder / "run/Events/run_01/unweighted_events.lhe.gz").exists()
    if not finished and seconds < limit:
        raise SystemExit(f"MadEvent failed; see {folder / 'log'}.")
    return seconds, finished


def from_gridpack(name: str, model: Path, processes: Sequence[str], card: Mapping[str, object]) -> float:
    """The CPU seconds of a job that has its grids and its compiled code. The gridpack is kept."""
    folder = CACHE / f"gridpack-{name}"
    if not (folder / "run.sh").exists():
        launch(folder, model, processes, {**card, "gridpack": True}, float("inf"))
        run([need("tar"), "-xf", "run/run_01_gridpack.tar.gz"], folder)
        run([folder / "run.sh", "100", "1"], folder, environment())
    (folder / "events.lhe.gz").unlink(missing_ok=True)
    seconds = run([folder / "run.sh", str(EVENTS), "2"], folder, environment()).cpu
    if not (folder / "events.lhe.gz").exists():
        raise SystemExit(f"The gridpack in {folder} made no events.")
    return seconds


def compare(jetwise: Jetwise) -> list[str]:
    model = madgraph.program()[1].parents[1] / "models/sm-no_b_mass"
    for ours, theirs in PROCESSES.items():
        name = madgraph.folder_name(ours)
        whole, _ = from_nothing(name, model, [theirs], CARD, float("inf"))
        packed = from_gridpack(name, model, [theirs], CARD)

        # Jetwise's like of a gridpack is a saved warm-up.
        folder = CACHE / f"warm-up-{name}"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        (folder / "card.toml").write_text(f'process = "{ours}"\nscale = "ht/2"\n')
        run([jetwise.path, "warm-up", "card.toml", "-n", "1e6", "--out", "run"], folder)
        saved = ["--warm-up", str(folder / "run/warm-up")]
        cold, warm = (jetwise.events(ours, EVENTS, "--scale", "ht/2", *flags).cpu for flags in ([], saved))
        rows: list[list[str | float]] = [["nothing", cold, whole, whole / cold], ["a gridpack", warm, packed, packed / warm]]
        table(f"CPU seconds for {EVENTS:,} events of `{ours}`", ["From", "Jetwise", "MadEvent", "Ratio"], rows)
    return []
