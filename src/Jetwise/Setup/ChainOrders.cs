using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>
/// A decay that types no order has the lowest, which in an effective theory leaves out the operators. A width that is computed
/// for its parent must then leave them out too, or the branching ratios would not add up to 1.
/// </summary>
internal static class ChainOrders
{
    /// <summary>The positive codes of the species that decay in the chains of a process, and never with a typed order.</summary>
    public static int[] AtLowest(Settings settings, Model model) =>
        !settings.Process.Contains(',') || settings.DecayScheme == DecayScheme.MadSpin ? [] : model.Remembered(
        string.Join('\n', [nameof(ChainOrders), $"{settings.FreeOrders}", settings.Process, .. settings.Definitions]),
        () => Find(settings with { GivenModel = model }));

    private static int[] Find(Settings settings)
    {
        static IEnumerable<Chain> Decays(Chain particle) =>
            particle.Alternatives.Where(one => !one.IsStable).SelectMany(one => one.Products.SelectMany(Decays).Prepend(one));
        try
        {
            string process = JetRange.In(settings.Process, () => settings.Vocabulary)?.Processes[^1] ?? settings.Process;
            return
            [
                .. from term in ProcessSyntax.Read(process, Process.MaxExplicitOutgoing, terms => terms, settings.Vocabulary)
                   from decay in term.Particles.SelectMany(Decays)
                   group decay by Math.Abs(decay.Code) into same
                   where !same.Any(decay => decay.Choice.FreesOrders)
                   orderby same.Key
                   select same.Key,
            ];
        }
        catch (InputException)
        {
            // The run refuses it with this message.
            return [];
        }
    }
}
