"""Cross sections and unweighted events, beside Sherpa."""

import math
from dataclasses import dataclass

import sherpa
from harness import Jetwise, rounded, table, with_error


@dataclass(frozen=True)
class Case:
    process: str
    events: int
    card: sherpa.Card
    flags: tuple[str, ...] = ()
    label: str = ""

    @property
    def name(self) -> str:
        return self.label or f"`{self.process}`"


AS_SHERPA = ("--scale", "ht/2", "--negative-pdfs", "keep", "--width-scheme", "fixed")
WINDOW = ("--cut", "66 < m(e+ e-) < 116")
ELECTRONS = (*sherpa.LHC_CUTS, "Mass -11 11 66 116")
DECAYS = ("DecayOS 6[a] -> 5 -11 12", "DecayOS -6[b] -> -5 13 -14")
CASES = [
    Case("p p > 3j", 1_000_000, sherpa.Card("93 93 -> 93 93 93")),
    Case("p p > t t~ j", 500_000, sherpa.Card("93 93 -> 6 -6 93")),
    Case("p p > e+ e- 2j", 500_000, sherpa.Card("93 93 -> -11 11 93 93", 2, cuts=ELECTRONS), WINDOW),
    Case("p p > e+ ve 2j", 500_000, sherpa.Card("93 93 -> -11 12 93 93", 2)),
    Case("p p > e+ e- 3j", 100_000, sherpa.Card("93 93 -> -11 11 93 93 93", 2, cuts=ELECTRONS), WINDOW),
    Case("p p > e+ ve 3j", 100_000, sherpa.Card("93 93 -> -11 12 93 93 93", 2)),
    Case(
        "p p > e+ e- mu+ mu- 2j",
        50_000,
        sherpa.Card("93 93 -> -11 11 -13 13 93 93", 4, cuts=(*ELECTRONS, "Mass -13 13 66 116")),
        (*WINDOW, "--cut", "66 < m(mu+ mu-) < 116"),
    ),
    # Sherpa cuts the b quarks as jets, and its H_T counts the products of the tops.
    Case(
        "p p > t t~ 2j, t > b e+ ve, t~ > b~ mu- vm~",
        50_000,
        sherpa.Card("93 93 -> 6[a] -6[b] 93 93", 4, {"SCALES": "VAR{sqr(173)}", "WIDTH[6]": "1.5"}, decays=DECAYS),
        ("--cut-decays", "--scale", "173"),
        "`p p > t t~ 2j`, decayed",
    ),
]


def compare(jetwise: Jetwise) -> list[str]:
    times, rates, sigmas, disagreements = [], [], [], []
    for case in CASES:
        theirs = sherpa.measure(case.card)
        integration = jetwise("xsec", case.process, "--precision", "0.1%", *AS_SHERPA, *case.flags)
        events = jetwise.events(case.process, case.events, *AS_SHERPA, *case.flags)
        name, rate = case.name + ("" if theirs.is_optimised else " †"), case.events / events.cpu
        sigma, error = integration.json["sigma_pb"], integration.json["error_pb"]
        pull = (sigma - theirs.sigma) / math.hypot(error, theirs.error)
        sigmas.append([name, with_error(sigma, error), with_error(theirs.sigma, theirs.error), f"{pull:+.1f}"])
        if abs(pull) > 4 and theirs.is_optimised:
            disagreements.append(f"{case.name}: Jetwise and Sherpa differ by {pull:+.1f} errors.")
        seconds = theirs.seconds_to_per_mille

        # A run of Sherpa that has not finished optimising, marked †, is no measure of it.
        speedup = rounded(seconds / integration.cpu) if theirs.is_optimised else ""
        times.append([name, rounded(integration.cpu), rounded(seconds), speedup])
        gain = rounded(rate / theirs.event_rate) if theirs.is_optimised and theirs.event_rate else ""
        rates.append([name, rounded(rate), rounded(theirs.event_rate), gain, f"{events.json['overweight_share']:.3%}"])

    head = ["Process", "Jetwise", "Sherpa"]
    table("CPU seconds to 0.1%", [*head, "Gain"], times)
    table("Unweighted events a CPU second", [*head, "Gain", "Overweight"], rates)
    table("Cross sections in pb", [*head, "Pull"], sigmas)
    return disagreements
