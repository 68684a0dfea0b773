from .object_library import Coupling

# A coupling holds the i of its Feynman rule.
mediator_quark = Coupling(name="GC_1", value="complex(0,1)*gq", order={"DM": 1})
mediator_dark = Coupling(name="GC_2", value="complex(0,1)*gchi", order={"DM": 1})

gluon_quark = Coupling(name="GC_3", value="complex(0,1)*G", order={"QCD": 1})
three_gluons = Coupling(name="GC_4", value="-G", order={"QCD": 1})
four_gluons = Coupling(name="GC_5", value="complex(0,1)*G**2", order={"QCD": 2})
