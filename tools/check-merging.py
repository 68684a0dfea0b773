#!/usr/bin/env python3
"""Makes merged samples, showers them with the cards that Jetwise wrote, and compares with the figures of docs/merging.md.

    tools/check-merging.py [cores] [top] [z] [cms] [plot] --folder DIR

cores  For each family of processes, CKKW-L vetoes some events of the core and cuts none.
top    Top pairs with 0 to 2 jets give 492 +- 20 pb at a merging scale of 30 GeV.
z      The cross section and the jet rates of Z + 0 to 3 jets hardly move between merging scales of 15 and 45 GeV.
cms    Two of CMS's slices agree with CMS's cross sections within 15%.
plot   Draws the result of z as DIR/merging-scale.svg.

Run it in an environment with pythia8, a C++ compiler and, for the plot, matplotlib. Together they take about 20 minutes.
The showers have no multi-parton interactions or hadrons. But for cms, they stop at 2 GeV, far below any jet.
"""

import argparse
import bisect
import json
import math
import os
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
SHOWER_ONLY = ["PartonLevel:MPI = off", "HadronLevel:all = off", "Check:event = off", "Print:quiet = on"]
QUICK = ["TimeShower:pTmin = 2", "SpaceShower:pTmin = 2", "BeamRemnants:primordialKT = off"]
NO_PHOTONS = ["TimeShower:QEDshowerByQ = off", "TimeShower:QEDshowerByL = off", "SpaceShower:QEDshowerByQ = off"]
EDGES = [5, 10, 15, 20, 30, 45, 60, 90, 135, 200]  # of the jet rates, in GeV
RATES = ["d01", "d12", "d23"]
Z_SCALES = [15, 30, 45]
CORES = [
    ["p p > l+ l- 0..1j"], ["p p > l+ vl 0..1j + p p > l- vl~ 0..1j"], ["p p > w+ 0..1j + p p > w- 0..1j"], ["p p > h 0..1j"],
    ["p p > 2..3j", "--lead-pt-min=100"], ["p p > a 1..2j", "--photon-pt-min=100"], ["p p > e+ ve a 0..1j"],
    ["p p > t t~ 0..1j, t > b e+ ve, t~ > b~ j j"], ["p p > t t~ h 0..1j"], ["p p > t 1..2j"], ["p p > h 2..3j QCD=0"],
    ["p p > e+ e- b b~ 0..1j", "--mass=b=4.75"], ["p p > w+ w- 0..1j", "--flavours=4"], ["p p > l+ l- h 0..1j"],
    ["p p > e+ e- mu+ mu- 0..1j"],
]

Estimate = tuple[float, float]
Verdict = tuple[bool, str]


