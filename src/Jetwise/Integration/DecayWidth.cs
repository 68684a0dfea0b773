using Jetwise.Decays;
using Jetwise.Integration;
using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Setup;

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

    /// <summary>In GeV. For t, W, Z and H in the built-in model, the total is the one that a run has.</summary>
    public double Width { get; internal init; }

    /// <summary>The error of its integration.</summary>
    public double Error { get; internal init; }

    /// <summary>The open channels, the largest first.</summary>
    public IReadOnlyList<PartialWidth> Channels { get; internal init; } = [];

    /// <summary>Whatever makes the result doubtful, in whole sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Whether it is a total width.</summary>
    internal bool IsTotal { get; init; }

    /// <inheritdoc cref="Generator.Width"/>
    internal static DecayWidth Of(Settings settings, RunOptions options, CancellationToken token)
    {
        SettingsCheck.Model(settings);
        Integrator.Check(options);
        settings = LeptonThresholds.ForDecayOf(settings with { DecayAlphaS = settings.AlphaS });
        (Vocabulary vocabulary, string text) = (settings.Vocabulary, settings.Process.Trim());
        return ProcessText.Plain(text).Contains('>') ? ProcessSyntax.Read(
            text, Chain.MaxProducts + 2, terms => OfDecay(terms, settings.ProcessOptions, options.Precision, token), vocabulary)
            : (vocabulary.CodeOf(text) ?? vocabulary.CodeOf(text + "+")) is { } code && Labels.IsDefinite(code)
            ? OfParticle(settings.Theory, code)
            : throw new InputException(
                $"{Quantity.Quote(text)} is not one particle.{vocabulary.Advice(ProcessText.Plain(text))}");
    }

    private static DecayWidth OfParticle(Model model, int code)
    {
        DecayChannel[] channels = DecayTable.Of(model, code);
        bool isKnown = model.Decays.Known(Math.Abs(code)) is not null;
        double total = isKnown ? model.Width(code) : channels.Sum(channel => channel.Width);
        return With(model, code, channels, total) with
        {
            Process = model[code].Name,
            Width = total,
            IsTotal = true,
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
