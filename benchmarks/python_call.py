#!/usr/bin/env python3
"""Times MatrixElement from Python and from C#, on the same points and in turns. It needs NumPy."""

import argparse
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from harness import CACHE, ROOT, Jetwise, need, processor, run, table

POINTS, REPEATS = 100_000, 21
TIMER = """
using System.Diagnostics;
using System.Runtime.InteropServices;
using Jetwise;

FourMomentum[] momenta = MemoryMarshal.Cast<byte, FourMomentum>(File.ReadAllBytes(args[1])).ToArray();
var element = new MatrixElement(args[0]) { Threads = int.Parse(args[2]) };
double[] me2 = new double[momenta.Length / element.Legs];
while (Console.ReadLine() is not null)
{
    long start = Stopwatch.GetTimestamp();
    element.Evaluate(momenta, me2);
    Console.WriteLine(Stopwatch.GetElapsedTime(start).Ticks);
}
"""


def build_timer(library: Path) -> Path:
    """A program that uses the very library of the command, and evaluates all points once for each line that it reads."""
    folder = CACHE / "element-timer"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "Program.cs").write_text(TIMER)
    (folder / "Directory.Build.props").write_text("<Project />")
    (folder / "timer.csproj").write_text(
        '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>'
        f'<ImplicitUsings>true</ImplicitUsings></PropertyGroup><ItemGroup><Reference Include="{library}" /></ItemGroup></Project>'
    )
    run([need("dotnet"), "build", "-c", "Release", "--output", "bin"], folder)
    return folder / "bin/timer"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--process", action="append", help="one of definite flavours; repeatable")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--jetwise", type=Path, help="a build of the command, in place of publishing one")
    arguments = parser.parse_args()
    command = arguments.jetwise.resolve() if arguments.jetwise else Jetwise.publish().path
    timer = build_timer(command.with_name("Jetwise.Core.dll"))
    os.environ |= {"JETWISE_ENGINE": str(command), "DOTNET_MaxVectorTBitWidth": "512"}
    sys.path.insert(0, str(ROOT / "python"))
    import jetwise

    print(processor() + "\n")
    rows: list[list[str | float]] = []
    for process in arguments.process or ["g g > 2g", "g g > 3g"]:
        momenta = jetwise.events(process, POINTS // 100, seed=1, weighted=True, quiet=True).momenta.repeat(100, axis=0)
        momenta.tofile(CACHE / "momenta.bin")
        element, here, there = jetwise.MatrixElement(process, threads=arguments.threads, quiet=True), [], []
        words = [str(timer), process, str(CACHE / "momenta.bin"), str(arguments.threads)]
        with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1) as child:
            assert child.stdin and child.stdout
            for _ in range(REPEATS):
                child.stdin.write("\n")
                there.append(int(child.stdout.readline()) / 1e7)
                start = time.perf_counter()
                element(momenta)
                here.append(time.perf_counter() - start)
        python, csharp = statistics.median(here), statistics.median(there)
        rows.append([f"`{process}`", csharp, python, f"{python / csharp - 1:.1%}"])
    table(f"Median seconds for {POINTS:,} points", ["Process", "C#", "Python", "More"], rows)


if __name__ == "__main__":
    main()
