using Jetwise.Model;
using static Jetwise.Model.ParticleTable;

namespace Jetwise.Processes;

/// <summary>
/// Finds where fixed widths break a Ward identity. They put m² − i m Γ in a propagator's denominator and leave m real in its
/// numerator. That matters for a top quark that radiates, and for a W or Z neither end of which is a line of massless fermions;
/// against such a line, its term in p p/m² drops out.
/// </summary>
internal static class GaugeInvariance
{
    public static string[] Warnings(Process process) => Warnings(process.Text, process.FaultOfFixedWidths, process.Model);

    /// <summary>For one process of named particles.</summary>
    public static string[] Warnings(string process, QuarkMasses masses, Electroweak electroweak)
    {
        (ProcessPattern term, CouplingOrders orders) = Process.ParseExplicit(process, StandardModel.Of(masses, electroweak, []));
        var model = StandardModel.Of(masses, electroweak, new NonJets(term.Particles).OnShell());
        return Warnings(term.ToString(), Fault(term, orders, model), model);
    }

    /// <summary>For one process of named particles.</summary>
    public static string? Fault(ProcessPattern term, CouplingOrders orders, StandardModel model)
    {
        var final = new NonJets([
            .. term.Particles.Where(particle => model.Quarks.Of(particle.Code) > 0),
            .. term.Particles.Where(particle => !IsColoured(particle.Code))]);
        return Fault([[term.A, term.B, .. term.Outgoing]], [final], orders, model);
    }

    /// <summary>Why fixed widths are not gauge invariant, or null if they are.</summary>
    /// <param name="partons">The incoming and the outgoing partons of each subprocess.</param>
    /// <param name="finals">Its other particles.</param>
    /// <param name="orders">Its couplings.</param>
    /// <param name="model">Its widths, of which those of the species on their shells are zero.</param>
    public static string? Fault(IEnumerable<int[]> partons, NonJets[] finals, CouplingOrders orders, StandardModel model)
    {
        finals = [.. finals.DistinctBy(final => string.Join(' ', final.Codes))];
        bool hasPhoton = finals.Any(final => final.Colourless.Contains(Photon));
        return model.Width(Top) > 0 && finals.Any(final => LineCanMeetTwoW([.. final.Colourless], orders.Exchanges))
            && partons.Any(codes => codes.Any(code => Math.Abs(code) == Bottom) && (hasPhoton || codes.Contains(Gluon)))
            ? "a top quark off its shell can radiate"
            : model.Width(W) > 0 && finals.Any(TopDecayRadiates) ? "a W that ends on a massive quark can radiate a photon"
            : finals.DistinctBy(final => string.Join(' ', final.Codes.Take(final.Hard.Length)))
                .Any(final => HasLongitudinalBoson(final, orders.Exchanges, model))
                ? "a W or Z can run between bosons or massive quarks"
            : null;
    }

    private static string[] Warnings(string process, string? fault, StandardModel model) =>
        fault is null || model.Parameters.WidthScheme != WidthScheme.Fixed ? []
        : [$"\"{process}\" is not gauge invariant with fixed widths, since {fault}. Leave out --width-scheme."];

    /// <summary>A b line turns into a top and back by two W bosons of opposite sign.</summary>
    private static bool LineCanMeetTwoW(int[] colourless, int exchanges)
    {
        (int plus, int minus) = (FlavourChange.Sources(colourless, 1), FlavourChange.Sources(colourless, -1));
        return plus * minus > 0 || (exchanges > 0 && plus + minus + exchanges > 1);
    }

    private static bool TopDecayRadiates(NonJets final) => final.Codes
        .Where((code, i) => code == Photon && final.Parents[i] >= 0 && Math.Abs(final.Codes[final.Parents[i]]) == Top).Any();

    /// <summary>Whether a W or Z with a width can have, at each of its ends, a vertex of bosons or a massive quark.</summary>
    private static bool HasLongitudinalBoson(NonJets final, int exchanges, StandardModel model)
    {
        int[] codes = [.. final.Colourless], quarks = final.MassiveQuarks;
        if (codes.Length + exchanges < 2)
        {
            return false;
        }

        // A boson is external, or comes from two leptons or from a quark line. Each of those has a bit in Legs.
        var currents = new Currents(model, 0);
        int line = 1 << codes.Length;
        (int Legs, int Code)[] bosons =
        [
            .. from i in Enumerable.Range(0, codes.Length) where !IsLepton(codes[i]) select (1 << i, codes[i]),
            .. from i in Enumerable.Range(0, codes.Length)
               from j in Enumerable.Range(0, i)
               where IsLepton(codes[i]) && IsLepton(codes[j])
               from current in currents.Of([codes[i], codes[j]])
               select ((1 << i) | (1 << j), current.Code),
            .. from i in Enumerable.Range(0, exchanges + 1) from code in (int[])[Photon, Z, W, -W] select (line << i, code),
        ];
        bool changesFlavour = exchanges > 0 || quarks.Any(code => quarks.AsSpan().Count(code) != quarks.AsSpan().Count(-code));
        (int Legs, int Code)[] ends =
        [
            .. from a in bosons
               from b in bosons
               where (a.Legs & b.Legs) == 0
               from rule in model.Vertices.Joining(a.Code, b.Code)
               select (a.Legs | b.Legs, rule.Result),
            .. from code in quarks is [] ? [] : changesFlavour ? [Z, W, -W] : (int[])[Z] select (line, code),
        ];
        return ends.Any(one => Math.Abs(one.Code) is W or Z && model.Width(one.Code) > 0
            && ends.Any(other => (one.Legs & other.Legs) == 0 && other.Code == Anti(one.Code)));
    }
}
