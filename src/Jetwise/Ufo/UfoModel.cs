using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>A UFO model under one restriction, at some values of its parameters. Immutable.</summary>
internal sealed class UfoModel
{
    private const int MostRemembered = 8;

    /// <summary>By name and fingerprint. The shards of a run each have a copy of their model.</summary>
    private static readonly ConcurrentDictionary<string, UfoModel> Known = new();

    private readonly Theory theory;
    private readonly Dictionary<Parameter, Complex> inputs;
    private readonly ImmutableHashSet<Parameter> autoWidths;
    private readonly Lazy<Model> model;

    private UfoModel(Theory theory, Dictionary<Parameter, Complex> inputs, ImmutableHashSet<Parameter> autoWidths) =>
        (this.theory, this.inputs, this.autoWidths, model) = (theory, inputs, autoWidths, new(Evaluate));

    /// <summary>
    /// The files with the chosen restriction alone. With <see cref="RestrictionName"/> they give this model again.
    /// </summary>
    public ModelFiles Files => theory.Files;

    /// <summary><see cref="ModelFiles.Full"/> if there is none.</summary>
    public string RestrictionName => theory.RestrictionName;

    public string Title => Files.Name
        + (RestrictionName == ModelFiles.Full ? ", with no restriction" : $", with the restriction {RestrictionName}");

    /// <summary>Inputs and derived ones, in the order of the file.</summary>
    public UfoParameter[] Parameters => theory.Parameters.All;

    /// <summary>One of each particle and its antiparticle.</summary>
    public ParticleKind[] Kinds => theory.Particles.Kinds;

    /// <summary>The codes of the ghosts and Goldstone bosons.</summary>
    public int[] Unphysical => theory.Particles.Unphysical;

    public string[] Warnings => theory.Warnings;

    /// <summary>Values are checked only here, so that several can be changed one after the other.</summary>
    /// <exception cref="InputException">
    /// A parameter has no value, as after a division by zero, or a width is negative.
    /// </exception>
    public Model Model => model.Value;

    /// <summary>α_s(m_Z) as the card has it; null if the model has no such input.</summary>
    public double? AlphaS => theory.Parameters.CardAlphaS?.At(new(inputs)).Real;

    /// <summary>The particles whose widths a card or the restriction gave as Auto, and that have not been set since.</summary>
    public int[] AutoWidths =>
        [.. Kinds.Where(kind => kind.Width is { } width && autoWidths.Contains(width)).Select(kind => kind.Code)];

    /// <param name="path">PATH or PATH-RESTRICTION, where a bare name is also looked for in JETWISE_MODEL_PATH.</param>
    /// <param name="restriction">Its name, the path of its card, "full", or null for the model's default.</param>
    public static UfoModel Load(string path, string? restriction = null)
    {
        (string found, string? suffix) = ModelSearch.Find(path, Environment.GetEnvironmentVariable(ModelSearch.Variable));
        if (suffix is not null && restriction is not null && suffix != restriction)
        {
            throw new InputException(
                $"\"{path}\" names the restriction \"{suffix}\", but \"{restriction}\" is given too. Keep one.");
        }

        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        (ModelFiles files, string name) = ModelFiles.Read(found).Choose(restriction ?? suffix);
        return Known.GetOrAdd($"{files.Name} {files.Fingerprint}", _ => Load(files, name));
    }

