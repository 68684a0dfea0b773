using System.Numerics;
using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>Finds the parameters of the model on which a process depends.</summary>
internal static class ProcessParameters
{
    /// <summary>Their names. A parameter counts if moving it moves a coupling, a mass or a width that occurs.</summary>
    public static HashSet<string> Of(Process process)
    {
        (Model model, ProcessDiagrams diagrams) = (process.Model, process.Diagrams);
        Diagrams[] all = [.. diagrams.Hard, .. diagrams.Decays.Select(one => one.Diagrams)];
        ModelFormula[] couplings = [.. all.SelectMany(some => some.Interactions)
            .SelectMany(vertex => vertex.Terms).Select(term => term.Coupling.Value).Distinct()];
        Chain[] named =
            [.. process.Finals.SelectMany(final => final.All).DistinctBy(particle => (particle.Code, particle.IsStable))];
        Complex[] Numbers(Model moved)
        {
            var values = ModelValues.Of(moved, process.Finals.SelectMany(final => final.OnShell(process.Window)),
                diagrams.Scheme == WidthScheme.ComplexMass);
            return
            [
                .. couplings.Select(values.Of),
                .. named.Select(
                    particle => new Complex(moved.Mass(particle.Code), particle.IsStable ? 0 : moved.Width(particle.Code))),
                .. diagrams.Hard.SelectMany(some => some.Propagators)
                .Select(code => new Complex(moved.Mass(code), values.Width(code))),
                .. diagrams.Decays.SelectMany(one =>
                    one.Diagrams.Propagators.Select(code => new Complex(moved.Mass(code), one.Decay.WidthIn(values, code)))),
            ];
        }

        Complex[] before = Numbers(model);
        bool Acts(Parameter parameter) =>
            Numbers(model.With(parameter, (0.99 * parameter.At(model.Inputs(1)).Real) is not 0 and var less ? less : 0.01))
            .Zip(before).Any(pair => (pair.First - pair.Second).Magnitude > 1e-12 * pair.Second.Magnitude);
        return [.. couplings.Concat(model.Species.SelectMany(kind => new[] { kind.Mass, kind.Width }).OfType<Parameter>())
            .SelectMany(formula => formula.Inputs).Distinct().Where(Acts).Select(parameter => parameter.Name)];
    }
}
