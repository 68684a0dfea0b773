#!/usr/bin/env python3
"""Times samples of UFO models beside MadEvent, and MadGraph's Standard Model as a UFO beside the built-in one.

MODELS is a folder with DMsimp_s_spin1 and SMEFTsim_topU3l_MwScheme_UFO; the others come with MadGraph. It needs what run.py does.
MadEvent takes hours for some of these. Where it reaches the limit, the ratio is a lower bound.
"""

import argparse
from dataclasses import dataclass
from pathlib import Path

import madevent
import madgraph
from harness import Jetwise, processor, rounded, table
from madevent import EVENTS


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
        seconds, finished = madevent.from_nothing(name, model, case.theirs, case.card, arguments.limit)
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
