namespace Jetwise.Models;

/// <summary>A kind of coupling that diagrams are counted by, such as QCD.</summary>
/// <param name="Name">As in <c>QCD=2</c>.</param>
/// <param name="Hierarchy">Unless a process says otherwise, it has the diagrams with the least Σ hierarchy × order.</param>
internal sealed record CouplingOrder(string Name, int Hierarchy)
{
    /// <summary>The highest power that the diagrams of a hard process may have, and why; null if any will do.</summary>
    public (int Power, string Reason)? Limit { get; init; }

    /// <summary>
    /// Whether its vertices stand for loops. Typing other orders frees it only if the leading diagrams have it. And where those
    /// exceed its limit, a process is refused, since the next diagrams would be a small part of it.
    /// </summary>
    public bool IsLoop { get; init; }
}

/// <summary>The strength of a vertex. It holds the i of the Feynman rule.</summary>
internal sealed class Coupling(ModelFormula value, params (CouplingOrder Order, int Power)[] orders)
{
    public ModelFormula Value => value;

    public (CouplingOrder Order, int Power)[] Orders => orders;
}

internal sealed record VertexTerm(ColourStructure Colour, LorentzStructure Lorentz, Coupling Coupling)
{
    /// <summary>
    /// The message for a process that needs this term, if it cannot be evaluated. Its orders still hold, and its coupling is not
    /// zero, so that the search for diagrams finds it. Asking reads the Lorentz structure.
    /// </summary>
    public string? Fault { get => field ?? Lorentz.Fault; init; }
}

/// <summary>A Feynman rule: the sum of its terms, each colour × Lorentz structure × coupling.</summary>
/// <param name="Particles">The PDG code of each leg, counted as outgoing. The structures number the legs from 1.</param>
/// <param name="Terms">The terms.</param>
internal sealed record Vertex(int[] Particles, params VertexTerm[] Terms)
{
    /// <summary>
    /// How many of its last legs must be particles that the process names, and not inner lines. This is for a vertex that
    /// stands for more than a tree, and would give only a part of the amplitude anywhere else.
    /// </summary>
    public int NamedLegs { get; init; }

    /// <summary>Says where it counts; null if it does everywhere.</summary>
    public Func<Model, Occasion, bool>? Applies { get; init; }

    /// <summary>What it adds to Σ hierarchy × order, so that a decay takes it only where others will not do.</summary>
    public int Handicap { get; init; }
}
