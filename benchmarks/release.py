"""The present code beside release 1.1, which is built from the repository's history."""

import math
import statistics
from collections.abc import Callable
from dataclasses import replace

from amplitudes import write_points
from harness import CACHE, DECAYS, ROOT, Jetwise, Run, table

RELEASE = "bb67cd15968008f63163d0d65e3b2fe48b22c507"
Job = Callable[[Jetwise], Run]
Rows = list[list[str | float]]

# The versions differ in their defaults, so both are told these. A merged sample has scales of its own.
SCALE = ("--scale", "ht/2")
WIDTHS = ("--width-scheme", "fixed")
MLM = ("--merging", "mlm", "--merging-scale", "10", "--energy", "13000")
WINDOW = ("--cut", "66 < m(e+ e-) < 116")

# The process, its flags, and the events that release 1.1 gives in about ten seconds.
EVENTS: list[tuple[str, tuple[str, ...], int]] = [
    *((f"p p > {n}j", (), count) for n, count in [(4, 800_000), (5, 150_000), (6, 60_000), (7, 10_000), (8, 1_000)]),
    ("p p > t t~ j", (), 800_000),
    ("p p > t t~ 2j", (), 400_000),
    ("p p > t t~ 4j", (), 30_000),
    ("p p > z 3j", (), 300_000),
    ("p p~ > 3j", ("--energy", "1960"), 600_000),
    ("p p > 3j", ("--lead-pt-min", "1TeV"), 600_000),
    *((f"p p > e+ e- {n}j", WINDOW, count) for n, count in [(4, 100_000), (5, 30_000), (6, 10_000), (7, 4_000), (8, 1_000)]),
    ("p p > e+ e- 2j", WINDOW, 300_000),
    ("p p > e+ ve 3j", (), 100_000),
    ("p p > e+ e- mu+ mu- 4j", (), 2_000),
    ("p p > h 3j", (), 200_000),
    ("p p > h 2j QCD=0", (), 200_000),
    ("p p > t j", (), 500_000),
    ("p p > t t~ 2j" + DECAYS, (), 100_000),
    ("p p > l+ l- 0..4j", MLM, 100_000),
    ("p p > 2..4j", (*MLM, "--ht-min", "100", "--ht-max", "200"), 40_000),
    ("p p > 2..4j", (*MLM, "--ht-min", "500", "--ht-max", "700"), 40_000),
    ("p p > 2..4j", (*MLM, "--ht-min", "2000"), 40_000),
]
PRECISIONS = [
    *((process, 3e-4) for process in ("p p > 4j", "p p > 5j", "p p > t t~ j")),
    *((process, 1e-3) for process in ("p p > t t~ 2j", "p p > z 3j")),
    ("p p > 8j", 0.01),
]


def compare(jetwise: Jetwise, size: float = 1) -> list[str]:
    """The size scales the work of every job."""
    old = Jetwise.publish_commit(RELEASE)
    disagreements = events(jetwise, old, size) + precision(jetwise, old, size)
    other_jobs(jetwise, old, size)
    return disagreements


def in_turns(job: Job, jetwise: Jetwise, old: Jetwise, pairs: int) -> tuple[Run, Run, list[float]]:
    """A run of each version, and the median CPU times now and before.

    A shared machine drifts, so they take turns. The speed depends on the luck of the warm-up, so each turn has its own seed.
    """
    runs: list[list[Run]] = [[], []]
    for pair in range(pairs):
        for version in (0, 1) if pair % 2 else (1, 0):
            runs[version].append(job(replace((jetwise, old)[version], seed=1 + pair)))
    return runs[0][0], runs[1][0], [statistics.median(run.cpu for run in own) for own in runs]


def pull(label: str, now: Run, before: Run, disagreements: list[str]) -> str:
    errors = (now.json["sigma_pb"] - before.json["sigma_pb"]) / math.hypot(now.json["error_pb"], before.json["error_pb"])
    if abs(errors) > 4:
        disagreements.append(f"{label}: the two versions differ by {errors:+.1f} errors.")
    return f"{errors:+.1f}"


