using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>
/// The user's flags for sbatch. Of a flag given twice sbatch takes the last, so those that <c>submit</c> gives too are taken out
/// here, to be combined with its own.
/// </summary>
internal sealed partial class SbatchFlags
{
    /// <summary>Each flag's name, its shortest abbreviation, and its letter.</summary>
    private static readonly (string Name, string Shortest, char? Letter)[] Special =
    [
        ("dependency", "dep", 'd'), ("job-name", "j", 'J'), ("array", "ar", 'a'), ("wrap", "wr", null),
        ("test-only", "te", null), ("quiet", "qu", 'Q'), ("clusters", "cluster", 'M'),
    ];

    private readonly List<string> passed = [], warnings = [];

    public SbatchFlags(IEnumerable<string> flags, int jobs)
    {
        foreach (string flag in flags)
        {
            switch (Split(flag))
            {
                case ("dependency", string value):
                    Dependency = value.Length > 0 ? value : null;
                    break;
                case ("job-name", _):
                    warnings.Add(
                        "--sbatch job-name does nothing, since submit and status find the jobs by their own names. "
                            + "Label them with --sbatch comment=TEXT.");
                    break;
                case ("array", string value):
                    Match array = ArrayFlag().Match(value);
                    Throttle = array.Success && (array.Groups[1].Value is "" || array.Groups[1].Value == $"0-{jobs - 1}")
                        ? array.Groups[2].Value
                        : throw new InputException(
                            $"--sbatch array={value} would change which shards run. Give their number with --jobs; "
                                + "--sbatch array=%20 lets only 20 run at once.");
                    break;
                case (string name, _):
                    throw new InputException($"with --sbatch {name}, submit could not chain and follow its jobs. Leave it out.");
                default:
                    passed.Add(flag);
                    break;
            }
        }
    }

    /// <summary>The flags that every job gets as they are.</summary>
    public IReadOnlyList<string> Passed => passed;

    /// <summary>What the first job is to wait for.</summary>
    public string? Dependency { get; }

    /// <summary>Such as <c>%20</c>, the most shards that run at once; or empty.</summary>
    public string Throttle { get; } = "";

    public IReadOnlyList<string> Warnings => warnings;

    private static (string? Name, string Value) Split(string flag)
    {
        if (flag is ['-', not '-' and char letter, .. string rest])
        {
            return (Special.FirstOrDefault(known => known.Letter == letter).Name, rest.TrimStart(' ', '='));
        }

        string[] parts = flag.TrimStart('-').Split(['=', ' '], 2);
        return (
            Special.FirstOrDefault(known => known.Name.StartsWith(parts[0], StringComparison.Ordinal)
                && parts[0].Length >= known.Shortest.Length).Name,
            parts.ElementAtOrDefault(1) ?? "");
    }

    [GeneratedRegex(@"\A([^%]*)(%[1-9][0-9]*)?\z")]
    private static partial Regex ArrayFlag();
}
