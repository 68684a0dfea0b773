"""Runs and times programs, installs peers, and prints tables."""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / "artifacts" / "benchmarks"
CONDA_FORGE = ["--override-channels", "--channel", "conda-forge"]
DECAYS = ", t > b e+ ve, t~ > b~ mu- vm~"


@dataclass(frozen=True)
class Run:
    """What a whole process printed and cost, start-up included."""

    output: str
    cpu: float
    wall: float
    megabytes: float
    outside_kernel: float

    @property
    def json(self) -> Any:
        return json.loads(self.output)

    @property
    def overweight_and_memory(self) -> list[str]:
        return [f"{self.json['overweight_share']:.3%}", f"{self.megabytes:.0f}"]


def run(
    command: Sequence[str | Path], folder: Path | None = None, env: Mapping[str, str] | None = None, check: bool = True
) -> Run:
    print("  " + " ".join([Path(command[0]).name, *map(str, command[1:])])[:120], file=sys.stderr)
    with tempfile.TemporaryFile("w+", errors="replace") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, cwd=folder, env={**os.environ, **(env or {})}, stdout=output, stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        text = output.read()
        if check and child.returncode != 0:
            sys.exit(f"{command[0]} failed:\n{text[-2000:]}{errors.read()[-2000:]}")
    return Run(text, usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, usage.ru_utime)


def need(program: str) -> str:
    return shutil.which(program) or sys.exit(f"The benchmark needs {program} on the PATH.")


def install(name: str, *packages: str) -> Path:
    """A conda-forge environment in the cache, made on first use."""
    prefix = CACHE / name
    if not (prefix / ".complete").exists():
        shutil.rmtree(prefix, ignore_errors=True)
        run([need("micromamba"), "create", "--yes", "--prefix", prefix, *CONDA_FORGE, *packages])
        (prefix / ".complete").touch()
    return prefix


@dataclass(frozen=True)
class Jetwise:
    path: Path
    env: Mapping[str, str] = field(default_factory=dict)
    seed: int = 1

    @staticmethod
    def publish() -> "Jetwise":
        folder = CACHE / "jetwise"
        run([need("dotnet"), "publish", ROOT / "src/Jetwise.Cli", "--disable-build-servers", "--output", folder])
        return Jetwise(folder / "jetwise")

    @staticmethod
    def publish_commit(commit: str) -> "Jetwise":
        source, folder = CACHE / f"source-{commit}", CACHE / f"jetwise-{commit}"
        if not (folder / "jetwise").exists():
            source.mkdir(parents=True, exist_ok=True)
            run([need("git"), "archive", "--output", source / "all.tar", commit], ROOT)
            run([need("tar"), "-xf", "all.tar"], source)
            run([need("dotnet"), "publish", "src/Jetwise.Cli", "--disable-build-servers", "--output", folder], source)
        return Jetwise(folder / "jetwise")

    def version(self) -> str:
        return run([self.path, "--version"], env=self.env).output.strip()

    def __call__(self, *arguments: str, threads: int = 1) -> Run:
        return run([self.path, *arguments, "--json", "--threads", str(threads)], env=self.env)

    def events(self, process: str, count: int, *flags: str, threads: int = 1) -> Run:
        """Unweighted events, written as a Les Houches file."""
        with tempfile.TemporaryDirectory(dir=CACHE) as folder:
            flags = ("--seed", str(self.seed), "-o", f"{folder}/a.lhe", *flags)
            return self("events", process, "-n", str(count), *flags, threads=threads)


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    name = next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), "an unknown processor")
    return f"{name}, {os.cpu_count()} cores"


def rounded(value: float) -> str:
    """Two significant digits, which is as well as a time repeats."""
    return f"{float(f'{value:.2g}'):,.10g}"


def with_error(value: float, error: float) -> str:
    decimals = 1 - math.floor(math.log10(error))
    return " ± ".join(f"{round(number, decimals):,.{max(0, decimals)}f}" for number in (value, error))


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[str | float]]) -> None:
    lines = [head, ["---"] + ["--:"] * (len(head) - 1)]
    lines += [[cell if isinstance(cell, str) else rounded(cell) for cell in row] for row in rows]
    print("\n".join([f"{title}\n", *("| " + " | ".join(line) + " |" for line in lines), "\n"]), end="", flush=True)
