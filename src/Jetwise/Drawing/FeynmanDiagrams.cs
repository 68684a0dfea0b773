using System.Numerics;
using Jetwise.Drawing;
using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Setup;
using Jetwise.Skeletons;

namespace Jetwise;

/// <summary>
/// The tree diagrams that the amplitudes of a process sum. As in MadGraph, a vertex counts once for each set of its coupling
/// orders, and subprocesses that differ only by swapping the beams count once.
/// </summary>
public sealed class FeynmanDiagrams
{
    /// <summary>A page shows no more than these.</summary>
    internal const int MostDrawn = 500;

    private readonly DiagramGroup[] groups;
    private string? svg;

    private FeynmanDiagrams(string process, DiagramGroup[] groups, string[] warnings)
    {
        (Process, this.groups, Warnings) = (process.Trim(), groups, warnings);
        var all = new OrderCounts();
        Array.ForEach(groups, group => all.Add(group.Counts));
        Model model = groups[0].Model;
        Count = all.Total;
        Vanishing = Sum(all.Terms.Where(term => DiagramOrders.Vanishes(term.Key)));
        ByOrders = [.. all.Terms.GroupBy(term => DiagramOrders.Rank(model, term.Key)).OrderBy(same => same.Key)
            .Select(same => (DiagramOrders.Powers(model, same.First().Key), Sum(same)))];

        static BigInteger Sum(IEnumerable<KeyValuePair<OrderVector, BigInteger>> terms) =>
            terms.Aggregate(BigInteger.Zero, (sum, term) => sum + term.Value);
    }

    /// <summary>The process as it was written.</summary>
    public string Process { get; }

    /// <summary>The number of diagrams.</summary>
    public BigInteger Count { get; }

    /// <summary>How many of them have a coupling of a UFO model that is zero at the values of its parameters.</summary>
    public BigInteger Vanishing { get; }

    /// <summary>Their numbers by coupling orders, the leading ones first. An order that is zero is left out.</summary>
    public IReadOnlyList<(IReadOnlyDictionary<string, int> Orders, BigInteger Count)> ByOrders { get; }

    /// <summary>Their numbers by subprocess, in the order of the page.</summary>
    public IReadOnlyList<(string Process, BigInteger Count)> BySubprocess =>
        Array.ConvertAll(groups, group => (group.Subprocess.ToString(), group.Counts.Total));

    /// <summary>On the model, and on the parts of the process that do nothing, in whole sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IEnumerable<Subtree> All => groups.SelectMany(group => group.Diagrams());

    /// <summary>Counts the diagrams of a collision or a decay, without listing them.</summary>
    /// <param name="settings">The process and the model.</param>
    /// <param name="token">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The settings are not valid, or the process has no diagram.</exception>
    public static FeynmanDiagrams Of(Settings settings, CancellationToken token = default)
    {
        ArgumentNullException.ThrowIfNull(settings);
        SettingsCheck.Model(settings);
        settings = LeptonThresholds.ForDecayOf(settings);

        // The built-in model has no restrictions, and switches a vertex off by a zero.
        ZeroCouplings theory = settings.IsBuiltIn ? new(settings.Theory, []) : ZeroCouplings.KeptIn(settings.Theory);
        Vocabulary vocabulary = (settings with { GivenModel = theory.Model }).Vocabulary;
        Sums sums = vocabulary.Sums;
        var census = new DiagramCensus(theory, token);
        (DiagramGroup[] Groups, string[] Warnings)[] parts = Array.ConvertAll(
            JetRange.In(settings.Process, () => vocabulary)?.Processes ?? [settings.Process],
            text => ProcessSyntax.Read(text, Processes.Process.MaxOutgoing, Read, vocabulary).ToValueTuple());
        return new(settings.Process, [.. parts.SelectMany(part => part.Groups)],
            [.. ModelWarnings.OfChoice(settings), .. parts.SelectMany(part => part.Warnings)]);

        Tuple<DiagramGroup[], string[]> Read(ProcessPattern[] terms) =>
            Array.Find(terms, term => term.Incoming.Length != terms[0].Incoming.Length) is { } other
                ? throw new InputException($"\"{terms[0]}\" and \"{other}\" are a collision and a decay. Draw each by itself.")
                : new([.. DiagramGroup.Of(terms, sums, census)],
                    [.. terms.SelectMany(term => IdleFilters.Warnings(term, sums))]);
    }

    /// <summary>A page of the diagrams with their orders, as SVG. Past 500 it draws the first and counts the rest.</summary>
    public string ToSvg()
    {
        lock (groups)
        {
            return svg ??= DiagramPage.Of(Process, groups, Count, MostDrawn);
        }
    }
}
