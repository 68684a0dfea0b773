using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>Finds what the hypotheses have and events made at the central values lack, which no weight can bring in.</summary>
internal static class ReweightingReach
{
    private const double LeastShare = 0.005;
    private const string Remedy = "Make the events with --reweight, which draws them for all hypotheses.";

    public static string[] Warnings(EventSquares squares) =>
        [.. squares.Hypotheses!.Warnings, .. Subprocesses(squares), .. Windows(squares).Take(1)];

    /// <summary>
    /// Turns the squares of one event into its weights under the hypotheses. False if it has no central square.
    /// </summary>
    public static bool Divide(Span<double> squares, double weight)
    {
        double factor = weight / squares[0];
        bool exists = double.IsFinite(factor) && double.IsFinite(squares[0]);
        foreach (ref double square in squares)
        {
            square = exists ? square * factor : 0;
        }

        return exists;
    }

    /// <summary>On so many events for which <see cref="Divide"/> was false.</summary>
    public static string[] OfVanishing(long vanishing, long events) => vanishing == 0 ? []
        : vanishing == events ? throw new InputException(
            $"the matrix element of every event vanishes at the central values, so there is no weight to start from. {Remedy}")
        : [FormattableString.Invariant(
            $"The matrix element of {vanishing:N0} events vanishes at the central values, and they get the weight 0. {Remedy}")];

    private static string[] Subprocesses(EventSquares squares)
    {
        IEnumerable<Subprocess> Central(string text)
        {
            try
            {
                return EventSquares.PartsOf(squares.Settings with { Reweight = [], Polynomial = [] }, text)
                    .SelectMany(part => part.Subprocesses);
            }
            catch (InputException)
            {
                return [];
            }
        }

        return squares.Parts.SelectMany(part => part.Subprocesses)
            .Except(squares.Texts.SelectMany(Central)).ToArray() is [var first, ..]
            ? ["The hypotheses open subprocesses that vanish at the central values, such as "
                + $"{first.Spell(squares.Parts[0].Model)}, "
                + $"so their weights miss that part of the cross section. {Remedy}"] : [];
    }

    /// <summary>The largest first.</summary>
    private static IEnumerable<string> Windows(EventSquares squares) =>
        from part in squares.Parts
        let windows = EventAmplitude.WindowsOf(squares.Settings, part)
        from slot in part.Slots.Index()
        where !slot.Item.IsOnShell
        from point in squares.Hypotheses!.Models.Index().Skip(1)
        let share = Outside(point.Item, slot.Item.Codes[0], slot.Index, windows[point.Index], windows[0])
        where share > LeastShare
        orderby share descending
        select FormattableString.Invariant(
            $"The events have {part.Model[slot.Item.Codes[0]].Name} only from {windows[0].Least(slot.Index):G5} to ")
            + FormattableString.Invariant(
                $"{windows[0].Most(slot.Index):G5} GeV, which leaves out about {100 * share:0.#}% of its peak under ")
            + $"{ReweightPoint.Parse(squares.Settings.Reweight[point.Index - 1]).Name}. {Remedy}";

    /// <summary>The share of a Breit-Wigner in its own window that lies outside another.</summary>
    private static double Outside(Model model, int code, int slot, MassWindows own, MassWindows other)
    {
        double Below(double mass) => Math.Atan(((mass * mass / model.Mass(code)) - model.Mass(code)) / model.Width(code));
        (double least, double most) = (own.Least(slot), own.Most(slot));
        return 1 - (Math.Max(0, Below(Math.Min(most, other.Most(slot))) - Below(Math.Max(least, other.Least(slot))))
            / (Below(most) - Below(least)));
    }
}
