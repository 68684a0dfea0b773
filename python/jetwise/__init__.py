"""Leading-order cross sections, matrix elements and events with many jets.

    result = jetwise.xsec("p p > 4j", pt_min=50, histogram="pt1:20:50:500")
    sample = jetwise.events("p p > 4j", n=10_000)
    me2 = jetwise.MatrixElement("g g > 3g", alpha_s=0.118)(momenta)
    higgs = jetwise.width("h", mass={"h": 300})

Every flag of the jetwise command is a keyword, with _ for -; `jetwise events --help` lists them. Energies are in GeV and cross
sections in pb. The same settings and seed give the same digits as the command.
"""

from importlib import metadata

from ._diagrams import Diagrams, diagrams
from ._errors import InputError, JetwiseWarning
from ._histogram import Axis, Histogram
from ._matrix_element import MatrixElement
from ._models import Channel, Model, Particle, Width, model, width, widths
from ._pdf import Pdf
from ._result import Part, Result
from ._reweighting import Polynomial
from ._runs import events, scan, xsec
from ._sample import Sample

__all__ = [
    "Axis",
    "Channel",
    "Diagrams",
    "Histogram",
    "InputError",
    "JetwiseWarning",
    "MatrixElement",
    "Model",
    "Part",
    "Particle",
    "Pdf",
    "Polynomial",
    "Result",
    "Sample",
    "Width",
    "diagrams",
    "events",
    "model",
    "scan",
    "width",
    "widths",
    "xsec",
]

try:
    __version__ = metadata.version("jetwise")
except metadata.PackageNotFoundError:
    __version__ = "0+source"
