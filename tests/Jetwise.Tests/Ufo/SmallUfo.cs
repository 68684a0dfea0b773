using Jetwise.Ufo;

namespace Jetwise.Tests;

/// <summary>Writes the files of a small UFO model, which has QCD with u, d and s quarks, and whatever a test adds.</summary>
internal sealed class SmallUfo
{
    private readonly List<string> parameters = [], particles = [], lorentz = [], couplings = [], vertices = [], propagators = [];
    private readonly List<string> formFactors = [];
    private readonly Dictionary<string, int> spins = [];

    public SmallUfo()
    {
        parameters.AddRange(
            "ZERO = Parameter('ZERO', 'internal', 'real', '0.0', '0')",
            "aS = Parameter('aS', 'external', 'real', 0.118, 'a', 'SMINPUTS', [3])",
            "G = Parameter('G', 'internal', 'real', '2*cmath.sqrt(aS*cmath.pi)', 'G')");
        Particle("g", 3, 8, isReal: true, code: 21).Particle("d", 2, 3, code: 1)
            .Particle("u", 2, 3, code: 2).Particle("s", 2, 3, code: 3);
        Vertex("g g g", "f(1,2,3)",
            "(P(3,1)-P(3,2))*Metric(1,2) + (P(1,2)-P(1,3))*Metric(2,3) + (P(2,3)-P(2,1))*Metric(1,3)", "-G", "'QCD':1");
        foreach ((int b, int c, int d) in new[] { (2, 3, 4), (3, 2, 4), (4, 2, 3) })
        {
            Vertex("g g g g", $"f(-1,1,{b})*f({c},{d},-1)",
                $"Metric(1,{d})*Metric({b},{c}) - Metric(1,{c})*Metric({b},{d})", "1j*G**2", "'QCD':2");
        }
    }

    public Model Model => UfoModel.Load(new ModelFiles("small", new Dictionary<string, string>
    {
        ["parameters.py"] = string.Join('\n', parameters),
        ["particles.py"] = string.Join('\n', ["import parameters as Param", "import propagators as Prop", .. particles]),
        ["propagators.py"] = string.Join('\n', propagators),
        ["form_factors.py"] = string.Join('\n', formFactors),
        ["lorentz.py"] = string.Join('\n', ["import form_factors as ForFac", .. lorentz]),
        ["couplings.py"] = string.Join('\n', couplings),
        ["vertices.py"] = string.Join('\n', ["import particles as P, couplings as C, lorentz as L", .. vertices]),
    })).Model;

    /// <summary>
    /// Its mass and width are the parameters M and W with its name. A coloured one gets its vertices with gluons.
    /// </summary>
    public SmallUfo Particle(
        string name, int spin, int colour = 1, int mass = 0, int width = 0, bool isReal = false, int code = 0,
        (string Numerator, string Denominator)? propagator = null)
    {
        (code, spins[name]) = (code != 0 ? code : 9000001 + particles.Count, spin);
        string Input(string letter, string block, int value)
        {
            parameters.AddRange(value == 0
                ? [] : [$"{letter}{name} = Parameter('{letter}{name}', 'external', 'real', {value}, 'x', '{block}', [{code}])"]);
            return value == 0 ? "Param.ZERO" : $"Param.{letter}{name}";
        }

        propagators.AddRange(propagator is var (above, below) ? [$"{name} = Propagator('{name}', '{above}', '{below}')"] : []);
        particles.Add(
            $"{name} = Particle({code}, '{name}', '{name}{(isReal ? "" : "~")}', {spin}, {colour}, {Input("M", "MASS", mass)}, "
            + $"{Input("W", "DECAY", width)}, 'x', 'x', 0{(propagator is null ? "" : $", propagator = Prop.{name}")})\n{name}_ "
            + $"= {name}.anti()");
        string Generator(int gluon, int row, int column) =>
            $"{colour switch { 3 => "T", 6 => "T6", _ => "-1j*f" }}({gluon},{row},{column})";
        string pair = $"{name}{(isReal ? "" : "~")} {name}";
        if (colour != 1 && spin <= 2)
        {
            Vertex($"{pair} g", Generator(3, 2, 1), spin == 2 ? "Gamma(3,2,1)" : "P(3,2) - P(3,1)", "1j*G", "'QCD':1");
        }

        return colour == 1 || spin != 1 ? this : Vertex(
            $"{pair} g g", $"({Generator(3, 2, -1)})*({Generator(4, -1, 1)}) + ({Generator(4, 2, -1)})*({Generator(3, -1, 1)})",
            "Metric(3,4)", "1j*G**2", "'QCD':2");
    }

    /// <summary>Every structure that follows may use it.</summary>
    public SmallUfo FormFactor(string name, string value)
    {
        formFactors.Add($"F{formFactors.Count} = FormFactor('{name}', 'complex', '{value}')");
        return this;
    }

    public SmallUfo Vertex(string legs, string colour, string structure, string coupling = "1j", string orders = "'NP':1")
    {
        (int n, string[] names) = (vertices.Count, legs.Split(' '));
        lorentz.Add($"L{n} = Lorentz('L{n}', [{string.Join(',', names.Select(leg => spins[leg.TrimEnd('~')]))}], '{structure}', "
            + $"formfactors = [{string.Join(',', formFactors.Select((_, i) => $"ForFac.F{i}"))}])");
        couplings.Add($"C{n} = Coupling('C{n}', '{coupling}', {{{orders}}})");
        vertices.Add(
            $"V{n} = Vertex('V{n}', [{string.Join(',', names.Select(leg => "P." + leg.Replace('~', '_')))}], ['{colour}'], "
            + $"[L.L{n}], {{(0,0):C.C{n}}})");
        return this;
    }
}
