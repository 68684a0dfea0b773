#!/usr/bin/env python3
"""Compares weights at other parameters with runs of their own, and the polynomial with direct weights and with single orders.

    tools/check-reweighting.py [--jetwise COMMAND] [--precision 2%] FOLDER

The folder holds the UFO model SMEFTsim_topU3l_MwScheme_UFO. Each spectrum is flattened, so its tail is known as well as its peak.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

MEDIATOR = Path(__file__).resolve().parents[1] / "examples" / "dark_mediator"
BINS = 10
LARGEST_PULL = 4


@dataclass(frozen=True)
class Case:
    name: str
    process: str
    flags: list[str]
    values: list[str]
    observable: str
    low: float
    high: float


def cases(smeft: list[str]) -> list[Case]:
    tops = "p p > t t~ NP=1 SMHLOOP=0, t > b e+ ve NP=1, t~ > b~ mu- vm~ NP=1"
    bosons = "p p > w+ z NP=1 SMHLOOP=0, w+ > e+ ve, z > mu+ mu-"
    fusion = "p p > h j j QCD=0, h > b b~"
    return [
        Case("SMEFT tt", tops, smeft, ["ctGRe=1", "cQj18=2", "ctWRe=1"], "m(e+ mu-)", 30, 2000),
        Case("SMEFT WZ", bosons, smeft, ["cW=0.5", "cHj3=0.2"], "pt(mu+ mu-)", 30, 2000),
        Case("Z' coupling", "p p > chi chi~ j", ["--model", str(MEDIATOR)], ["gq=1"], "met", 30, 2000),
        Case("kappa_V in VBF", fusion, [], ["kappa_v=1.3"], "pt(h)", 20, 1000),
        Case("W mass", "p p > e+ ve", [], ["MW=82"], "pt(e+)", 20, 1000),
    ]


class Checks:
    def __init__(self, command: list[str], precision: str) -> None:
        self.command, self.precision, self.failed = command, precision, False

    def run(self, *arguments: str) -> Any:
        done = subprocess.run([*self.command, *arguments, "--json", "--quiet"], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(done.stderr)
        return json.loads(done.stdout)

    def pull(self, one: tuple[float, float], other: tuple[float, float]) -> float:
        pull = (one[0] - other[0]) / math.hypot(one[1], other[1])
        self.failed |= abs(pull) > LARGEST_PULL
        return pull

    def spectrum(self, case: Case) -> None:
        axis = f"{case.low}:{case.high}:log"
        common = ["xsec", case.process, *case.flags, "--precision", self.precision]
        common += ["--flatten", f"{case.observable}:{axis}", "--histogram", f"{case.observable}:{BINS}:{axis}"]
        both = self.run(*common, "--reweight", ", ".join(case.values))
        own = self.run(*common, "--seed", "2", *(f"--set={value}" for value in case.values))
        weight, line, bins = both["variations"][0], both["histograms"][0]["alternatives"][0], own["histograms"][0]
        total = self.pull((weight["sigma_pb"], weight["error_pb"]), (own["sigma_pb"], own["error_pb"]))
        columns = (zip(one["sigma_pb"], one["error_pb"], strict=True) for one in (line, bins))
        pulls = [self.pull(a, b) for a, b in zip(*columns, strict=True)]
        print(
            f"{case.name:15} ratio to central {weight['sigma_pb'] / both['sigma_pb']:.3f}, pull {total:+.1f}; "
            f"chi2 {sum(pull**2 for pull in pulls):.1f} in {BINS} bins; last bin: "
            f"ratio {line['sigma_pb'][-1] / both['histograms'][0]['sigma_pb'][-1]:.3g}, "
            f"error {line['error_pb'][-1] / line['sigma_pb'][-1]:.1%}, pull {pulls[-1]:+.1f}",
            flush=True,
        )

    def direct(self, process: str, flags: list[str], names: list[str]) -> None:
        draws = random.Random(1)
        points = [[draws.uniform(-3, 3) for _ in names] for _ in range(5)]
        flags = [*flags, "--polynomial", ",".join(names), "--other-widths", "constant", "--seed", "1", "-n", "500"]
        for i, point in enumerate(points):
            flags += ["--reweight", f"p{i}: " + ", ".join(f"{n}={v!r}" for n, v in zip(names, point, strict=True))]
        with tempfile.TemporaryDirectory() as folder:
            terms = self.run("events", process, *flags, "-o", f"{folder}/a.lhe")["polynomial"]
            events = ElementTree.parse(f"{folder}/a.lhe").findall("event")
        worst = 0.0
        for event in events:
            weights = {weight.attrib["id"]: float(weight.text or "") for weight in event.iter("wgt")}
            for i, point in enumerate(points):
                parts = [weights[term["name"]] * math.prod(map(pow, point, term["powers"])) for term in terms]
                worst = max(worst, abs(sum(parts) - weights[f"p{i}"]) / sum(map(abs, parts)))
        self.failed |= worst > 1e-9
        print(f"{process}: {len(terms)} terms give the direct weights of {len(events)} events to {worst:.1e}", flush=True)

    def orders(self, process: str, flags: list[str], values: dict[str, float]) -> None:
        flags = [*flags, "--precision", "0.3%"]
        terms = self.run("xsec", f"{process} NP=1", *flags, "--polynomial", ",".join(values))["polynomial"]
        for power in (1, 2):
            own = self.run("xsec", f"{process} NP=1 NP^2=={power}", *flags, *(f"--set={n}={v}" for n, v in values.items()))
            factors = [(term, math.prod(map(pow, values.values(), term["powers"]))) for term in terms]
            factors = [(term, factor) for term, factor in factors if sum(term["powers"]) == power]

            # The terms come from the same points, so their errors may add linearly.
            sigma = sum(term["sigma_pb"] * factor for term, factor in factors)
            error = sum(term["error_pb"] * abs(factor) for term, factor in factors)
            pull = self.pull((sigma, error), (own["sigma_pb"], own["error_pb"]))
            print(f"{process} NP=1 NP^2=={power}: {own['sigma_pb']:.4g} pb, and {sigma:.4g} from the terms; pull {pull:+.1f}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jetwise", default="jetwise")
    parser.add_argument("--precision", default="2%")
    given = parser.parse_args()
    model = given.folder / "SMEFTsim_topU3l_MwScheme_UFO"
    smeft = ["--model", f"{model}-massless", "--parameters", str(model / "param_card_massless.dat")]
    checks = Checks(given.jetwise.split(), given.precision)
    tops, bosons = cases(smeft)[:2]
    checks.direct(tops.process, smeft, ["ctGRe", "cQj18", "ctWRe"])
    checks.direct(bosons.process, smeft, ["cW", "cHj3", "cHWB", "cHDD", "cHj1"])
    checks.orders("p p > t t~ SMHLOOP=0", smeft, {"ctGRe": 1, "cQj18": 2})
    for case in cases(smeft):
        checks.spectrum(case)
    return int(checks.failed)


if __name__ == "__main__":
    sys.exit(main())
