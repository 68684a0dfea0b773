namespace Jetwise.Cli;

/// <summary>The processes of a MadGraph process card. Lines that differ only in their jets become a range.</summary>
internal sealed class MadGraphProcess
{
    private const int MostTerms = 200;

    private readonly ImportedCard card;
    private readonly ImportedSums sums;
    private readonly MadSpinCard madSpin;

    // The processes as MadEvent makes them, and for each what MadSpin may add to its text.
    private readonly string[][] laterDecays;
    private readonly int[] decaying, named;
    private MadGraphLine[] lines;
    private ProcessPattern[] terms = [];
    private Settings settings = null!;

    public MadGraphProcess(MadGraphRun run, IMadGraphModel model, ImportedCard card)
    {
        this.card = card;
        (List<(string Text, MadGraphLabels Labels)> written, MadGraphLabels last) = Read(run.Commands, model);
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
        madSpin = new(run.MadSpin ?? [], last, card);
        MadGraphStep[] steps =
            [.. written.SelectMany(line => MadGraphStep.Read(line.Text, line.Labels, model.Names, card).Choices(card))];
        lines = Array.ConvertAll(steps, step => MadGraphLine.Of(step, sums));
        named = [.. sums.Particles];
        MadGraphStep[][] decayed = Array.ConvertAll(steps, step => madSpin.Decayed(step, model.Names).Choices(card));
        laterDecays = Array.ConvertAll(decayed, choices => Array.ConvertAll(choices, one => one.SpellDecays(sums)));
        decaying = [.. from choices in madSpin.Acts ? decayed : []
                       from decay in choices.SelectMany(step => step.All.Skip(1))
                       from parent in decay.Parents
                       select Math.Abs(parent)];

        // A τ that only MadSpin makes can stay massless in the amplitudes, so that all decays of a W or Z share one warm-up.
        named = DecaysLater(Pdg.Higgs) ? [.. sums.Particles] : named;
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
    public bool Names(int species) => named.Any(code => Math.Abs(code) == species);

    /// <summary>Whether MadSpin decays a species, and so computes its partial widths.</summary>
    public bool DecaysLater(int species) => decaying.Contains(species);

    /// <summary>Reads the lines as Jetwise does, once the card has its model.</summary>
    public void Resolve(IMadGraphModel model)
    {
        settings = card.Settings;
        SettingsCheck.Model(settings);
        terms = Array.ConvertAll(lines, Parse);
        lines = [.. lines.Zip(terms, (line, term) =>
            Attempt(() => model.OrdersOf(term, settings)) is { } orders && orders != term.Choice.Orders
                ? line with { Orders = string.Join(' ', orders.AsEnumerable()) } : line)];
        Process[] parts =
            [.. lines.SelectMany(line => Attempt(() => Process.Parse(line.Text(), settings.ProcessOptions))?.Parts ?? [])];
        Finals = new(terms, parts, settings.Vocabulary);
    }

    /// <summary>Sets the process, with MadSpin's decays.</summary>
    /// <param name="fewestJets">Below this number the cuts leave no event.</param>
    /// <param name="isMerged">Whether the numbers of jets are merged by a shower.</param>
    /// <param name="cutoff">The run card's bwcutoff.</param>
    public void Import(int fewestJets, bool isMerged, double cutoff)
    {
        madSpin.Import(cutoff, hasVeto: terms.Any(term => term.Choice.Filter.NotOnShell is not []));
        foreach (int species in decaying.Distinct().Where(species => settings.Theory.Width(species) == 0))
        {
            card.Add("width", $"{settings.Theory[species].Name}=auto");
        }

        MadGraphLine[] kept =
        [
            .. from pair in lines.Zip(laterDecays)
               where pair.First.Jets >= Math.Min(fewestJets, lines.Max(one => one.Jets))
               from decays in pair.Second
               select pair.First with { Decays = decays },
        ];
        foreach (MadGraphLine twice in kept.GroupBy(line => line).Where(same => same.Count() > 1).Select(same => same.Key))
        {
            card.Lose(twice.Text(), "MadGraph makes this process twice, and a sum has it once. Leave one out.");
        }

        MadGraphLine[][] families =
            [.. kept.Distinct().GroupBy(line => line.Family, (_, same) => same.OrderBy(line => line.Jets).ToArray())];
        bool isRange = isMerged && families[0].Length > 1 && families.All(family =>
            family.Select(line => line.Jets).SequenceEqual(Enumerable.Range(families[0][0].Jets, families[0].Length)));
        MadGraphLine?[] lowest = isRange ? Array.ConvertAll(families, LowestOf) : [null];
        card.Set("process", string.Join(" + ", lowest.Contains(null)
            ? families.SelectMany(family => family).Select(line => line.Text())
            : lowest.Select(line => line!.Text($"{line.Jets}..{families[0][^1].Jets}j"))));
        if (!isMerged && kept.DistinctBy(line => Parse(line with { Decays = "" }).Particles.Count(IsJet)).Count() > 1)
        {
            card.Set("add-multiplicities", true);
        }

        bool IsJet(Chain particle) => settings.Vocabulary.Sums.IsJet(particle.Kind);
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

    /// <summary>The processes with the labels of their time, and the labels at the end.</summary>
    private (List<(string, MadGraphLabels)>, MadGraphLabels) Read(IEnumerable<string> commands, IMadGraphModel model)
    {
        List<(string, MadGraphLabels)> written = [];
        var labels = MadGraphLabels.Default(model.Names);
        foreach (string command in commands)
        {
            switch (MadGraphLabels.Words(command))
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
                case ["add", "model", ..]:
                    card.Lose(
                        command, "a run takes one model. Import the joined one that MadGraph leaves in its folder of models.");
                    break;
                case ["compute_widths", ..]:
                    card.Lose(command, "ask for a width with Auto in the parameter card, or after launch.");
                    break;
                case ["output" or "set" or "display" or "save" or "history" or "done" or "exit" or "quit", ..]:
                    break;
                default:
                    card.Lose(command, command.StartsWith("decay ", StringComparison.Ordinal)
                        ? "MadSpin is off. Switch it on with madspin=ON before this line."
                        : "Jetwise has no such command or card.");
                    break;
            }
        }

        return (written, labels);
    }

    private ProcessPattern Parse(MadGraphLine line) =>
        ProcessSyntax.Read(line.Text(), Process.MaxOutgoing, read => read[0], settings.Vocabulary);

    /// <summary>
    /// The first line of a range, with its orders only if they matter. The further jets of a range are QCD radiation, so it is
    /// null if the orders of a line give it other couplings too.
    /// </summary>
    private MadGraphLine? LowestOf(MadGraphLine[] family)
    {
        // Σ hierarchy × order, less what gluons would cost, of each kind of diagram.
        string? Weights(MadGraphLine line) => Attempt(() =>
        {
            var search = new SubprocessSearch(Parse(line with { Decays = "" }), settings.Vocabulary.Sums);
            return string.Join(' ', search.OrdersOf(search.Run()).Signatures.Select(one => one.Orders.Excess).Distinct().Order());
        });
        if (family.All(line => line.Orders == ""))
        {
            return family[0];
        }

        (MadGraphLine plain, string? weights) = (family[0] with { Orders = "" }, Weights(family[0]));
        return family[1..].Any(line => Weights(line) != weights) ? null
            : settings.IsBuiltIn && !HasSquaredOrders && weights == Weights(plain) ? plain : family[0];
    }
}