    public static UfoModel Load(ModelFiles files, string? restriction = null)
    {
        (files, string name) = files.Choose(restriction);
        SlhaCard? Card(string file) => files[file] is { } text ? SlhaCard.Parse(text, files.PathOf(file)) : null;
        var modules = new PythonModules(files);
        var functions = new FormulaFunctions(modules.All("Function", "function_library"));
        Declaration[] declared = modules.All("Particle", "particles", ModelLimits.Particles);
        if (declared is [])
        {
            throw new InputException($"{files.PathOf("particles.py")} declares no particle.");
        }

        Restriction? limits = Card($"restrict_{name}.dat") is { } card
            ? new(name, card, UfoParticles.MassesAndWidths(declared)) : null;
        var parameters = new UfoParameters(modules.All("Parameter", "parameters", ModelLimits.Parameters), functions, limits);
        var structures = new UfoStructures(functions, parameters.Named);
        var particles = new UfoParticles(declared, parameters, structures);
        var vertices = new UfoVertices(modules, particles, structures, node => functions.Read(node, parameters.Named), limits);
        string[] warnings = [.. limits?.Warnings ?? [], .. particles.Warnings, .. vertices.Warnings];
        var model = new UfoModel(new(files, name, parameters, particles, vertices, warnings), [], [.. limits?.AutoWidths ?? []]);
        return Card($"param_{name}.dat") is { } defaults ? AppliedCard.Of(model, defaults).Result : model;
    }

    /// <summary>The values from which any formula of the model is evaluated, at the card's α_s.</summary>
    public Dictionary<Parameter, Complex> Values() => new(inputs) { [Qcd.Coupling] = Math.Sqrt(4 * Math.PI * (AlphaS ?? 0.118)) };