def scaled(count: int, size: float) -> int:
    return max(1, round(count * size))


def name(process: str, flags: tuple[str, ...]) -> str:
    shown = [flag for flag in flags if flag not in WINDOW] if flags[: len(MLM)] != MLM else flags[len(MLM) :]
    return "`" + " ".join([process.removesuffix(DECAYS), *shown]) + "`" + (", decayed" if DECAYS in process else "")


def as_released(version: Jetwise) -> tuple[str, ...]:
    """Release 1.1 kept negative densities, and has no flag for that."""
    return WIDTHS if RELEASE in str(version.path) else (*WIDTHS, "--negative-pdfs", "keep")


def events_job(process: str, count: int, flags: tuple[str, ...] = ()) -> Job:
    return lambda version: version.events(process, count, *flags, *as_released(version), *(() if "--merging" in flags else SCALE))


def xsec_job(process: str, *flags: str) -> Job:
    return lambda version: version("xsec", process, "--seed", str(version.seed), *flags, *as_released(version), *SCALE)


def events(jetwise: Jetwise, old: Jetwise, size: float) -> list[str]:
    rows: Rows = []
    disagreements: list[str] = []
    for process, flags, full in EVENTS:
        label, count = name(process, flags), scaled(full, size)
        now, before, (cpu, old_cpu) = in_turns(events_job(process, count, flags), jetwise, old, pairs=2)
        rows.append([label, f"{count:,}", count / cpu, count / old_cpu, f"{old_cpu / cpu:.2f}"])

        # With bosons, release 1.1 did not cluster along the diagrams.
        is_comparable = "--merging" not in flags or "l+" not in process
        rows[-1] += [pull(label, now, before, disagreements) if is_comparable else "", *now.overweight_and_memory]
    table("Events a CPU second", ["Process", "Events", "Now", "1.1", "Gain", "Pull", "Overweight", "MB"], rows)
    return disagreements


def precision(jetwise: Jetwise, old: Jetwise, size: float) -> list[str]:
    rows: Rows = []
    disagreements: list[str] = []
    for process, full in PRECISIONS:
        wanted = f"{100 * min(0.5, full / math.sqrt(size)):.2g}%"
        now, before, (cpu, old_cpu) = in_turns(xsec_job(process, "--precision", wanted), jetwise, old, pairs=2)
        rows.append([f"`{process}`", wanted, cpu, old_cpu, f"{old_cpu / cpu:.2f}", pull(process, now, before, disagreements)])
    table("CPU seconds to a precision", ["Process", "To", "Now", "1.1", "Gain", "Pull"], rows)
    return disagreements


def other_jobs(jetwise: Jetwise, old: Jetwise, size: float) -> None:
    """The first two measure the start, and keep their size."""
    points, samples, attempts = (scaled(count, size) for count in (5000, 50_000, 200_000))
    one, many = (write_points(CACHE / f"points-{count}.txt", [0.0] * 5, count) for count in (1, points))
    jobs: dict[str, Job] = {
        "`me` of gg → 3g, on two points": lambda v: v("me", "g g > 3g", "--momenta", str(ROOT / "examples/gluon-scattering.txt")),
        "40 events of `p p > 4j`": events_job("p p > 4j", 40),
        f"`me` of gg → 5g, on {points:,} points": lambda v: v("me", "g g > 5g", "--momenta", many),
        f"{samples:,} samples of the paper's amplitude for gg → 5g": lambda v: v(
            "me", "g g > 5g", "--momenta", one, "--samples", str(samples), "--seed", "1"
        ),
        f"`p p > 4j --method paper`, {attempts:,} points": xsec_job("p p > 4j", "--method", "paper", "--points", str(attempts)),
    }
    rows: Rows = []
    for label, job in jobs.items():
        cpu, old_cpu = in_turns(job, jetwise, old, pairs=3)[2]
        rows.append([label, cpu, old_cpu, f"{old_cpu / cpu:.2f}"])
    table("CPU seconds of other jobs", ["Job", "Now", "1.1", "Gain"], rows)
