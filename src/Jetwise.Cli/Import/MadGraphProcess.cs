namespace Jetwise.Cli;

/// <summary>The processes of a MadGraph process card. Lines that differ only in their jets become a range.</summary>
internal sealed class MadGraphProcess
{
    private const int MostTerms = 200;

    private readonly ImportedCard card;
    private readonly ImportedSums sums;
    private MadGraphLine[] lines;
    private ProcessPattern[] terms = [];
    private Settings settings = null!;

    public MadGraphProcess(IEnumerable<string> commands, IMadGraphModel model, ImportedCard card)
    {
        this.card = card;
        List<(string Text, MadGraphLabels Labels)> written = Read(commands, model);
        if (written.Count is 0 or > MostTerms)
        {
            throw new InputException(written.Count == 0
                ? "the cards name no process. Add the process card, with a line such as \"generate p p > t t~\"."
                : $"the process card has more than {MostTerms} processes, which is the limit.");
        }

        int[][] partons = [.. ((string[])["p", "j"]).Select(written[0].Labels.Members)];
        Flavours = partons.SelectMany(members => Enumerable.Range(1, 5).Where(
            count => ImportedSums.IsSame(members, MadGraphLabels.Partons(count))))
            .FirstOrDefault(model.HasMasslessBottom ? 5 : 4);
        sums = new(model.Names, Flavours);
        lines = [.. written.Select(line => MadGraphLine.Read(line.Text, line.Labels, sums, model.Names, card))];
        sums.Import(card);
    }

    public int Flavours { get; }

    /// <summary>Known after <see cref="Resolve"/>, as is all that is asked of the particles and orders.</summary>
    public MadGraphFinals Finals { get; private set; } = null!;

    public bool HasJetRange => lines.Any(line => line.Jets != lines[0].Jets);

    public bool IsPolarised => lines.Any(line => line.Text().Contains('{'));

    /// <summary>Whether a particle is kept to a window around its mass, or out of one.</summary>
    public bool HasWindow => Finals.HasDecays || terms.Any(term => term.Choice.Filter.NotOnShell is not []);

    public bool HasSquaredOrders => terms.Any(term => term.Choice.Orders.Any(bound => bound.IsSquared || bound.Relation != "<="));

    public bool HasLeptonBeams => Beams.All(Pdg.IsLepton);

    /// <summary>Whether it has more coloured particles than one pair of quarks.</summary>
    public bool MayBeStrong => terms.Any(term =>
        term.Particles.SelectMany(particle => particle.Ends).Concat([term.A, term.B]).Select(settings.Vocabulary.Sums.Members)
            .Sum(members => members.Contains(Pdg.Gluon) ? 2 : members.Any(code => settings.Theory[code].IsColoured) ? 1 : 0) > 2);

    /// <summary>The particles that come in.</summary>
    public IEnumerable<int> Beams =>
        terms.SelectMany(term => term.Incoming).SelectMany(beam => settings.Vocabulary.Sums.Members(beam.Code));

    /// <summary>Whether a particle or its antiparticle is named, by itself or in a label other than p and j.</summary>
    public bool Names(int species) => sums.Particles.Any(code => Math.Abs(code) == species);

    /// <summary>Reads the lines as Jetwise does, once the card has its model.</summary>
    public void Resolve(IMadGraphModel model)
    {
        settings = card.Settings;
        SettingsCheck.Model(settings);
        terms = Array.ConvertAll(lines, Parse);
        lines = [.. lines.Zip(terms, (line, term) =>
            Attempt(() => model.OrdersOf(term, settings)) is { } orders && orders != term.Choice.Orders
                ? line with { Orders = string.Join(' ', orders.AsEnumerable()) } : line)];
        Finals = new(terms, settings.Vocabulary.Sums);
    }

