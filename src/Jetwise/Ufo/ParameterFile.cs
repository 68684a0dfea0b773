using System.Security.Cryptography;
using System.Text;

namespace Jetwise.Ufo;

/// <summary>A parameter card as a user names it. It is read when it is first needed, and never again.</summary>
internal sealed record ParameterFile
{
    private readonly Lazy<string> text;
    private readonly Lazy<SlhaCard> card;

    /// <param name="path">Its name.</param>
    /// <param name="content">Its text, if that is known already.</param>
    public ParameterFile(string path, string? content = null) =>
        (Path, text, card) = (path, new(() => content ?? ModelFiles.ReadText(path)), new(() => SlhaCard.Parse(Text, path)));

    public string Path { get; }

    public string Text => text.Value;

    public SlhaCard Card => card.Value;

    /// <summary>Why a stored copy stands in for the file at the path; else null.</summary>
    public string? Warning { get; init; }

    /// <summary>The card with scans of which this is one point; else null.</summary>
    public ParameterFile? Whole { get; private init; }

    /// <summary>The SHA-256 of its numbers, whatever its comments and its layout.</summary>
    public string Fingerprint => field ??= Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', (
        from entry in Card.Entries
        let values = string.Join(' ', (entry.Scan?.Values ?? [entry.Value]).Select(Quantity.Text))
        select FormattableString.Invariant($"{entry.Address} = {entry.IsAuto} {entry.Scan?.Group} {values}")).Concat(
        from table in Card.Decays
        from decay in table.Value
        select FormattableString.Invariant($"{table.Key} > {string.Join(' ', decay.Daughters)} = {decay.BranchingRatio}"))
        .Order(StringComparer.Ordinal)))));

    /// <summary>The entries that it scans, in the order of the file.</summary>
    public SlhaEntry[] Scans => [.. Card.Entries.Where(entry => entry.Scan is not null).DistinctBy(entry => entry.Place.Offset)];

    /// <summary>The same card with one value in place of each scan.</summary>
    public ParameterFile At(Func<SlhaEntry, double> choose)
    {
        SlhaEntry[] scans = Scans;
        string written = scans is [] ? "" : scans[0].Place.Text;
        foreach (SlhaEntry entry in scans.Reverse())
        {
            int start = written.IndexOf("scan", entry.Place.Offset, StringComparison.OrdinalIgnoreCase);
            written = $"{written[..start]}{Quantity.Text(choose(entry))} # {written[start..]}";
        }

        return scans is [] ? this : new(Path, written) { Whole = this, Warning = Warning };
    }

    public bool Equals(ParameterFile? other) => other?.Path == Path;

    public override int GetHashCode() => HashCode.Combine(Path);
}
