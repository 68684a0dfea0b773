from .object_library import Parameter

ZERO = Parameter(name="ZERO", nature="internal", type="real", value="0.0", texname="0")

# The strong coupling. A run with a PDF takes it at each event's scale.
aS = Parameter(name="aS", nature="external", type="real", value=0.118, texname="a_s", lhablock="SMINPUTS", lhacode=[3])
G = Parameter(name="G", nature="internal", type="real", value="2*cmath.sqrt(cmath.pi*aS)", texname="g_s")

# The couplings of the mediator to quarks and to dark matter.
gq = Parameter(name="gq", nature="external", type="real", value=0.25, texname="g_q", lhablock="DMINPUTS", lhacode=[1])
gchi = Parameter(name="gchi", nature="external", type="real", value=1.0, texname="g_X", lhablock="DMINPUTS", lhacode=[2])

MT = Parameter(name="MT", nature="external", type="real", value=173.0, texname="m_t", lhablock="MASS", lhacode=[6])
MZp = Parameter(name="MZp", nature="external", type="real", value=1000.0, texname="m_Z", lhablock="MASS", lhacode=[5000001])
Mchi = Parameter(name="Mchi", nature="external", type="real", value=100.0, texname="m_X", lhablock="MASS", lhacode=[5000521])

# The width at these defaults. Jetwise computes it anew unless it is given.
WZp = Parameter(name="WZp", nature="external", type="real", value=56.3, texname="W_Z", lhablock="DECAY", lhacode=[5000001])
