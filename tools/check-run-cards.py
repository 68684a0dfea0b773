#!/usr/bin/env python3
"""Compares `jetwise import` and `jetwise run` with MadEvent, for processes and entries of the run card that are drawn at random.

    JETWISE_MADGRAPH=PREFIX tools/check-run-cards.py [--count 100] [--seed 1]

It needs jetwise and lhapdf-config on the PATH, and six and gfortran; docs/validation.md says how to install MadGraph. MadEvent's
results are kept in artifacts/run-cards, so a second run repeats only Jetwise's half.
"""

import argparse
import gzip
import json
import math
import os
import re
import shutil
import statistics
import subprocess
import sys
from collections import Counter
from pathlib import Path

from madevent_cases import ENTRIES, KNOWN, Case, cases

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "artifacts" / "run-cards"
BUNDLED = "NNPDF23_lo_as_0130_qed"
SURVEY = "--points=3000 --iterations=4 --accuracy=0.0001"
MOST_PULL = 4
LIBRARIES: dict[str, str] = {}

Result = tuple[float, float]


def madgraph() -> Path:
    return Path(os.environ["JETWISE_MADGRAPH"], "MG5_aMC")


def prepare() -> None:
    """Gives both programs the same PDF sets: Jetwise's built-in ones, and the one that comes with MadGraph."""
    sets = WORK / "sets"
    shutil.copytree(ROOT / "src/Jetwise/Pdfs/BuiltIn", sets, dirs_exist_ok=True)
    (sets / BUNDLED).mkdir(exist_ok=True)
    grid = ROOT / "tests/Jetwise.Tests/Reference/loose" / f"{BUNDLED}_0000.dat.gz"
    (sets / BUNDLED / grid.stem).write_bytes(gzip.decompress(grid.read_bytes()))
    (sets / BUNDLED / f"{BUNDLED}.info").write_text("Format: lhagrid1\nNumMembers: 1\n")
    prefix = Path(subprocess.check_output(["lhapdf-config", "--prefix"], text=True).strip())
    for file in ("lhapdf.conf", "pdfsets.index"):
        shutil.copy(prefix / "share/LHAPDF" / file, sets)
    os.environ["LHAPDF_DATA_PATH"] = str(sets)

    # LHAPDF's folder may hold a libgfortran that is newer than the compiler, and MadEvent fails with that.
    fortran = subprocess.check_output(["gfortran", "-print-file-name=libgfortran.so"], text=True).strip()
    LIBRARIES.update(LD_LIBRARY_PATH=str(prefix / "lib"), LD_PRELOAD=fortran)


def check_coverage() -> None:
    """Stops unless every entry of MadGraph's run card can be drawn."""
    listing = "from madgraph.various.banner import RunCardLO; card = RunCardLO(); "
    listing += "print(*{name.lower() for name in card} - {name.lower() for name in card.system_only})"
    names = subprocess.check_output([sys.executable, "-c", listing], cwd=madgraph(), text=True).split()
    if missing := set(names) - set(ENTRIES):
        sys.exit(f"madevent_cases.py lacks {', '.join(sorted(missing))}.")


def python(program: Path, commands: list[str], folder: Path, log: Path) -> None:
    (folder / "commands").write_text("\n".join(commands) + "\n")
    with open(log, "w") as file:
        command, variables = [sys.executable, str(program), "commands"], os.environ | LIBRARIES
        subprocess.run(command, cwd=folder, env=variables, stdin=subprocess.DEVNULL, stdout=file, stderr=file, check=False)


def process_folder(case: Case) -> Path:
    """MadEvent's code for a process. It serves all cases of that process."""
    folder = WORK / "processes" / case.process
    if not (folder / "ready").exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.parent.mkdir(exist_ok=True)
        commands = [*case.commands, f"output {case.process} -nojpeg --noeps=True"]
        options = ["set auto_update 0", "set fortran_compiler gfortran", "set cpp_compiler g++"]
        python(madgraph() / "bin/mg5_aMC", options + commands, folder.parent, folder.with_suffix(".log"))
        lhapdf = shutil.which("lhapdf-config")
        with open(folder / "Cards/me5_configuration.txt", "a") as file:
            file.write(f"\nrun_mode = 0\nautomatic_html_opening = False\nlhapdf = {lhapdf}\nlhapdf_py3 = {lhapdf}\n")

        # A survey spends two thirds of its time on writing events. This is MadEvent's own switch for none.
        for driver in folder.glob("SubProcesses/P*/driver.f"):
            driver.write_text(driver.read_text().replace("twgt = -2d0", "twgt = -1d0"))
        (folder / "ready").touch()
    return folder


