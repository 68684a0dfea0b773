"""Jetwise against itself: many jets, threads, memory, vector width, methods and start-up."""

from collections.abc import Callable
from dataclasses import replace

from harness import Jetwise, Run, table, with_error

# .NET then uses neither the instructions nor the extra registers of AVX-512.
AVX2 = {"DOTNET_EnableAVX512": "0"}


def measure(jetwise: Jetwise) -> list[str]:
    many_jets(jetwise)
    threads_and_vectors(jetwise)
    methods(jetwise)
    waits = sorted(jetwise("xsec", "p p > 4j", threads=2).wall for _ in range(5))
    print(f'`jetwise xsec "p p > 4j"` answers in {waits[2]:.2f} s on two threads.\n')
    return []


def many_jets(jetwise: Jetwise) -> None:
    rows: list[list[str | float]] = []
    for process, precision in [
        ("p p > 6j", "1%"),
        ("p p > 7j", "1%"),
        ("p p > 8j", "1%"),
        ("p p > 8j", "0.5%"),
        ("p p > 9j", "5%"),
        ("p p > 10j", "5%"),
        ("p p > t t~ 6j", "5%"),
    ]:
        done = jetwise("xsec", process, "--precision", precision, threads=2)
        result = with_error(done.json["sigma_pb"], done.json["error_pb"])
        rows.append([f"`{process}`", precision, result, done.cpu, f"{done.megabytes:.0f}"])
    table("Cross sections of many jets, on two threads", ["Process", "To", "pb", "CPU seconds", "MB"], rows)

    rows = []
    for process, count in [("p p > 6j", 30_000), ("p p > 7j", 5000), ("p p > 8j", 1000), ("p p > t t~ 4j", 10_000)]:
        done = jetwise.events(process, count, threads=2)
        share = f"{done.json['overweight_share']:.3%}"
        rows.append([f"`{process}`", count, count / done.cpu, share, f"{done.megabytes:.0f}"])
    table("Events of many jets, on two threads", ["Process", "Events", "A CPU second", "Overweight", "MB"], rows)


def threads_and_vectors(jetwise: Jetwise) -> None:
    paper = ["--method", "paper"]
    jobs: dict[str, Callable[[Jetwise, int], Run]] = {
        "`p p > 4j` to 0.025%": lambda j, n: j("xsec", "p p > 4j", "--precision", "0.025%", threads=n),
        "`p p > 7j` to 0.12%": lambda j, n: j("xsec", "p p > 7j", "--precision", "0.12%", threads=n),
        "250,000 events of `p p > 5j`": lambda j, n: j.events("p p > 5j", 250_000, threads=n),
        "`g g > 6g --method paper`, 200,000 points": lambda j, n: j("xsec", "g g > 6g", *paper, "--points", "2e5", threads=n),
    }
    rows: list[list[str | float]] = []
    for name, job in jobs.items():
        one, two, narrow = job(jetwise, 1), job(jetwise, 2), job(replace(jetwise, env=AVX2), 1)
        rows.append([name, one.wall, f"{one.wall / two.wall:.2f}", f"{narrow.cpu / one.cpu:.2f}"])
    table("Threads and vector width", ["Job", "Seconds on one thread", "Gain from two", "Time with AVX2 only"], rows)


def methods(jetwise: Jetwise) -> None:
    names = ["exact-colour", "sampled-colour", "paper"]
    rows: list[list[str | float]] = []
    for jets in (3, 5, 7):
        runs = [jetwise("xsec", f"p p > {jets}j", "--method", name, "--time", "6") for name in names]
        costs = [done.cpu * (100 * done.json["error_pb"] / done.json["sigma_pb"]) ** 2 for done in runs]
        rows.append([f"`p p > {jets}j`", *costs])
    table("CPU seconds × (error ÷ 1%)², by method", ["Process", *(f"`{name}`" for name in names)], rows)
