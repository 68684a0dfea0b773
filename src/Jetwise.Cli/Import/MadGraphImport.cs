namespace Jetwise.Cli;

/// <summary>Turns MadGraph's cards into a run card. What they leave unsaid has MadGraph's default, and not Jetwise's.</summary>
internal sealed class MadGraphImport
{
    private readonly ImportedCard card;
    private readonly MadGraphValues values;
    private readonly MadGraphProcess process;

    private MadGraphImport(MadGraphRun run, string? modelPath, string path)
    {
        card = new(path);
        if (MadGraphLoops.In(run) is (string loops, string kind))
        {
            card.Lose(loops, $"this process is {kind}, and Jetwise works at leading order, with no loops.");
        }

        IMadGraphModel model = MadGraphUfo.Find(run, modelPath, card) ?? (IMadGraphModel)new MadGraphStandardModel(run, card);
        Array.ForEach(run.Losses, loss => card.Lose(loss.What, loss.Why));
        Array.ForEach(run.Notes, note => card.Note(note.What, note.Remark));
        process = new(run, model, card);
        CardEdit[] edits = Array.FindAll(run.Edits, edit => !model.Ignores(edit.Set ?? []));
        values = new(CmsConventions.Apply(edits, process.Flavours, card), model.ParametersOf, card);
        double alphaS = model.Import(values, process);
        process.Resolve(model);
        var runCard = new MadGraphRunCard(values, process, card, alphaS);
        process.Import(runCard.FewestJets, runCard.IsMerged, values.Number("bwcutoff", 15));
        if (run.ReweightCard is { } reweight)
        {
            ImportedWeights.Import(reweight, card);
        }

        card.DecayTables = values.ParameterCard?.Card.Decays ?? [];
        values.LoseTheRest();
    }

    /// <param name="run">MadGraph's cards.</param>
    /// <param name="modelPath">Where the user says that their model is, if anywhere.</param>
    /// <param name="path">Where the card is to be written.</param>
    public static ImportedCard Of(MadGraphRun run, string? modelPath, string path) =>
        new MadGraphImport(run, modelPath, path).card;
}
