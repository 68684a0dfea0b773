using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>A process or a decay as MadGraph's cards write it, with the decays of its products.</summary>
/// <param name="Tokens">Its signs, its orders in upper case, and its particles with their braces.</param>
/// <param name="Labels">Those that were defined when it was written.</param>
/// <param name="Decays">Those that follow it, within the same brackets.</param>
internal sealed partial record MadGraphStep(string[] Tokens, MadGraphLabels Labels, MadGraphStep[] Decays)
{
    private const int MostDepth = 20, MostChoices = 200;

    /// <summary>The PDG codes of what may come in or decay.</summary>
    public int[] Parents => [.. Tokens.TakeWhile(token => token != ">").SelectMany(MembersOf).SelectMany(members => members)];

    /// <summary>Itself, and the decays at every depth.</summary>
    public IEnumerable<MadGraphStep> All => Decays.SelectMany(decay => decay.All).Prepend(this);

    /// <summary>The PDG codes of the products that no decay of its own takes up.</summary>
    public IEnumerable<int> Stable => Products.SelectMany(members => members).Except(Decays.SelectMany(decay => decay.Parents));

    /// <summary>The PDG codes that each product may have.</summary>
    private IEnumerable<int[]> Products => Tokens.TakeWhile(token => token is not ("/" or "$" or "$$")).Reverse()
        .TakeWhile(token => token != ">").Where(token => !IsOrder(token) && !IsSign(token)).SelectMany(MembersOf);

    public static MadGraphStep Read(string written, MadGraphLabels labels, Vocabulary names, ImportedCard card)
    {
        string[] tagged = Tag().Split(written, 2);
        if (tagged is [var chain, var overall] && chain.Contains(',') && overall.Contains('=') && !overall.Contains('>'))
        {
            card.Lose(overall.Trim(), "an order holds for the hard process or for one decay, and not for a whole chain.");
            written = chain;
        }

        var left = new Queue<string>(TokensOf(Tag().Replace(written, " "), names));
        MadGraphStep whole = Chain(0);
        return left.Count == 0 ? whole : throw Unmatched();

        InputException Unmatched() => new($"the brackets of {Quantity.Quote(written)} do not match.");

        string[] Take()
        {
            List<string> taken = [];
            while (left.TryPeek(out string? next) && next is not ("," or "(" or ")"))
            {
                taken.Add(left.Dequeue());
            }

            return [.. taken];
        }

        bool Skip(string sign) => left.TryPeek(out string? next) && next == sign && left.TryDequeue(out _);

        MadGraphStep Chain(int depth)
        {
            (string[] own, List<MadGraphStep> decays) = (Take(), []);
            while (Skip(","))
            {
                bool opens = Skip("(");
                MadGraphStep decay = !opens ? new(Take(), labels, []) : depth < MostDepth ? Chain(depth + 1) : throw Unmatched();
                if (opens && (Skip(")") ? Take() : throw Unmatched()) is [_, ..] after)
                {
                    card.Note(string.Join(' ', after), "MadGraph ignores this too, since it stands after a bracket.");
                }

                decays.Add(decay.Tokens.Contains(">") ? decay : throw new InputException(
                    $"{Quantity.Quote(written)} has a comma with no decay after it, such as t > b w+."));
            }

            return new(own, labels, [.. decays]);
        }
    }

    public static bool IsSign(string token) => token is ">" or "/" or "$" or "$$" or "|";

    public static bool IsOrder(string token) => token.Length > 1 && token.AsSpan().ContainsAny('=', '>');

    /// <summary>
    /// The chains that MadGraph makes of it, each with one decay for all particles of a kind or one for each. MadGraph drops a
    /// decay for which the step before it has no particle. If the decays of a kind are more or fewer than its particles, each
    /// particle may take any of them.
    /// </summary>
    public MadGraphStep[] Choices(ImportedCard card)
    {
        MadGraphStep[][] chosen = [[]];
        foreach (MadGraphStep[] alike in Decays.GroupBy(decay => string.Join(' ', decay.Parents), (_, same) => same.ToArray()))
        {
            int count = Products.Count(members => members.Intersect(alike[0].Parents).Any());
            if (count == 0)
            {
                card.Note(string.Join(' ', alike[0].Tokens),
                    "MadGraph ignores this decay too, since the step before it has no such particle. Brackets would "
                        + "tie it to one.");
                continue;
            }

            MadGraphStep[][] own = alike.Length == count && count > 1
                ? alike.Aggregate<MadGraphStep, MadGraphStep[][]>(
                    [[]], (made, decay) => Times(made, decay.Choices(card).Chunk(1)))
                : [.. Multisets([.. alike.SelectMany(decay => decay.Choices(card))], count).Take(MostChoices + 1)];
            chosen = Times(chosen, own);
        }

        return [.. chosen.Select(decays => this with { Decays = decays })];

        MadGraphStep[][] Times(MadGraphStep[][] made, IEnumerable<MadGraphStep[]> more) =>
            made.SelectMany(first => more.Select(second => (MadGraphStep[])[.. first, .. second])).ToArray()
                is { Length: <= MostChoices } all ? all : throw InputException.Of(
                    $"the decays of \"{string.Join(' ', Tokens)}\" combine in more than {MostChoices} ways, which is the limit.");
    }

