using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>The line of colour triplets that runs through a diagram between two outgoing particles.</summary>
/// <param name="Triplet">The PDG code at one end.</param>
/// <param name="Antitriplet">That at the other.</param>
/// <param name="Shape">A number that is the same for lines that differ in nothing but their couplings.</param>
/// <param name="Vertices">Those that it can pass. They correspond, in their order, between lines of one shape.</param>
/// <param name="KeepsHelicity">Whether it is a massless fermion all the way, with vector couplings alone.</param>
internal sealed record LineType(int Triplet, int Antitriplet, int Shape, Interaction[] Vertices, bool KeepsHelicity)
{
    public override int GetHashCode() => (Triplet << 8) ^ Antitriplet;
}

/// <summary>
/// The lines of a process. Those of one shape share a plan, in which each lane has the couplings of its own flavours. So u and d
/// quarks beside a Z boson fill one vector, and so do all pairs that a W joins.
/// </summary>
internal sealed class LineTypes
{
    /// <summary>Only quarks share plans. A table by flavour has this many rows and columns.</summary>
    public const int Flavours = 8;

    private readonly Model model;
    private readonly int[] filtered;
    private readonly (int From, int To, Interaction Vertex, string Label)[] steps;
    private readonly LineType?[] ofQuarks = new LineType?[Flavours * Flavours];
    private readonly List<LineType> all = [];

    /// <param name="model">The model.</param>
    /// <param name="vertices">The vertices that occur.</param>
    /// <param name="ends">The triplets that occur as external particles, or whose antiparticles do.</param>
    /// <param name="filtered">The species for which no other flavour can stand, such as those that a filter names.</param>
    public LineTypes(Model model, Interaction[] vertices, int[] ends, int[] filtered)
    {
        var structures = new Numbering();
        (this.model, this.filtered) = (model, filtered);
        steps =
        [
            .. from vertex in vertices
               where vertex.Legs.Any(leg => leg.IsTriplet)
               let label = string.Join(' ', vertex.Legs.Select(leg => leg.IsTriplet ? $"({leg.Colour})" : leg.Name))
                   + string.Concat(vertex.Terms.Select(term => $" {structures.Of(term.Colour)}.{structures.Of(term.Lorentz)}"))
                   + $" {structures.Of(vertex.Orders)} {vertex.Vertex.NamedLegs}"
               select (vertex.Legs.First(leg => leg.Colour == 3).Code,
                   vertex.Legs.First(leg => leg.Colour == -3).AntiCode, vertex, label),
        ];
        List<string> shapes = [];
        foreach ((int first, int last) in ends.SelectMany(first => ends.Select(last => (first, last))))
        {
            if (Describe(first, last) is var (shape, passed, keepsHelicity))
            {
                shapes.AddRange(shapes.Contains(shape) ? [] : [shape]);
                all.Add(new(first, -last, shapes.IndexOf(shape), passed, keepsHelicity));
                if (IsQuark(first) && IsQuark(last))
                {
                    ofQuarks[(first * Flavours) + last] = all[^1];
                }
            }
        }

        Shapes = shapes.Count;
    }

    public int Shapes { get; }

    public IReadOnlyList<LineType> All => all;

    /// <summary>The line between two particles, given with either sign; null if none can run between them.</summary>
    public LineType? Between(int triplet, int antitriplet)
    {
        (triplet, antitriplet) = (Math.Abs(triplet), Math.Abs(antitriplet));
        return triplet < Flavours && antitriplet < Flavours
            ? ofQuarks[(triplet * Flavours) + antitriplet] : Search(triplet, antitriplet);
    }

    /// <summary>The line that stands for all of its shape in a plan.</summary>
    public LineType FirstOf(int shape) => all.Find(line => line.Shape == shape)!;

    private static bool IsQuark(int code) => code is > 0 and < Flavours;

    /// <summary>
    /// Partners of quarks, such as squarks, can stand for each other if their masses and widths are equal, and no hypothesis can
    /// part them.
    /// </summary>
    private string WordFor(ParticleKind kind) =>
        kind.Propagator is not null || filtered.Contains(Math.Abs(kind.Code)) ? kind.Name
        : model.Mass(kind.Code) == 0 ? $"{kind.Spin}"
        : IsQuark(Math.Abs(kind.Code)) || model.Covered is not [] ? kind.Name
        : FormattableString.Invariant($"{kind.Spin} {kind.Mass!.At(model.Inputs(1)).Real} {model.Width(kind.Code):G12}");

    private LineType? Search(int triplet, int antitriplet) =>
        all.Find(line => Math.Abs(line.Triplet) == triplet && Math.Abs(line.Antitriplet) == antitriplet);

    /// <summary>
    /// The particles on the way from one end to the other are numbered as they are met, which hides their flavours.
    /// </summary>
    private (string Shape, Interaction[] Vertices, bool KeepsHelicity)? Describe(int first, int last)
    {
        List<int> leadToEnd = [last], met = [first];
        for (int i = 0; i < leadToEnd.Count; i++)
        {
            leadToEnd.AddRange([.. steps.Where(step => step.To == leadToEnd[i]).Select(step => step.From).Except(leadToEnd)]);
        }

        if (!leadToEnd.Contains(first))
        {
            return null;
        }

        met.AddRange(first == last ? [] : [last]);
        List<Interaction> passed = [];
        List<string> words = [first == last ? "kept" : "changed", IsQuark(first) && IsQuark(last) ? "" : $"{first} {last}"];
        for (int i = 0; i < met.Count; i++)
        {
            words.Add(WordFor(model[met[i]]));
            foreach ((_, int to, Interaction vertex, string label) in steps
                .Where(step => step.From == met[i] && leadToEnd.Contains(step.To))
                .OrderBy(step => step.Label, StringComparer.Ordinal).ThenBy(step => (uint)met.IndexOf(step.To)))
            {
                met.AddRange(met.Contains(to) ? [] : [to]);
                words.Add($"{label} to {met.IndexOf(to)}");
                passed.Add(vertex);
            }
        }

        bool keepsHelicity =
            met.TrueForAll(code => model.Mass(code) == 0 && model[code] is { Spin: Spin.Fermion, Propagator: null })
            && passed.TrueForAll(
                vertex => vertex.Legs.Count(leg => leg.IsFermion) == 2 && vertex.Terms.All(term => term.Lorentz.KeepsHelicity));
        return (string.Join(';', words), [.. passed], keepsHelicity);
    }
}
