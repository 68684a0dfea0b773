"""Cross sections and events."""

import numbers
from collections.abc import Generator, Mapping, Sequence
from typing import Any, overload

import numpy as np

from ._engine import PIPE_BYTES, Engine, borrow
from ._errors import InputError, warn
from ._keywords import Keywords, Value, spell
from ._result import Part, Result
from ._sample import Sample
from ._selection import Selection


def xsec(process: str, **settings: Value) -> Result:
    """Computes a cross section, with its subprocesses and histograms.

    Args:
        process: Such as "p p > 4j" or "p p > e+ e- 2j".
        settings: The flags of `jetwise xsec`, with _ for -, such as energy="13.6TeV", pt_min=50, cut=["pt(l) > 20"],
            histogram=["pt(j1):20:30:500"], mass={"b": 4.75}, scale_variations=True, precision=0.005 or seed=3.

    Raises:
        InputError: The process or a setting is not valid.
    """
    (result,) = _results("xsec", spell(process, settings))
    return result


def scan(process: str | Sequence[str], **settings: Value) -> list[Result]:
    """Does xsec for each of several processes, such as ["p p > 2j", "p p > 3j"], energies, masses, widths or parameters.

    Several lists, such as energy=[7000, 13000] and mass={"t": [170, 175]}, make a grid. In it the model's values change most
    slowly, and the energy fastest.
    """
    return _results("scan", spell(process, settings))


@overload
def events(process: str, n: float | str | None = None, *, batch_size: None = None, **settings: Value) -> Sample: ...


@overload
def events(
    process: str, n: float | str | None = None, *, batch_size: int, **settings: Value
) -> Generator[Sample, None, None]: ...


def events(
    process: str, n: float | str | None = None, *, batch_size: int | None = None, **settings: Value
) -> Sample | Generator[Sample, None, None]:
    """Makes unweighted events, and returns them as arrays.

    Args:
        process: Such as "p p > 4j" or "p p > e+ e- 2j".
        n: The number of events.
        batch_size: If given, the result is an iterator over samples of this many events, and memory holds one at a time. Every
            weight depends on the final cross section, so the first batch comes when all events are made; they wait on disk.
        settings: The flags of `jetwise events`, with _ for -: those of xsec, and such as me2=True, weighted=True, or
            output="jets.lhe.gz" to write a file as well.

    Raises:
        InputError: The process or a setting is not valid.
    """
    keywords = spell(process, settings if n is None else {"n": n, **settings})
    if batch_size is None:
        return _whole(keywords)
    if not (isinstance(batch_size, numbers.Real) and batch_size >= 1 and batch_size % 1 == 0):
        raise InputError(f"batch_size is {batch_size!r}. It must be a whole number of events, at least 1.")
    return _batches(keywords, int(batch_size))


def _results(task: str, keywords: Keywords) -> list[Result]:
    with borrow(uses_files=True) as engine:
        results = [_result(reply) for reply in engine.ask({"task": task, "keywords": keywords})]
    warn(dict.fromkeys(warning for result in results for warning in result.warnings))
    return results


def _whole(keywords: Keywords) -> Sample:
    with borrow(uses_files=True) as engine:
        replies = engine.ask({"task": "events", "keywords": keywords})
        opening = next(replies)
        arrays = _read_events(engine, opening, opening["count"])
        (closing,) = replies
    result = _result(closing)
    warn(result.warnings)
    return _sample(result, opening, arrays)


def _batches(keywords: Keywords, size: int) -> Generator[Sample, None, None]:
    with borrow(uses_files=True) as engine:
        replies = engine.ask({"task": "events", "keywords": keywords})
        opening = next(replies)
        result = _result(opening)
        warn(result.warnings)
        for first in range(0, opening["count"], size):
            yield _sample(result, opening, _read_events(engine, opening, min(size, opening["count"] - first)))
        (closing,) = replies

    # Some warnings, such as that the time ran out, arise only after the events are handed over.
    late = [warning for warning in closing["json"]["warnings"] if warning not in result.warnings]
    result.warnings += late
    warn(late)


def _result(reply: Mapping[str, Any]) -> Result:
    return Result(reply["json"], reply["text"])


def _sample(result: Result, opening: Mapping[str, Any], arrays: Mapping[str, Any]) -> Sample:
    whole, biased = Part(result.sigma_pb, result.error_pb), Part(opening["biased_sigma_pb"], opening["biased_error_pb"])
    selection = Selection(whole, biased, result.absolute_sigma_pb is not None, arrays["weight"], arrays.get("bias"))
    return Sample(result, **arrays, _selection=selection, _origin=opening["origin"])


def _read_events(engine: Engine, opening: Mapping[str, Any], count: int) -> dict[str, Any]:
    """Reads records, a few at a time, into one contiguous array for each of their fields."""
    record = np.dtype([(array["name"], array["type"], tuple(array["shape"])) for array in opening["arrays"]])
    arrays = {array["name"]: np.empty((count, *array["shape"]), array["type"]) for array in opening["arrays"]}
    step = max(1, PIPE_BYTES // record.itemsize)
    for first in range(0, count, step):
        records = engine.read_array(min(step, count - first), record)
        for name, array in arrays.items():
            array[first : first + step] = records[name]
    return arrays
