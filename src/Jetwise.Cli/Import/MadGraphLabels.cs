using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>MadGraph's labels as they stand at one line of a process card. Immutable.</summary>
internal sealed partial class MadGraphLabels
{
    private readonly Vocabulary names;

    // A card may define labels for an earlier model, so an unknown particle is an error only where it is used.
    private readonly ImmutableDictionary<string, (Lazy<int[]> Members, bool IsEither)> labels;

    private MadGraphLabels(Vocabulary names, ImmutableDictionary<string, (Lazy<int[]>, bool)> labels) =>
        (this.names, this.labels) = (names, labels);

    public static MadGraphLabels Default(Vocabulary names) => new (string Label, int[] Members)[]
    {
        ("p", Partons(4)), ("j", Partons(4)), ("l+", [-11, -13]),
        ("l-", [11, 13]), ("vl", [12, 14, 16]), ("vl~", [-12, -14, -16]),
        ("all", [.. names.Sums.Model.Particles.Select(kind => kind.Code)]),
    }.Aggregate(new MadGraphLabels(names, []), (all, one) => all.With(one.Label, () => one.Members.Where(names.Sums.Model.Has)));

    public static int[] Partons(int flavours) =>
        [Pdg.Gluon, .. Enumerable.Range(1, flavours).SelectMany(quark => new[] { quark, -quark })];

    /// <summary>The words of a command, in which the signs of a <c>define</c> stand by themselves.</summary>
    public static string[] Words(string command) =>
        command.Replace("=", " = ").Replace("/", " / ").Replace("|", " | ").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>MadGraph moves the b into or out of p and j when it loads a model.</summary>
    public MadGraphLabels WithBottom(bool isMassless) => ((string[])["p", "j"]).Aggregate(this, (all, label) => all.With(
        label, () => isMassless ? Members(label).Union([5, -5]) : Members(label).Except([5, -5])));

    /// <summary>The labels after a <c>define</c>, whose words are such as "= p b b~ / g".</summary>
    public MadGraphLabels Define(string label, string[] words) => With(
        label,
        () => words.TakeWhile(word => word != "/").Where(word => word is not ("=" or "|")).SelectMany(Members)
            .Except(words.SkipWhile(word => word != "/").Skip(1).SelectMany(Members)),
        isEither: words.Contains("|"));

    /// <summary>Whether a label was defined with |. Between two arrows, any other asks for all its members at once.</summary>
    public bool IsEither(string word) => labels.GetValueOrDefault(word).IsEither;

    /// <summary>A word, or as many as a repeat such as "2j" stands for.</summary>
    public IEnumerable<string> Repeated(string word) =>
        !labels.ContainsKey(word) && Repeat().Match(word) is { Success: true } repeat
        ? Enumerable.Repeat(repeat.Groups[2].Value, (int)Quantity.Number(repeat.Groups[1].Value)) : [word];

    /// <summary>The PDG codes of a label, a name or a code.</summary>
    public int[] Members(string word) => labels.TryGetValue(word, out (Lazy<int[]> Members, bool) label) ? label.Members.Value
        : names.CodeOf(word) is { } code && Labels.IsDefinite(code) ? [code]
        : throw new InputException($"the process card names {Quantity.Quote(word)}, which is neither a particle of its model "
            + "nor a label that it defines. Is its \"import model\" missing, or does it need --model?");

    [GeneratedRegex("^([0-9]{1,2})([a-z].*)$")]
    private static partial Regex Repeat();

    private MadGraphLabels With(string label, Func<IEnumerable<int>> members, bool isEither = false)
    {
        var own = new Lazy<int[]>(() => members().Distinct().ToArray() is [_, ..] some ? some
            : throw new InputException($"the label {Quantity.Quote(label)} names no particle. List some after the =."));
        try
        {
            // Now, so that a long chain of definitions is not followed all at once.
            _ = own.Value;
        }
        catch (InputException)
        {
            // The value keeps it for whoever asks.
        }

        return new(names, labels.SetItem(label, (own, isEither)));
    }
}
