using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>A change to the cards of a run: the words of a <c>set</c>, a whole run card, or a whole parameter card.</summary>
internal sealed record CardEdit(
    string[]? Set = null, Dictionary<string, string>? RunCard = null, ParameterFile? Parameters = null);

/// <summary>One run of MadGraph.</summary>
/// <param name="Commands">Those of the process card, in lower case.</param>
/// <param name="Model">As it is written after <c>import model</c>.</param>
/// <param name="Folder">That of the process card.</param>
/// <param name="Edits">What makes its cards from the default ones, in order.</param>
internal sealed record MadGraphRun(string[] Commands, string Model, string Folder, CardEdit[] Edits)
{
    /// <summary>The lines of MadSpin's card, in lower case; null if MadSpin does not run.</summary>
    public string[]? MadSpin { get; init; }

    /// <summary>The path of the card for reweighting, or null.</summary>
    public string? ReweightCard { get; init; }

    /// <summary>The archives of models that CMS's extramodels.dat lists.</summary>
    public string[] Archives { get; init; } = [];

    /// <summary>The files and lines that no run card can stand for.</summary>
    public (string What, string Why)[] Losses { get; init; } = [];

    public (string What, string Remark)[] Notes { get; init; } = [];
}
