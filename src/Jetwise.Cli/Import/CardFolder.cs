using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>
/// The samples in a folder of cards. Each has a process card, such as NAME_proc_card.dat, and the other files whose names start
/// alike. That is so in the folders of CMS, and with no NAME in the folder Cards of a MadGraph process.
/// </summary>
internal static partial class CardFolder
{
    private static readonly string[] Kinds =
        ["run_card", "param_card", "customizecards", "madspin_card", "reweight_card", "extramodels"];

    /// <summary>The cards of each sample, in the order of their names.</summary>
    public static MadGraphCards[] Read(string folder)
    {
        string[] files = [.. Directory.GetFiles(folder).Select(file => Path.GetFileName(file))
            .Where(name => name[0] != '.').Order(StringComparer.Ordinal)];
        Match[] processes = [.. files.Select(name => ProcessCard().Match(name)).Where(match => match.Success)];
        if (processes is [])
        {
            return Directory.Exists(Path.Combine(folder, "Cards")) ? Read(Path.Combine(folder, "Cards"))
                : throw new InputException($"the folder {Quantity.Quote(folder)} has no process card, which is named like "
                    + "proc_card.dat or NAME_proc_card.dat. Name the folder of one sample, or its files.");
        }

        string[] starts = [.. processes.Select(match => match.Groups["start"].Value)];
        string? OwnerOf(string name) =>
            starts.Where(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)).MaxBy(start => start.Length);
        return [.. processes.Zip(starts, (process, start) =>
            Sample(folder, process.Value, start, Array.FindAll(files, name => (OwnerOf(name) ?? start) == start)))];
    }

    /// <param name="folder">The folder.</param>
    /// <param name="process">The name of the process card.</param>
    /// <param name="start">What that name starts with.</param>
    /// <param name="files">Those that belong to no other sample.</param>
    private static MadGraphCards Sample(string folder, string process, string start, string[] files)
    {
        var cards = new MadGraphCards();
        cards.Read(Path.Combine(folder, process));
        foreach (string kind in Kinds)
        {
            string[] alike = Array.FindAll(files, name => name.EndsWith(".dat", StringComparison.OrdinalIgnoreCase)
                && name.Replace("_", "").Contains(kind.Replace("_", "").TrimEnd('s'), StringComparison.OrdinalIgnoreCase)
                && !name.EndsWith("_default.dat", StringComparison.OrdinalIgnoreCase));
            string? taken = Array.Find(alike, name => name.Equals($"{start}{kind}.dat", StringComparison.OrdinalIgnoreCase));
            if (taken is null && alike.Length > 1)
            {
                throw new InputException($"{process} has no {start}{kind}.dat, and {Spelling.List(alike)} could each be meant. "
                    + "Name the files to import in place of the folder.");
            }

            foreach (string name in alike.Where(name => name != taken))
            {
                cards.Notes.Add(
                    (name, taken is null ? $"this was taken for {start}{kind}.dat." : $"{taken} was taken, not this."));
            }

            if ((taken ?? alike.FirstOrDefault()) is { } card)
            {
                cards.Read(Path.Combine(folder, card));
            }
        }

        foreach (string name in files.Where(
            name => name.StartsWith(start, StringComparison.OrdinalIgnoreCase) && MadGraphCards.IsCode(name)))
        {
            cards.Read(Path.Combine(folder, name));
        }

        return cards;
    }

    [GeneratedRegex(@"^(?<start>.*)proc_card(_mg5)?\.dat$", RegexOptions.IgnoreCase)]
    private static partial Regex ProcessCard();
}
