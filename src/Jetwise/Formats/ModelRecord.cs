using System.Net;
using System.Text.RegularExpressions;
using Jetwise.Cards;

namespace Jetwise.Formats;

/// <summary>What the header of a Les Houches file holds beside its run card, so that its amplitudes can be made again.</summary>
internal static partial class ModelRecord
{
    /// <summary>
    /// The model's fingerprint and the parameter card, whose lines are comments, so that no shower takes them for its own.
    /// </summary>
    public static string? Of(Settings settings) => settings is { Model: null, ParameterFile: null } ? null
        : $"<jetwise_model fingerprint=\"{ModelCopies.ModelDigest(settings)}\">\n"
            + string.Concat((settings.ParameterFile?.Text.ReplaceLineEndings("\n").TrimEnd().Split('\n') ?? [])
                .Select(line => $"#|{LheWriter.AsText(line)}\n"))
            + "</jetwise_model>\n";

    /// <summary>The run card of a header, or null if it is not Jetwise's. The other two are empty where it has none.</summary>
    public static (string Card, string Fingerprint, string Parameters)? Read(string header) =>
        Card().Match(header) is not { Success: true } card ? null : Model().Match(header).Groups is var model
        ? (WebUtility.HtmlDecode(card.Groups[1].Value), model[1].Value,
            WebUtility.HtmlDecode(model[2].Value).Replace("\n#|", "\n").Trim())
        : null;

    [GeneratedRegex("<jetwise_card>(.*?)</jetwise_card>", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Card();

    [GeneratedRegex("<jetwise_model fingerprint=\"([0-9a-f]*)\">(.*?)</jetwise_model>",
        RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Model();
}
