using System.Text.RegularExpressions;

namespace Jetwise.Cards;

/// <summary>An event file's name, in the parts that tell its format.</summary>
internal sealed partial record EventName(string Stem, string Ending, bool HepMC, bool Gzip)
{
    public string Path => Stem + Ending;

    /// <summary>Whether the file holds NumPy's arrays, which only its name can ask for.</summary>
    public bool Npz => Ending.Equals(".npz", StringComparison.OrdinalIgnoreCase);

    /// <summary>The same for LHEH5.</summary>
    public bool Hdf5 => Ending.ToLowerInvariant() is ".hdf5" or ".h5";

    public static bool TellsFormat(string path) => Endings().IsMatch(path);

    /// <param name="path">The name as typed.</param>
    /// <param name="format">The format asked for, if any.</param>
    /// <param name="pipe">Whether the name may leave the format unsaid, which then is Les Houches.</param>
    public static EventName Parse(string path, string? format, bool pipe)
    {
        Match named = Endings().Match(path), asked = Endings().Match("." + format);
        if (format is not null && asked is not { Success: true, Index: 0 })
        {
            throw new InputException($"\"{format}\" is not an event format. Use lhe, hepmc, lhe.gz or hepmc.gz.");
        }

        if (!named.Success && !asked.Success && !pipe)
        {
            throw new InputException(
                $"the name \"{path}\" does not tell the event format. End it in .lhe, .hepmc, .lhe.gz, .hepmc.gz, "
                + ".hdf5 or .npz.");
        }

        bool hepMC = (named.Success ? named : asked).Groups["hepmc"].Success;
        bool gzip = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) || (!named.Success && asked.Groups["gz"].Success);
        var name = new EventName(path[..^named.Length], named.Value, hepMC, gzip);
        if (asked.Success
            && (name.Npz || name.Hdf5 || asked.Groups["hepmc"].Success != hepMC || (asked.Groups["gz"].Success && !gzip)))
        {
            throw new InputException($"the name \"{path}\" contradicts the format {format}. Change one of them.");
        }

        return name;
    }

    /// <summary>jets.WORD.lhe.gz for jets.lhe.gz, then jets.WORD-2.lhe.gz and so on.</summary>
    public IEnumerable<string> Marked(string word) => Enumerable.Range(1, int.MaxValue)
        .Select(i => i == 1 ? $"{Stem}.{word}{Ending}" : FormattableString.Invariant($"{Stem}.{word}-{i}{Ending}"));

    [GeneratedRegex(
        @"\.(npz|hdf5|h5|(lhef?|(?<hepmc>hepmc3?))(?<gz>\.gz)?)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Endings();
}
