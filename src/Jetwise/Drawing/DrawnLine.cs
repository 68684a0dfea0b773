using System.Numerics;
using System.Text;
using System.Xml.Linq;
using Jetwise.Models;
using static Jetwise.Drawing.Svg;

namespace Jetwise.Drawing;

/// <summary>A line of a diagram, in the style of its spin and colour.</summary>
/// <param name="Kind">The particle that runs along it.</param>
/// <param name="From">Where it starts.</param>
/// <param name="To">Where it ends.</param>
internal sealed record DrawnLine(ParticleKind Kind, Vector2 From, Vector2 To)
{
    private const float CoilHeight = 5.2f, CoilRadius = 4.3f, CoilPitch = 10.5f, Stem = 3, WaveHeight = 3.4f, WaveLength = 13;
    private const float ArrowLength = 10, ArrowHeight = 3.8f;

    public float Length => Vector2.Distance(From, To);

    public Vector2 Along => (To - From) / Length;

    /// <summary>Across it: upwards for a line that runs to the right.</summary>
    public Vector2 Across => new(Along.Y, -Along.X);

    /// <summary>How far its ink reaches from its axis.</summary>
    public float Reach => 1 + (IsCurly ? CoilHeight : Kind.Spin == Spin.Tensor ? WaveHeight + 1.7f
        : Kind.Spin == Spin.Vector ? WaveHeight : HasArrow ? ArrowHeight : 1);

    /// <summary>Gluons, other vector octets, and gluinos.</summary>
    private bool IsCurly => Kind is { Colour: 8, Spin: Spin.Vector or Spin.Fermion };

    private bool HasArrow => Kind.AntiCode != Kind.Code && (Kind.IsFermion || Kind.Spin == Spin.Scalar);

    /// <summary>The distance of a point from its axis.</summary>
    public float DistanceTo(Vector2 point) =>
        Vector2.Distance(point, From + (Along * Math.Clamp(Vector2.Dot(point - From, Along), 0, Length)));

    public IEnumerable<XElement> Draw()
    {
        string path = Kind.Spin switch
        {
            Spin.Vector => IsCurly ? Coil() : Wave(0),
            Spin.Tensor => Wave(-1.7f) + Wave(1.7f),
            Spin.RaritaSchwinger => Straight(-1.4f) + Straight(1.4f),
            _ => Straight(0) + (IsCurly ? Coil() : ""),
        };

        // Whole dashes reach both ends.
        float step = Length / (MathF.Round((Length / 10) - 0.6f) + 0.6f);
        yield return Element(
            "path", With("d", path), IsCurly || Kind.Spin == Spin.Tensor ? With("stroke-width", 1.2f) : null,
            Kind.Spin == Spin.Scalar
                ? With("stroke-dasharray", FormattableString.Invariant($"{0.6 * step:0.##} {0.4 * step:0.##}")) : null);
        if (HasArrow)
        {
            // It points the way of the particle, and against that of the antiparticle.
            float middle = Length / 2, half = Math.Sign(Kind.Code) * ArrowLength / 2;
            yield return Element(
                "path", With("class", "arrow"), With("fill", Ink), With("stroke", "none"),
                With("d", $"M{At(middle + half, 0)}L{At(middle - half, ArrowHeight)} {At(middle - (0.6f * half), 0)} "
                    + $"{At(middle - half, -ArrowHeight)}z"));
        }
    }

    private string At(float along, float across) => Pair(From + (along * Along) + (across * Across));

    private string Straight(float offset) => $"M{At(0, offset)}L{At(Length, offset)}";

    private string Wave(float offset) => "M" + Periodic((int)MathF.Round(2 * Length / WaveLength), 0, WaveHeight, offset);

    private string Coil()
    {
        // A short straight piece at each end keeps the loops off the other lines of a vertex.
        var inner = new DrawnLine(Kind, From + (Stem * Along), To - (Stem * Along));
        int loops = (int)MathF.Round(((inner.Length - (2 * CoilRadius)) / CoilPitch) - 0.5f);
        return $"M{Pair(From)}L{inner.Periodic((2 * loops) + 1, CoilRadius, CoilHeight, 0)}L{Pair(To)}";
    }

    /// <summary>
    /// The curve (a t + r (1 − cos t), h sin t), with one cubic for each half turn. It is a wave for r = 0, and has loops for
    /// r &gt; a. An odd number of half turns ends as it starts.
    /// </summary>
    private string Periodic(int halves, float radius, float height, float offset)
    {
        float step = (Length - (2 * radius)) / halves, lead = 0.364f * step, rise = 4 * height / 3;
        var path = new StringBuilder($"{At(0, offset)}C{At(lead, offset + rise)} ");
        for (int half = 1; half <= halves; half++)
        {
            (float x, float y) = half % 2 == 1 ? ((half * step) + (2 * radius), rise) : (half * step, -rise);
            path.Append(half == 1 ? "" : "S").Append(At(x - lead, offset + y)).Append(' ').Append(At(x, offset));
        }

        return path.ToString();
    }
}