    /// <summary>Its tokens, with each particle or label under its name in the run card.</summary>
    public string[] Spell(ImportedSums sums, bool isCollision)
    {
        List<string> words = [];
        for (int i = 0, sign = -1; i < Tokens.Length; i++)
        {
            sign = IsSign(Tokens[i]) && Tokens[i] != "|" ? i : sign;
            bool isRequired = sign >= 0 && Tokens[sign] == ">"
                && Tokens[i..].FirstOrDefault(one => IsSign(one) && one != "|") == ">";
            string name = Tokens[i].Split('{')[0], braces = Tokens[i][name.Length..].ToUpperInvariant();
            IEnumerable<string> own = IsSign(Tokens[i]) || IsOrder(Tokens[i]) ? [Tokens[i]] :
                from word in Labels.Repeated(name)
                let all = Labels.Members(word)
                from members in isRequired && !Labels.IsEither(word) ? all.Chunk(1) : [all]
                select sums.NameOf(word, members, isBeam: isCollision && sign < 0) + braces;

            // To require a particle twice between the arrows is to require it once.
            IEnumerable<string> required = isRequired ? words.AsEnumerable().Reverse().TakeWhile(word => !IsSign(word)) : [];
            words.AddRange(isRequired ? [.. own.Except(required)] : own);
        }

        return [.. words];
    }

    /// <summary>As they follow it in the run card: ", t > b e+ ve, (t~ > b~ w-, w- > j j)".</summary>
    public string SpellDecays(ImportedSums sums) => string.Concat(
        from decay in Decays
        let text = string.Join(' ', decay.Spell(sums, isCollision: false)) + decay.SpellDecays(sums)
        select decay.Decays is [] ? $", {text}" : $", ({text})");

    private static IEnumerable<MadGraphStep[]> Multisets(MadGraphStep[] decays, int size) => size == 0 || decays.Length == 1
        ? [size == 0 ? [] : [.. Enumerable.Repeat(decays[0], size)]]
        : decays.SelectMany((decay, i) => Multisets(decays[i..], size - 1).Select(rest => (MadGraphStep[])[decay, .. rest]));

    private static List<string> TokensOf(string text, Vocabulary names)
    {
        List<string> tokens = [];
        foreach (Match token in Token().Matches(text).Where(token => token.Value is not (['[', ..] or ['-', '-', ..])))
        {
            (string order, string bound) = (token.Groups["order"].Value.ToUpperInvariant(), token.Groups["bound"].Value);
            bool isKnown = names.Couplings.Contains(order), isSquared = token.Groups["square"].Success;
            string power = token.Groups["power"].Value;
            if (bound == ">" && !isKnown && !isSquared)
            {
                // An arrow before a PDG code, as in "z > 11 -11".
                tokens.AddRange(token.Groups["order"].Value, ">", power);
            }
            else
            {
                // aS and aEW count powers of α in the square.
                tokens.Add(order == "" ? token.Value
                    : !isKnown && order is "AS" or "AEW"
                    ? $"{(order == "AS" ? "QCD" : "QED")}^2{bound}{2 * Quantity.Number(power)}"
                    : $"{(!isKnown && order == "EW" ? "QED" : order)}{(isSquared ? "^2" : "")}{bound}{power}");
            }
        }

        return tokens;
    }

    [GeneratedRegex(@"@\s*\d+")]
    private static partial Regex Tag();

    [GeneratedRegex(
        @"--\S*|\[[^\]]*\]?|(?<order>[a-z]\w{0,40})(?<square>\^2)?\s*(?<bound>[<=]?=|>)\s*(?<power>-?[0-9]{1,9})\b"
        + @"|\$\$|[>,()/$|]|[^\s>,()/$|\[{]+(\{[^}]*\}?)?|\S")]
    private static partial Regex Token();

    private IEnumerable<int[]> MembersOf(string token) => Labels.Repeated(token.Split('{')[0]).Select(Labels.Members);
}
