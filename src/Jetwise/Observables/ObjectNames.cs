using Jetwise.Models;

namespace Jetwise.Observables;

/// <summary>
/// The words for objects: those of the Standard Model, and the names of the other particles that a process names. These come
/// first, so <c>t1</c> is a stop where there is one, and else the hardest top.
/// </summary>
internal sealed class ObjectNames
{
    private static readonly Dictionary<string, int[]> Standard = StandardCodes();

    private readonly Dictionary<string, int[]> own;

    /// <param name="model">Where the particles are from.</param>
    /// <param name="named">The PDG codes that the process names.</param>
    /// <param name="labels">The members of each label that the user has defined.</param>
    public ObjectNames(Model model, IEnumerable<int> named, IEnumerable<(string Name, int[] Codes)> labels)
    {
        ParticleKind[] kinds = [.. named.SelectMany(code => new[] { model[code], model[code].Anti() }).Distinct()];
        own = (from kind in kinds
               from name in new[] { kind.Name, kind.OwnName, kind.Name.TrimEnd('+', '-') }.OfType<string>()
               let word = name.ToLowerInvariant()
               where Standard.GetValueOrDefault(word)?.Contains(kind.Code) != true
               group kind.Code by word).ToDictionary(same => same.Key, same => same.Distinct().ToArray());
        foreach ((string name, int[] codes) in labels.Where(label => !IsStandard(label.Name)))
        {
            own[name] = codes;
        }

        New = [.. kinds.Where(kind => !StandardModel.Default.Has(kind.Code) && kind.Code > 0)
            .Select(kind => kind.Name.TrimEnd('+', '-').ToLowerInvariant())];
    }

    /// <summary>One word for each species that the Standard Model lacks.</summary>
    public string[] New { get; }

    public static bool IsStandard(string word) => word is "j" or "all" or "heavy" or "invisible" || Standard.ContainsKey(word);

    public int[] CodesOf(string word) => own.GetValueOrDefault(word) ?? Standard[word];

    /// <summary>Whether a word such as <c>t</c> has a form with a bar, which it stands for too unless that is used.</summary>
    public bool HasBar(string word) => own.ContainsKey(word + "~")
        || (!own.ContainsKey(word) && Standard[word] is [int code] && Pdg.IsQuark(code) && code > 0);

    /// <summary>The word with which a text begins, before any rank; null if there is none.</summary>
    public string? WordAt(string text)
    {
        bool Begins(string word) => text.StartsWith(word, StringComparison.Ordinal) && (text.Length == word.Length
            || !char.IsAsciiLetterOrDigit(word[^1])
            || !(char.IsAsciiLetter(text[word.Length]) || (char.IsAsciiDigit(word[^1]) && char.IsAsciiDigit(text[word.Length]))));
        return own.Keys.Concat(Standard.Keys).Concat(["j", "all", "heavy", "invisible"]).Where(Begins).MaxBy(word => word.Length);
    }

    public string Suggest(string typed)
    {
        string? meant = typed.TrimEnd('s') switch
        {
            "jet" => "j",
            "lepton" or "lep" => "l",
            "neutrino" or "nu" => "v",
            "gamma" => "a",
            "ll" => "l+ l-",
            "tt" or "ttbar" => "t t~",
            "bb" => "b b~",
            var word when StandardModel.Default.Species.FirstOrDefault(kind => kind.Words.Contains(word)) is { } kind =>
                kind.Species,
            _ when typed.Length <= 4 && typed.All(letter => letter == 'j') => string.Join(' ', typed.ToCharArray()),
            _ => Spelling.Closest(typed, [.. own.Keys, "j", "l", .. Standard.Keys, "all", "heavy", "invisible"]),
        };
        return (meant is null ? "" : $" Did you mean \"{meant}\"?")
            + $" Objects are j, l, a, v, and particles such as {New.FirstOrDefault("t")} or e+.";
    }

    private static Dictionary<string, int[]> StandardCodes()
    {
        Dictionary<string, int[]> names =
            StandardModel.Default.Particles.ToDictionary(kind => kind.Name, kind => new[] { kind.Code });
        (names["l-"], names["l+"], names["vl"], names["vl~"]) = ([11, 13, 15], [-11, -13, -15], [12, 14, 16], [-12, -14, -16]);
        names["v"] = [.. names["vl"], .. names["vl~"]];
        foreach (string charged in (string[])["l", "e", "mu", "ta", "w"])
        {
            names[charged] = [.. names[charged + "+"], .. names[charged + "-"]];
        }

        return names;
    }
}
