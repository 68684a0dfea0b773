using System.Text.Json;
using Jetwise.Ufo;

namespace Jetwise.Cards;

/// <summary>
/// Finds the model and the parameter card of a run. A folder that holds a run has copies of both, named by their fingerprints,
/// and a record of what was typed for them. The same words then mean those copies, whatever has become of the originals.
/// </summary>
internal static class ModelCopies
{
    public const string RecordName = "model-copies.json";

    private const int Version = 1, Digits = 16;

    /// <summary>Null for the built-in model.</summary>
    public static string? ModelDigest(Settings settings) => settings.ModelChoice.Loaded?.Files.Fingerprint[..Digits];

    public static string? CardDigest(Settings settings) => settings.ParameterFile?.Fingerprint[..Digits];

    /// <summary>The same settings as a stored card has them, with the names of the copies beside it.</summary>
    public static Settings Named(Settings settings) => settings with
    {
        ModelChoice = settings.ModelChoice.Loaded is { } model
            ? new($"model-{ModelDigest(settings)}.zip", model.RestrictionName, model) : settings.ModelChoice,
        ParameterFile = settings.ParameterFile is { } file ? new($"parameters-{CardDigest(settings)}.dat", file.Text) : null,
    };

    /// <summary>The text of the record.</summary>
    public static byte[] Record(Settings settings)
    {
        Settings named = Named(settings);
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            foreach ((string key, string? typed, string? copy) in new[]
            {
                ("model", settings.Model, named.Model), ("restriction", settings.Restriction, named.Restriction),
                ("parameters", settings.ParameterCard, named.ParameterCard),
            })
            {
                json.WriteString(key, typed);
                json.WriteString(key + "_copy", copy);
            }

            json.WriteEndObject();
        }

        return [.. text.ToArray(), (byte)'\n'];
    }

    public static bool Chooses(Assignment given) => given.Setting.Key is "model" or "restriction" or "parameters";

    /// <summary>The plan with the model and the card that some assignments name, both read.</summary>
    public static RunPlan Chosen(RunPlan plan, Assignment[] all)
    {
        Assignment? Last(string key) => all.LastOrDefault(given => given.Setting.Key == key);
        Settings settings = all.Where(Chooses).Aggregate(plan, (so, given) => given.ApplyTo(so)).Settings;
        string? folder = settings is { Model: null, ParameterCard: null } ? null : Last("out")?.ApplyTo(plan).Folder;
        Dictionary<string, string?> record = folder is null ? [] : Read(Path.Combine(folder, RecordName));
        string? CopyOf(string key, string typed) =>
            record.GetValueOrDefault(key) == typed && record.GetValueOrDefault(key + "_copy") is { } copy
            ? Path.Combine(folder!, Path.GetFileName(copy)) : null;

        if (settings.Model is { } path)
        {
            (UfoModel model, string? warning) = OrCopy(
                $"The model {path}",
                record.GetValueOrDefault("restriction") == settings.Restriction ? CopyOf("model", path) : null,
                () => UfoModel.Load(
                    Last("model")!.Beside(path, ModelSearch.Exists),
                    settings.Restriction is { } name ? Last("restriction")!.Beside(name, File.Exists) : null),
                copy => UfoModel.Load(copy, record.GetValueOrDefault("restriction_copy")), one => one.Files.Fingerprint);
            settings = settings with { ModelChoice = new(path, settings.Restriction, model) { Warning = warning } };
        }

        if (settings.ParameterCard is { } card)
        {
            ParameterFile From(string source) => new(card, ModelFiles.ReadText(source));
            (ParameterFile file, string? warning) = OrCopy(
                $"The parameter card {card}", CopyOf("parameters", card),
                () => From(Last("parameters")!.Beside(card, File.Exists)), From, one => one.Fingerprint);
            settings = settings with { ParameterFile = file with { Warning = warning } };
            _ = (file.Card, settings.BuiltInCard);
        }

        return plan with { Settings = settings };
    }

    private static (T Value, string? Warning) OrCopy<T>(
        string what, string? copy, Func<T> original, Func<string, T> read, Func<T, string> fingerprint)
    {
        if (!File.Exists(copy))
        {
            return (original(), null);
        }

        T kept = read(copy);
        string digest = fingerprint(kept), goesOn = $"The run keeps its own copy, {copy}.";
        try
        {
            return (kept, fingerprint(original()) == digest ? null
                : $"{what} has changed since the run began. {goesOn} For the changed one, choose another --out.");
        }
        catch (InputException)
        {
            return (kept, $"{what} is gone, or can no longer be read. {goesOn}");
        }
    }

    private static Dictionary<string, string?> Read(string path)
    {
        try
        {
            using JsonDocument? json = File.Exists(path) ? JsonDocument.Parse(File.ReadAllBytes(path)) : null;
            return json is null ? []
                : json.RootElement.GetProperty("version").GetInt32() != Version ? throw new FormatException()
                : json.RootElement.EnumerateObject().Where(entry => entry.Name != "version")
                    .ToDictionary(entry => entry.Name, entry => entry.Value.GetString());
        }
        catch (Exception error) when (error
            is JsonException or FormatException or InvalidOperationException or KeyNotFoundException or ArgumentException)
        {
            throw new InputException($"{path} is damaged, or from a newer Jetwise. Delete it, and give the run's own model.");
        }
    }
}
