"""Builds the wheel: the Python sources, and the command with a .NET runtime of its own.

pip calls this module (PEP 517). It needs only the standard library, so that a machine which cannot reach a package index can
install from a clone too. tools/package runs it as: build_wheel.py FOLDER COMMAND_FOLDER RUNTIME
With no arguments, it prints the RUNTIME of this machine.
"""

import base64
import hashlib
import platform
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
VERSION = ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version")

# .NET's name for each system, and the oldest release of it that .NET 10 runs on.
PLATFORM_TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "linux-musl-x64": "musllinux_1_2_x86_64",
    "linux-musl-arm64": "musllinux_1_2_aarch64",
    "osx-x64": "macosx_14_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
}
PROCESSORS = {"x86_64": "x64", "aarch64": "arm64", "arm64": "arm64"}

METADATA = f"""\
Metadata-Version: 2.1
Name: jetwise
Version: {VERSION}
Summary: Leading-order cross sections, matrix elements and events with many jets, as NumPy arrays
Author: The Jetwise developers
License: MIT
Classifier: Topic :: Scientific/Engineering :: Physics
Classifier: Typing :: Typed
Requires-Python: >=3.10
Requires-Dist: numpy>=1.22
Provides-Extra: plot
Requires-Dist: matplotlib>=3.6; extra == "plot"
Provides-Extra: awkward
Requires-Dist: awkward>=2; extra == "awkward"
Requires-Dist: vector>=1; extra == "awkward"
Description-Content-Type: text/markdown

"""


class UnsupportedOperation(Exception):
    """PEP 517's name for a package that this module does not build."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("Jetwise has no source package. Build the wheel, or install from the git repository.")


def this_runtime() -> str:
    """.NET's name for the system, the C library and the processor that this Python runs on."""
    system, machine = platform.system(), platform.machine()
    if system not in ("Linux", "Darwin"):
        sys.exit(f"error: the Python package needs Linux or macOS, and this is {system}. On Windows, use WSL.")
    if machine not in PROCESSORS or sys.maxsize < 2**32:
        sys.exit(f"error: Jetwise needs x86-64 or ARM64, and this is a {sys.maxsize.bit_length() + 1}-bit Python on {machine}.")
    family = "osx" if system == "Darwin" else "linux" if platform.libc_ver()[0] == "glibc" else "linux-musl"
    return f"{family}-{PROCESSORS[machine]}"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    runtime = this_runtime()
    if shutil.which("dotnet") is None:
        sys.exit("error: building Jetwise needs the .NET 10 SDK, and dotnet is not on the PATH. The wheel installs without it.")
    with tempfile.TemporaryDirectory() as work:
        command = Path(work, "command")
        if subprocess.run([ROOT / "tools" / "publish", command, runtime, Path(work, "build")], check=False).returncode:
            sys.exit("error: the .NET SDK could not build Jetwise. Its messages are above.")
        return pack(Path(wheel_directory), command, runtime)


def pack(folder: Path, command: Path, runtime: str) -> str:
    """Writes the wheel around a published command, and returns its name."""
    tag = f"py3-none-{PLATFORM_TAGS[runtime]}"
    name, info = f"jetwise-{VERSION}-{tag}.whl", f"jetwise-{VERSION}.dist-info"
    sources = [path for path in (ROOT / "python").glob("jetwise*/*") if path.suffix in (".py", ".typed")]
    files = {f"{path.parent.name}/{path.name}": path for path in sources}
    files |= {f"jetwise_engine/bin/{path.relative_to(command)}": path for path in command.rglob("*") if path.is_file()}
    files[f"{info}/LICENSE"] = ROOT / "LICENSE"
    record = []

    with zipfile.ZipFile(folder / name, "w") as wheel:

        def add(place: str, content: bytes, mode: int = 0o100644) -> None:
            entry = zipfile.ZipInfo(place)
            entry.external_attr = mode << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
            record.append(f"{place},sha256={digest},{len(content)}\n")

        for place, path in sorted(files.items()):
            add(place, path.read_bytes(), path.stat().st_mode)
        add(f"{info}/METADATA", METADATA.encode() + (ROOT / "README.md").read_bytes())
        add(f"{info}/WHEEL", f"Wheel-Version: 1.0\nGenerator: jetwise\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
        add(f"{info}/entry_points.txt", b"[console_scripts]\njetwise = jetwise_engine:main\n")
        add(f"{info}/RECORD", "".join([*record, f"{info}/RECORD,,\n"]).encode())
    return name


if __name__ == "__main__":
    print(Path(sys.argv[1], pack(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])) if sys.argv[1:] else this_runtime())
