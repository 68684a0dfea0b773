from .object_library import Lorentz

# The numbers are the legs of a vertex. P(i,n) is the momentum of leg n, with the index of leg i.
current = Lorentz(name="FFV1", spins=[2, 2, 3], structure="Gamma(3,2,1)")
three = Lorentz(name="VVV1", spins=[3, 3, 3],
                structure="Metric(1,2)*(P(3,1)-P(3,2)) + Metric(2,3)*(P(1,2)-P(1,3)) + Metric(1,3)*(P(2,3)-P(2,1))")
four_s = Lorentz(name="VVVV1", spins=[3, 3, 3, 3], structure="Metric(1,4)*Metric(2,3) - Metric(1,3)*Metric(2,4)")
four_t = Lorentz(name="VVVV2", spins=[3, 3, 3, 3], structure="Metric(1,4)*Metric(2,3) - Metric(1,2)*Metric(3,4)")
four_u = Lorentz(name="VVVV3", spins=[3, 3, 3, 3], structure="Metric(1,3)*Metric(2,4) - Metric(1,2)*Metric(3,4)")
