using System.Numerics;
using Jetwise.Ufo;

namespace Jetwise.Tests;

/// <summary>A small UFO model of u quarks, gluons and a scalar, in the styles that real ones are written in.</summary>
internal static class ToyUfo
{
    public const int Scalar = 9000001;

    public const string Card = """
        # A card
        Block SMINPUTS
            3 1.30000e-01 # aS
        Block mass
            9000001 2.5e2 # MS
            9000002 300
        Block TOY Q= 1.0e3
            1 0.25
            2 0.5
            1 2 -0.125
        DECAY 9000001 2.0
            0.75 2 2 -2 # u u~
            0.25 2 21 21

        """;

    public static Dictionary<string, string> Texts => new()
    {
        ["parameters.py"] = """
            from object_library import all_parameters, Parameter
            ZERO = Parameter(name = 'ZERO', nature = 'internal', type = 'real', value = '0.0', texname = '0')
            aS = Parameter(name = 'aS', nature = 'external', type = 'real', value = 0.118,
                           texname = '\\alpha_s', lhablock = 'SMINPUTS', lhacode = [ 3 ])
            n = 1; block = 'To' + "y"
            y = Parameter('y', 'external', 'real', 2/5, r'y\'', block, [n])
            n += 1
            k = Parameter('k', 'external', 'complex', .3, 'k', block, [n])  # a comment (
            c = Parameter('c', 'external', 'real', 7e-1, 'c', block, [1, 2])
            MS = Parameter('MS', 'external', 'real', 200, 'M', 'MASS', [9000001L])
            MX = Parameter('MX', 'external', 'real', 400, 'M', 'MASS', [9000002])
            WS = Parameter('WS', 'external', 'real', 1., 'W', 'DECAY', [9000001])
            G = Parameter('G', 'internal', 'real', '2*cmath.sqrt(aS)*cmath.sqrt(cmath.pi)', 'G')
            A = Parameter('A', 'internal', 'real', 'k*aS/MS', 'A')
            WX = Parameter('WX', 'internal', 'real', 'aS*MX/10', 'W')
            """,
        ["particles.py"] = """"
            """The particles."""
            from __future__ import division
            from . import parameters as Param
            import propagators as Prop
            U = Particle(pdg_code = 2, name = 'U', antiname = 'Ubar', spin = 2, color = 3,
                         mass = 'ZERO', width = 'ZERO', charge = 2/3)
            Ubar = U.anti()
            G = Particle(21, 'G', 'G', 3, 8, Param.ZERO, Param.ZERO, 'g', 'g', 0)
            G.counterterm = {(1, 0, 0): CT.wave.value}
            S = Particle(9000001, 'S', 'S', 1, 1, Param.MS, Param.WS, 'S', 'S', 0)
            X = Particle(-9000002, 'X-', 'X+', 3, 1, Param.MX, Param.WX, 'X', 'X', -1, propagator = Prop.Wide)
            G0 = Particle(250, 'G0', 'G0', 1, 1, Param.MS, Param.ZERO, 'G', 'G', 0, goldstone = True)
            gh = Particle(82, 'gh', 'gh~', -1, 8, Param.Undefined, Param.ZERO, 'g', 'g', 0)
            """",
        ["propagators.py"] = """
            pole = "(P('mu', id)*P('mu', id) - Mass(id)**2)"
            Wide = Propagator(name = 'Wide', numerator = '-Metric(1, 2) + c*P(1, id)*P(2, id)/Mass(id)**2',
                              denominator = pole + '**2')
            """,
        ["form_factors.py"] = "F = FormFactor(name = 'F', type = 'real', value = '1/(1 + P(-1,1)*P(-1,2)/MS**2)')",
        ["function_library.py"] = """
            def helper(z):
                for i in z: print i
            twice = Function(name = 'twice', arguments = ('z'), expression = '2*z.real')
            """,
        ["coupling_orders.py"] = """
            NP = CouplingOrder(name = 'NP', expansion_order = 2, hierarchy = 3)
            QCD = CouplingOrder(name = 'QCD', expansion_order = 99, hierarchy = 1)
            """,
        ["couplings.py"] = """
            GC_1 = Coupling(name = 'GC_1', value = 'complex(0,1)*G', order = {'QCD':1})
            GC_2 = Coupling(name = 'GC_2', value = '-G', order = {'QCD':1})
            GC_3 = Coupling(name = 'GC_3', value = 'complex(0,1)*y', order = {'NP':1})
            GC_4 = Coupling(name = 'GC_4', value = '1j*twice(A)', order = {'NP':2})
            """,
        ["lorentz.py"] = """
            try:
               import form_factors as ForFac
            except ImportError, error:
               raise error
            FFV = Lorentz(name = 'FFV', spins = [ 2, 2, 3 ], structure = 'Gamma(3,2,1)')
            FFS = Lorentz(name = 'FFS', spins = [ 2, 2, 1 ], structure = 'ProjM(2,1) + ProjP(2,1)')
            VVS = Lorentz(name = 'VVS', spins = [ 3, 3, 1 ], structure = 'P(1,2)*P(2,1) - P(-1,1)*P(-1,2)*Metric(1,2)')
            VVV = Lorentz('VVV', [3, 3, 3], '(P(3,1) - P(3,2))*Metric(1,2) + (P(1,2) - P(1,3))*Metric(2,3) ' \
                '+ (P(2,3) - P(2,1))*Metric(1,3)')
            Soft = Lorentz(name = 'Soft', spins = [ 1, 1, 1 ], structure = '3*F', formfactors = [ForFac.F])
            """,
        ["vertices.py"] = """
            import particles as P, couplings as C
            import lorentz as L
            V_1 = Vertex(name = 'V_1', particles = [ P.Ubar, P.U, P.G ], color = [ 'T(3,2,1)' ], lorentz = [ L.FFV ],
                         couplings = {(0,0):C.GC_1})
            V_2 = Vertex('V_2', [P.G, P.G, P.G], ['f(1,2,3)'], [L.VVV], {(0,0):C.GC_2})
            V_3 = Vertex('V_3', [P.Ubar, P.U, P.S], ['Identity(1,2)'], [L.FFS], {(0,0):C.GC_3})
            V_4 = Vertex('V_4', [P.G, P.G, P.S], ['Identity(1, 2)'], [L.VVS], {(0,0):[C.GC_4]})
            V_5 = Vertex('V_5', [P.Ubar, P.U, P.G0], ['Identity(1,2)'], [L.FFS], {(0,0):C.GC_3})
            V_6 = Vertex('V_6', [P.S, P.S, P.S], ['1'], [L.Soft], {(0,0):C.GC_3})
            """,
    };

    /// <summary>With some text replaced in whichever file has it.</summary>
    public static Dictionary<string, string> Edited(string old, string replacement)
    {
        Assert.Contains(Texts.Values, text => text.Contains(old));
        return Texts.ToDictionary(file => file.Key, file => file.Value.Replace(old, replacement));
    }

    public static UfoModel Load(Dictionary<string, string>? texts = null) => UfoModel.Load(new ModelFiles("toy", texts ?? Texts));

    public static UfoModel Restricted(string card, Dictionary<string, string>? texts = null) =>
        Load(new(texts ?? Texts) { ["restrict_default.dat"] = card });

    public static AppliedCard Apply(string card, UfoModel? model = null) =>
        AppliedCard.Of(model ?? Load(), SlhaCard.Parse(card, "card.dat"));

    public static Complex ValueOf(this UfoModel model, string name) => model.Find(name).Value.At(model.Values());

    public static VertexTerm[] TermsOf(this UfoModel model, params int[] legs) =>
        [.. model.Model.Vertices.Where(vertex => vertex.Particles.SequenceEqual(legs)).SelectMany(vertex => vertex.Terms)];
}
