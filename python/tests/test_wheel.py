"""The wheel's platform tag."""

import platform
import runpy
from pathlib import Path

import pytest

BUILD = runpy.run_path(str(Path(__file__).resolve().parents[1] / "build_wheel.py"))


def tag_on(monkeypatch, system, machine, libc):
    monkeypatch.setattr(platform, "system", lambda: system)
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(platform, "libc_ver", lambda: (libc, ""))
    return BUILD["PLATFORM_TAGS"][BUILD["this_runtime"]()]


@pytest.mark.parametrize(
    ("system", "machine", "libc", "tag"),
    [
        ("Linux", "x86_64", "glibc", "manylinux_2_27_x86_64"),
        ("Linux", "aarch64", "glibc", "manylinux_2_27_aarch64"),
        ("Linux", "x86_64", "", "musllinux_1_2_x86_64"),
        ("Linux", "aarch64", "musl", "musllinux_1_2_aarch64"),
        ("Darwin", "arm64", "", "macosx_14_0_arm64"),
    ],
)
def test_the_tag_follows_the_machine(monkeypatch, system, machine, libc, tag):
    assert tag_on(monkeypatch, system, machine, libc) == tag


@pytest.mark.parametrize(("system", "machine", "named"), [("Linux", "ppc64le", "ppc64le"), ("Windows", "AMD64", "WSL")])
def test_another_machine_is_refused(monkeypatch, system, machine, named):
    with pytest.raises(SystemExit, match=named):
        tag_on(monkeypatch, system, machine, "glibc")
