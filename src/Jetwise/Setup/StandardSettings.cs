using Jetwise.Models;

namespace Jetwise.Setup;

/// <summary>Turns settings into the inputs of the built-in model.</summary>
internal static class StandardSettings
{
    /// <summary>The species that a word such as "t", "w+", "tau" or "23" names; null if there is none.</summary>
    public static ParticleKind? Species(string name)
    {
        string word = name.Trim().ToLowerInvariant().TrimEnd('+', '-', '~');
        return Array.Find(
            StandardModel.Default.Species, known =>
                word == known.Species || known.Words.Contains(word) || word == Quantity.Text(known.Code));
    }

    /// <summary>The standard spelling of a name that <c>--set</c> takes.</summary>
    /// <exception cref="InputException">The model has no such parameter.</exception>
    public static string Parameter(string name) =>
        Array.Find(StandardInputs.Names, known => known.Equals(name.Trim().Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            "the built-in model has no parameter "
                + $"{Quantity.Quote(name.Trim())}.{Spelling.Suggest(name.Trim(), StandardInputs.Names)} "
            + $"It has {Spelling.List(StandardInputs.Names)}. For the others use --mass, --width, --ckm and --fermi-constant.");

    public static StandardInputs InputsOf(Settings settings) => new(settings.Masses, settings.Electroweak)
    {
        Given = settings.Parameters.GroupBy(given => Parameter(given.Key)).ToDictionary(same => same.Key, same =>
            same.Last().Value is var value && Math.Abs(value) <= 1e6 ? value
            : throw InputException.Of($"--set {same.Key}={value} is out of range. Give a number of a size up to 1e6.")),
        Leptons = settings.ParticleMasses.GroupBy(given => Lepton(given.Key)).ToDictionary(same => same.Key, same =>
            same.Last().Value is var mass && mass is 0 or (>= 1e-6 and <= 1e6) ? mass
            : throw InputException.Of($"--mass {same.Last().Key}={mass} is not a lepton mass. Give 0, or from 1e-6 to 1e6 GeV.")),
        ComputedWidths = [.. settings.ParticleWidths.Select(Computed).Order()],
        WidthsFollow = settings.WidthsFollow,
        RunningYukawas = settings.RunningYukawas,
        Decays = settings.Restriction is null ? new(settings.BuiltInCard?.AlphaS ?? 0.118) { FixedAlphaS = settings.DecayAlphaS }
            : throw new InputException("--restriction belongs to a UFO model. Name that with --model."),
    };

    private static int Lepton(string name) => Species(name) is { Code: var code } && Pdg.IsChargedLepton(code) ? code
        : throw new InputException($"In the built-in model, ParticleMasses takes e, mu and ta, and not {Quantity.Quote(name)}. "
            + "Masses and Electroweak have the others.");

    private static int Computed(KeyValuePair<string, double?> width) =>
        width.Value is null && Species(width.Key) is { Width: not null } kind
        ? kind.Code
        : throw new InputException("In the built-in model, ParticleWidths takes only null for t, z, w or h, which computes that "
            + "width. Give a number in Electroweak.");
}
