namespace Jetwise;

/// <summary>A histogram to fill during a run.</summary>
/// <param name="Observable">
/// An expression such as <c>dphi(j1, j2)</c>, or a short name such as <c>pt</c>, <c>pt1</c>, <c>mjj</c> or <c>ht</c>; with
/// <see cref="Custom"/>, any name.
/// </param>
/// <param name="Bins">The number of bins, at most 10,000.</param>
/// <param name="Low">The lower edge of the first bin.</param>
/// <param name="High">The upper edge of the last bin.</param>
public sealed record Histogram(string Observable, int Bins, double Low, double High)
{
    /// <summary>A histogram with bins between these edges, which must rise.</summary>
    public Histogram(string observable, IReadOnlyList<double> edges)
        : this(observable, edges.Count - 1, edges is [double low, ..] ? low : 0, edges is [.., double high] ? high : 0) =>
        Edges = [.. edges];

    /// <summary>The edges, if they were given one by one.</summary>
    public IReadOnlyList<double>? Edges { get; }

    /// <summary>Whether the bins are equally wide in the logarithm of the observable, and are drawn so.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>
    /// An observable of your own, filled once a point unless it is NaN. It is called from several threads at once.
    /// </summary>
    public Func<FinalState, double>? Custom { get; init; }
}
