"""Talks to the command, which runs as a child process and is kept for the next call.

So nothing in a run can crash the interpreter or hold its lock, and forking is safe. Each call has an engine to itself.
src/Jetwise.Cli/Python/Link.cs describes the messages.
"""

import atexit
import contextlib
import ctypes
import fcntl
import json
import os
import signal
import subprocess
import sys
import weakref
from collections.abc import Iterator, Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

import jetwise_engine

from ._errors import InputError
from ._progress import ProgressBar

PIPE_BYTES = 1 << 20
LEAST_LENT = 1 << 16
FAILURES = {"input": InputError, "io": OSError, "memory": MemoryError, "other": RuntimeError}

_vmsplice = getattr(ctypes.CDLL(None), "vmsplice", None)


class Engine:
    """One child process, which does one task at a time."""

    def __init__(self) -> None:
        self.surroundings = _surroundings()
        self.is_idle = True

        # In a session of its own, it does not hear a Ctrl-C that is meant for other code. Without diagnostics, the runtime makes
        # no sockets, which a killed engine would leave behind.
        self._process = subprocess.Popen(
            [jetwise_engine.program(), "--serve-python"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            env={"DOTNET_EnableDiagnostics": "0", **jetwise_engine.environment()},
            start_new_session=True,
        )
        self._requests = cast(Any, self._process.stdin)
        self._replies = cast(Any, self._process.stdout)
        _running.add(self)
        if sys.platform == "linux":
            with contextlib.suppress(OSError):
                fcntl.fcntl(self._requests, fcntl.F_SETPIPE_SZ, PIPE_BYTES)

    @property
    def is_alive(self) -> bool:
        return not self._requests.closed and self._process.poll() is None

    def ask(self, request: Mapping[str, object], numbers: NDArray[np.float64] | None = None) -> Iterator[dict[str, Any]]:
        """Yields the replies, apart from progress and notices, which it shows. The caller reads the arrays that follow one."""
        try:
            text = json.dumps(request, ensure_ascii=False).encode()
        except UnicodeEncodeError as problem:
            raise InputError("a setting holds a character that is not valid Unicode.") from problem
        self.is_idle = False
        self._write(len(text).to_bytes(4, "little") + text)
        if numbers is not None and numbers.size:
            self._write(numbers.data.cast("B")[self._lend(numbers) :])

        bar = ProgressBar()
        try:
            while (reply := self._receive())["kind"] not in ("done", "failure"):
                if reply["kind"] == "progress":
                    bar.show(reply["fraction"], reply["text"])
                    continue
                bar.erase()
                if reply["kind"] == "notice":
                    print(reply["text"], file=sys.stderr)
                else:
                    yield reply
        finally:
            bar.erase()

        # After any failure but bad input, the engine is not trusted again.
        self.is_idle = reply.get("cause", "input") == "input"
        if reply["kind"] == "failure":
            raise FAILURES[reply["cause"]](reply["text"])

    def read_array(self, count: int, kind: DTypeLike) -> NDArray[Any]:
        array = np.empty(count, kind)
        self._read_into(array.view(np.uint8).data)
        return array

    def close(self) -> None:
        """Stops the task as Ctrl-C stops the command, which saves what it has. A second Ctrl-C does not wait for that."""
        if self._requests.closed:
            return
        try:
            self._requests.close()
            if not self.is_idle:
                # Not SIGINT, which the engine ignores if this interpreter was started in a script's background.
                self._process.terminate()
                while self._replies.read(PIPE_BYTES):
                    pass
        finally:
            self._process.kill()
            self._process.wait()
            self._replies.close()

    def disown(self) -> None:
        """In a forked child, leaves the engine to the parent."""
        self._requests.close()
        self._replies.close()
        self._process.returncode = 0

    def _receive(self) -> Any:
        length = bytearray(4)
        self._read_into(memoryview(length))
        text = bytearray(int.from_bytes(length, "little"))
        self._read_into(memoryview(text))
        return json.loads(text)

    def _read_into(self, rest: memoryview) -> None:
        while rest:
            if not (count := self._replies.readinto(rest)):
                raise self._ended()
            rest = rest[count:]

    def _lend(self, numbers: NDArray[np.float64]) -> int:
        """Lets the pipe refer to a large array's own pages, which saves a copy. Returns how many bytes it has taken so.

        The engine reads them all before it answers, and the array is kept until then.
        """
        done = 0
        while _vmsplice and numbers.nbytes - done > LEAST_LENT:
            span = (ctypes.c_size_t * 2)(numbers.ctypes.data + done, numbers.nbytes - done)
            if (count := _vmsplice(self._requests.fileno(), span, ctypes.c_size_t(1), 0)) <= 0:
                break
            done += count
        return done

    def _write(self, content: bytes | memoryview) -> None:
        rest = memoryview(content)
        try:
            while rest:
                rest = rest[self._requests.write(rest) :]
        except BrokenPipeError:
            raise self._ended() from None

    def _ended(self) -> RuntimeError:
        code = self._process.wait()
        cause = "was killed, perhaps for lack of memory" if code == -signal.SIGKILL else f"ended with exit code {code}"
        return RuntimeError(f"Jetwise's engine {cause}. The next call starts a new one.")


_idle: list[Engine] = []
_running: weakref.WeakSet[Engine] = weakref.WeakSet()


@contextlib.contextmanager
def borrow(uses_files: bool) -> Iterator[Engine]:
    """An engine for one task. One that uses files needs this process's present folder and environment."""
    engine = _take(uses_files)
    try:
        yield engine
    finally:
        if engine.is_idle:
            _idle.append(engine)
        else:
            engine.close()


def _take(uses_files: bool) -> Engine:
    while True:
        try:
            engine = _idle.pop()
        except IndexError:
            return Engine()
        if engine.is_alive and (not uses_files or engine.surroundings == _surroundings()):
            return engine
        engine.close()


def _surroundings() -> object:
    folder = os.stat(os.curdir)
    return folder.st_dev, folder.st_ino, dict(os.environ)


def _disown_all() -> None:
    _idle.clear()
    for engine in list(_running):
        engine.disown()


@atexit.register
def _close_idle() -> None:
    while _idle:
        _idle.pop().close()


os.register_at_fork(after_in_child=_disown_all)
