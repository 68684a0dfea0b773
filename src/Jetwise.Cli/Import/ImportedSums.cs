using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>Gives each set of particles in an imported process a name: one of Jetwise's sums if it can, or a new label.</summary>
internal sealed partial class ImportedSums(Vocabulary names, int flavours)
{
    private static readonly (string Name, int[] Members)[] OfLeptons =
        [("l+", [-11, -13, -15]), ("l-", [11, 13, 15]), ("vl", [12, 14, 16]), ("vl~", [-12, -14, -16])];

    private readonly OrderedDictionary<string, int[]> used = [];

    public IEnumerable<int> Particles => used.Where(one => one.Key is not ("p" or "j")).SelectMany(one => one.Value);

    public static bool IsSame(int[] a, IEnumerable<int> b) => a.ToHashSet().SetEquals(b);

    /// <param name="word">MadGraph's label.</param>
    /// <param name="members">Its particles.</param>
    /// <param name="isBeam">Whether it comes in.</param>
    public string NameOf(string word, int[] members, bool isBeam)
    {
        bool arePartons = word is "p" or "j" || IsSame(members, MadGraphLabels.Partons(flavours));
        string wanted = members is [int only] ? names.NameOf(only)
            : arePartons ? isBeam ? "p" : "j"
            : Array.Find(OfLeptons, sum => members.All(sum.Members.Contains)).Name
            ?? (names.CodeOf(word) is null && Label().IsMatch(word) ? word : "sum1");
        string name = Enumerable.Range(1, used.Count + 1).Select(number => $"sum{number}").Prepend(wanted)
            .First(one => !used.TryGetValue(one, out int[]? taken) || IsSame(taken, members));
        used[name] = members;
        return name;
    }

    /// <summary>Sets <c>leptons</c>, and defines the names that do not then mean what they must.</summary>
    public void Import(ImportedCard card)
    {
        (string Name, int[] Members) first = Array.Find(OfLeptons, sum => used.ContainsKey(sum.Name));
        int[] generations = first.Name is null
            ? [] : [.. Enumerable.Range(0, 3).Where(i => used[first.Name].Contains(first.Members[i]))];
        if (generations is not [])
        {
            card.Set("leptons", string.Join(',', generations.Select(i => ((string[])["e", "mu", "ta"])[i])));
        }

        foreach ((string name, int[] members) in used.Where(one => one.Value.Length > 1))
        {
            IEnumerable<int> usual = name is "p" or "j" ? MadGraphLabels.Partons(flavours)
                : Array.Find(OfLeptons, sum => sum.Name == name).Members?.Where((_, i) => generations.Contains(i)) ?? [];
            if (!IsSame(members, usual))
            {
                card.Add("define", $"{name} = {string.Join(' ', members.Select(names.NameOf))}");
            }
        }
    }

    [GeneratedRegex("^[a-z][a-z0-9_]{0,25}[-+~]?$")]
    private static partial Regex Label();
}
