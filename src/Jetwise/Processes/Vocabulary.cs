using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>All that the reader of a process knows about particles and couplings.</summary>
internal sealed record Vocabulary
{
    /// <summary>Sherpa's code for any massless parton.</summary>
    private const int SherpaJet = 93;

    public static Vocabulary BuiltIn { get; } = new()
    {
        Entries = BuiltInEntries(),
        NeedsBlanks = false,
        Couplings = ["QCD", "QED"],
        Decaying = [Parton.Top, -Parton.Top, ParticleTable.W, -ParticleTable.W, ParticleTable.Z, ParticleTable.Higgs],
        MadeAlone = [ParticleTable.W, -ParticleTable.W, ParticleTable.Z, ParticleTable.Higgs],
        NameOf = Parton.Name,
        Anti = Parton.Anti,
        IsColoured = Parton.IsColoured,
        OfPdg = (number, isBeam) => number == SherpaJet ? (isBeam ? Parton.Proton : Parton.Jet)
            : Parton.IsDefinite(number) || Math.Abs(number) == Parton.Proton ? number : 0,
        Qualifies = (name, word) => word == Parton.AnyQuark ? ParticleTable.IsQuark(name)
            : word == Parton.Jet && name is ParticleTable.Charm or ParticleTable.Bottom,
        Summary = "The names are g, u, d, s, c, b, t, e-, mu-, ta-, ve, vm, vt, a, z, w+ and h, "
            + "antiparticles such as u~ and e+, the sums p, j, q, l- and vl, and repeats such as 4j.",
    };

    /// <summary>Every spelling of every particle, antiparticle and sum. Of two that are alike, the first counts.</summary>
    public required Entry[] Entries { get; init; }

    /// <summary>Whether a name must end its word. If not, "gg" is two names.</summary>
    public required bool NeedsBlanks { get; init; }

    /// <summary>The names of the coupling orders, in upper case.</summary>
    public required string[] Couplings { get; init; }

    /// <summary>The particles that may decay after a comma.</summary>
    public required int[] Decaying { get; init; }

    /// <summary>The particles that may be the whole final state.</summary>
    public required int[] MadeAlone { get; init; }

    public required Func<int, string> NameOf { get; init; }

    public required Func<int, int> Anti { get; init; }

    public required Func<int, bool> IsColoured { get; init; }

    /// <summary>The code that a number stands for, as a beam or elsewhere; 0 if it is no PDG code.</summary>
    public required Func<int, bool, int> OfPdg { get; init; }

    /// <summary>Whether a name and the word after it mean one particle to their writer, as "b quark" does.</summary>
    public required Func<int, int, bool> Qualifies { get; init; }

    /// <summary>A sentence that lists the names, for a user who has typed another.</summary>
    public required string Summary { get; init; }

    public static bool IsInWord(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';

    /// <summary>The longest spelling with which some lower-case text starts.</summary>
    public Entry? LongestAt(ReadOnlySpan<char> text)
    {
        Entry? longest = null;
        foreach (Entry entry in Entries)
        {
            if (entry.Text.Length > (longest?.Text.Length ?? 0) && text.StartsWith(entry.Text)
                && MayPrecede(entry, text[entry.Text.Length..]))
            {
                longest = entry;
            }
        }

        return longest;
    }

    /// <summary>What to tell a user who has typed an unknown name, with a leading space.</summary>
    public string Advice(string typed)
    {
        string[] known = [.. Entries.Select(entry => entry.Text)];
        if (known.Contains(typed + "+") && known.Contains(typed + "-"))
        {
            return $" Give its charge, as in {typed}+ or {typed}-. {Summary}";
        }

        IEnumerable<string> barred =
            from name in known where name is [_, '~'] from start in new[] { name[..1], name[..1] + name[0] } select start + "bar";
        IEnumerable<string> anti =
            from entry in Entries where entry.IsWord && Anti(entry.Code) != entry.Code select "anti" + entry.Text;

        // Every letter is one edit from every other, so a suggestion must at least start alike.
        IEnumerable<string> near = barred.Concat(known).Concat(anti).Where(name => name.Length > 1 && name[0] == typed[0]);
        return $"{(typed.Length < 2 ? "" : Spelling.Suggest(typed, near))} {Summary}";
    }

    /// <summary>A word must end where its letters do, so that "upp" is u p p.</summary>
    private bool MayPrecede(Entry entry, ReadOnlySpan<char> rest) =>
        rest.IsEmpty || rest.StartsWith("bar") || rest.StartsWith("boson")
        || !(NeedsBlanks ? IsInWord(rest[0]) : entry.IsWord && char.IsAsciiLetter(rest[0]));

    private static Entry[] BuiltInEntries()
    {
        List<Entry> entries =
        [
            new("tau-", ParticleTable.Tau), new("tau+", -ParticleTable.Tau), new("τ-", ParticleTable.Tau),
            new("τ+", -ParticleTable.Tau), new("μ-", ParticleTable.Muon), new("μ+", -ParticleTable.Muon),
            new("γ", ParticleTable.Photon), new("ū", -ParticleTable.Up),
        ];
        void AddNames(int code)
        {
            entries.Add(new(Parton.Name(code), code));
            entries.Add(new(Parton.Name(Parton.Anti(code)), Parton.Anti(code)));
        }

        void AddWord(string word, int code)
        {
            entries.Add(new(word, code, IsWord: true));
            entries.Add(new(word + "s", code, IsWord: true, IsPlural: true));
        }

        foreach (ParticleKind kind in ParticleTable.All)
        {
            AddNames(kind.Code);
            if (!ParticleTable.IsNeutrino(kind.Code) && kind.Code is not (ParticleTable.Z or ParticleTable.W))
            {
                AddWord(kind.Word, kind.Code);
            }
        }

        foreach (int sum in (ReadOnlySpan<int>)[Parton.Jet, Parton.AnyQuark, Parton.Proton, Parton.AnyLepton, Parton.AnyNeutrino])
        {
            AddNames(sum);
        }

        AddWord("jet", Parton.Jet);
        AddWord("quark", Parton.AnyQuark);
        AddWord("proton", Parton.Proton);
        AddWord("gamma", ParticleTable.Photon);
        AddWord("positron", -ParticleTable.Electron);
        return [.. entries];
    }

    /// <summary>One spelling, in lower case. A word is a name in plain English, such as "gluon".</summary>
    internal sealed record Entry(string Text, int Code, bool IsWord = false, bool IsPlural = false);
}
