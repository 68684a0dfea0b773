#!/usr/bin/env python3
"""Reweights a file of MadEvent's with MadGraph's reweighting module and with Jetwise, and compares the weights and the CPU times.

MODELS is a folder with SMEFTsim_topU3l_MwScheme_UFO. It needs what run.py does. Both programs read the same gzipped file and the
same card, and write a gzipped file. MadGraph's files and time are kept, so a second call repeats only Jetwise's part.
"""

import argparse
import gzip
import random
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import madgraph
from harness import CACHE, Jetwise, install, processor, run, table


@dataclass(frozen=True)
class Case:
    model: str
    process: str
    ranges: dict[str, tuple[float, float]]
    """The range of each entry of the parameter card, from which the hypotheses are drawn."""
    options: tuple[str, ...] = ()


CASES = {
    "smeft": Case(
        "SMEFTsim_topU3l_MwScheme_UFO-massless",
        "p p > t t~ NP=1 SMHLOOP=0",
        dict.fromkeys(("ctGRe", "cG", "cQj18", "ctu8"), (-1, 1)),
    ),
    # Without this option the module forgets which positron came from which boson. Jetwise has its built-in model here.
    "chain": Case(
        "sm",
        "p p > w+ z, w+ > e+ ve, z > e+ e-",
        {"aEWM1": (131, 134), "WW": (1.9, 2.2), "WZ": (2.3, 2.6)},
        ("change keep_ordering True",),
    ),
}


def reweight_card(case: Case, hypotheses: int, helicities: str) -> str:
    draw = random.Random(1)
    lines = [f"change helicity {helicities == 'file'}", *case.options]
    for number in range(hypotheses):
        lines += [f"launch --rwgt_name=point{number}"]
        lines += [f"set {name} {draw.uniform(*ends):.4f}" for name, ends in case.ranges.items()]
    return "\n".join(lines) + "\n"


def make_events(folder: Path, case: Case, models: Path, events: int, python: Path) -> Path:
    """MadEvent's file. The folder gets a copy of the model, which MadGraph writes into."""
    file, script = folder / "run/Events/run_01/unweighted_events.lhe.gz", madgraph.program()[1]
    if not file.exists():
        shutil.rmtree(folder, ignore_errors=True)
        source, own = case.model.partition("-")[0], script.parents[1] / "models"
        shutil.copytree((own if (own / source).exists() else models) / source, folder / source)
        commands = [
            *(f"set {option}" for option in ("auto_update 0", "run_mode 0", "nb_core 1", "auto_convert_model T")),
            *("set fortran_compiler gfortran", "set cpp_compiler g++", f"set f2py_compiler {python.with_name('f2py')}"),
            *(f"import model ./{case.model}", f"generate {case.process}", "output run -nojpeg --noeps=True"),
            *("launch", "shower=OFF", "done", f"set nevents {events}", "set use_syst False", "set iseed 1", "done"),
        ]
        (folder / "commands").write_text("\n".join(commands) + "\n")
        (folder / "log").write_text(run([python, script, "commands"], folder).output)
    return file


def madgraph_reweights(file: Path, card: Path, python: Path) -> tuple[Path, float]:
    """The file with the module's weights, and its CPU seconds, which include writing and compiling the amplitudes."""
    process, name = file.parents[2], card.stem
    result, record = process / "Events" / name / file.name, card.with_suffix(".seconds")
    if not record.exists():
        shutil.rmtree(result.parent, ignore_errors=True)
        result.parent.mkdir()
        shutil.copy(file, result)
        shutil.copy(card, process / "Cards/reweight_card.dat")
        done = run([python, process / "bin/madevent", "reweight", name, "-f"], process.parent)
        card.with_suffix(".log").write_text(done.output)
        if not weights(result):
            raise SystemExit(f"MadGraph's module failed; see {card.with_suffix('.log')}.")
        record.write_text(str(done.cpu))
    return result, float(record.read_text())


def weights(file: Path) -> dict[str, list[float]]:
    found: dict[str, list[float]] = {}
    with gzip.open(file, "rt") as lines:
        for line in lines:
            if weight := re.match(r"\s*<wgt id=.(point\d+).>([^<]*)", line):
                found.setdefault(weight[1], []).append(float(weight[2]))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", type=Path, metavar="MODELS")
    parser.add_argument("--only", choices=list(CASES), action="append", help="run this case alone; repeatable")
    parser.add_argument("--events", type=int, default=20_000)
    parser.add_argument("--hypotheses", type=int, default=50)
    parser.add_argument("--helicities", choices=["summed", "file"], default="summed", help="how both programs treat them")
    parser.add_argument("--jetwise", type=Path, help="a build of the command, in place of publishing one")
    arguments = parser.parse_args()
    jetwise = Jetwise(arguments.jetwise.resolve()) if arguments.jetwise else Jetwise.publish()
    print(f"{jetwise.version()} on {processor()}\n")

    # The module wraps its Fortran with f2py, as NumPy 1 and the setuptools of its time have it.
    python = install("madgraph-f2py", "python=3.10", "six", "numpy=1.26", "setuptools=59") / "bin/python"
    rows: list[list[str | float]] = []
    for name in arguments.only or CASES:
        case, folder = CASES[name], CACHE / f"reweight-{name}-{arguments.events}"
        file = make_events(folder, case, arguments.models.resolve(), arguments.events, python)
        card = folder / f"{arguments.helicities}_{arguments.hypotheses}.dat"
        card.write_text(reweight_card(case, arguments.hypotheses, arguments.helicities))
        theirs, seconds = madgraph_reweights(file, card, python)
        ours, model = folder / "jetwise.lhe.gz", str(folder / case.model)
        flags = ["--reweight-card", str(card), "--helicities", arguments.helicities]
        flags += [] if case.model == "sm" else ["--model", model]
        done = jetwise("reweight", str(file), "-o", str(ours), "--force", *flags)
        found = weights(ours)
        worst = max(abs(a / b - 1) for key, wanted in weights(theirs).items() for a, b in zip(found[key], wanted, strict=True))
        rows.append([f"`{case.process}`", done.cpu, seconds, seconds / done.cpu, f"{worst:.1e}"])
    title = f"CPU seconds for {arguments.hypotheses} weights in each of {arguments.events:,} events"
    table(title, ["Process", "Jetwise", "MadGraph", "Ratio", "Largest difference"], rows)


if __name__ == "__main__":
    main()
