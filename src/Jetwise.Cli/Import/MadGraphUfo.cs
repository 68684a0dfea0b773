using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>A UFO model that the card names, with MadGraph's parameter card and what a script sets over that.</summary>
internal sealed class MadGraphUfo(string path, UfoModel model, ImportedCard card) : IMadGraphModel
{
    public Vocabulary Names => Vocabulary.Of(model.Model);

    public bool HasMasslessBottom => model.Model.Has(Pdg.Bottom) && model.Model[Pdg.Bottom].Mass is null;

    /// <summary>Null if the built-in model is to stand in for it.</summary>
    /// <param name="run">The cards.</param>
    /// <param name="given">The model itself or a folder of models, as the user names it; or null.</param>
    /// <param name="card">The card to fill.</param>
    public static MadGraphUfo? Find(MadGraphRun run, string? given, ImportedCard card)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(run.Model));
        if (given is null && name.Split('-')[0] is "sm" or "loop_sm")
        {
            return null;
        }

        string[] searched = (Environment.GetEnvironmentVariable(ModelSearch.Variable) ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        string[] places = given is not null ? [Path.Combine(given, name), given]
            : [run.Model, Path.Combine(run.Folder, run.Model),
                .. searched.Prepend(run.Folder).Select(one => Path.Combine(one, name))];
        if (Array.Find(places, ModelSearch.Exists) is not { } place)
        {
            return given is null && name.Split('-')[0] == "heft" ? null : throw new InputException(
                $"the process card imports the model {Quantity.Quote(run.Model)}, which is "
                + (given is null ? $"not beside it or in {ModelSearch.Variable}" : $"not at or in {Quantity.Quote(given)}")
                + ". Give its UFO folder or archive with --model.");
        }

        // The user's copy may have another name, and a name may have hyphens of its own.
        (string path, string? restriction) = ModelSearch.Find(place, null);
        string own = Path.GetFileName(path);
        string rest = own.StartsWith(name, StringComparison.Ordinal) ? "" : name.StartsWith(own + "-", StringComparison.Ordinal)
            ? name[(own.Length + 1)..] : name.Split('-') is [_, .., string last] ? last : "";
        return new(path, UfoModel.Load(path, restriction ?? (rest == "" ? null : rest)), card);
    }

    public string[] ParametersOf(string words)
    {
        string address = (words.StartsWith("width ", StringComparison.Ordinal) ? "decay" + words[5..] : words).ToUpperInvariant();
        if (address.Split(' ') is [string block, "ALL"])
        {
            return [.. model.Parameters.Where(one => one.Block == block && one.Input is not null).Select(one => one.Name)];
        }

        try
        {
            return [model.Find(address.Contains(' ') ? address : words).Name];
        }
        catch (InputException)
        {
            return [];
        }
    }

    public double Import(MadGraphValues values, MadGraphProcess process)
    {
        card.SetPath("model", path);
        card.Set("restriction", model.RestrictionName);
        card.Set("flavours", process.Flavours);

        // MadGraph computes a width only where it is told to.
        card.Set("other-widths", "constant");
        if (values.ParameterCard is { Path: var file })
        {
            card.SetPath("parameters", File.Exists(file) ? file
                : throw new InputException("the run card has to name the parameter card, so give that as a file."));
        }

        foreach ((string name, string text) in values.Parameters)
        {
            Set(model.Find(name), text);
        }

        Settings settings = card.Settings;
        foreach (int quark in Enumerable.Range(1, process.Flavours)
            .Where(settings.Theory.Has).Where(q => !settings.Theory.IsJet(q)))
        {
            card.Lose($"define p = {settings.Theory[quark].Name}", "a massive quark is left out of the beams and jets here.");
        }

        return settings.CardAlphaS ?? 0.118;
    }

    private void Set(UfoParameter parameter, string text)
    {
        ParticleKind? unstable = Array.Find(model.Kinds, kind => model.ParameterOf(kind.Code, SlhaCard.Widths) == parameter);
        if (parameter.Input is null)
        {
            card.Note($"{parameter.Name} = {text}", $"MadGraph ignores it too. {parameter.WhyFixed}");
        }
        else if (text == "auto" && unstable is not null)
        {
            card.Add("width", $"{unstable.Name}=auto");
        }
        else if (text.StartsWith("scan:[", StringComparison.Ordinal))
        {
            card.Add("set", $"{parameter.Name}={text[5..]}");
        }
        else if (Quantity.TryTabulated(text, out double value) && double.IsFinite(value))
        {
            card.Add("set", $"{parameter.Name}={value}");
        }
        else
        {
            card.Lose($"{parameter.Name} = {text}", "this is neither a number nor a list of them, so the default was taken.");
        }
    }
}