    /// <summary>Sets the process.</summary>
    /// <param name="fewestJets">Below this number the cuts leave no event.</param>
    /// <param name="isMerged">Whether the numbers of jets make one sample.</param>
    public void Import(int fewestJets, bool isMerged)
    {
        List<string> all = [], lowest = [];
        IEnumerable<MadGraphLine> kept = lines.Where(line => line.Jets >= Math.Min(fewestJets, lines.Max(one => one.Jets)));
        foreach (MadGraphLine[] family in kept.Distinct()
            .GroupBy(line => line.Family, (_, same) => same.OrderBy(line => line.Jets).ToArray()))
        {
            bool isRange = family.Length > 1 && family.Index().All(one => one.Item.Jets == family[0].Jets + one.Index)
                && (isMerged || family.All(line => line.Orders == ""));
            MadGraphLine[] own = isRange ? [LowestOf(family)] : family;
            lowest.AddRange(own.Select(line => line.Text()));
            all.AddRange(own.Select(line => line.Text(isRange ? $"{line.Jets}..{family[^1].Jets}j" : null)));
        }

        bool canAdd = all.Count == 1
            || Attempt(() => Process.Parse(string.Join(" + ", lowest), settings.ProcessOptions)) is not null;
        card.Set("process", canAdd ? string.Join(" + ", all) : all.ToArray());
        if (!canAdd)
        {
            card.Lose("add process", "these processes are run one by one. Sum their folders with jetwise merge --add.");
        }
    }

    /// <summary>Null for a process that cannot be had. The rehearsal of the card says why.</summary>
    private static T? Attempt<T>(Func<T> find)
        where T : class
    {
        try
        {
            return find();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private List<(string Text, MadGraphLabels Labels)> Read(IEnumerable<string> commands, IMadGraphModel model)
    {
        List<(string, MadGraphLabels)> written = [];
        var labels = MadGraphLabels.Default(model.Names);
        foreach (string command in commands)
        {
            switch (command.Replace("=", " = ").Replace("/", " / ")
                .Replace("|", " | ").Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                case ["define", string label, .. var members]:
                    labels = labels.Define(label, members);
                    break;
                case ["import", "model", ..]:
                    labels = labels.WithBottom(model.HasMasslessBottom);
                    break;
                case ["generate", _, ..]:
                    written = [(command["generate".Length..].Trim(), labels)];
                    break;
                case ["add", "process", _, ..]:
                    written.Add((command["add process".Length..].Trim(), labels));
                    break;
                case ["set", "complex_mass_scheme"] or ["set", "complex_mass_scheme", "true" or "t", ..]:
                    card.Set("width-scheme", "complex-mass");
                    break;
                case ["set", "default_unset_couplings", not "99"]:
                    card.Lose(command, "the orders that a process does not type are free. Type them all.");
                    break;
                case ["import" or "output" or "set" or "display" or "save" or "history" or "done" or "exit" or "quit", ..]:
                    break;
                default:
                    card.Lose(command, command.StartsWith("decay ", StringComparison.Ordinal)
                        ? "write the decay after a comma in the process."
                        : "Jetwise has no such command or card.");
                    break;
            }
        }

        return written;
    }

    private ProcessPattern Parse(MadGraphLine line) =>
        ProcessSyntax.Read(line.Text(), Process.MaxOutgoing, read => read[0], settings.Vocabulary);

    /// <summary>
    /// The first line of a range, with its orders only if they matter. The further jets of a range are QCD radiation, so a line
    /// whose orders give it other couplings too is a loss.
    /// </summary>
    private MadGraphLine LowestOf(MadGraphLine[] family)
    {
        // Σ hierarchy × order, less what gluons would cost, of each kind of diagram.
        string? Weights(MadGraphLine line) => Attempt(() =>
        {
            var search = new SubprocessSearch(Parse(line), settings.Vocabulary.Sums);
            return string.Join(' ', search.OrdersOf(search.Run()).Signatures.Select(one => one.Orders.Excess).Distinct().Order());
        });
        if (family.All(line => line.Orders == ""))
        {
            return family[0];
        }

        (MadGraphLine plain, string? weights) = (family[0] with { Orders = "" }, Weights(family[0]));
        foreach (MadGraphLine line in family[1..].Where(line => Weights(line) != weights))
        {
            card.Lose(line.Text(), "in a merged sample the further jets are QCD radiation, with no other couplings.");
        }

        return settings.IsBuiltIn && !HasSquaredOrders && weights == Weights(plain) ? plain : family[0];
    }
}
