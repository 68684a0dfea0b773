from . import couplings as C
from . import lorentz as L
from . import particles as P
from .object_library import Vertex

# A vertex is the sum of couplings[i, j] * color[i] * lorentz[j]. First come those of the mediator.
V_1 = Vertex(name="V_1", particles=[P.chi_bar, P.chi, P.zp], color=["1"], lorentz=[L.current],
             couplings={(0, 0): C.mediator_dark})
V_2 = Vertex(name="V_2", particles=[P.d_bar, P.d, P.zp], color=["Identity(1,2)"], lorentz=[L.current],
             couplings={(0, 0): C.mediator_quark})
V_3 = Vertex(name="V_3", particles=[P.u_bar, P.u, P.zp], color=["Identity(1,2)"], lorentz=[L.current],
             couplings={(0, 0): C.mediator_quark})
V_4 = Vertex(name="V_4", particles=[P.s_bar, P.s, P.zp], color=["Identity(1,2)"], lorentz=[L.current],
             couplings={(0, 0): C.mediator_quark})
V_5 = Vertex(name="V_5", particles=[P.c_bar, P.c, P.zp], color=["Identity(1,2)"], lorentz=[L.current],
             couplings={(0, 0): C.mediator_quark})
V_6 = Vertex(name="V_6", particles=[P.b_bar, P.b, P.zp], color=["Identity(1,2)"], lorentz=[L.current],
             couplings={(0, 0): C.mediator_quark})
V_7 = Vertex(name="V_7", particles=[P.t_bar, P.t, P.zp], color=["Identity(1,2)"], lorentz=[L.current],
             couplings={(0, 0): C.mediator_quark})

# QCD
V_8 = Vertex(name="V_8", particles=[P.d_bar, P.d, P.g], color=["T(3,2,1)"], lorentz=[L.current],
             couplings={(0, 0): C.gluon_quark})
V_9 = Vertex(name="V_9", particles=[P.u_bar, P.u, P.g], color=["T(3,2,1)"], lorentz=[L.current],
             couplings={(0, 0): C.gluon_quark})
V_10 = Vertex(name="V_10", particles=[P.s_bar, P.s, P.g], color=["T(3,2,1)"], lorentz=[L.current],
              couplings={(0, 0): C.gluon_quark})
V_11 = Vertex(name="V_11", particles=[P.c_bar, P.c, P.g], color=["T(3,2,1)"], lorentz=[L.current],
              couplings={(0, 0): C.gluon_quark})
V_12 = Vertex(name="V_12", particles=[P.b_bar, P.b, P.g], color=["T(3,2,1)"], lorentz=[L.current],
              couplings={(0, 0): C.gluon_quark})
V_13 = Vertex(name="V_13", particles=[P.t_bar, P.t, P.g], color=["T(3,2,1)"], lorentz=[L.current],
              couplings={(0, 0): C.gluon_quark})
V_14 = Vertex(name="V_14", particles=[P.g, P.g, P.g], color=["f(1,2,3)"], lorentz=[L.three],
              couplings={(0, 0): C.three_gluons})
V_15 = Vertex(name="V_15", particles=[P.g, P.g, P.g, P.g],
              color=["f(-1,1,2)*f(3,4,-1)", "f(-1,1,3)*f(2,4,-1)", "f(-1,1,4)*f(2,3,-1)"], lorentz=[L.four_s, L.four_t, L.four_u],
              couplings={(0, 0): C.four_gluons, (1, 1): C.four_gluons, (2, 2): C.four_gluons})
