#!/usr/bin/env python3
"""Showers a sample in Pythia with the card that Jetwise wrote for it, and prints the cross section for each number of jets.

    python shower.py z.cmnd ["KEY = VALUE" ...]

It takes plain samples and those merged with CKKW-L. "PartonLevel:MPI = off" and "HadronLevel:all = off" make it several times
faster. Put your own analysis in the loop of main().
"""

import math
import os
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pythia8

JET_PT, JET_RADIUS, JET_ETA = 30, 0.4, 4.5
LEPTONS = (11, 13, 15)


@dataclass
class Sum:
    """A cross section is a sum of weights over the number of events that were read, the vetoed ones included."""

    weights: float = 0
    squares: float = 0

    def add(self, weight: float) -> None:
        self.weights += weight
        self.squares += weight**2

    def text(self, read: int) -> str:
        return f"{self.weights / read:.5g} +- {math.sqrt(max(0, self.squares - self.weights**2 / read)) / read:.3g} pb"


def start(card: Path, settings: list[str]) -> Any:
    own_data = Path(sys.prefix, "share/Pythia8/xmldoc")
    pythia = pythia8.Pythia(str(own_data) if own_data.is_dir() else "../share/Pythia8/xmldoc", False)
    if not card.is_file():
        sys.exit(f"error: there is no card {card}. Jetwise writes NAME.cmnd beside NAME.lhe.gz.")

    # The card names the events and the PDF as seen from its own folder.
    os.chdir(card.parent)
    if not (pythia.readString("Print:quiet = on") and pythia.readFile(card.name) and all(map(pythia.readString, settings))):
        sys.exit("error: Pythia does not know one of the settings.")
    pythia.settings.word("PDF:pSet", pythia.settings.word("PDF:pSet").replace("/proc/self/cwd", os.getcwd()))
    if pythia.flag("JetMatching:merge"):
        sys.exit("error: MLM needs a hook that Pythia has only in C++. Use merged-shower.cc, or --merging ckkw-l.")

    # Leptons are no jets.
    for lepton in LEPTONS:
        pythia.readString(f"{lepton}:isVisible = off")
    if not pythia.init():
        sys.exit(f"error: Pythia could not start. Are the files that {card} names beside it?")
    return pythia


def main(card: str, *settings: str) -> None:
    pythia = start(Path(card), list(settings))
    jets = pythia8.SlowJet(-1, JET_RADIUS, JET_PT, JET_ETA)
    at_least: dict[int, Sum] = defaultdict(Sum)
    variations: dict[str, Sum] = defaultdict(Sum)
    read = kept = failed = 0
    while read < pythia.mode("Main:numberOfEvents"):
        succeeded = pythia.next()
        info = pythia.infoPython()
        read = info.nSelected()
        if not succeeded:
            if info.atEndOfFile():
                break
            if (failed := failed + 1) > 10 + read / 10:
                sys.exit("error: Pythia fails on too many events.")
            continue

        # CKKW-L vetoes an event by a weight of 0. Pythia's own sigmaGen() leaves this weight out.
        if not (weight := info.weight() * info.mergingWeight()):
            continue
        kept += 1
        for place, varied in enumerate(info.weights_detailed_vector, 1):
            variations[info.weightNameByIndex(place).removeprefix("AUX_")].add(weight * varied / info.eventWeightLHEF)
        jets.analyze(pythia.event)
        for count in range(jets.sizeJet() + 1):
            at_least[count].add(weight)

    print(f"events: {read} read, {kept} kept, {failed} failed")
    for name, varied_sum in variations.items():
        print(f"with {name}: {varied_sum.text(read)}")
    for count in range(1, len(at_least)):
        print(f"jets >= {count} (anti-kT, pT > {JET_PT} GeV): {at_least[count].text(read)}")
    print(f"cross section: {at_least[0].text(max(1, read))}")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
