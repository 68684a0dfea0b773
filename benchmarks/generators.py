"""Cross sections and unweighted events, beside Sherpa."""

import math
from dataclasses import dataclass

import madgraph
import sherpa
from harness import CACHE, DECAYS, Jetwise, table


@dataclass(frozen=True)
class Case:
    process: str
    events: int
    card: sherpa.Card | None
    flags: tuple[str, ...] = ()
    label: str = ""

    @property
    def name(self) -> str:
        return self.label or f"`{self.process}`"


AS_SHERPA = ("--scale", "ht/2", "--negative-pdfs", "keep", "--width-scheme", "fixed")
WINDOW = ("--cut", "66 < m(e+ e-) < 116")
ELECTRONS = (*sherpa.LHC_CUTS, "Mass -11 11 66 116")

# The CPU seconds in which each of Sherpa's rates is taken.
SECONDS = 30

# Where there is no card, Sherpa is not run, since its optimisation is slow.
CASES = [
    Case("p p > 3j", 1_000_000, sherpa.Card("93 93 -> 93 93 93")),
    Case("p p > t t~ j", 500_000, sherpa.Card("93 93 -> 6 -6 93")),
    Case("p p > e+ e- 2j", 500_000, sherpa.Card("93 93 -> -11 11 93 93", 2, cuts=ELECTRONS), WINDOW),
    Case("p p > e+ ve 2j", 500_000, sherpa.Card("93 93 -> -11 12 93 93", 2)),
    Case("p p > e+ e- 3j", 100_000, None, WINDOW),
    Case("p p > e+ ve 3j", 100_000, None),
    Case("p p > e+ e- mu+ mu- 2j", 50_000, None, (*WINDOW, "--cut", "66 < m(mu+ mu-) < 116")),
    Case("p p > t t~ 2j" + DECAYS, 50_000, None, ("--cut-decays", "--scale", "173"), "`p p > t t~ 2j`, decayed"),
]


def compare(jetwise: Jetwise) -> list[str]:
    own: list[list[str | float]] = []
    beside: list[list[str | float]] = []
    disagreements = []
    for case in CASES:
        integration = jetwise("xsec", case.process, "--precision", "0.1%", *AS_SHERPA, *case.flags)
        events = jetwise.events(case.process, case.events, *AS_SHERPA, *case.flags)
        rate = case.events / events.cpu
        own.append([case.name, integration.cpu, rate, f"{events.json['overweight_share']:.3%}"])
        if case.card is None:
            continue

        theirs = sherpa.Optimised(case.card, CACHE / f"sherpa-{madgraph.folder_name(case.process)}")
        seconds, their_rate = theirs.seconds_to_per_mille(SECONDS), theirs.event_rate(SECONDS)
        pull = (integration.json["sigma_pb"] - theirs.sigma) / math.hypot(integration.json["error_pb"], theirs.error)
        beside.append([case.name, seconds, seconds / integration.cpu, their_rate, rate / their_rate, f"{pull:+.1f}"])
        if abs(pull) > 4:
            disagreements.append(f"{case.name}: Jetwise and Sherpa differ by {pull:+.1f} errors.")

    table("Jetwise", ["Process", "CPU seconds to 0.1%", "Events a CPU second", "Overweight"], own)
    table("Sherpa", ["Process", "CPU seconds to 0.1%", "Our gain", "Events a CPU second", "Our gain", "Pull of σ"], beside)
    return disagreements
