using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>
/// Many models give d, u, s and c their masses, which would take them out of the proton and the jets. Where a process has those,
/// these quarks are massless particles. The parameters stay as they are in the couplings, as in a Yukawa coupling.
/// </summary>
internal static class LightQuarks
{
    /// <summary>In GeV.</summary>
    private const double Heaviest = 2;

    /// <summary>The codes of those that have a small mass. One that the user has given a mass keeps it.</summary>
    public static int[] Of(Settings settings, Model model, HashSet<Parameter> stated) =>
    [
        .. from code in Enumerable.Range(Pdg.Down, Math.Clamp(settings.Flavours, 0, Pdg.Charm))
           where model.Has(code) && model.Mass(code) is > 0 and < Heaviest && !stated.Contains(model[code].Mass!)
           select code,
    ];

    /// <summary>Those whose masses a process neglects.</summary>
    public static int[] Neglected(Settings settings, Model model, HashSet<Parameter> stated)
    {
        int[] light = Of(settings, model, stated);
        string key = string.Join('\n', [$"{settings.Beams} {settings.Flavours}", settings.Process, .. settings.Definitions]);
        return light is [] || settings.Merging is not null ? light
            : model.Remembered($"light quarks of {key}", () => HasPartons(settings with { GivenModel = model }) ? light : []);
    }

    public static Model Massless(Model model, int[] quarks) => new Model(
        Array.ConvertAll(model.Species, kind => quarks.Contains(kind.Code) ? kind with { Mass = null, Width = null } : kind),
        model.Vertices, model.Orders, model.Inputs(1))
        .With(model.Decays, model.ComputedWidths.Where(width => !quarks.Contains(width.Key)).ToDictionary());

    /// <summary>Whether a parton comes from a hadron, or the process sums over partons.</summary>
    private static bool HasPartons(Settings settings)
    {
        static bool Sums(Chain particle) => (particle.Kind.IsColoured && !Labels.IsDefinite(particle.Code))
            || particle.Alternatives.SelectMany(one => one.Products).Any(Sums);
        try
        {
            return ProcessText.Plain(settings.Process).Contains('>')
                && ProcessSyntax.Read(settings.Process, Process.MaxExplicitOutgoing, terms => terms, settings.Vocabulary).Any(
                    term => term.Incoming.Concat(term.Particles).Any(Sums)
                        || (term.B != 0 && settings.Beams != Beams.Partons && term.Incoming.Any(beam => beam.Kind.IsColoured)));
        }
        catch (InputException)
        {
            // It has a range of jets, or is refused anyway.
            return true;
        }
    }
}