def madevent(case: Case, survey: str) -> Result | None:
    """The cross section in pb with its error; None if MadEvent gives none. Its cards and its log are kept too."""
    kept = WORK / "cases" / case.key
    result = kept / f"madevent{re.sub('[^0-9]+', '-', survey)}.json"
    if not result.exists():
        kept.mkdir(parents=True, exist_ok=True)
        folder = process_folder(case)
        for card in ("run_card", "param_card"):
            shutil.copy(folder / f"Cards/{card}_default.dat", folder / f"Cards/{card}.dat")
        for old in (*folder.glob("SubProcesses/P*/G*/"), *folder.glob("Events/*/"), *folder.glob("HTML/survey*/")):
            shutil.rmtree(old)

        # The libraries would keep the densities and the coupling of the case before, beside the new ones.
        for name in ("RunWeb", "HTML/results.pkl", "SubProcesses/results.dat", "lib/libgeneric.a", "lib/libpdf.a"):
            (folder / name).unlink(missing_ok=True)

        # With a bias, a survey prints the integral of the biased weights. So only Jetwise gets it, and must find the true one.
        sets = [line for line in case.sets if not line.startswith("set bias_module")]
        commands = ["edit_cards", "done", *sets, "done", f"survey survey {survey}"]
        python(folder / "bin/madevent", commands, folder, kept / "madevent.log")
        for card in ("run_card.dat", "param_card.dat"):
            shutil.copy(folder / "Cards" / card, kept)
        log = (kept / "madevent.log").read_text()
        found = re.search(r"Cross-section :\s+(\S+) \+- (\S+) pb", log)
        if not found:
            return None
        result.write_text(json.dumps([float(found[1]), float(found[2])] if found and float(found[1]) else None))
    numbers = json.loads(result.read_text())
    return (numbers[0], numbers[1]) if numbers else None


def jetwise(folder: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["jetwise", *arguments], cwd=folder, capture_output=True, text=True, check=False)


def outcome(case: Case, from_run_card: bool, survey: str) -> tuple[Result, Result] | str:
    """Our result and MadEvent's, or why there are none. Jetwise reads the script, or else the cards that it has led to."""
    folder = WORK / "cases" / case.key
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "script.dat").write_text(case.script)
    (folder / "proc_card.dat").write_text(case.script.partition("launch")[0])
    imported = jetwise(folder, "import", "script.dat", "--force")
    if imported.returncode:
        pattern = r'^\s*- (?:"(\w+)[^"]*": (?!no event)|.*?([Nn]o .*?event can pass|diverges))'
        causes = re.findall(pattern, imported.stderr, re.MULTILINE)
        named = ", ".join(name or ("diverges" if why == "diverges" else "no event passes") for name, why in causes)
        is_plain = imported.returncode == 2 and 0 < len(causes) == len(re.findall(r"^\s*- ", imported.stderr, re.MULTILINE))
        return f"refused: {named}" if is_plain else f"FAILED: {imported.stderr}"
    theirs = madevent(case, survey)
    if from_run_card and theirs:
        imported = jetwise(folder, "import", "proc_card.dat", "run_card.dat", "param_card.dat", "--force")
    if imported.returncode:
        return f"FAILED: {imported.stderr}"

    # The built-in sets have no members to vary.
    options = ["--events", "3000", "--pdf-variations", "false", "--json", "--force", "--threads", "1"]
    run = jetwise(folder, "run", "card.toml", *options)
    for events in folder.glob("events*"):
        events.unlink()
    if run.returncode:
        return "no events in either" if run.returncode == 2 and not theirs else f"FAILED: {run.stderr}"
    result = json.loads(run.stdout)
    ours = result["sigma_pb"], result["error_pb"]
    return (ours, theirs) if theirs else f"FAILED: MadEvent has no result, and Jetwise has {ours[0]:.4g} pb"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=100, help="stop when so many cases have been compared")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", type=int, nargs="+", metavar="N", help="run just the cases with these numbers")
    parser.add_argument("--known", action="store_true", help="run the fixed cases in place of random ones")
    parser.add_argument("--survey", default=SURVEY, help="MadEvent's options, to look into a pull with more points")
    options = parser.parse_args()
    if "JETWISE_MADGRAPH" not in os.environ or not all(map(shutil.which, ("jetwise", "lhapdf-config", "gfortran"))):
        sys.exit(__doc__)
    prepare()
    check_coverage()
    pulls: list[float] = []
    errors: list[float] = []
    others: Counter[str] = Counter()
    compared: set[str] = set()
    print("| Case | Folder | Jetwise | MadEvent | Pull |\n|--:|---|--:|--:|--:|")
    for number, case in enumerate(KNOWN if options.known else cases(options.seed), 1):
        if len(pulls) == options.count or number > max(options.only or [3 * options.count]):
            break
        if options.only and number not in options.only:
            continue
        result = outcome(case, number % 2 == 0 and "bias_module" not in case.entries, options.survey)
        if isinstance(result, str):
            others[result.partition("\n")[0]] += 1
            print(f"| {number} | {case.key} | {' '.join(result.split())} | | |", flush=True)
            continue
        (ours, our_error), (theirs, their_error) = result
        compared |= set(case.entries)
        errors.append(math.hypot(our_error, their_error) / abs(theirs))
        pulls.append((ours - theirs) / math.hypot(our_error, their_error))
        numbers = f"{ours:.5g} ± {our_error:.2g} | {theirs:.5g} ± {their_error:.2g} | {pulls[-1]:+.1f}"
        print(f"| {number} | {case.key} | {numbers} |", flush=True)
    print(*(f"\n{count} × {what}" for what, count in others.most_common()), sep="")
    if len(pulls) > 1 and not (options.only or options.known):
        print(f"No compared case has {', '.join(sorted(set(ENTRIES) - compared)) or 'lacked an entry'}.")
        print(f"{len(pulls)} pulls have the mean {statistics.mean(pulls):+.2f} and the width {statistics.stdev(pulls):.2f}.")
        print(f"The largest is {max(pulls, key=abs):+.1f}, and the median error is {statistics.median(errors):.1%}.")
    return int(any(abs(pull) > MOST_PULL for pull in pulls) or any(what.startswith("FAILED") for what in others))


if __name__ == "__main__":
    sys.exit(main())
