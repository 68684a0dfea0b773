"""Cross sections and unweighted events, beside Sherpa."""

import math
from dataclasses import dataclass

import sherpa
from harness import Jetwise, rounded, table, with_error


@dataclass(frozen=True)
class Recorded:
    """A peer's figures from an earlier run on a Zen 5 core: CPU seconds to 0.1%, and events a CPU second."""

    seconds: float | None = None
    rate: float | None = None


@dataclass(frozen=True)
class Case:
    process: str
    events: int
    flags: tuple[str, ...] = ()
    card: sherpa.Card | None = None
    slow_sherpa: Recorded = Recorded()
    amplicol: Recorded = Recorded()

    @property
    def name(self) -> str:
        return "`" + " ".join([self.process, *self.flags]) + "`"


THREE_JETS = "93 93 -> 93 93 93"
THREE_GLUONS = "21 21 -> 21 21 21"
PAPER = sherpa.Card(
    THREE_GLUONS,
    {
        "PDF_SET": "MRST99",
        "OVERRIDE_PDF_INFO": "1",
        "ALPHAS(MZ)": str(1 / (4 * math.pi)),
        "SCALES": "VAR{max(PPerp2(p[2]),max(PPerp2(p[3]),PPerp2(p[4])))}{sqr(91.1876)}",
    },
    ("PT 93 60 E_CMS", "PseudoRapidity 93 -3 3", f"Angle 93 93 -1 {math.sqrt(3) / 2}", "Mass 93 93 31 E_CMS"),
)
TEVATRON = sherpa.Card(THREE_JETS, {"BEAM_2": "-2212", "BEAM_ENERGY_1": "980", "BEAM_ENERGY_2": "980"})
SLICE = sherpa.Card(THREE_GLUONS, cuts=(*sherpa.LHC_CUTS, '"PT" 93 1000,E_CMS [PT_UP]'))

# Where Sherpa takes too long, its recorded figure is scaled by its speed here for this case.
YARDSTICK = Case(
    "g g > 4g", 500_000, card=sherpa.Card("21 21 -> 21 21 21 21"), slow_sherpa=Recorded(7900, 14), amplicol=Recorded(190, 390)
)
CASES = [
    Case("p p > 3j", 1_000_000, card=sherpa.Card(THREE_JETS), amplicol=Recorded(130, 540)),
    Case("p p > 4j", 500_000, slow_sherpa=Recorded(14_000, 9.3), amplicol=Recorded(500, 160)),
    Case("p p > 5j", 100_000, amplicol=Recorded(4000, 27)),
    YARDSTICK,
    Case("g g > 5g", 100_000, slow_sherpa=Recorded(120_000), amplicol=Recorded(900, 78)),
    Case("g g > 6g", 20_000, amplicol=Recorded(40_000, 6.6)),
    Case("p p > t t~ j", 500_000, card=sherpa.Card("93 93 -> 6 -6 93")),
    Case("p p > t t~ 2j", 100_000, slow_sherpa=Recorded(8700)),
    Case("g g > 3g", 500_000, ("--setup", "paper"), PAPER),
    Case("g g > 3g", 500_000, ("--lead-pt-min", "1TeV"), SLICE),
    Case("p p~ > 3j", 500_000, ("--energy", "1960"), TEVATRON),
]


def compare(jetwise: Jetwise) -> list[str]:
    yardstick = YARDSTICK.slow_sherpa
    beside = {case.name: sherpa.measure(case.card) for case in CASES if case.card}
    speed = beside[YARDSTICK.name]
    assert yardstick.seconds and yardstick.rate
    slowness, haste = speed.seconds_to_per_mille / yardstick.seconds, speed.event_rate / yardstick.rate
    times, rates, sigmas, disagreements = [], [], [], []
    for case in CASES:
        integration = jetwise("xsec", case.process, "--precision", "0.1%", *case.flags)
        events = jetwise.events(case.process, case.events, *case.flags)
        seconds, rate = integration.cpu, case.events / events.cpu
        if theirs := beside.get(case.name):
            peer, mark = Recorded(theirs.seconds_to_per_mille, theirs.event_rate), ""
            sigma, error = integration.json["sigma_pb"], integration.json["error_pb"]
            pull = (sigma - theirs.sigma) / math.hypot(error, theirs.error)
            sigmas.append([case.name, with_error(sigma, error), with_error(theirs.sigma, theirs.error), f"{pull:+.1f}"])
            if abs(pull) > 4:
                disagreements.append(f"{case.name}: Jetwise and Sherpa differ by {pull:+.1f} errors.")
        else:
            old, mark = case.slow_sherpa, " †"
            peer = Recorded(old.seconds and old.seconds * slowness, old.rate and old.rate * haste)
        times.append([case.name, rounded(seconds), *ratios(seconds, peer.seconds, mark, case.amplicol.seconds, -1)])
        share = f"{events.json['overweight_share']:.3%}"
        rates.append([case.name, rounded(rate), *ratios(rate, peer.rate, mark, case.amplicol.rate, 1), share])

    head = ["Process", "Jetwise", "Sherpa", "× Sherpa", "× AmpliCol"]
    table("CPU seconds to 0.1%", head, times)
    table("Unweighted events a CPU second", [*head, "Overweight"], rates)
    table("Cross sections in pb", ["Process", "Jetwise", "Sherpa", "Pull"], sigmas)
    return disagreements


def ratios(ours: float, sherpas: float | None, mark: str, amplicols: float | None, power: int) -> list[str]:
    """Sherpa's figure, and how many times better ours is than each peer's; the power is -1 where less is better."""
    gains = [rounded((ours / theirs) ** power) if theirs else "" for theirs in (sherpas, amplicols)]
    return [rounded(sherpas) + mark if sherpas else "", *gains]
