using Jetwise.Decays;
using Jetwise.Integration;
using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Setup;
using Jetwise.Ufo;

namespace Jetwise;

/// <summary>One decay of a particle.</summary>
public sealed record PartialWidth
{
    internal PartialWidth()
    {
    }

    /// <summary>The PDG codes of its products.</summary>
    public IReadOnlyList<int> Daughters { get; internal init; } = [];

    /// <summary>The same by name, such as <c>b w+</c>.</summary>
    public string Names { get; internal init; } = "";

    /// <summary>In GeV.</summary>
    public double Width { get; internal init; }

    /// <summary>Its share of the particle's total width.</summary>
    public double BranchingRatio { get; internal init; }

    /// <summary>Whether the W and Z bosons among its daughters stand for their decays to light fermions, at any mass.</summary>
    public bool IsOffShell { get; internal init; }
}

/// <summary>The total width of a particle with its decays, or the width of some of those.</summary>
public sealed record DecayWidth
{
    internal DecayWidth()
    {
    }

    /// <summary>The particle or the decay, in its standard spelling.</summary>
    public string Process { get; internal init; } = "";

    /// <summary>The PDG code of the particle.</summary>
    public int Pdg { get; internal init; }

    /// <summary>
    /// In GeV. For t, W, Z and H in the built-in model, the total is the one that a run has. In a UFO model it is the sum of the
    /// channels.
    /// </summary>
    public double Width { get; internal init; }

    /// <summary>The error of its integration.</summary>
    public double Error { get; internal init; }

    /// <summary>The open channels, the largest first.</summary>
    public IReadOnlyList<PartialWidth> Channels { get; internal init; } = [];

    /// <summary>Whatever makes the result doubtful, in whole sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Whether it is a total width.</summary>
    internal bool IsTotal { get; init; }

    /// <summary>
    /// The total width that a run with the same settings has, where that is not this one but a card's or a flag's.
    /// </summary>
    internal double? KeptWidth { get; init; }

    internal static bool IsAll(string text) => text.Trim().Equals("all", StringComparison.OrdinalIgnoreCase);

    /// <summary>The one decay that some settings have as their process, or each of the particles that it lists.</summary>
    internal static string[] Listed(Settings settings) =>
        ProcessText.Plain(settings.Process).Contains('>') ? [settings.Process]
        : !IsAll(settings.Process)
        ? [.. settings.Process.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("").Distinct()]
        : [.. from kind in settings.Theory.Species
              where kind.Width is not null && settings.Theory.Mass(kind.Code) > 0
              orderby kind.Code
              select Quantity.Text(kind.Code)];

    /// <summary>The parameter card of some settings, with total widths and their tables of decays.</summary>
    internal static string Card(Settings settings, DecayWidth[] widths)
    {
        settings = settings with { DecayAlphaS = settings.AlphaS };
        Model model = settings.Theory;
        (double, List<SlhaDecay>) Table(DecayWidth width) => (width.Width, [.. width.Channels.Select(channel => new SlhaDecay(
            channel.Width / width.Channels.Sum(one => one.Width),
            [.. channel.Daughters.Select(daughter => width.Pdg < 0 ? model.Anti(daughter) : daughter)]))]);
        return settings.UfoPoint?.CardWithDecaysOf([.. widths.Select(width => Math.Abs(width.Pdg))])
            ?? StandardCardWriter.Write(
                settings, widths.DistinctBy(width => Math.Abs(width.Pdg)).ToDictionary(width => Math.Abs(width.Pdg), Table));
    }

    /// <inheritdoc cref="Generator.Width"/>
    internal static DecayWidth Of(Settings settings, RunOptions options, CancellationToken token)
    {
        SettingsCheck.Model(settings);
        Integrator.Check(options);
        settings = settings with { DecayAlphaS = settings.AlphaS, Process = settings.Process.Trim() };
        DecayWidth width;
        if (ProcessText.Plain(settings.Process).Contains('>'))
        {
            settings = LeptonThresholds.ForDecayOf(settings);
            width = ProcessSyntax.Read(
                settings.Process, Chain.MaxProducts + 2, terms =>
                    OfDecay(terms, settings.ProcessOptions, options.Precision, token),
                settings.Vocabulary);
        }
        else
        {
            int code = CodeOf(settings.Process, settings.Vocabulary);
            width = OfParticle(LeptonThresholds.ForDecayOf(settings with { Process = Quantity.Text(code) }), code);
        }

        string[] idle = width.IsTotal && options.Precision is not null
            ? ["--precision acts only on a partial width, such as \"t > b e+ ve\". Leave it out."] : [];
        return width with { Warnings = [.. ModelWarnings.OfChoice(settings), .. width.Warnings, .. idle] };
    }

