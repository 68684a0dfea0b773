"""The present code beside release 1.0, which is built from the repository's history."""

import math
import statistics
from collections.abc import Callable

from amplitudes import write_points
from harness import CACHE, ROOT, Jetwise, Run, rounded, table

RELEASE = "de000286291c0f25206f5a29414990be0c0d5cb3"
MLM = ("--merging", "mlm", "--merging-scale", "10", "--energy", "13000")
Rows = list[list[str | float]]

# The process, its flags, and the events that each version makes in about ten seconds.
QCD: list[tuple[str, tuple[str, ...], int, int]] = [
    ("p p > 4j", (), 800_000, 250_000),
    ("p p > 5j", (), 150_000, 50_000),
    ("p p > 6j", (), 60_000, 20_000),
    ("p p > 7j", (), 10_000, 4_000),
    ("p p > 8j", (), 1_000, 500),
    ("p p > t t~ j", (), 800_000, 400_000),
    ("p p > t t~ 4j", (), 30_000, 10_000),
    ("p p~ > 3j", ("--energy", "1960"), 600_000, 250_000),
    ("p p > 3j", ("--lead-pt-min", "1TeV"), 600_000, 250_000),
]

# The process, its flags, its events, and the process of release 1.0 to set it against.
WINDOW = ("--cut", "66 < m(e+ e-) < 116")
NEW: list[tuple[str, tuple[str, ...], int, str]] = [
    *((f"p p > e+ e- {n}j", WINDOW, count, f"p p > {n}j") for n, count in [(4, 100_000), (5, 30_000), (6, 10_000)]),
    *((f"p p > e+ e- {n}j", WINDOW, count, f"p p > {n}j") for n, count in [(7, 4_000), (8, 1_000)]),
    ("p p > l+ l- 0..4j", MLM, 100_000, "p p > 4j"),
    *(
        ("p p > 2..4j", (*MLM, "--ht-min", low, "--ht-max", high), 40_000, "p p > 4j")
        for low, high in [("100", "200"), ("500", "700")]
    ),
    ("p p > 2..4j", (*MLM, "--ht-min", "2000"), 40_000, "p p > 4j"),
]


def compare(jetwise: Jetwise) -> list[str]:
    old = Jetwise.publish_commit(RELEASE)
    events(jetwise, old)
    other_jobs(jetwise, old)
    return precision(jetwise, old)


def name(process: str, flags: tuple[str, ...]) -> str:
    shown = [flag for flag in flags if flag not in WINDOW] if flags[: len(MLM)] != MLM else flags[len(MLM) :]
    return "`" + " ".join([process, *shown]) + "`"


def events(jetwise: Jetwise, old: Jetwise) -> None:
    rates: dict[str, float] = {}
    rows: Rows = []
    for process, flags, count, old_count in QCD:
        # The speed of a shared machine drifts, so the two versions take turns.
        turns = [(old.events(process, old_count, *flags), jetwise.events(process, count, *flags)) for _ in range(2)]
        old_rate = rates[process] = old_count / statistics.mean(before.cpu for before, _ in turns)
        rate = count / statistics.mean(after.cpu for _, after in turns)
        rows.append([name(process, flags), count, rate, old_rate, rate / old_rate, *turns[0][1].overweight_and_memory])
    table("Events a CPU second", ["Process", "Events", "Now", "1.0", "Gain", "Overweight", "MB"], rows)

    rows = []
    for process, flags, count, yardstick in NEW:
        now = jetwise.events(process, count, *flags)
        share = f"{rounded(count / now.cpu / rates[yardstick])} × {yardstick[6:]}"
        rows.append([name(process, flags), count, count / now.cpu, share, *now.overweight_and_memory])
    table("Events a CPU second, of processes that 1.0 lacks", ["Process", "Events", "Now", "Of 1.0", "Overweight", "MB"], rows)


def precision(jetwise: Jetwise, old: Jetwise) -> list[str]:
    rows: Rows = []
    disagreements = []
    for process, wanted in [("p p > 4j", "0.03%"), ("p p > 5j", "0.03%"), ("p p > t t~ j", "0.03%"), ("p p > 8j", "1%")]:
        before, now = (version("xsec", process, "--precision", wanted) for version in (old, jetwise))
        pull = (now.json["sigma_pb"] - before.json["sigma_pb"]) / math.hypot(now.json["error_pb"], before.json["error_pb"])
        rows.append([f"`{process}`", wanted, now.cpu, before.cpu, before.cpu / now.cpu, f"{pull:+.1f}"])
        if abs(pull) > 4:
            disagreements.append(f"{process}: the two versions differ by {pull:+.1f} errors.")
    table("CPU seconds to a precision", ["Process", "To", "Now", "1.0", "Gain", "Pull"], rows)
    return disagreements


def other_jobs(jetwise: Jetwise, old: Jetwise) -> None:
    """The median of three runs each."""
    one, many = (write_points(CACHE / f"points-{count}.txt", [0.0] * 5, count) for count in (1, 5000))
    jobs: dict[str, Callable[[Jetwise], Run]] = {
        "`me` of gg → 3g, on two points": lambda v: v("me", "g g > 3g", "--momenta", str(ROOT / "examples/gluon-scattering.txt")),
        "40 events of `p p > 4j`": lambda v: v.events("p p > 4j", 40),
        "`me` of gg → 5g, on 5,000 points": lambda v: v("me", "g g > 5g", "--momenta", many),
        "50,000 samples of the paper's amplitude for gg → 5g": lambda v: v(
            "me", "g g > 5g", "--momenta", one, "--samples", "5e4"
        ),
        "`p p > 4j --method paper`, 200,000 points": lambda v: v("xsec", "p p > 4j", "--method", "paper", "--points", "2e5"),
    }
    rows: Rows = []
    for label, job in jobs.items():
        now, before = (statistics.median(job(version).cpu for _ in range(3)) for version in (jetwise, old))
        rows.append([label, now, before, before / now])
    table("CPU seconds of other jobs", ["Job", "Now", "1.0", "Gain"], rows)
