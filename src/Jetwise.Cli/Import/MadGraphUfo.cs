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
        if (Array.Find(run.Commands, command => command.StartsWith("import model_v4", StringComparison.Ordinal)) is { } old)
        {
            throw new InputException($"{Quantity.Quote(old)} is a model in MadGraph 4's Fortran. Jetwise reads the UFO format.");
        }

        // MadGraph reads the old name of the MSSM as the new one.
        string typed = run.Model == "mssm" ? "MSSM_SLHA2" : run.Model;
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(typed)), bare = name.Split('-')[0];
        bool isOne = given is not null && ModelSearch.Exists(given);
        if (!isOne && bare is "sm" or "loop_sm" && (given is null || Directory.Exists(given)))
        {
            return null;
        }

        string[] searched = (Environment.GetEnvironmentVariable(ModelSearch.Variable) ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        string[] folders = given is not null ? [given] : [run.Folder, .. searched];
        string[] places =
        [
            .. isOne ? [given!] : given is null ? [typed] : Array.Empty<string>(),
            .. folders.SelectMany(folder => new[] { Path.Combine(folder, typed), Path.Combine(folder, name) }),
            .. folders.SelectMany(folder => run.Archives.Select(archive => Path.Combine(folder, Path.GetFileName(archive)))),
        ];
        if (Array.Find(places, ModelSearch.Exists) is not { } place)
        {
            return given is null && bare == "heft" ? null : throw new InputException(
                $"the process card imports the model {Quantity.Quote(run.Model)}, which is "
                + (given is null ? $"not beside it or in {ModelSearch.Variable}" : $"not at or in {Quantity.Quote(given)}")
                + ". Give its UFO folder or archive with --model."
                + string.Concat(run.Archives.Select(archive => $"\nCMS keeps it at {CmsConventions.Models}{archive}")));
        }

        // The user's copy may have another name, and a name may have hyphens of its own.
        (string path, string? restriction) = ModelSearch.Find(place, null);
        string own = Path.GetFileName(path);
        string rest = own.StartsWith(name, StringComparison.Ordinal) ? "" : name.StartsWith(own + "-", StringComparison.Ordinal)
            ? name[(own.Length + 1)..] : name.Split('-') is [_, .., string last] ? last : "";
        restriction ??= rest == "" ? null : rest;

        // A restriction of the sample's own lies beside its cards.
        string beside = Path.Combine(run.Folder, $"restrict_{restriction}.dat");
        return new(path, UfoModel.Load(path, File.Exists(beside) ? Path.GetFullPath(beside) : restriction), card);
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
            // A block may be followed by the name of its parameter, or by that of a particle.
            if (address.Split(' ') is [string owner, string name] && SlhaCard.IndexOf(name) is null)
            {
                address = owner is SlhaCard.Masses or SlhaCard.Widths && Names.CodeOf(name) is { } code
                    ? SlhaCard.Address(owner, [Math.Abs(code)]) : words = name;
            }

            return [model.Find(address.Contains(' ') ? address : words).Name];
        }
        catch (InputException)
        {
            return [];
        }
    }

    public bool Ignores(string[] words)
    {
        bool lacks = words is ["param_card", _, .. var indices, _] && indices.All(word => SlhaCard.IndexOf(word) is not null)
            && ParametersOf(string.Join(' ', words[1..^1])) is [];
        if (lacks)
        {
            card.Note(string.Join(' ', words[1..]), "MadGraph ignores it too, since the model has no such parameter.");
        }

        return lacks;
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
            card.Lose($"{parameter.Name} = {text}",
                "this is neither a number nor a list of them. If the card is a template, fill it in.");
        }
    }
}
