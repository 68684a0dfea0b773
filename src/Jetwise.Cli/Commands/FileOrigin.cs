using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>
/// The process, the model and the parameters with which a Les Houches file was made, with the hypotheses of some flags.
/// </summary>
/// <param name="Settings">Those of its first process.</param>
/// <param name="Kind">Whose file it is.</param>
internal sealed partial record FileOrigin(Settings Settings, SquareKind Kind)
{
    /// <summary>Its other processes.</summary>
    public string[] Further { get; init; } = [];

    public string[] Warnings { get; init; } = [];

    /// <param name="header">All before the first event.</param>
    /// <param name="path">The file, beside which its model is looked for.</param>
    /// <param name="flags">The hypotheses, and where the model is.</param>
    public static FileOrigin Of(string header, string path, List<Assignment> flags) =>
        ModelRecord.Read(header) is var (card, fingerprint, parameters)
            ? new(OfRun(CommonCard(card, path), fingerprint, parameters, path, flags), SquareKind.Run)
        : header.Contains("<MG5ProcCard>", StringComparison.OrdinalIgnoreCase) ? OfMadGraph(header, path, flags)
        : throw new InputException($"the header of {InputFile.Name(path)} names no process. Only the files of Jetwise and of "
            + "MadGraph 5 can be reweighted, with their headers whole.");

    /// <summary>The settings of one of Jetwise's runs.</summary>
    /// <param name="card">Its run card, whose own hypotheses are left out.</param>
    /// <param name="fingerprint">That of its model, or empty.</param>
    /// <param name="parameters">The text of its parameter card, or empty.</param>
    /// <param name="path">A file beside which its model is looked for.</param>
    /// <param name="flags">The hypotheses, and where the model is.</param>
    public static Settings OfRun(string card, string fingerprint, string parameters, string path, List<Assignment> flags)
    {
        // The folder of --out has a copy of the model.
        string copy = Path.Combine(Path.GetDirectoryName(path) ?? "", $"model-{fingerprint}.zip");
        bool IsGiven(string key) => flags.Exists(flag => flag.Setting.Key == key);
        IEnumerable<Assignment> given = CardReader.Read(card, InputFile.Name(path))
            .Where(one => one.Setting.Key is not ("reweight" or "polynomial")).Select(one => one.Setting.Key switch
            {
                "model" when File.Exists(copy) => one with { Text = Path.GetFullPath(copy) },
                "restriction" when (File.Exists(copy) || IsGiven("model")) && Path.GetFileName(one.Text) is var file
                    && file.StartsWith("restrict_", StringComparison.Ordinal) && !File.Exists(one.Text) =>
                    one with { Text = Path.GetFileNameWithoutExtension(file)["restrict_".Length..] },
                _ => one,
            });
        Settings settings = WithFile(parameters, file => RunPlan.Resolve(
            [.. given.Select(one => one.Setting.Key == "parameters" && parameters != "" ? one with { Text = file } : one)],
            flags)[0].Settings);
        return fingerprint == "" || fingerprint == ModelCopies.ModelDigest(settings) ? settings : throw new InputException(
            $"the model {settings.Model} is not the one with which the events were made, whose fingerprint is {fingerprint}. "
                + $"Name that one with --model; the run's --out folder has it as model-{fingerprint}.zip.");
    }

    /// <summary>The file of <c>merge --add</c> has a card for each run. Any one serves if all have the same amplitudes.</summary>
    private static string CommonCard(string text, string path)
    {
        string[] cards = StartOfCard().Split(text)[1..];
        IEnumerable<(string, string)> Physics(string card) => CardReader.Read(card, InputFile.Name(path))
            .Where(one => one.Setting.Group == SettingGroup.Physics).Select(one => (one.Setting.Key, one.Text));
        return cards.Length < 2 ? text
            : cards.All(card => Physics(card).SequenceEqual(Physics(cards[0]))) ? cards[0]
            : throw new InputException($"{InputFile.Name(path)} is a sum of runs with different processes or parameters. "
                + "Reweight the file of each run, or give the runs themselves --reweight before you add them.");
    }

    [GeneratedRegex(@"^(?=version = \d)", RegexOptions.Multiline)]
    private static partial Regex StartOfCard();

    private static FileOrigin OfMadGraph(string header, string path, List<Assignment> flags) => WithFile(header, banner =>
    {
        string name = InputFile.Name(path);
        string? model = flags.FindLast(flag => flag.Setting.Key == "model")?.Text;
        var cards = new MadGraphCards();
        using (Stream stream = File.OpenRead(banner))
        {
            cards.Read(stream, banner);
        }

        // Without merging, each line of the process card keeps its own orders.
        MadGraphRun run = cards.Runs[0];
        run = run with
        {
            Folder = Path.GetDirectoryName(path) ?? "",
            Edits = [.. run.Edits, new(Set: ["ickkw", "0"]), new(Set: ["xqcut", "0"]), new(Set: ["ktdurham", "-1"])],
        };
        if (MadGraphLoops.In(run) is (string loops, string kind))
        {
            throw new InputException(
                $"{name} has events of {Quantity.Quote(loops)}, which is {kind}. Only tree-level events can be reweighted.");
        }

        // MadGraph's card expects the widths to stay.
        ImportedCard card = MadGraphImport.Of(run, model, "card.toml");
        card.Set("other-widths", flags.Exists(flag => flag.Setting.Key == "reweight-card") ? "constant" : "follow");
        IReadOnlyList<RunPlan> plans = RunPlan.Resolve(
            CardReader.Read(card.Text(), card.Path)
                .Where(one => one.Setting.Key is not ("reweight" or "reweight-card")).ToArray(),
            flags.FindAll(flag => flag.Setting.Key != "model"));
        Settings settings = plans[0].Settings;
        settings = settings with
        {
            ResonanceWindow = settings.ResonanceWindow ?? ProcessDiagrams.UsualWidths,
            ParameterFile = settings.ParameterFile is { } file ? new(name, file.Text) : null,
            Electroweak = settings.Electroweak.WidthScheme == WidthScheme.Auto
                ? settings.Electroweak with { WidthScheme = WidthScheme.Fixed } : settings.Electroweak,
        };
        string[] processes = [.. plans.Select(plan => plan.Settings.Process).Distinct()];
        return new FileOrigin(settings.IsBuiltIn ? StandIn.Of(settings, run, processes) : settings, SquareKind.MadGraph)
        {
            Further = processes[1..],

            // Cuts, scales and beams do not enter a ratio of squares.
            Warnings =
            [
                .. from loss in card.Losses
                   let what = loss.Split("\": ")[0]
                   where what.Contains('>') || what.Contains("import model", StringComparison.Ordinal)
                       || what.Contains("me_frame", StringComparison.Ordinal)
                   select $"The amplitudes may not be those of {name}. {loss}",
            ],
        };
    });

    /// <summary>Cards name their parameters by a file, which is read at once and needed no longer.</summary>
    private static T WithFile<T>(string text, Func<string, T> use)
    {
        string file = text == "" ? "" : Path.GetTempFileName();
        try
        {
            if (text != "")
            {
                File.WriteAllText(file, text);
            }

            return use(file);
        }
        catch (InputException problem) when (text != "")
        {
            throw new InputException(problem.Message.Replace(file, "the header"));
        }
        finally
        {
            if (text != "")
            {
                File.Delete(file);
            }
        }
    }
}
