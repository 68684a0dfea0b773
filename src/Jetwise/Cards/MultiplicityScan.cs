using Jetwise.Observables;
using Jetwise.Processes;

namespace Jetwise.Cards;

/// <summary>Without merging, a range of jets is a scan with one run for each multiplicity.</summary>
internal static class MultiplicityScan
{
    /// <summary>
    /// The highest multiplicity keeps all its settings, so it still refuses what names a particle that none has.
    /// </summary>
    public static Settings At(int step, JetRange range, Settings settings)
    {
        Settings run = settings with { Process = range.Processes[step] };
        return step + 1 < range.Processes.Length ? WithoutWhatNeedsMoreJets(run) : run;
    }

    /// <summary>
    /// Leaves out each cut that holds for want of jets, such as dr(l, j) &gt; 0.4, and each histogram that stays empty.
    /// </summary>
    private static Settings WithoutWhatNeedsMoreJets(Settings settings)
    {
        if (settings is { Cuts.Expressions: [], Histograms: [] })
        {
            return settings;
        }

        var process = Process.Parse(settings.Process, settings.ProcessOptions);
        var kinds = new ObjectKinds(process.Model, process.Slots, process.Named,
            settings.Cuts.CutDecays, settings.Vocabulary.Defined())
        {
            MayLackJets = true,
        };
        bool AlwaysHolds(string cut) =>
            new ExpressionCompiler(ExpressionParser.Cut("--cut", cut, kinds.Names), kinds, new(kinds.Slots.Length))
                .Passes().Constant == 1;
        bool IsFilled(Histogram histogram) =>
            new ObjectChoices(HistogramSet.Parse(histogram, kinds.Names), kinds with { MayLackJets = false }).Lacking is null;
        return settings with
        {
            Cuts = settings.Cuts with { Expressions = [.. settings.Cuts.Expressions.Where(cut => !AlwaysHolds(cut))] },
            Histograms = [.. settings.Histograms.Where(IsFilled)],
        };
    }
}
