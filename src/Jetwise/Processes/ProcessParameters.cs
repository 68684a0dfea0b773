using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>Finds whether the parameters of a model matter to a process.</summary>
internal static class ProcessParameters
{
    /// <summary>
    /// Whether a coupling, a mass or a width that occurs has another value in the same model with other parameters.
    /// </summary>
    public static bool Differ(Process process, Model moved, Model? from = null) =>
        Numbers(process, moved).Zip(Numbers(process, from ?? process.Model.Covered.FirstOrDefault(process.Model)))
            .Any(pair => (pair.First - pair.Second).Magnitude > 1e-12 * pair.Second.Magnitude);

    /// <summary>The species whose width enters, by their positive codes.</summary>
    public static int[] WithWidth(Process process) => [.. Lines(process, process.Diagrams.Values)
        .Where(line => line.Width > 0).Select(line => Math.Abs(line.Code)).Distinct()];

    /// <summary>Those of all its outgoing particles and inner lines.</summary>
    public static IEnumerable<int> Species(Process process) => Lines(process, process.Diagrams.Values).Select(line => line.Code);

    /// <summary>The inputs of the model on which its form factors and its own kinds of propagator depend.</summary>
    public static IEnumerable<Parameter> InFormFactors(Process process) =>
        process.Diagrams.All.SelectMany(some => some.Interactions.SelectMany(vertex => vertex.Terms).Select(term => term.Lorentz)
                .Concat(some.Propagators.SelectMany(code => process.Model[code].Propagator?.Pieces ?? [])))
            .SelectMany(structure => structure.FormFactors).SelectMany(formula => formula.Inputs)
            .Where(input => input is not LegSymbol).Distinct();

    /// <summary>The widths come last, since they may have to be computed.</summary>
    private static IEnumerable<Complex> Numbers(Process process, Model model)
    {
        ModelValues values = process.Diagrams.Values.At(model);
        return process.Diagrams.All.SelectMany(some => some.Interactions).SelectMany(vertex => vertex.Terms)
            .Select(term => term.Coupling.Value).Distinct().Concat(InFormFactors(process)).Select(values.Of)
            .Concat(Lines(process, values).SelectMany(line => new Complex[] { model.Mass(line.Code), line.Width }));
    }

    private static IEnumerable<(int Code, double Width)> Lines(Process process, ModelValues values) =>
        process.Finals.SelectMany(final => final.All).DistinctBy(particle => (particle.Code, particle.IsStable))
            .Select(particle => (particle.Code, particle.IsStable ? 0 : values.Model.Width(particle.Code)))
            .Concat(process.Diagrams.Hard.SelectMany(some => some.Propagators).Select(code => (code, values.Width(code))))
            .Concat(process.Diagrams.Decays.SelectMany(
                one => one.Diagrams.Propagators.Select(code => (code, one.Decay.WidthIn(values, code)))));
}
