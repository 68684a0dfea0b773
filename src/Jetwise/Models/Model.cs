using System.Collections.Concurrent;
using System.Numerics;

namespace Jetwise.Models;

/// <summary>A theory as data: its particles, its vertices, and the values of its parameters. Immutable and shared.</summary>
internal sealed class Model
{
    /// <summary>Codes up to this size are looked up in an array, since every event asks for them.</summary>
    private const int SmallCodes = 32;

    private readonly Dictionary<int, int> indices;
    private readonly int[] smallIndices;
    private readonly double[] masses, widths;
    private readonly ConcurrentDictionary<object, Lazy<object>> derived = new();
    private readonly Dictionary<Parameter, Complex> inputs;

    /// <param name="particles">One of each particle and its antiparticle.</param>
    /// <param name="vertices">The Feynman rules in the unitary gauge.</param>
    /// <param name="orders">The orders of their couplings. <see cref="Qcd.Order"/> is the first.</param>
    /// <param name="inputs">The parameters that are not at their defaults.</param>
    public Model(ParticleKind[] particles, Vertex[] vertices, CouplingOrder[] orders, Dictionary<Parameter, Complex> inputs)
    {
        (Species, Vertices, Orders, this.inputs) = (particles, vertices, orders, inputs);
        Particles = [.. particles.SelectMany(kind => kind.AntiCode == kind.Code ? [kind] : new[] { kind, kind.Anti() })];
        Dictionary<Parameter, Complex> values = Inputs(1);
        indices = Particles.Index().ToDictionary(one => one.Item.Code, one => one.Index);
        smallIndices = [.. Enumerable.Range(-SmallCodes, 2 * SmallCodes).Select(code => indices.GetValueOrDefault(code, -1))];
        masses = Array.ConvertAll(Particles, kind => Math.Abs(kind.Mass?.At(values).Real ?? 0));
        widths = Array.ConvertAll(Particles, kind => kind.Width?.At(values).Real ?? 0);
    }

    /// <summary>One of each particle and its antiparticle.</summary>
    public ParticleKind[] Species { get; }

    /// <summary>Particles and antiparticles.</summary>
    public ParticleKind[] Particles { get; }

    public Vertex[] Vertices { get; }

    public CouplingOrder[] Orders { get; }

    public DecayRules Decays { get; init; } = new();

    /// <summary>The widths that are found only when they are first asked for, by the codes of their species.</summary>
    public Dictionary<int, Lazy<double>> ComputedWidths { get; init; } = [];

    /// <summary>Of a <see cref="CoveringModel"/>: the central point and the hypotheses that it serves. Else none.</summary>
    public Model[] Covered { get; init; } = [];

    /// <summary>Takes the place of what the parameters give for each of the <see cref="Particles"/>.</summary>
    public double[] Masses { init => masses = value; }

    /// <summary>The model with the run's own couplings, which those of a <see cref="CoveringModel"/> are not.</summary>
    public Model Central => Covered is [var central, ..] ? central : this;

    public ParticleKind this[int code] => Particles[IndexOf(code)];

    public bool Has(int code) => indices.ContainsKey(code);

    /// <summary>Its place among the <see cref="Particles"/>.</summary>
    public int IndexOf(int code) => (uint)(code + SmallCodes) < 2 * SmallCodes ? smallIndices[code + SmallCodes] : indices[code];

    public int Anti(int code) => this[code].AntiCode;

    /// <summary>The mass of its shell. The parameter may be negative for a fermion.</summary>
    public double Mass(int code) => masses[IndexOf(code)];

    public double Width(int code) =>
        ComputedWidths.TryGetValue(Math.Abs(code), out Lazy<double>? computed) ? computed.Value : widths[IndexOf(code)];

    /// <summary>Whether it is a massless quark or a gluon.</summary>
    public bool IsJet(int code) => Pdg.IsParton(code) && IndexOf(code) >= 0 && Mass(code) == 0;

    /// <summary>Its helicities. Those of a fermion are doubled.</summary>
    public int[] Helicities(int code) => (this[code].Spin, Mass(code) > 0) switch
    {
        (Spin.Scalar, _) => [0],
        (Spin.Vector, true) => [1, -1, 0],
        (Spin.RaritaSchwinger, true) => [3, -3, 1, -1],
        (Spin.RaritaSchwinger, false) => [3, -3],
        (Spin.Tensor, true) => [2, -2, 1, -1, 0],
        (Spin.Tensor, false) => [2, -2],
        _ => [1, -1],
    };

    /// <summary>The number of its states of colour and spin.</summary>
    public int States(int code) => Math.Abs(this[code].Colour) * Helicities(code).Length;

    /// <summary>The same theory with more in it.</summary>
    public Model With(ParticleKind[] particles, Vertex[] vertices, params CouplingOrder[] orders) =>
        new([.. Species, .. particles], [.. Vertices, .. vertices], [.. Orders, .. orders], inputs) { Decays = Decays };

    /// <summary>The same theory with another value of one parameter.</summary>
    public Model With(Parameter parameter, double value) =>
        new(Species, Vertices, Orders, new(inputs) { [parameter] = value }) { Decays = Decays };

    /// <summary>The same theory with other values of some parameters, and the widths of another model.</summary>
    public Model With(IEnumerable<(Parameter Input, double Value)> changes, Model widthsOf)
    {
        Dictionary<Parameter, Complex> changed = new(inputs);
        changes.ToList().ForEach(change => changed[change.Input] = change.Value);
        return new(Species, Vertices, Orders, changed)
        {
            Decays = Decays,
            ComputedWidths = Species.Where(kind => kind.Width is not null)
                .ToDictionary(kind => Math.Abs(kind.Code), kind => new Lazy<double>(() => widthsOf.Width(kind.Code))),
        };
    }

    /// <summary>The same theory with other rules for its decays, and perhaps with widths that follow from them.</summary>
    public Model With(DecayRules decays, Dictionary<int, Lazy<double>>? computedWidths = null) =>
        new(Species, Vertices, Orders, inputs) { Decays = decays, ComputedWidths = computedWidths ?? ComputedWidths };

    /// <summary>The values from which a <see cref="ModelFormula"/> is evaluated.</summary>
    public Dictionary<Parameter, Complex> Inputs(double strongCoupling) => new(inputs) { [Qcd.Coupling] = strongCoupling };

    /// <summary>Something that follows from the model. It is made once, and lives as long as the model does.</summary>
    public T Remembered<T>(object key, Func<T> make)
        where T : class => (T)derived.GetOrAdd(key, _ => new(make)).Value;
}
