using Jetwise.Model;
using static Jetwise.Model.ParticleTable;

namespace Jetwise.Processes;

/// <summary>
/// Finds where fixed widths break a Ward identity. They put m² − i m Γ in a propagator's denominator and leave m real in its
/// numerator. That matters for a top quark that radiates, and for a W that radiates and ends on a massive quark; against
/// massless fermions, the W's term in p p/m² drops out.
/// </summary>
internal static class GaugeInvariance
{
    public static string[] Warnings(Process process) => Warnings(
        process.Text, process.Subprocesses.Select(s => (int[])[s.A, s.B, .. s.Outgoing]), process.Finals, process.Orders,
        process.Model);

    /// <summary>For one process of named particles.</summary>
    public static string[] Warnings(string process, QuarkMasses masses, Electroweak electroweak)
    {
        (ProcessPattern term, CouplingOrders orders) = Process.ParseExplicit(process, StandardModel.Of(masses, electroweak, []));
        var final = new NonJets([
            .. term.Particles.Where(particle => masses.Of(particle.Code) > 0),
            .. term.Particles.Where(particle => !IsColoured(particle.Code))]);
        return Warnings(
            term.ToString(), [[term.A, term.B, .. term.Outgoing]], [final], orders,
            StandardModel.Of(masses, electroweak, final.OnShell));
    }

    /// <param name="process">What to call the process.</param>
    /// <param name="partons">The incoming and the outgoing partons of each subprocess.</param>
    /// <param name="finals">Its other particles.</param>
    /// <param name="orders">Its couplings.</param>
    /// <param name="model">Its widths, of which those of the species on their shells are zero.</param>
    private static string[] Warnings(
        string process, IEnumerable<int[]> partons, NonJets[] finals, CouplingOrders orders, StandardModel model)
    {
        if (model.Parameters.WidthScheme == WidthScheme.ComplexMass)
        {
            return [];
        }

        bool hasPhoton = finals.Any(final => final.Colourless.Contains(Photon));
        string? cause =
            model.Width(Top) > 0 && finals.Any(final => LineCanMeetTwoW([.. final.Colourless], orders.Exchanges))
                && partons.Any(codes => codes.Any(code => Math.Abs(code) == Bottom) && (hasPhoton || codes.Contains(Gluon)))
                ? "a top quark off its shell can radiate"
                : model.Width(W) > 0 && finals.Any(RadiatesBesideMassiveQuark)
                    ? "a W that ends on a massive quark can radiate a photon"
                    : null;
        return cause is null ? [] :
        [
            $"\"{process}\" is not gauge invariant with fixed widths, since {cause}. Use --width-scheme complex-mass.",
        ];
    }

    /// <summary>A b line turns into a top and back by two W bosons of opposite sign.</summary>
    private static bool LineCanMeetTwoW(int[] colourless, int exchanges)
    {
        (int plus, int minus) = (FlavourChange.Sources(colourless, 1), FlavourChange.Sources(colourless, -1));
        return plus * minus > 0 || (exchanges > 0 && plus + minus + exchanges > 1);
    }

    private static bool RadiatesBesideMassiveQuark(NonJets final) =>
        (final.Colourless.Contains(Photon) && final.MassiveQuarks.Any(code =>
            final.MassiveQuarks.AsSpan().Count(code) != final.MassiveQuarks.AsSpan().Count(-code)))
        || final.Codes.Where((code, i) => code == Photon && final.Parents[i] >= 0
            && Math.Abs(final.Codes[final.Parents[i]]) == Top).Any();
}
