"""QCD with a Dirac fermion chi as dark matter, and a vector mediator zp that couples to it and to all quarks alike.

    L = L_QCD + zp_mu (gq qbar gamma^mu q + gchi chibar gamma^mu chi) + the kinetic and mass terms of zp and chi

Jetwise reads particles.py, parameters.py, coupling_orders.py, couplings.py, lorentz.py and vertices.py. This file,
object_library.py and function_library.py are there for programs that run a model as Python, as MadGraph does.
"""

from . import coupling_orders, couplings, function_library, lorentz, parameters, particles, vertices
from .object_library import all_couplings, all_functions, all_lorentz, all_orders, all_parameters, all_particles, all_vertices

gauge = [0]  # the unitary gauge only

__author__ = "Jetwise"
__version__ = "1.0"
