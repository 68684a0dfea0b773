using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>A vertex as a diagram has it: with those of its terms that agree in every order of the model.</summary>
/// <param name="Orders">The power of each of <see cref="Model.Orders"/>, and last 1 if its couplings are zero.</param>
/// <param name="IsEffective">Whether it comes from an operator of a dimension above four.</param>
internal sealed record DiagramVertex(OrderVector Orders, bool IsEffective);

/// <summary>A line of a diagram with all that follows it. A whole diagram is the line of its first incoming particle.</summary>
/// <param name="Kind">The particle that runs along the line, away from the first incoming one.</param>
/// <param name="Vertex">Where the line ends; null for an external leg.</param>
/// <param name="Branches">The other lines of that vertex.</param>
internal sealed record Subtree(ParticleKind Kind, DiagramVertex? Vertex, Subtree[] Branches)
{
    /// <summary>Whether it is the second incoming leg, or leads to that.</summary>
    public bool HasBeam { get; init; } = Array.Exists(Branches, branch => branch.HasBeam);

    /// <summary>The place of its first leg in the process.</summary>
    public int Place { get; init; } = Branches is [] ? 0 : Branches.Min(branch => branch.Place);

    /// <summary>What the process says of this particle beyond its name, such as a polarisation.</summary>
    public string Note { get; init; } = "";

    /// <summary>This line and all that follow it.</summary>
    public IEnumerable<Subtree> Lines => Branches.SelectMany(branch => branch.Lines).Prepend(this);

    /// <summary>The sum of those of its vertices, of which it must have one.</summary>
    public OrderVector Orders =>
        Lines.Select(line => line.Vertex?.Orders).OfType<OrderVector>().Aggregate((sum, next) => sum + next);
}
