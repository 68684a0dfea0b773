"""Jetwise by itself: many jets, decays, threads and vector width."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from harness import DECAYS, Jetwise, Run, table, with_error

# .NET then uses neither the instructions nor the extra registers of AVX-512.
AVX2 = {"DOTNET_EnableAVX512": "0"}
MOST_MEGABYTES = 1000


def measure(jetwise: Jetwise) -> list[str]:
    rows: list[list[str | float]] = []
    peaks = []
    for process, precision in [("p p > 10j", "10%"), ("p p > e+ e- 8j", "2%"), ("p p > e+ e- 10j", "10%")]:
        done = jetwise("xsec", process, "--precision", precision)
        result = with_error(done.json["sigma_pb"], done.json["error_pb"])
        rows.append([f"`{process}`", precision, result, done.cpu, f"{done.megabytes:.0f}"])
        peaks.append((process, done.megabytes))
    table("Cross sections of many jets", ["Process", "To", "pb", "CPU seconds", "MB"], rows)

    rows = []
    for process, count in [
        ("p p > 9j", 200),
        ("p p > 10j", 250),
        ("p p > t t~ 6j", 300),
        ("p p > t t~ 4j" + DECAYS, 5_000),
        ("p p > t t~ h 3j", 5_000),
        ("p p > h 4j QCD=0", 2_000),
        ("p p > h 6j", 5_000),
    ]:
        done = jetwise.events(process, count)
        name = f"`{process.removesuffix(DECAYS)}`" + (", decayed" if DECAYS in process else "")
        rows.append([name, count, count / done.cpu, *done.overweight_and_memory])
        peaks.append((process, done.megabytes))
    table("Events of large processes", ["Process", "Events", "A CPU second", "Overweight", "MB"], rows)
    return [f"{process} takes {peak:.0f} MB." for process, peak in peaks if peak > MOST_MEGABYTES]


def threads_and_vectors(jetwise: Jetwise) -> list[str]:
    jobs: dict[str, Callable[[Jetwise, int], Run]] = {
        "`p p > 4j` to 0.03%": lambda j, n: j("xsec", "p p > 4j", "--precision", "0.03%", threads=n),
        "40,000 events of `p p > e+ e- 4j`": lambda j, n: j.events("p p > e+ e- 4j", 40_000, threads=n),
        "400,000 of them": lambda j, n: j.events("p p > e+ e- 4j", 400_000, threads=n),
    }
    rows: list[list[str | float]] = []
    for name, job in jobs.items():
        one, two, avx2 = job(jetwise, 1), job(jetwise, 2), job(replace(jetwise, env=AVX2), 1)

        # Two separate runs show what the machine gives when both cores are busy.
        with ThreadPoolExecutor(2) as pool:
            separate = sum(one.wall / done.wall for done in pool.map(job, [jetwise] * 2, [1] * 2))
        rows.append([name, one.wall, *(f"{ratio:.2f}" for ratio in (one.wall / two.wall, separate, avx2.cpu / one.cpu))])
    head = ["Job", "Seconds on one thread", "Gain from two threads", "From two separate runs", "Time with AVX2 only"]
    table("Threads and vector width", head, rows)
    return []
