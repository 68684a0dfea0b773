using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Setup;

/// <summary>Refuses a hypothesis whose weights would not give what a run of its own does.</summary>
/// <param name="parts">The process, read in the model that covers all hypotheses.</param>
/// <param name="settings">Its settings.</param>
/// <param name="central">The model at the central values.</param>
internal sealed class HypothesisCheck(Process[] parts, Settings settings, Model central)
{
    private const string UseAScan = "Run each value by itself, with a scan such as";

    private readonly Interaction[] vertices =
        [.. parts.SelectMany(part => part.Diagrams.All).SelectMany(some => some.Interactions).Distinct()];

    // The sets of vanishing vertices that have been found harmless.
    private readonly HashSet<string> seen = [];

    /// <summary>What can be said without a process.</summary>
    public static void Point(Model central, Model theory)
    {
        if (Array.Find(theory.Species, kind => (theory.Mass(kind.Code) > 0) != (central.Mass(kind.Code) > 0)) is { } kind)
        {
            throw new InputException($"{kind.Species} has a mass at only one of this and the central point, and no weight can "
                + $"change that. {UseAScan} --mass {kind.Species}=[0,5].");
        }

        if (theory.Decays.AlphaSAtZ != central.Decays.AlphaSAtZ)
        {
            throw new InputException("a hypothesis cannot move the strong coupling. --vary-pdf gives that of another PDF set.");
        }
    }

    public static InputException Idle(string flag, string[] names, Process process) => new(
        $"{flag}: \"{process.Text}\" does not depend on {Ufo.SlhaCard.Some(names)}. Leave "
            + $"{(names.Length == 1 ? "it" : "them")} out."
        + (process.Model.Orders.Skip(2).FirstOrDefault(order => order.Hierarchy > 2 && !order.IsLoop) is { } costly
            && !process.Text.Contains(costly.Name, StringComparison.OrdinalIgnoreCase)
            ? $" New vertices enter only if an order lets them, as \"{costly.Name}=1\" after the process does." : ""));

    public void Reaches(Model model)
    {
        foreach (Process part in parts)
        {
            Shells(part, model);
        }

        // A width that is computed vanishes only with the couplings, which leaves no pole.
        if (parts.SelectMany(ProcessParameters.WithWidth)
            .FirstOrDefault(code => !model.ComputedWidths.ContainsKey(code) && model.Width(code) == 0) is not 0 and int bare)
        {
            throw new InputException($"no weight can take away the width of {model[bare].Species}. Give it a small one.");
        }

        ModelValues values = parts[0].Diagrams.Values.At(model);
        if (vertices.SelectMany(vertex => vertex.Terms, (vertex, term) => (vertex, term))
            .FirstOrDefault(one => !System.Numerics.Complex.IsFinite(values.Of(one.term.Coupling.Value))).vertex is { } broken)
        {
            throw new InputException($"the coupling of {broken} has no finite value. Choose other values.");
        }

        HashSet<Interaction> vanishing = [.. vertices.Where(one => one.Terms.All(term => values.Of(term.Coupling.Value) == 0))];
        if (vanishing.Count > 0 && seen.Add(string.Concat(vertices.Select(one => vanishing.Contains(one) ? '0' : '1'))))
        {
            Orders(model, vertex => vanishing.Contains(vertex) ? [] : [""]);
        }
    }

    private void Shells(Process part, Model model)
    {
        foreach ((NonJets final, int i) in part.Finals.SelectMany(final => final.All.Select((_, i) => (final, i))))
        {
            (Chain particle, string name) = (final.All[i], final.All[i].Kind.Species);
            bool isOnShell = final.IsOnShell(i, part.Model, part.Window);
            if (isOnShell
                && Math.Abs(model.Mass(particle.Code) - central.Mass(particle.Code)) > 1e-12 * central.Mass(particle.Code))
            {
                string masses = FormattableString.Invariant($"{central.Mass(particle.Code):G6},{model.Mass(particle.Code):G6}");
                throw new InputException(
                    $"this moves the mass of {name}, which is {(particle.IsStable ? "stable" : "on its shell")} in "
                    + $"\"{part.Text}\", and no weight can do that. {UseAScan} --mass {name}=[{masses}]."
                    + (particle.IsStable || part.DecaysLater || part.Model.IsUnresolved(particle.Code)
                        ? "" : " Or let it leave its shell with --resonance-window 15."));
            }

            if (!particle.IsStable && model.Width(particle.Code) > 0 && isOnShell != final.IsOnShell(i, model, part.Window))
            {
                throw new InputException($"{name} is so narrow that it stays on its shell at only one of this and the central "
                    + "point. Put it there for both with --resonance-window 0, or run each by itself.");
            }
        }
    }

    /// <summary>
    /// A process has its diagrams of the lowest order. If those all vanish, a run of its own would take the next ones, which the
    /// weights lack.
    /// </summary>
    private void Orders(Model model, Func<Interaction, string[]> monomials)
    {
        bool Vanishes(Skeleton skeleton, IEnumerable<LegSet> legs) =>
            !legs.SelectMany(new DiagramMonomials(skeleton, monomials).Of).Any();
        bool HasOwn(Process part)
        {
            try
            {
                return Process.Parse(settings.Process, (settings with { GivenModel = model }).ProcessOptions).Parts
                    .Any(own =>
                        own.Finals.Select(final => final.HardKey).Intersect(part.Finals.Select(final => final.HardKey)).Any());
            }
            catch (InputException)
            {
                return false;
            }
        }

        if (parts.Any(
            part => (Vanishes(part.Diagrams.Skeleton, part.Subprocesses.Select(one => one.LegsIn(part.Diagrams.Skeleton)))
                && HasOwn(part))
            || part.Diagrams.Decays.Any(one =>
                Vanishes(one.Diagrams.Skeleton, [one.Diagrams.Skeleton.Set([one.Decay.Kind.AntiCode], one.Decay.ProductCodes)])
                && Diagrams.OfDecay(model, one.Decay.Code, one.Decay.ProductCodes, one.Decay.Choice) is not null)))
        {
            throw new InputException($"the lowest order of \"{parts[0].Text}\" has other diagrams than at the other points. "
                + "Write its orders after it, so that all points have the same ones.");
        }
    }
}
