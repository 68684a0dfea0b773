from . import parameters as Param
from .object_library import Particle

# The spin is given as 2S + 1.
zp = Particle(pdg_code=5000001, name="zp", antiname="zp", spin=3, color=1, charge=0,
              mass=Param.MZp, width=Param.WZp, texname="zp", antitexname="zp")
chi = Particle(pdg_code=5000521, name="chi", antiname="chi~", spin=2, color=1, charge=0,
               mass=Param.Mchi, width=Param.ZERO, texname="chi", antitexname="chi~")
chi_bar = chi.anti()

g = Particle(pdg_code=21, name="g", antiname="g", spin=3, color=8, charge=0,
             mass=Param.ZERO, width=Param.ZERO, texname="g", antitexname="g")
d = Particle(pdg_code=1, name="d", antiname="d~", spin=2, color=3, charge=-1 / 3,
             mass=Param.ZERO, width=Param.ZERO, texname="d", antitexname="d~")
d_bar = d.anti()
u = Particle(pdg_code=2, name="u", antiname="u~", spin=2, color=3, charge=2 / 3,
             mass=Param.ZERO, width=Param.ZERO, texname="u", antitexname="u~")
u_bar = u.anti()
s = Particle(pdg_code=3, name="s", antiname="s~", spin=2, color=3, charge=-1 / 3,
             mass=Param.ZERO, width=Param.ZERO, texname="s", antitexname="s~")
s_bar = s.anti()
c = Particle(pdg_code=4, name="c", antiname="c~", spin=2, color=3, charge=2 / 3,
             mass=Param.ZERO, width=Param.ZERO, texname="c", antitexname="c~")
c_bar = c.anti()
b = Particle(pdg_code=5, name="b", antiname="b~", spin=2, color=3, charge=-1 / 3,
             mass=Param.ZERO, width=Param.ZERO, texname="b", antitexname="b~")
b_bar = b.anti()
t = Particle(pdg_code=6, name="t", antiname="t~", spin=2, color=3, charge=2 / 3,
             mass=Param.MT, width=Param.ZERO, texname="t", antitexname="t~")
t_bar = t.anti()
