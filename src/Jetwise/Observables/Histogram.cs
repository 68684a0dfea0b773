namespace Jetwise;

/// <summary>A histogram to fill during a run.</summary>
/// <param name="Observable">
/// <c>pt</c>, <c>pt1</c> … <c>pt12</c>, <c>pt-max</c>, <c>eta</c>, <c>mjj</c>, <c>ht</c>, <c>dr</c> or <c>mass</c>; for massive
/// quarks, <c>pt-heavy</c>, <c>y-heavy</c> or <c>m-heavy</c>; with <see cref="Custom"/>, any name.
/// </param>
/// <param name="Bins">The number of bins, at most 10,000.</param>
/// <param name="Low">The lower edge of the first bin.</param>
/// <param name="High">The upper edge of the last bin.</param>
public sealed record Histogram(string Observable, int Bins, double Low, double High)
{
    /// <summary>Whether the bins are equally wide in the logarithm of the observable.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>
    /// An observable of your own, filled once a point unless it is NaN. It is called from several threads at once.
    /// </summary>
    public Func<FinalState, double>? Custom { get; init; }
}