def jetwise(name: str, verb: str, *arguments: str) -> Any:
    command = [os.environ.get("JETWISE", "jetwise"), verb, "--seed=1", *arguments, f"-o={name}.lhe", "--force", "--json", "-q"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def ckkwl(name: str, process: str, scale: float, events: int, *flags: str) -> None:
    jetwise(name, "events", process, "--energy=13000", "--merging=ckkw-l", f"--merging-scale={scale}", f"-n={events}", *flags)


def showered(name: str, *settings: str) -> Iterator[tuple[Any, float]]:
    """Pythia at each event that passed its cut, and that event's share of the cross section in pb."""
    import pythia8

    pythia = pythia8.Pythia(os.path.join(sys.prefix, "share", "Pythia8", "xmldoc"), False)
    if not (pythia.readFile(f"{name}.cmnd") and all(map(pythia.readString, [*SHOWER_ONLY, *QUICK, *settings])) and pythia.init()):
        sys.exit(f"error: Pythia cannot start on {name}.cmnd.")
    events = pythia.mode("Main:numberOfEvents")
    while pythia.infoPython().nSelected() < events:
        done, info = pythia.next(), pythia.infoPython()
        if info.atEndOfFile():
            return
        yield pythia, info.weight() * info.mergingWeight() / events if done else 0.0


def total(shares: list[float], events: int) -> Estimate:
    return sum(shares), math.sqrt(max(0, sum(share**2 for share in shares) - sum(shares) ** 2 / events))


def cores() -> Iterator[Verdict]:
    events = 400
    for process, *flags in CORES:
        ckkwl("core", process, 20, events, "--weighted", *flags)
        seen = [(pythia.infoPython().codeSub(), share) for pythia, share in showered("core")]
        kept = [share != 0 for process_id, share in seen if process_id == 1]
        good = len(seen) == events and 0.1 < sum(kept) / len(kept) < 0.92
        yield good, f"{process}: {events - len(seen)} events cut; of the core, {sum(kept)} of {len(kept)} kept"


def top() -> Iterator[Verdict]:
    events = 40_000
    ckkwl("top", "p p > t t~ 0..2j", 30, events)
    sigma, error = total([share for _, share in showered("top", "6:mayDecay = off", *NO_PHOTONS)], events)
    yield abs(sigma - 492) < 20, f"top pairs: {sigma:.0f} +- {error:.0f} pb"


def splitting_scales(finder: Any, event: Any) -> list[float]:
    """The kT at which one jet becomes none, two become one, and so on."""
    finder.setup(event)
    scales = []
    while finder.sizeAll() > finder.sizeJet():
        scales.append(math.sqrt(finder.dNext()))
        finder.doStep()
    return scales[::-1]


def z_rates(scale: float, events: int) -> dict[str, Estimate]:
    import pythia8

    finder = pythia8.SlowJet(1, 1.0, 0.0, 10.0, 2, 2, None, False)
    shares: dict[str, list[float]] = defaultdict(list)
    ckkwl("z", "p p > e+ e- 0..3j", scale, events, f"--enhance={scale / 10}", f"--seed={scale}")
    for pythia, share in showered("z", "11:isVisible = off", *NO_PHOTONS):
        if share != 0:
            shares["all"].append(share)
            for rate, kt in zip(RATES, splitting_scales(finder, pythia.event), strict=False):
                shares[f"{rate} {bisect.bisect(EDGES, kt)}"].append(share)
    return {key: total(some, events) for key, some in shares.items()}


def z() -> Iterator[Verdict]:
    """Top pairs move by 13% in their cross section, and by up to 25% in a bin of a jet rate."""
    results = [z_rates(scale, 60_000) for scale in Z_SCALES]
    Path("z-rates.json").write_text(json.dumps(results))
    sigmas = [result["all"] for result in results]
    listed = ", ".join(f"{sigma:.0f} +- {error:.0f}" for sigma, error in sigmas)
    yield max(sigmas)[0] / min(sigmas)[0] < 1.13, f"Z at merging scales {Z_SCALES}: {listed} pb"
    for rate in RATES:
        for index in range(1, len(EDGES)):
            bins = [result.get(f"{rate} {index}", (0.0, 0.0)) for result in results]
            if all(0 < error < 0.1 * sigma for sigma, error in bins):
                ratios = [sigma / bins[1][0] for sigma, _ in bins[::2]]
                text = f"sqrt({rate}) from {EDGES[index - 1]} GeV: {ratios[0]:.2f} and {ratios[1]:.2f} of that at {Z_SCALES[1]}"
                yield all(abs(ratio - 1) < 0.25 for ratio in ratios), text


def cms() -> Iterator[Verdict]:
    prefix = Path(sys.prefix)
    flags = subprocess.check_output([prefix / "bin" / "pythia8-config", "--cxxflags", "--libs"], text=True).split()
    subprocess.run(["c++", EXAMPLES / "merged-shower.cc", "-o", "merged-shower", "-w", *flags], check=True)
    environment = {**os.environ, "PYTHIA8DATA": str(prefix / "share" / "Pythia8" / "xmldoc")}
    for name, before, after in ("cms-qcd", None, 29980), ("cms-z", 1087, 161):
        made = jetwise(name, "run", str(EXAMPLES / f"{name}.toml"))["sigma_pb"]
        if before is not None:
            yield abs(made / before - 1) < 0.15, f"{name} before matching: {made:.0f} pb, for CMS's {before}"
        log = subprocess.check_output(["./merged-shower", f"{name}.cmnd", *SHOWER_ONLY], text=True, env=environment)
        sigma, error = map(float, re.findall(r"merged cross section: (\S+) \+- (\S+)", log)[0])
        yield abs(sigma / after - 1) < 0.15, f"{name} after matching: {sigma:.0f} +- {error:.0f} pb, for CMS's {after}"


def plot() -> Iterator[Verdict]:
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "jetwise"})
    results = json.loads(Path("z-rates.json").read_text())
    figure = Figure(figsize=(10, 4.5), layout="constrained")
    axes = figure.subplots(2, len(RATES), sharex=True, sharey="row", height_ratios=[2, 1])
    for rate, (upper, lower) in zip(RATES, zip(*axes, strict=True), strict=True):
        rows = [[result.get(f"{rate} {index}", (math.nan, 0)) for index in range(1, len(EDGES))] for result in results]
        for place, (scale, row) in enumerate(zip(Z_SCALES, rows, strict=True)):
            spans = list(pairwise(EDGES))
            per_decade = [sigma / math.log10(high / low) for (sigma, _), (low, high) in zip(row, spans, strict=True)]
            upper.stairs(per_decade, EDGES, baseline=None, label=f"merging scale {scale} GeV")
            ratios = [[value / middle for value in one] for one, (middle, _) in zip(row, rows[1], strict=True)]
            centres = [low * (high / low) ** (0.3 + 0.2 * place) for low, high in spans]
            lower.errorbar(centres, *zip(*ratios, strict=True), fmt=".")
        upper.set(xscale="log", yscale="log")
        lower.axhspan(0.75, 1.25, color="0.92", zorder=0)
        lower.set(xlabel=f"√{rate} in GeV", ylim=(0.5, 1.5))
        lower.set_xticks([5, 15, 30, 45, 100, 200], ["5", "15", "30", "45", "100", "200"])
    axes[0][0].set_ylabel("dσ / d log10 √d in pb")
    axes[1][0].set_ylabel(f"ratio to {Z_SCALES[1]} GeV")
    axes[0][0].legend(frameon=False)
    figure.savefig("merging-scale.svg", metadata={"Date": None, "Creator": None})
    yield True, "wrote merging-scale.svg"


def main() -> None:
    checks = {check.__name__: check for check in (cores, top, z, cms, plot)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checks", nargs="*", choices=checks, help="all by default")
    parser.add_argument("--folder", type=Path, required=True, help="where the samples go")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    os.chdir(arguments.folder)
    failed = False
    for name in arguments.checks or checks:
        for good, text in checks[name]():
            print("ok  " if good else "FAIL", text, flush=True)
            failed |= not good
    sys.exit(failed)


if __name__ == "__main__":
    main()
