"""The classes of the UFO format (arXiv:1108.2040). Each object enters the list of its kind when it is made."""

from typing import Any, ClassVar

all_particles: list[Any] = []
all_parameters: list[Any] = []
all_orders: list[Any] = []
all_couplings: list[Any] = []
all_lorentz: list[Any] = []
all_vertices: list[Any] = []
all_functions: list[Any] = []


class UFOError(Exception):
    pass


class UFOBaseClass:
    listed_in: ClassVar[list[Any]]
    name: str

    def __init__(self, **fields: Any) -> None:
        vars(self).update(fields)
        self.listed_in.append(self)

    def get(self, key: str) -> Any:
        return getattr(self, key)

    def set(self, key: str, value: Any) -> None:
        setattr(self, key, value)

    def __repr__(self) -> str:
        return self.name


class Particle(UFOBaseClass):
    listed_in = all_particles
    antiname: str
    texname: str
    antitexname: str
    pdg_code: int
    color: int
    charge: float

    def __init__(self, **fields: Any) -> None:
        line = {1: "dashed", 2: "straight", 3: "curly" if fields["color"] == 8 else "wavy"}[fields["spin"]]
        super().__init__(**{"line": line, "propagating": True, **fields})
        self.selfconjugate = self.name == self.antiname

    def anti(self) -> "Particle":
        fields = {key: value for key, value in vars(self).items() if key != "selfconjugate"}
        fields.update(name=self.antiname, antiname=self.name, texname=self.antitexname, antitexname=self.texname)
        fields.update(pdg_code=-self.pdg_code, charge=-self.charge, color=self.color if self.color in (1, 8) else -self.color)
        return Particle(**fields)


class Parameter(UFOBaseClass):
    listed_in = all_parameters
    lhablock = lhacode = None


class CouplingOrder(UFOBaseClass):
    listed_in = all_orders
    perturbative_expansion = 0


class Coupling(UFOBaseClass):
    listed_in = all_couplings


class Lorentz(UFOBaseClass):
    listed_in = all_lorentz


class Vertex(UFOBaseClass):
    listed_in = all_vertices


class Function(UFOBaseClass):
    listed_in = all_functions
