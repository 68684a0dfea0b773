"""Squared matrix elements at given momenta."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import of_events, real
from ._engine import borrow
from ._errors import InputError, warn
from ._keywords import Keywords, Value, spell
from ._sample import Sample

# What a run's subprocesses and amplitudes depend on, beside the process and the model.
OF_A_RUN = ("beams", "flavours", "leptons", "resonance_window", "decay_scheme")


class MatrixElement:
    """The tree-level |M|² of a process, as `jetwise me` computes it.

    It is averaged over the incoming colours and helicities, summed over the outgoing ones, and divided by the symmetry factor of
    identical outgoing particles, as in MadGraph. The process is set up once. Threads may share the object, and it can be pickled.

    Args:
        process: Such as "g g > 3g" or "u u~ > e+ e- g". PDG codes work too. A sum such as "p p > h j j" takes only samples.
        alpha_s: The strong coupling. By default it is each event's own in a sample. For momenta it is that of the UFO model or
            the parameter card, or else 0.118.
        settings: The flags of `jetwise me`, with _ for -, such as mass={"b": 4.75}, model="MSSM_SLHA2" or threads=1.

    Attributes:
        pdg: The PDG code of each momentum of a point; empty for a sum.

    Raises:
        InputError: The process or a setting is not valid.
    """

    def __init__(self, process: str, alpha_s: float | None = None, **settings: Value) -> None:
        self.process = process
        self._keywords = spell(process, {"alpha_s": alpha_s, **settings})
        with borrow(uses_files=True) as engine:
            (reply,) = engine.ask({"task": "prepare", "keywords": self._keywords})
        if reply["files"]:
            self._keywords["files read"] = [reply["files"]]
        self.pdg: tuple[int, ...] = tuple(reply["pdg"])
        self._alpha_s: float = reply["alpha_s"]
        self._has_alpha_s = alpha_s is not None
        self._strong_powers: list[int] = reply["strong_powers"]
        warn(reply["warnings"])

    def __call__(self, momenta: ArrayLike | Sample, alpha_s: ArrayLike | None = None) -> NDArray[np.float64]:
        """The exact sum over colours and helicities.

        Args:
            momenta: (points, particles, 4): E, px, py and pz in GeV, in the order of the process, with every E positive. Six
                digits are enough. Any axes may stand in place of the first; one point of shape (particles, 4) gives one number.
                Or a sample, in which each event is taken by its own flavours, in whatever order they stand.
            alpha_s: A coupling for each point, such as a sample's alpha_s, in place of the one that the object was made with.

        Raises:
            InputError: The shape is wrong, or a point is not finite, is off shell, or does not conserve momentum, or an
                event is of another process.
        """
        if isinstance(momenta, Sample):
            return self._of_sample(momenta, alpha_s)
        points = self._points(momenta)
        ratio = None if alpha_s is None else _couplings(alpha_s, points.shape[:-2]) / self._alpha_s
        me2: NDArray[np.float64]
        if ratio is None or len(self._strong_powers) == 1:
            (values,) = self._evaluate(self._keywords, points, 1)
            me2 = values if ratio is None else values * ratio ** (self._strong_powers[0] / 2)
        else:
            terms = [
                self._evaluate(self._keywords | {"power of g": [str(power)]}, points, 1)[0] * ratio ** (power / 2)
                for power in self._strong_powers
            ]
            me2 = np.sum(terms, axis=0)
        return me2

    def estimate(self, momenta: ArrayLike, samples: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """A Monte Carlo sum over so many colours and helicities a point, and its error. It reaches 12 outgoing partons in QCD."""
        if samples is None:
            raise InputError("samples is missing. Say how many to take at each point, as in samples=1000.")
        values, errors = self._evaluate(self._keywords | spell(self.process, {"samples": samples}), self._points(momenta), 2)
        return values, errors

    def __repr__(self) -> str:
        return f"<MatrixElement of {self.process} at alpha_s = {self._alpha_s}>"

    def _of_sample(self, sample: Sample, alpha_s: ArrayLike | None) -> NDArray[np.float64]:
        given = alpha_s if alpha_s is not None else self._alpha_s if self._has_alpha_s else sample.alpha_s
        of_run = {name: sample.result.settings[name] for name in OF_A_RUN if name in sample.result.settings}
        keywords = spell(self.process, of_run) | self._keywords

        # A run of the built-in model gives a lepton its mass where the cuts let that matter.
        masses = keywords.get("mass") or []
        named = {mass.partition("=")[0].strip(" +-") for mass in masses}
        leptons = [mass for mass in sample.result.settings["mass"] or [] if mass.partition("=")[0] in {"e", "mu", "ta"} - named]
        if leptons and "model" not in keywords and "model" not in sample.result.json:
            keywords["mass"] = leptons + masses
        request = {"task": "squares", "keywords": keywords}
        return of_events(request, sample.arrays(), np.broadcast_to(_couplings(given, (len(sample),)), len(sample)))

    def _points(self, momenta: ArrayLike) -> NDArray[np.float64]:
        if not self.pdg:
            raise InputError(
                f'"{self.process}" is a sum of processes, and momenta alone do not tell their flavours. '
                'Give a sample, or name every particle, as in "u g > u 2g".'
            )
        points, particles = real("momenta", momenta), len(self.pdg)
        if points.shape == (0,):
            return points.reshape(0, particles, 4)
        if points.shape[-2:] != (particles, 4):
            raise InputError(
                f'momenta have the shape {points.shape}, and "{self.process}" needs (points, {particles}, 4): '
                "E, px, py and pz of each particle, the incoming ones first."
            )
        return points

    def _evaluate(self, keywords: Keywords, points: NDArray[np.float64], arrays: int) -> Any:
        count = points.size // (4 * len(self.pdg))
        with borrow(uses_files=False) as engine:
            for reply in engine.ask({"task": "me", "keywords": keywords, "momenta": points.size // 4}, points):
                values, warnings = engine.read_array(arrays * count, np.float64), reply["warnings"]
        warn(warnings)
        return values.reshape(arrays, *points.shape[:-2])


def _couplings(alpha_s: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.float64]:
    couplings = real("alpha_s", alpha_s)
    if couplings.shape not in ((), shape):
        raise InputError(f"alpha_s has the shape {couplings.shape}. It must be one number, or one for each point: {shape}.")
    if (bad := np.flatnonzero(~(np.isfinite(couplings) & (couplings > 0)))).size:
        raise InputError(f"alpha_s, row {bad[0]}: the coupling is {couplings.flat[bad[0]]}, and it must be positive.")
    return couplings
