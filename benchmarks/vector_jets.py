#!/usr/bin/env python3
"""Checks a W or Z with four and five jets: |M|² at our own events against MadGraph, and a subprocess's σ against Sherpa.

It needs what run.py does, and takes about half an hour. It exits with 1 if a result differs.
"""

import argparse
import math
import re
import sys
import tempfile
from pathlib import Path

import madgraph
import sherpa
from generators import AS_SHERPA, ELECTRONS, WINDOW
from harness import CACHE, Jetwise, run, table, with_error

AMPLITUDES = [
    "g g > e+ e- u u~ g g",
    "u u > e+ e- u u g g",
    "u g > e+ ve d g g g",
    "u u~ > e+ e- d d~ s s~ g",
    "u d > e+ ve d d g g g",
    "g g > e+ ve d u~ g g g",
]
INTEGRAL, CARD = "g g > e+ e- u u~ g g", sherpa.Card("21 21 -> -11 11 2 -2 21 21", 2, cuts=ELECTRONS)
EVENTS, ALPHA_S = 40, 0.118
CODES = {"d": 1, "u": 2, "s": 3, "e-": 11, "e+": -11, "ve": 12, "g": 21, "d~": -1, "u~": -2, "s~": -3}

# An event has the electron's mass, which its |M|² lacks, and 13 digits.
TOLERANCE = 1e-6


def events_of(jetwise: Jetwise, process: str) -> list[tuple[list[str], float]]:
    """Of each event: its momenta in the order of the process, and its |M|²."""
    with tempfile.TemporaryDirectory(dir=CACHE) as folder:
        file = Path(folder, "a.lhe")
        flags = ("--me2", "--alpha-s", str(ALPHA_S), "--cut", "m(e+ e-) > 20" if "e-" in process else "pt(ve) > 1", *AS_SHERPA)
        jetwise("events", process, "-n", str(EVENTS), "--seed", "1", "-o", str(file), *flags)
        texts = re.findall(r"(?s)<event>\n.*?\n(.*?)\n<me2>(.*?)</me2>", file.read_text())
    events = []
    for text, me2 in texts:
        rows = [row for row in map(str.split, text.splitlines()) if row[1] != "2"]
        momenta = []
        for name in process.replace(">", "").split():
            row = rows.pop(next(i for i, row in enumerate(rows) if int(row[0]) == CODES[name]))
            momenta.append(" ".join([row[9], *row[6:9]]))
        events.append((momenta, float(me2)))
    return events


def set_parameters(card: Path) -> None:
    """Jetwise's defaults. MadGraph derives the W's mass from α."""
    fermi, w, z = 1.1663787e-5, 80.379, 91.1876
    inverse_alpha = math.pi / (math.sqrt(2) * fermi * w**2 * (1 - (w / z) ** 2))
    text = card.read_text()
    for name, value in {"aEWM1": inverse_alpha, "Gf": fermi, "aS": ALPHA_S, "MZ": z, "WZ": 2.4952, "WW": 2.085}.items():
        text = re.sub(rf"(?i)\S+(?= +# {name}\b)", repr(value), text, count=1)
    card.write_text(text)


def amplitudes(jetwise: Jetwise) -> list[str]:
    rows: list[list[str | float]] = []
    disagreements = []
    for process in AMPLITUDES:
        program, events = madgraph.build(process, "madgraph_points.f90", ["-O0"]), events_of(jetwise, process)
        set_parameters(program.with_name("param_card.dat"))
        program.with_name("momenta.txt").write_text("".join(f"{p}\n" for momenta, _ in events for p in momenta))
        theirs = re.findall(r"me2 +(\S+)", run([program, str(len(events[0][0]))], program.parent).output)
        differences = [abs(ours / float(other) - 1) for (_, ours), other in zip(events, theirs, strict=True)]
        rows.append([f"`{process}`", str(len(events)), f"{max(differences):.0e}"])
        if not all(difference < TOLERANCE for difference in differences):
            disagreements.append(f"{process}: Jetwise and MadGraph differ by {max(differences):.1e}.")
    table("|M|² beside MadGraph", ["Process", "Events", "Largest difference"], rows)
    return disagreements


def integral(jetwise: Jetwise) -> list[str]:
    theirs = sherpa.Optimised(CARD, CACHE / f"sherpa-{madgraph.folder_name(INTEGRAL)}", error=0.01)
    ours = jetwise("xsec", INTEGRAL, "--precision", "0.1%", *AS_SHERPA, *WINDOW).json
    pull = (ours["sigma_pb"] - theirs.sigma) / math.hypot(ours["error_pb"], theirs.error)
    results = with_error(ours["sigma_pb"], ours["error_pb"]), with_error(theirs.sigma, theirs.error)
    table("Cross section in pb", ["Process", "Jetwise", "Sherpa", "Pull"], [[f"`{INTEGRAL}`", *results, f"{pull:+.1f}"]])
    return [] if abs(pull) < 4 else [f"{INTEGRAL}: Jetwise and Sherpa differ by {pull:+.1f} errors."]


def main() -> None:
    parts = {"amplitudes": amplitudes, "integral": integral}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", choices=list(parts), help="run this part alone")
    only, jetwise = parser.parse_args().only, Jetwise.publish()
    if disagreements := [message for name, part in parts.items() if only in (None, name) for message in part(jetwise)]:
        sys.exit("\n".join(disagreements))


if __name__ == "__main__":
    main()
