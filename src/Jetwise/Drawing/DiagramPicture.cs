using System.Numerics;
using System.Xml.Linq;
using Jetwise.Skeletons;
using static Jetwise.Drawing.Svg;

namespace Jetwise.Drawing;

/// <summary>One diagram with its labels, each of which stands where it is clear of the lines and of the other labels.</summary>
internal sealed class DiagramPicture
{
    private const float DotRadius = 2.5f, BlobRadius = 7.5f, EndGap = 8, LineGap = 4.5f;

    public DiagramPicture(Subtree diagram)
    {
        Layout = new(diagram);
        foreach ((Vector2 end, ParticleSymbol symbol) in Layout.Ends)
        {
            float baseline = end.Y + (0.27f * ParticleSymbol.Size);
            Labels.Add((symbol, new(end.X == 0 ? -EndGap - symbol.Extent.X : end.X + EndGap, baseline - symbol.Above)));
        }

        // A short line has the least choice.
        foreach ((DrawnLine line, ParticleSymbol? symbol) in Layout.Lines.OrderBy(one => one.Line.Length))
        {
            if (symbol is not null)
            {
                Labels.Add((symbol, Beside(line, symbol.Extent)));
            }
        }
    }

    public DiagramLayout Layout { get; }

    /// <summary>Each with the upper left corner of its box.</summary>
    public List<(ParticleSymbol Symbol, Vector2 Corner)> Labels { get; } = [];

    /// <summary>The corners of a box around all of it.</summary>
    public (Vector2 Least, Vector2 Most) Bounds => Labels.Aggregate(
        (Least: Vector2.Zero, Most: Layout.Size),
        (box, label) => (Vector2.Min(box.Least, label.Corner), Vector2.Max(box.Most, label.Corner + label.Symbol.Extent)));

    public XElement Draw() => Element(
        "g",
        Element(
            "g", With("fill", "none"), With("stroke", Ink), With("stroke-width", 1.5f),
            Layout.Lines.SelectMany(one => one.Line.Draw())),
        Layout.Vertices.Select(vertex => Element(
            "circle", With("cx", vertex.Place.X), With("cy", vertex.Place.Y), With("r", RadiusOf(vertex.IsEffective)),
            vertex.IsEffective ? new[] { With("fill", "#b9c0cc"), With("stroke", Ink), With("stroke-width", 1.3f) } : null)),
        Labels.Select(label => label.Symbol.Draw(label.Corner + new Vector2(0, label.Symbol.Above))));

    private static float RadiusOf(bool isEffective) => isEffective ? BlobRadius : DotRadius;

    /// <summary>The distance between two boxes; 0 if they meet.</summary>
    private static float Between(Vector2 corner, Vector2 extent, Vector2 other, Vector2 otherExtent) =>
        Vector2.Max(Vector2.Zero, Vector2.Max(corner - other - otherExtent, other - corner - extent)).Length();

    private static float Between(Vector2 corner, Vector2 extent, DrawnLine line)
    {
        Vector2[] corners = [corner, corner + extent, corner + extent with { X = 0 }, corner + extent with { Y = 0 }];
        bool straddles = corners.Select(point => Vector2.Dot(point - line.From, line.Across) > 0).Distinct().Count() > 1;
        return straddles && Between(corner, extent, Vector2.Min(line.From, line.To), Vector2.Abs(line.To - line.From)) == 0 ? 0
            : Math.Min(
                corners.Min(line.DistanceTo),
                Math.Min(Between(corner, extent, line.From, default), Between(corner, extent, line.To, default)));
    }

    /// <summary>The corner of the best box beside a line: near its middle, and on the outside unless that is crowded.</summary>
    private Vector2 Beside(DrawnLine line, Vector2 extent)
    {
        Vector2 middle = (line.From + line.To) / 2;
        Vector2 outside = Math.Abs(line.Along.X) < 0.6f ? -Vector2.UnitX : line.Along.Y > 0.1f ? Vector2.UnitY : -Vector2.UnitY;
        float distance = line.Reach + LineGap + Vector2.Dot(Vector2.Abs(line.Across), extent / 2);
        return (from side in (Vector2[])[line.Across, -line.Across]
                from shift in (float[])[0, -0.1f, 0.1f, -0.2f, 0.2f, -0.3f, 0.3f]
                let corner = middle + (shift * (line.To - line.From)) + (distance * side) - (extent / 2)
                let clearance = Clearance(corner, extent, line)
                let score = Math.Min(clearance, 9) + Math.Min(clearance - 2, 0) - (10 * Math.Abs(shift))
                    + Math.Sign(Vector2.Dot(side, outside))
                select (corner, score)).MaxBy(place => place.score).corner;
    }

    /// <summary>The distance of a box from all ink but that of its own line.</summary>
    private float Clearance(Vector2 corner, Vector2 extent, DrawnLine own) =>
        Layout.Lines.Where(other => other.Line != own).Select(other => Between(corner, extent, other.Line) - other.Line.Reach)
            .Concat(Layout.Vertices.Select(one => Between(corner, extent, one.Place, default) - RadiusOf(one.IsEffective)))
            .Concat(Labels.Select(label => Between(corner, extent, label.Corner, label.Symbol.Extent) - LineGap)).Min();
}
