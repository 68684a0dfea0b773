namespace Jetwise.Cli;

/// <summary>The hypotheses of MadGraph's reweight card, where Jetwise's weights for them are MadGraph's.</summary>
internal static class ImportedWeights
{
    /// <summary>Longer lists stay in their own file, since a run card has a limit.</summary>
    private const int MostText = 100_000;

    /// <summary>In MadGraph's sm these move the mass of the W, which is an input of the built-in model.</summary>
    private static readonly string[] OfElectroweak =
        ["mass 23", "mass z", "mz", "mass 24", "mass w", "mw", "sminputs 1", "sminputs 2", "aewm1", "gf"];

    public static void Import(string file, ImportedCard card)
    {
        string[] points;
        try
        {
            points = ReweightCard.Read(file);
        }
        catch (InputException problem)
        {
            card.Lose(Path.GetFileName(file), problem.Message);
            return;
        }

        Settings settings = card.Settings;
        if (settings.IsBuiltIn && points.SelectMany(point => ReweightPoint.Parse(point).Values)
            .FirstOrDefault(value => OfElectroweak.Contains(value.Target.ToLowerInvariant())) is { } moved)
        {
            card.Lose(moved.Target, "MadGraph reweights with the W's mass following the others, and the built-in model does not. "
                + "Give sm itself with --model.");
        }

        // In MadGraph, neither the widths nor the top's Yukawa coupling follow a hypothesis.
        card.Set("other-widths", "constant");
        if (settings.IsBuiltIn && !settings.Parameters.ContainsKey("ymt"))
        {
            card.Add("set", $"ymt={settings.Masses.Top}");
        }

        if (points.Sum(point => point.Length) > MostText)
        {
            card.SetPath("reweight-card", file);
        }
        else
        {
            card.Set("reweight", points);
        }
    }

    /// <summary>MadGraph weighs the events before MadSpin decays them, and Jetwise weighs them whole.</summary>
    public static void CheckDecays(ImportedCard card, Job[] jobs)
    {
        static bool Moves(Process process, Model central, Model other) => process.Diagrams.Decays.Any(one =>
            central.Width(one.Decay.Code) != other.Width(one.Decay.Code)
            || one.Diagrams.Interactions.SelectMany(vertex => vertex.Terms).Select(term => term.Coupling.Value)
                .Any(coupling =>
                    process.Diagrams.Values.At(central).Of(coupling) != process.Diagrams.Values.At(other).Of(coupling)));
        if (jobs.Any(job => job is { Process.DecaysLater: true, Hypotheses.Models: var models }
            && models.Skip(1).Any(other => Moves(job.Process, models[0], other))))
        {
            card.Lose("reweight_card.dat", "its values change MadSpin's decays too, which MadGraph's weights leave out. "
                + "Write the decays in the process card, or bar the operators from them with an order.");
        }
    }
}
