using System.Globalization;

namespace Jetwise.Ufo;

/// <summary>One line of a block, or the head of a decay table.</summary>
/// <param name="Block">In upper case.</param>
/// <param name="Indices">All numbers of the line but the last.</param>
/// <param name="Value">The last; the first of a scan; 0 for Auto.</param>
/// <param name="Place">Where it stands.</param>
internal sealed record SlhaEntry(string Block, int[] Indices, double Value, SourcePlace Place)
{
    /// <summary>Whether it is a width that is to be computed.</summary>
    public bool IsAuto { get; init; }

    public SlhaScan? Scan { get; init; }

    /// <summary>The Q of its block, in GeV.</summary>
    public double? AtScale { get; init; }

    public string Address => SlhaCard.Address(Block, Indices);
}

internal sealed record SlhaDecay(double BranchingRatio, int[] Daughters);

/// <summary>A parameter card in the form of the SUSY Les Houches Accord (hep-ph/0311123).</summary>
internal sealed class SlhaCard
{
    public const string Masses = "MASS", Widths = "DECAY", QuantumNumbers = "QNUMBERS";

    private readonly HashSet<string> blocks = [];

    /// <summary>
    /// Other programs write blocks of their own kinds, so a line that is no entry is an error only if it is needed.
    /// </summary>
    private readonly Dictionary<string, InputException> faults = [];

    private SlhaCard(string name) => Name = name;

    public string Name { get; }

    /// <summary>In the order of the file. Those of QNUMBERS have the particle's code as their first index.</summary>
    public List<SlhaEntry> Entries { get; } = [];

    /// <summary>The table of each particle that has one, by its code as it is written.</summary>
    public Dictionary<int, List<SlhaDecay>> Decays { get; } = [];

    public static SlhaCard Read(string path) => Parse(ModelFiles.ReadText(path), path);

    /// <summary>Parses a card, or the card in the header of an event file.</summary>
    public static SlhaCard Parse(string text, string name)
    {
        text = text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Replace('−', '-');
        int open = text.IndexOf("<slha>", StringComparison.OrdinalIgnoreCase), start = open < 0 ? 0 : open + "<slha>".Length;
        int end = text.IndexOf("</slha>", start, StringComparison.OrdinalIgnoreCase) is >= 0 and int close ? close : text.Length;
        var card = new SlhaCard(name);
        SlhaEntry? head = null;
        foreach (Range range in text.AsSpan(start, end - start).Split('\n'))
        {
            ReadOnlySpan<char> line = text.AsSpan(start, end - start)[range];
            string content = (line.IndexOf('#') is >= 0 and int comment ? line[..comment] : line).ToString();
            if (content.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [_, ..] words)
            {
                head = card.Add(words, head, new(name, text, start + range.Start.Value));
            }
        }

        // The mixing angle of the MSSM has another block in the UFO format than in the accord.
        if (card.Entries.Find(entry => entry is { Block: "ALPHA", Indices: [] }) is { } angle && card.blocks.Add("FRALPHA"))
        {
            card.Entries.Add(angle with { Block = "FRALPHA", Indices = [1] });
        }

        return card.blocks.Count > 0 ? card
            : throw new InputException($"{name} is not a parameter card: no line of it starts with BLOCK or DECAY.");
    }

    /// <summary>Such as "MASS 6". A particle and its antiparticle have one mass and one width.</summary>
    public static string Address(string block, int[] indices) => string.Join(' ', [block, .. indices.Select(
        index => (block is Masses or Widths ? Math.Abs(index) : index).ToString(CultureInfo.InvariantCulture))]);

