using Jetwise.Model;
using Jetwise.Processes;
using static Jetwise.Model.ParticleTable;

namespace Jetwise.Integrand;

/// <summary>The decay chains that release 1.1 computed wrongly, so that a run which it stored cannot go on.</summary>
internal static class DecayFaults
{
    public static string? InRelease11(Process process, Settings settings) =>
        process.HasPermutedDecays ? "it counted some channels of this decay chain twice"
        : settings.Cuts.CutDecays && MixedJetsWithLeptons(process) ? "its cuts missed the jets of this decay chain"
        : process.Finals.Any(final => final.Hard.Any(particle => LackedAWidth(particle, process.Model)))
            ? "it left out the width of a resonance inside this decay chain"
        : null;

    /// <summary>It sorted equal bosons by the names of their products, which puts e+ between d and u.</summary>
    private static bool MixedJetsWithLeptons(Process process) => process.Finals
        .Select(final => final.Hard.Where(particle => !IsQuark(particle.Code)).OrderBy(particle => Parton.Rank(particle.Code))
            .ThenBy(particle => particle.ToString(), StringComparer.Ordinal).SelectMany(particle => particle.Ends))
        .DistinctBy(ends => string.Concat(ends.Select(IsColoured))).Count() > 1;

    /// <summary>It gave a species no width in any decay if it was on its shell anywhere in the process.</summary>
    private static bool LackedAWidth(Chain particle, StandardModel model)
    {
        int[] products = Array.ConvertAll(particle.Products, product => product.Code);
        var currents = new Currents(model, int.MaxValue);
        IEnumerable<Current> Inside(int[] codes, int whole) =>
            from part in Enumerable.Range(1, (1 << codes.Length) - 2)
            let one = codes.Where((_, i) => (part >> i & 1) != 0).ToArray()
            where one.Length > 1
            from vertex in currents.Joins(one, codes.Where((_, i) => (part >> i & 1) == 0))
            where vertex.Whole.Code == whole
            from current in Inside(one, vertex.First.Code).Append(vertex.First)
            select current;
        return particle.Products.Any(product => LackedAWidth(product, model)) || (products.Length > 2
            && Inside(products, particle.Code).Any(inner =>
                model.WidthInDecay(inner.Code, [particle.Code, .. products]) != model.Width(inner.Code)));
    }
}
