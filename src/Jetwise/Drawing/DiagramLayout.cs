using System.Numerics;
using Jetwise.Skeletons;

namespace Jetwise.Drawing;

/// <summary>
/// Where the lines and vertices of a diagram lie, with y downwards. The lines between the two incoming legs make a spine from
/// the top to the bottom, and all else branches off it to the right. The outgoing legs end evenly spaced on the right edge, in
/// the order of the tree. Each vertex is the tip of a triangle over its legs, and these are similar, so no two lines cross.
/// </summary>
internal sealed class DiagramLayout
{
    private const float IncomingWidth = 60, PropagatorWidth = 72, Bulge = 22;

    private readonly int outgoing;
    private readonly float spacing, depth;

    public DiagramLayout(Subtree diagram)
    {
        outgoing = LegsOf(diagram);
        spacing = outgoing switch { <= 2 => 100, 3 => 62, 4 => 56, _ => 52 };
        depth = outgoing <= 2 ? 0.6f : 0.85f;
        float height = spacing * Math.Max(1, outgoing - 1);
        Size = new(IncomingWidth + (depth * height) + (diagram.HasBeam && outgoing > 1 ? PropagatorWidth : 20), height);
        if (diagram.HasBeam)
        {
            Collision(diagram);
        }
        else
        {
            var start = new Vector2(0, height / 2);
            Branch(diagram, start, 0, depth, heading: 0, isInner: false);
            Ends.Add((start, ParticleSymbol.Of(diagram.Kind) with { Note = diagram.Note }));
        }
    }

    /// <summary>The same for all diagrams of a subprocess.</summary>
    public Vector2 Size { get; }

    /// <summary>Each line, with its symbol if it is an inner one.</summary>
    public List<(DrawnLine Line, ParticleSymbol? Symbol)> Lines { get; } = [];

    public List<(Vector2 Place, bool IsEffective)> Vertices { get; } = [];

    /// <summary>The free ends of the external legs. Those of the incoming ones have x = 0.</summary>
    public List<(Vector2 Place, ParticleSymbol Symbol)> Ends { get; } = [];

    private static int LegsOf(Subtree line) => line.Lines.Count(one => one is { Vertex: null, HasBeam: false });

    private static Subtree[] Outwards(Subtree line) => Array.FindAll(line.Branches, branch => !branch.HasBeam);

    /// <summary>
    /// The branches of a vertex from the top down. One that carries on a line which heads up (−1) or down (+1) is the outermost
    /// on that side, so that a fermion goes straight on where it radiates.
    /// </summary>
    private static IEnumerable<Subtree> Sorted(Subtree line, int heading) => Outwards(line)
        .OrderBy(branch => heading * (branch.Kind.Equals(line.Kind) ? 2 : branch.Kind.Spin == line.Kind.Spin ? 1 : 0))
        .ThenBy(branch => branch.Place);

    /// <summary>The height of the middle of some outgoing legs.</summary>
    private float Middle(int first, int legs) => outgoing == 1 ? Size.Y / 2 : spacing * (first + ((legs - 1) / 2f));

    private void Collision(Subtree diagram)
    {
        List<Subtree> spine = [diagram];
        while (Array.Find(spine[^1].Branches, branch => branch.HasBeam) is { } next)
        {
            spine.Add(next);
        }

        int last = spine.Count - 2;
        int[] legs = [.. spine.Select(line => Outwards(line).Sum(LegsOf))];
        float[] heights = [.. legs[..^1].Select((own, i) => Middle(legs[..i].Sum(), own))];

        // The spine bends like a bow, and a line that passes one of its ends has a kink there.
        float kink = last == 0 ? 0 : spacing / 6;
        heights[0] += legs[0] == 1 ? kink : 0;
        heights[^1] -= legs[last] == 1 ? kink : 0;
        float[] bends = [.. heights.Select(y => last < 2 ? 0
            : 4 * Bulge * (y - heights[0]) * (heights[^1] - y) / MathF.Pow(heights[^1] - heights[0], 2))];
        float Room(int i) =>
            (depth * spacing * (legs[i] - 1)) + (Outwards(spine[i]) is [{ Vertex: not null }] ? PropagatorWidth : 0);
        float x = Math.Min(
            (Size.X - bends.Max()) / 2, Enumerable.Range(0, last + 1).Min(i => Size.X - Room(i) - bends[i]));
        Vector2[] places = [.. heights.Select((y, i) => new Vector2(x + bends[i], y))];

        Vector2 top = new(0, Math.Max(0, heights[0] - (x * 5 / 6))), bottom = new(0, Math.Min(Size.Y, heights[^1] + (x * 5 / 6)));
        Lines.Add((new(diagram.Kind, top, places[0]), null));
        Lines.Add((new(spine[^1].Kind.Anti(), bottom, places[^1]), null));
        Ends.Add((top, ParticleSymbol.Of(diagram.Kind) with { Note = diagram.Note }));
        Ends.Add((bottom, ParticleSymbol.Of(spine[^1].Kind.Anti()) with { Note = spine[^1].Note }));
        for (int i = 0; i <= last; i++)
        {
            if (i > 0)
            {
                Lines.Add((new(spine[i].Kind, places[i - 1], places[i]), ParticleSymbol.OfSpecies(spine[i].Kind)));
            }

            // The branches fill what room there is, up to a point.
            float spare = Size.X - places[i].X - Room(i);
            float own = legs[i] == 1 ? depth : Math.Min(1.25f, depth + (0.6f * spare / (spacing * (legs[i] - 1))));
            Fan(spine[i], places[i], legs[..i].Sum(), own, heading: 0);
        }
    }

    /// <summary>Places a line that runs to the right, and all that follows it.</summary>
    /// <param name="line">The line.</param>
    /// <param name="start">Where it starts.</param>
    /// <param name="first">The number of outgoing legs above its own.</param>
    /// <param name="slant">The width of a triangle over its height.</param>
    /// <param name="heading">See <see cref="Sorted"/>.</param>
    /// <param name="isInner">Whether it starts at a vertex.</param>
    private void Branch(Subtree line, Vector2 start, int first, float slant, int heading, bool isInner = true)
    {
        int legs = LegsOf(line);
        var end = new Vector2(Size.X - (slant * spacing * (legs - 1)), Middle(first, legs));
        ParticleSymbol symbol = ParticleSymbol.Of(line.Kind) with { Note = line.Note };
        Lines.Add((new(line.Kind, start, end), isInner && line.Vertex is not null ? symbol : null));
        if (line.Vertex is null)
        {
            Ends.Add((end, symbol));
        }
        else
        {
            Fan(line, end, first, slant, heading);
        }
    }

    private void Fan(Subtree line, Vector2 vertex, int first, float slant, int heading)
    {
        Vertices.Add((vertex, line.Vertex!.IsEffective));
        foreach (Subtree branch in Sorted(line, heading))
        {
            int legs = LegsOf(branch);
            Branch(branch, vertex, first, slant, Math.Sign(MathF.Round(Middle(first, legs) - vertex.Y)));
            first += legs;
        }
    }
}
