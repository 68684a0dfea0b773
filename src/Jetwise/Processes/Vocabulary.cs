using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>All that the reader of a process knows about particles and couplings.</summary>
internal sealed record Vocabulary
{
    /// <summary>Sherpa's code for any massless parton.</summary>
    private const int SherpaJet = 93;

    public static Vocabulary BuiltIn { get; } = Of(StandardModel.Default);

    /// <summary>Every spelling of every particle, antiparticle and sum. Of two that are alike, the first counts.</summary>
    public required Entry[] Entries { get; init; }

    /// <summary>Whether a name must end its word. If not, "gg" is two names.</summary>
    public required bool NeedsBlanks { get; init; }

    /// <summary>The names of the coupling orders, in upper case.</summary>
    public required string[] Couplings { get; init; }

    /// <summary>The model, and what the labels stand for.</summary>
    public required Sums Sums { get; init; }

    /// <inheritdoc cref="Settings.FreeOrders"/>
    public bool FreesOrders { get; init; } = true;

    /// <summary>The particles that may decay after a comma.</summary>
    public required int[] Decaying { get; init; }

    /// <summary>The particles that may be the whole final state.</summary>
    public required int[] MadeAlone { get; init; }

    /// <summary>The particles, antiparticles and sums, by their codes.</summary>
    public required Dictionary<int, ParticleKind> Kinds { get; init; }

    /// <summary>A sentence that lists the names, for a user who has typed another.</summary>
    public required string Summary { get; init; }

    public static Vocabulary Of(Model model) => model.Remembered(nameof(Vocabulary), () =>
    {
        ParticleKind[] sums = [Labels.Jet, Labels.Quark, Labels.Proton, Labels.Lepton, Labels.Neutrino];
        ParticleKind[] all = [.. model.Particles.Concat(sums.SelectMany(sum => new[] { sum, sum.Anti() })).Distinct()];
        int[] decaying =
            [.. model.Particles.Where(kind => kind.Width is not null).Select(kind => kind.Code).OrderBy(Labels.Rank)];
        string[] others = [.. model.Species.Except(StandardModel.Default.Species).Select(kind => kind.Name)];
        IEnumerable<string> usual = Labels.Usual.Where(model.Has).Select(code => model[code].Name);
        IEnumerable<Entry> words =
            from kind in model.Species.Concat(sums)
            from word in kind.Words
            from entry in Forms(word, kind.Code)
            select entry;
        return new Vocabulary
        {
            Entries =
            [
                .. all.Select(kind => new Entry(ProcessText.Plain(kind.Name), kind.Code)),
                .. from kind in all where kind.OwnName is not null select new Entry(ProcessText.Plain(kind.OwnName!), kind.Code),
                .. Labels.Aliases.Where(alias => model.Has(alias.Code))
                    .SelectMany(alias => alias.IsWord ? Forms(alias.Text, alias.Code) : [new(alias.Text, alias.Code)]),
                .. words,
            ],
            NeedsBlanks = others.Length > 0,
            Couplings = [.. model.Orders.Select(order => order.Name.ToUpperInvariant()), OrderBound.Weighted],
            Sums = Sums.Of(model),
            Decaying = decaying,
            MadeAlone =
            [
                .. from kind in model.Particles
                   where StandardModel.Default.Has(kind.Code)
                       ? kind.Width is not null && !Pdg.IsQuark(kind.Code) : model.Mass(kind.Code) > 0
                   orderby Labels.Rank(kind.Code)
                   select kind.Code,
            ],
            Kinds = all.ToDictionary(kind => kind.Code),
            Summary = $"The names are {Spelling.List(others.Union(usual))}, "
                + "antiparticles such as u~ and e+, the sums p, j, q, l- and vl, and repeats such as 4j.",
        };

        static Entry[] Forms(string word, int code) => [new(word, code, true), new(word + "s", code, true, true)];
    });

    /// <summary>Whether a name and the word after it mean one particle to their writer, as "b quark" does.</summary>
    public static bool Qualifies(int name, int word) =>
        word == Labels.Quark.Code ? Pdg.IsQuark(name) : word == Labels.Jet.Code && Pdg.IsTagged(name);

    public string NameOf(int code) => Kinds[code].Name;

    public int Anti(int code) => Kinds[code].AntiCode;

    public bool IsColoured(int code) => Kinds[code].IsColoured;

    /// <summary>The code that a number stands for, as a beam or elsewhere; 0 if it is no PDG code.</summary>
    public int OfPdg(int number, bool isBeam) => number switch
    {
        SherpaJet => isBeam ? Labels.Proton.Code : Labels.Jet.Code,
        _ when Math.Abs((long)number) == Pdg.Proton => Math.Sign(number) * Labels.Proton.Code,
        _ => Kinds.ContainsKey(number) && Labels.IsDefinite(number) ? number : 0,
    };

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

    /// <summary>One spelling, in lower case. A word is a name in plain English, such as "gluon".</summary>
    internal sealed record Entry(string Text, int Code, bool IsWord = false, bool IsPlural = false);
}
