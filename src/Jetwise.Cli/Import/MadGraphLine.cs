namespace Jetwise.Cli;

/// <summary>One process of a process card in Jetwise's words, with its jets and its orders apart.</summary>
/// <param name="Start">Its words up to the last one of the hard process that is not a jet.</param>
/// <param name="Jets">The number of its jets.</param>
/// <param name="Filters">Those of the hard process.</param>
/// <param name="Orders">Those of the hard process.</param>
/// <param name="Decays">All from the first comma on.</param>
internal sealed record MadGraphLine(string Start, int Jets, string Filters, string Orders, string Decays)
{
    /// <summary>The same for lines that differ only in their jets and orders.</summary>
    public string Family => (this with { Orders = "" }).Text("");

    public static MadGraphLine Of(MadGraphStep step, ImportedSums sums)
    {
        string[] hard = step.Spell(sums, isCollision: true);
        string[] plain = Array.FindAll(hard, word => !MadGraphStep.IsOrder(word));
        string[] particles = [.. plain.TakeWhile(word => word is not ("/" or "$" or "$$"))];
        int arrow = Array.LastIndexOf(particles, ">");
        return particles is not [_, _, ">", _, ..]
            ? throw new InputException(
                $"{Quantity.Quote(string.Join(' ', step.Tokens))} is not a collision of two particles, such as p p > t t~.")
            : new(
                string.Join(' ', particles.Where((word, i) => i < arrow || word != "j")), particles.AsSpan(arrow).Count("j"),
                string.Join(' ', plain.Skip(particles.Length)), string.Join(' ', hard.Where(MadGraphStep.IsOrder)),
                step.SpellDecays(sums));
    }

    public string Text(string? jets = null) =>
        string.Join(' ', ((string[])[Start, jets ?? Jets switch { 0 => "", 1 => "j", _ => $"{Jets}j" }, Filters, Orders])
            .Where(words => words != "")) + Decays;
}
