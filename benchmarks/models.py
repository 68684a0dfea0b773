#!/usr/bin/env python3
"""Times samples of UFO models beside MadEvent, and MadGraph's Standard Model as a UFO beside the built-in one.

MODELS is a folder with DMsimp_s_spin1 and SMEFTsim_topU3l_MwScheme_UFO; the others come with MadGraph. It needs what run.py does.
MadEvent takes hours for some of these. Where it reaches the limit, the ratio is a lower bound.
"""

import argparse
import contextlib
import os
import shutil
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import madgraph
from harness import CACHE, Jetwise, processor, rounded, table

EVENTS = 10_000
SHARED = {"ebeam1": 7000, "ebeam2": 7000, "nevents": EVENTS, "use_syst": False, "iseed": 1, "etaj": 5}


@dataclass(frozen=True)
class Case:
    model: str
    process: str
    flags: str
    theirs: list[str]
    card: dict[str, object]


MLM: dict[str, object] = {"ickkw": 1, "xqcut": 30, "ptj": 30, "drjj": 0}
CASES = {
    "smeft": Case(
        "SMEFTsim_topU3l_MwScheme_UFO-massless",
        "p p > t t~ j NP=1 SMHLOOP=0",
        "",
        ["p p > t t~ j NP=1 SMHLOOP=0"],
        {"ptj": 30},
    ),
    "monojet": Case(
        "DMsimp_s_spin1",
        "p p > xd xd~ 1..3j",
        "--merging mlm --merging-scale 30 --lead-pt-min 200",
        ["p p > xd xd~" + " j" * jets for jets in (1, 2, 3)],
        MLM | {"ptj1min": 200},
    ),
    "gluinos": Case(
        "MSSM_SLHA2",
        "p p > go go 0..2j",
        "--merging mlm --merging-scale 30",
        ["p p > go go" + " j" * jets for jets in (0, 1, 2)],
        MLM,
    ),
}


def cpu_of_session(leader: int) -> float:
    """The seconds of all processes in a session, with those of the children that they have waited for."""
    ticks = 0
    for number in filter(str.isdigit, os.listdir("/proc")):
        with contextlib.suppress(OSError):
            fields = Path("/proc", number, "stat").read_text().rpartition(")")[2].split()
            ticks += sum(map(int, fields[11:15])) if int(fields[3]) == leader else 0
    return ticks / os.sysconf("SC_CLK_TCK")


def madevent(name: str, case: Case, model: Path, limit: float) -> tuple[float, bool]:
    """Its CPU seconds on one core, from the model to the event file, and whether it finished."""
    folder = CACHE / f"madevent-{name}"
    shutil.rmtree(folder, ignore_errors=True)
    source, dash, restriction = model.name.partition("-")
    shutil.copytree(model.with_name(source), folder / source)
    commands = [
        *(f"set {option}" for option in ("auto_update 0", "run_mode 0", "nb_core 1", "auto_convert_model T")),
        *("set fortran_compiler gfortran", "set cpp_compiler g++", f"import model ./{source}{dash}{restriction}"),
        *(f"{'add process' if i else 'generate'} {process}" for i, process in enumerate(case.theirs)),
        *("output run -nojpeg --noeps=True", "launch", "shower=OFF", "done"),
        *(f"set {key} {value}" for key, value in (SHARED | case.card).items()),
        "done",
    ]
    (folder / "commands").write_text("\n".join(commands) + "\n")
    with open(folder / "log", "w") as log:
        child = subprocess.Popen([*madgraph.program(), "commands"], cwd=folder, stdout=log, stderr=log, start_new_session=True)
    seconds = 0.0
    try:
        while child.poll() is None and seconds < limit:
            time.sleep(1)
            seconds = max(seconds, cpu_of_session(child.pid))
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
    finished = (folder / "run/Events/run_01/unweighted_events.lhe.gz").exists()
    if not finished and seconds < limit:
        raise SystemExit(f"MadEvent failed; see {folder / 'log'}.")
    return seconds, finished


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", type=Path, metavar="MODELS")
    parser.add_argument("--only", choices=list(CASES), action="append", help="run this sample alone; repeatable")
    parser.add_argument("--limit", type=float, default=36_000, help="the CPU seconds after which MadEvent is stopped")
    arguments = parser.parse_args()
    jetwise, own = Jetwise.publish(), madgraph.program()[1].parents[1] / "models"
    print(f"{jetwise.version()} on {processor()}\n")

    rows: list[list[str | float]] = []
    for name in arguments.only or CASES:
        case = CASES[name]
        model = (own if (own / case.model).exists() else arguments.models.resolve()) / case.model
        ours = jetwise.events(case.process, EVENTS, "--model", str(model), *case.flags.split())
        seconds, finished = madevent(name, case, model, arguments.limit)
        theirs = [("" if finished else "over ") + rounded(value) for value in (seconds, seconds / ours.cpu)]
        rows.append([f"`{case.process}`", ours.cpu, ours.megabytes, *theirs])
    table(f"CPU seconds for {EVENTS:,} events", ["Process", "Jetwise", "MB", "MadEvent", "Ratio"], rows)

    rows = []
    for process in ("p p > z 4j", "p p > t t~ 3j"):
        plain, read = (jetwise.events(process, 30_000, *flags) for flags in ([], ["--model", f"{own}/sm-no_b_mass"]))
        rows.append([f"`{process}`", plain.cpu, read.cpu, f"{read.cpu / plain.cpu:.2f}"])
    table("CPU seconds for 30,000 events", ["Process", "Built in", "As a UFO", "Ratio"], rows)


if __name__ == "__main__":
    main()