    /// <summary>A parameter by its name, in any case, or as "BLOCK INDEX".</summary>
    public UfoParameter Find(string name)
    {
        string typed = name.Trim(), bare = typed.StartsWith("mdl_", StringComparison.OrdinalIgnoreCase) ? typed[4..] : typed;
        string address = string.Join(' ', typed.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToUpperInvariant();
        UfoParameter[] found = Array.Find(Parameters, one => one.Name == typed) is { } exact ? [exact]
            : Array.FindAll(Parameters, one => one.Name.Equals(bare, StringComparison.OrdinalIgnoreCase)
                || (one.Block is not null && one.Address == address));
        if (found is [] && address.Split(' ') is [(SlhaCard.Masses or SlhaCard.Widths) and var block, var number]
            && SlhaCard.IndexOf(number) is { } code && ParameterOf(code, block) is { } ofParticle)
        {
            return ofParticle;
        }

        IEnumerable<string> known = Parameters.OrderBy(one => one.Input is null)
            .Select(one => address.Contains(' ') ? one.Address : one.Name).Where(word => word != "");
        return found switch
        {
            [var one] => one,
            [] => throw new InputException(
                $"{Files.Name} has no parameter {SourcePlace.Quote(typed)}.{Spelling.Suggest(typed, known)}"),
            _ => throw new InputException(
                $"{SourcePlace.Quote(typed)} may be {string.Join(" or ", found.Select(one => one.Name))}. "
                + "Write the name exactly."),
        };
    }

    /// <summary>The parameter that is a particle's mass or width, for the block MASS or DECAY; null if there is none.</summary>
    public UfoParameter? ParameterOf(int code, string block) =>
        theory.Particles.ParameterNames.GetValueOrDefault((Math.Abs(code), block)) is { } name
            ? Array.Find(Parameters, one => one.Name == name) : null;

    /// <summary>The species that a name of a particle or its antiparticle stands for, or its PDG code.</summary>
    public ParticleKind Species(string name)
    {
        string typed = name.Trim(), word = typed.ToLowerInvariant();
        IEnumerable<string?> Names(ParticleKind kind) =>
            [kind.Name, kind.AntiName, kind.OwnName, kind.OwnAntiName,
                .. kind.Words, Quantity.Text(kind.Code), Quantity.Text(-kind.Code)];
        return ((string[])[typed, word, word + "+", word == "tau" ? "ta-" : word + "-"])
            .Select(spelling => Array.Find(Kinds, kind => Names(kind).Contains(spelling))).OfType<ParticleKind>().FirstOrDefault()
            ?? throw new InputException($"{Files.Name} has no particle {SourcePlace.Quote(typed)}."
                + (Array.Find(Parameters, one => one.Name.Equals(typed, StringComparison.OrdinalIgnoreCase)) is { } parameter
                    ? $" Its parameter {parameter.Name} is given with --set."
                    : Spelling.Suggest(typed, Kinds.Select(kind => kind.Name)) + " \"jetwise model\" lists its particles."));
    }

    /// <summary>The input that is named as for <see cref="Find"/>.</summary>
    /// <exception cref="InputException">There is no such parameter, or it is derived, fixed or tied to another.</exception>
    public Parameter InputOf(string name) => Find(name) switch
    {
        { Input: { } input } => input,
        { Name: "ZERO" } => throw new InputException($"{name} cannot be set. It is zero by the model's definition."),
        var parameter => throw new InputException($"{parameter.Name} cannot be set. {parameter.WhyFixed}"),
    };

    /// <summary>The input that is the mass of a particle, which is named as for <see cref="Species"/>.</summary>
    public Parameter MassOf(string particle) =>
        ParameterOf(Species(particle).Code, SlhaCard.Masses)?.Input ?? throw Fixed(Species(particle), "mass", SlhaCard.Masses);

    /// <summary>The same for its width. A number may also take the place of the model's formula for that.</summary>
    public Parameter WidthOf(string particle) =>
        Species(particle).Width ?? throw Fixed(Species(particle), "width", SlhaCard.Widths);

    /// <summary>The same model with another value of one of its inputs.</summary>
    public UfoModel With(string name, double value) => double.IsFinite(value)
        ? With([(InputOf(name), value)]) : throw new InputException($"{Find(name).Name} needs a finite value.");

    /// <summary>The same for several inputs, where null marks a width as Auto and keeps its value until it is computed.</summary>
    public UfoModel With(IEnumerable<(Parameter Input, double? Value)> changes)
    {
        (Dictionary<Parameter, Complex> changed, ImmutableHashSet<Parameter> auto) = (new(inputs), autoWidths);
        foreach ((Parameter input, double? value) in changes)
        {
            auto = value is null ? auto.Add(input) : auto.Remove(input);
            changed[input] = value ?? input.At(new(changed));
        }

        return new(theory, changed, auto);
    }

    private InputException Fixed(ParticleKind kind, string what, string block) => new(
        ParameterOf(kind.Code, block) is { Name: not "ZERO" } parameter
        ? $"The {what} of {kind.Name} is {parameter.Name}, which cannot be set. {parameter.WhyFixed}"
        : $"The {what} of {kind.Name} is zero by the definition of {Files.Name}, and cannot be set.");

    private Model Evaluate()
    {
        if (AlphaS is <= 0)
        {
            throw InputException.Of($"The strong coupling aS is {AlphaS}, and must be positive.");
        }

        Dictionary<Parameter, Complex> values = Values();
        foreach (UfoParameter parameter in Parameters.Where(one => one.Fault is null).OrderBy(one => one.Value.Depth))
        {
            if (UfoParameter.WhyNoValue(parameter.Value, values) is { } why)
            {
                throw parameter.Place.Error($"the parameter \"{parameter.Name}\" {why}");
            }
        }

        if (Array.Find(Kinds, kind => kind.Width?.At(values).Real < 0) is { Width: { } width } unstable)
        {
            throw InputException.Of(
                $"The width {width} of {unstable.Name} is {width.At(values).Real:G6} GeV, and cannot be negative.");
        }

        Dictionary<Coupling, string> faults = [];
        foreach ((Coupling coupling, Declaration source) in theory.Vertices.Sources)
        {
            if (UfoParameter.WhyNoValue(coupling.Value, values) is { } why)
            {
                faults[coupling] = source.Error("value", why).Message;
            }
        }

        Vertex[] vertices = faults.Count == 0 ? theory.Vertices.All : Array.ConvertAll(theory.Vertices.All, vertex => vertex with
        {
            Terms = Array.ConvertAll(vertex.Terms, term => faults.GetValueOrDefault(term.Coupling) is { } fault
                ? term with { Coupling = UfoVertices.StandIn(term.Coupling.Orders), Fault = fault } : term),
        });
        return new(Kinds, vertices, theory.Vertices.Orders, inputs);
    }

    private sealed record Theory(
        ModelFiles Files, string RestrictionName, UfoParameters Parameters, UfoParticles Particles, UfoVertices Vertices,
        string[] Warnings);
}