    /// <summary>A name without its charge, such as w or mu, means the particle and not its antiparticle.</summary>
    private static int CodeOf(string name, Vocabulary vocabulary) =>
        (vocabulary.CodeOf(name) ?? ((int?[])[vocabulary.CodeOf(name + "+"), vocabulary.CodeOf(name + "-")]).Max()) is { } code
        && Labels.IsDefinite(code) ? code
        : throw new InputException(
            $"{Quantity.Quote(name)} is not one particle.{(name == "" ? "" : vocabulary.Advice(ProcessText.Plain(name)))}");

    private static DecayWidth OfParticle(Settings settings, int code)
    {
        (Model model, UfoWidths? ufo) = (settings.Theory, settings.UfoPoint?.Widths);
        DecayChannel[] channels = ufo?.Channels(code) ?? DecayTable.Of(model, code);
        bool isKnown = model.Decays.Known(Math.Abs(code)) is not null;
        double total = isKnown ? model.Width(code) : channels.Sum(channel => channel.Width);
        return With(model, code, channels, total) with
        {
            Process = model[code].Name,
            Width = total,
            IsTotal = true,
            KeptWidth = ufo is not null && Math.Abs(model.Width(code) - total) > 1e-6 * total ? model.Width(code) : null,
            Warnings = ModelWarnings.OfWidth(model, Math.Abs(code)),
        };
    }

    private static DecayWidth OfDecay(ProcessPattern[] terms, ProcessOptions options, double? precision, CancellationToken token)
    {
        (Model model, Sums sums) = (options.Model, options.Vocabulary.Sums);
        if (terms is not [{ B: 0 } term] || !Labels.IsDefinite(term.A) || Chain.SpellDecays(term.Particles) != "")
        {
            throw new InputException("A partial width is that of one particle, with all products after one arrow, as in "
                + "\"t > b e+ ve\". Leave out sums with + and decays after a comma.");
        }

        Chain[] named = Array.FindAll(term.Particles, particle => sums.IsJet(particle.Kind) && Labels.IsDefinite(particle.Code));
        DecayChannel Channel(Subprocess mode)
        {
            List<int> jets = [.. mode.Outgoing.Where(model.IsJet)];
            Array.ForEach(named, jet => jets.Remove(jet.Code));
            Chain[] products = [.. mode.NonJets.Hard, .. named, .. jets.Select(code => new Chain(model[code]))];
            var decay = new ProcessPattern(term.Incoming, products) { Choice = term.Choice };
            (double width, double error) =
                new DecayIntegral(decay, options).Width(precision ?? (products.Length > 3 ? 1e-3 : 1e-9), token);
            return new(decay.Outgoing, width) { Error = error };
        }

        DecayChannel[] channels =
            [.. new SubprocessSearch(term, sums).Run().Select(Channel).OrderByDescending(channel => channel.Width)];
        return Array.TrueForAll(channels, channel => channel.Daughters.Sum(model.Mass) >= model.Mass(term.A))
            ? throw new InputException(
                $"The decay \"{term}\" is closed: {model[term.A].Name} has {Quantity.Text(model.Mass(term.A))} GeV, "
                + "and its products more. Write the products of a W or Z among them in its place, so that it can be "
                + "off its shell.")
            : With(model, term.A, Array.FindAll(channels, channel => channel.Width != 0), model.Width(term.A)) with
            {
                Process = term.ToString(),
                Width = channels.Sum(channel => channel.Width),
                Warnings = IdleFilters.Warnings(term, sums),
            };
    }

    private static DecayWidth With(Model model, int code, DecayChannel[] channels, double total) => new()
    {
        Pdg = code,
        Error = channels.Sum(channel => channel.Error),
        Channels = Array.ConvertAll(channels, channel => new PartialWidth
        {
            Daughters = channel.Daughters,
            Names = string.Join(' ', channel.Daughters.Select(daughter => model[daughter].Name)),
            Width = channel.Width,
            BranchingRatio = channel.Width / total,
            IsOffShell = channel.IsOffShell,
        }),
    };
}