    public static int? IndexOf(string word) =>
        int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int index) && index != int.MinValue
            ? index : null;

    /// <summary>The entries of the blocks that some parameters are in, by their addresses.</summary>
    /// <exception cref="InputException">
    /// A block that has an input is missing or cannot be read, or two entries disagree.
    /// </exception>
    public Dictionary<string, SlhaEntry> EntriesFor(UfoParameter[] parameters, List<string> warnings)
    {
        ILookup<string, UfoParameter> wanted = parameters.Where(one => one.Block is not null).ToLookup(one => one.Block!);
        if (wanted.Select(block => faults.GetValueOrDefault(block.Key)).OfType<InputException>().FirstOrDefault() is { } fault)
        {
            throw fault;
        }

        // LOOP holds a renormalisation scale, which no tree needs.
        UfoParameter[] needed = Array.FindAll(parameters, one => one is { Input: not null, Block: not "LOOP" });
        if (Array.FindAll(needed, one => !blocks.Contains(one.Block!)) is [var first, ..] homeless)
        {
            string[] missing = [.. homeless.Select(one => one.Block!).Distinct()];
            throw new InputException(
                $"{Name} lacks the block{(missing is [_] ? "" : "s")} {Some(missing)}, which the model needs for "
                + $"{Some([.. homeless.Select(one => one.Name)])}."
                + (Spelling.Closest(first.Block!, blocks.Where(block => !wanted.Contains(block))) is { } near
                    ? $" Is its block {near} misspelt?" : " Is it a card of another model or restriction?"));
        }

        Dictionary<string, SlhaEntry> entries = [];
        foreach (SlhaEntry entry in Entries.Where(entry => wanted.Contains(entry.Block)))
        {
            if (!wanted[entry.Block].Any(one => one.Indices.Length == entry.Indices.Length))
            {
                int count = wanted[entry.Block].First().Indices.Length;
                throw entry.Place.Error(
                    $"a line of the block {entry.Block} needs {count} {(count == 1 ? "index" : "indices")} and a value.");
            }

            if (!entries.TryAdd(entry.Address, entry) && entries[entry.Address] is var earlier
                && (earlier.Value, earlier.IsAuto, earlier.Scan) != (entry.Value, entry.IsAuto, entry.Scan))
            {
                throw entry.Place.Error($"{entry.Address} has another value in {earlier.Place}"
                    + $"{(earlier.AtScale == entry.AtScale ? "" : ", at another scale Q")}. Keep one of the two.");
            }
        }

        if (Array.FindAll(needed, one => !entries.ContainsKey(one.Address)) is [_, ..] absent)
        {
            warnings.Add($"{Name} has no entry for {Some([.. absent.Select(one => $"{one.Name} ({one.Address})")])}, "
                + "so the model's default is used.");
        }

        return entries;
    }

    /// <summary>The first few of a list, for a message.</summary>
    public static string Some(string[] items) =>
        Spelling.List(items.Length > 6 ? [.. items[..5], $"{items.Length - 5} more"] : items);

    /// <summary>Fortran may write D for E, and leaves it out before an exponent of three digits.</summary>
    private static double? NumberOf(string word)
    {
        word = word.Replace('d', 'e').Replace('D', 'e');
        word = word is [.., (>= '0' and <= '9') or '.', '+' or '-', _, _, _] && word.Contains('.')
            ? word.Insert(word.Length - 4, "e") : word;
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value : null;
    }

    private static int[]? IndicesOf(string[] words) =>
        Array.TrueForAll(words, word => IndexOf(word) is not null) ? Array.ConvertAll(words, word => IndexOf(word)!.Value) : null;

    /// <summary>The entry of a line under a head, which holds what the entries of a block share.</summary>
    private static SlhaEntry Entry(string[] words, SlhaEntry head, SourcePlace place)
    {
        int scan = Array.FindIndex(words, word => word.StartsWith("scan", StringComparison.OrdinalIgnoreCase));
        int last = scan >= 0 ? scan : words.Length - 1;
        bool isAuto = head.Block == Widths && words is [.., var word] && word.ToUpperInvariant() is "AUTO" or "AUTO@NLO";
        SlhaScan? values = scan >= 0 ? SlhaScan.Parse(string.Join(' ', words[scan..]), place) : null;
        if (last < 0 || IndicesOf(words[..last]) is not { } indices
            || (isAuto ? 0 : values?.Values[0] ?? NumberOf(words[last])) is not { } value
            || (head.Block == Widths && indices is not [_]))
        {
            throw place.Error($"{SourcePlace.Quote(string.Join(' ', words))} must be " + (head.Block == Widths
                ? "a PDG code and a width, as in \"DECAY 6 1.5\" or \"DECAY 6 Auto\"."
                : $"whole numbers and then one value, as in \"6 1.73e2\", in the block {head.Block}. A comment starts with #."));
        }

        return head with
        {
            Indices = [.. head.Indices, .. indices],
            Value = value,
            Place = place,
            IsAuto = isAuto,
            Scan = values
        };
    }

    /// <summary>Takes in one line, and gives the head that the next one is under.</summary>
    private SlhaEntry? Add(string[] words, SlhaEntry? head, SourcePlace place)
    {
        switch (words[0].ToUpperInvariant())
        {
            case "BLOCK":
                string block = words.Length > 1 ? words[1].ToUpperInvariant() : throw place.Error("the block has no name.");
                blocks.Add(block);
                string rest = string.Concat(words[2..]);
                return new(
                    block, block == QuantumNumbers && words is [_, _, var code, ..] ? IndicesOf([code]) ?? [] : [], 0, place)
                {
                    AtScale = rest.StartsWith("Q=", StringComparison.OrdinalIgnoreCase) ? NumberOf(rest[2..]) : null,
                };
            case Widths:
                blocks.Add(Widths);
                Entries.Add(Entry(words[1..], new(Widths, [], 0, place), place));
                Decays.Remove(Entries[^1].Indices[0]);
                return Entries[^1];
            case "XSECTION":
                return new("XSECTION", [], 0, place);
        }

        if (head is null)
        {
            // A title may stand before the first block.
            return NumberOf(words[0]) is null
                ? null : throw place.Error("this entry stands before any line that starts with BLOCK.");
        }

        if (head is { Block: Widths, Indices: [int parent] })
        {
            Decays.TryAdd(parent, []);
            Decays[parent].Add(NumberOf(words[0]) is { } ratio && IndicesOf(words[1..]) is [> 0 and int count, .. var daughters]
                && count == daughters.Length ? new(ratio, daughters)
                : throw place.Error($"{SourcePlace.Quote(string.Join(' ', words))} must be a branching ratio, the number of "
                    + "daughters and their PDG codes, as in \"1.0 2 5 24\"."));
        }
        else if (!faults.ContainsKey(head.Block))
        {
            try
            {
                Entries.Add(Entry(words, head, place));
            }
            catch (InputException error)
            {
                faults[head.Block] = error;
            }
        }

        return head;
    }
}
