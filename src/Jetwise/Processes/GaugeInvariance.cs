using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>
/// Finds where fixed widths break a Ward identity. They put m² − i m Γ in a propagator's denominator and leave m real in its
/// numerator. That matters for a fermion that radiates, and for a vector neither end of which is a line of massless fermions;
/// against such a line, its term in p p/m² drops out.
/// </summary>
internal static class GaugeInvariance
{
    /// <summary>Why fixed widths are not gauge invariant in some diagrams, or null if they are.</summary>
    /// <param name="diagrams">The diagrams.</param>
    /// <param name="hasWidth">Whether a particle has its width in them.</param>
    public static string? Fault(Diagrams diagrams, Func<int, bool> hasWidth)
    {
        Model model = diagrams.Model;
        bool IsMassless(ParticleKind kind, Spin spin) => kind.Spin == spin && model.Mass(kind.Code) == 0;
        bool Radiates(Interaction vertex) => vertex.Legs.Any(leg => IsMassless(leg, Spin.Vector));
        bool IsConserved(Interaction vertex) => vertex.Legs.Count(leg => IsMassless(leg, Spin.Fermion)) == 2;
        return (from line in diagrams.UnstableLines
                where hasWidth(line.Kind.Code)
                orderby line.Kind.Spin, Math.Abs(line.Kind.Code)
                select line.Kind.IsFermion && (Radiates(line.From) || Radiates(line.To))
                    ? $"a {line.Kind.Species} off its shell can radiate"
                    : line.Kind.Spin == Spin.Vector && !IsConserved(line.From) && !IsConserved(line.To)
                        ? $"a {line.Kind.Species} can run between bosons or massive fermions"
                    : null).FirstOrDefault(fault => fault is not null);
    }
}
