namespace Jetwise.Pdfs;

/// <summary>Another weight for the same point: its name, the factors on the two scales, and the PDF member with its id.</summary>
internal sealed record WeightVariation(
    string Name, double MuRFactor = 1, double MuFFactor = 1, int Member = 0, int? LhapdfId = null)
{
    /// <summary>Its id in a Les Houches file that numbers its weights; null if it keeps its name there.</summary>
    public int? Number { get; init; }

    /// <summary>What the header of such a file says of it, in plain text.</summary>
    public string Text { get; init; } = Name;

    /// <summary>Its entry in summaries, and in the legend of a histogram; null if only the list of all weights has it.</summary>
    public string? Label { get; init; }

    /// <summary>Of a term of a polynomial: the power of each parameter.</summary>
    public int[]? Powers { get; init; }
}

/// <summary>Weights that belong together.</summary>
/// <param name="Name">The name of the group in a Les Houches file.</param>
/// <param name="Weights">At least one.</param>
internal sealed record WeightGroup(string Name, IReadOnlyList<WeightVariation> Weights)
{
    /// <summary>
    /// The Les Houches word for how they combine. It is null for weights that change neither a scale nor a PDF, whose tags then
    /// have no attribute but their name or id.
    /// </summary>
    public string? Combine { get; init; }

    /// <summary>Makes an uncertainty of the values of its weights; null if they give none.</summary>
    public Func<double[], Band>? Band { get; init; }
}

/// <summary>The value of a weight that has a <see cref="WeightVariation.Label"/>, and the band of its group.</summary>
/// <param name="Label">The label.</param>
/// <param name="Index">The weight's place among all.</param>
/// <param name="Value">A cross section in pb.</param>
/// <param name="Band">Null if the group has none.</param>
internal readonly record struct Alternative(string Label, int Index, double Value, Band? Band);
