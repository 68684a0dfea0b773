#!/usr/bin/env python3
"""Compares electron-positron collisions with Sherpa: cross sections with and without radiation, and the speed of two of them.

It needs what run.py does. Sherpa first finishes its optimisation, which takes a few minutes for each process. That is kept
in artifacts/benchmarks, and is not counted against it. Jetwise's times are those of the whole command.
"""

import argparse
import math
import sys
from dataclasses import dataclass, replace

import sherpa
from harness import CACHE, Jetwise, processor, rounded, table, with_error

SETTINGS = {
    "BEAM_1": "-11",
    "BEAM_2": "11",
    "PDF_LIBRARY": "None",
    "PDF_SET": "None",
    "USE_PDF_ALPHAS": "0",
    "SCALES": "VAR{sqr(91.1876)}",
    "ALPHAS(MZ)": "0.118",
    "CKMORDER": "0",
    "MASS[25]": "125",
    "WIDTH[25]": "0",
    "WIDTH[6]": "1.5",
    **{f"YUKAWA[{code}]": "0" for code in (4, 5, 15)},
}
RADIATION = {"PDF_LIBRARY": "PDFESherpa", "PDF_SET": "PDFe", "ISR_E_ORDER": "2", "ISR_E_SCHEME": "0"}

# The CPU seconds for which Sherpa is timed, as it integrates and as it makes events.
TIMED = 40


@dataclass(frozen=True)
class Case:
    process: str
    energy: float
    codes: str
    weak_order: int
    flags: tuple[str, ...] = ()
    cuts: tuple[str, ...] = ()
    higgs_width: float = 0
    radiates: bool = False
    events: int = 0

    def card(self) -> sherpa.Card:
        beams = {f"BEAM_ENERGY_{beam}": str(self.energy / 2) for beam in (1, 2)}
        settings = SETTINGS | beams | {"WIDTH[25]": str(self.higgs_width)} | (RADIATION if self.radiates else {})
        return sherpa.Card(f"-11 11 -> {self.codes}", self.weak_order, settings, self.cuts)

    def arguments(self) -> list[str]:
        return ["--energy", str(self.energy), "--width-scheme", "fixed", *self.flags, *(["--isr"] if self.radiates else [])]


APART, JETS_APART = ("--durham-min", "0", "--mjj-min", "10"), ("Mass 93 93 10 E_CMS",)
PLAIN = {
    **{
        f"{jets}j": Case(f"e+ e- > {jets}j", 91.2, " ".join(["93"] * jets), 2, (*APART, "--alpha-s", "0.118"), JETS_APART)
        for jets in range(2, 6)
    },
    "bhabha": Case("e+ e- > e+ e-", 240, "11 -11", 2, ("--cut", "pt(l) > 30"), ("PT 11 30 E_CMS", "PT -11 30 E_CMS")),
    "zh": Case("e+ e- > z h", 240, "23 25", 2),
    "vvh": Case("e+ e- > ve ve~ h", 500, "12 -12 25", 3),
    "4f": Case("e+ e- > mu- vm~ u d~", 200, "13 -14 2 -1", 4, ("--durham-min", "0")),
}
SIX = Case("e+ e- > mu- vm~ u d~ b b~ QED=6 QCD=0", 500, "13 -14 2 -1 5 -5", 6, (*APART, "--set", "ymb=0"), JETS_APART)
CASES = {
    **PLAIN,
    **{f"{name}-isr": replace(case, radiates=True) for name, case in PLAIN.items()},
    "5j": replace(PLAIN["5j"], events=100_000),
    "6f": replace(SIX, higgs_width=0.00407, events=100_000),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", choices=list(CASES), action="append", help="run this process alone; repeatable")
    parser.add_argument("--prepare", action="store_true", help="only let Sherpa optimise")
    arguments = parser.parse_args()
    cases = {name: CASES[name] for name in arguments.only or CASES}
    peers = {name: sherpa.Optimised(case.card(), CACHE / f"sherpa-{name}") for name, case in cases.items()}
    if arguments.prepare:
        return

    jetwise = Jetwise.publish()
    print(f"{jetwise.version()} on {processor()}\n")
    sigmas, speeds, largest = [], [], 0.0
    for name, case in cases.items():
        peer, ours = peers[name], jetwise("xsec", case.process, "--precision", "0.1%", *case.arguments())
        sigma, error = ours.json["sigma_pb"], ours.json["error_pb"]
        pull = (sigma - peer.sigma) / math.hypot(error, peer.error)

        # Sherpa radiates with a running α, so those rows show a difference of conventions; see docs/validation.md.
        largest = max(largest, 0 if case.radiates else abs(pull))
        label = f"`{case.process}`" + (", with radiation" if case.radiates else "")
        sigmas.append([label, with_error(sigma, error), with_error(peer.sigma, peer.error), f"{pull:+.1f}"])
        if case.events:
            events = jetwise.events(case.process, case.events, *case.arguments())
            seconds, rate, own = peer.seconds_to_per_mille(TIMED), peer.event_rate(TIMED), case.events / events.cpu
            row = (ours.cpu, seconds, seconds / ours.cpu, own, rate, own / rate)
            speeds.append([label, *map(rounded, row), f"{events.json['overweight_share']:.3%}"])

    table("Cross sections in pb", ["Process", "Jetwise", "Sherpa", "Pull"], sigmas)
    table(
        "CPU seconds to 0.1%, and unweighted events a CPU second",
        ["Process", "Seconds", "Sherpa", "Gain", "Events", "Sherpa", "Gain", "Overweight"],
        speeds,
    )
    if largest > 4:
        sys.exit("Jetwise and Sherpa disagree.")


if __name__ == "__main__":
    main()
