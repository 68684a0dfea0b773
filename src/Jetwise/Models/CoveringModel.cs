using System.Numerics;

namespace Jetwise.Models;

/// <summary>
/// The model whose diagrams, plans and channels serve several values of the parameters. Those leave out a coupling that is zero,
/// and share a plan between flavours whose couplings are equal. So each parameter that varies takes a value at which nothing
/// vanishes or agrees by chance. Masses and widths stay central, since events and scales read them.
/// </summary>
internal static class CoveringModel
{
    /// <param name="points">The central point, and the hypotheses.</param>
    /// <param name="probes">Further points whose couplings it must have.</param>
    public static Model Of(Model[] points, IEnumerable<Model> probes)
    {
        Model central = points[0];
        Dictionary<Parameter, Complex> start = central.Inputs(1), inputs = central.Inputs(1);
        Dictionary<Parameter, Complex>[] others = [.. points.Concat(probes).Select(model => model.Inputs(1))];
        HashSet<Parameter?> masses = [.. central.Species.Select(kind => kind.Mass)];
        IEnumerable<Parameter> varied = others.SelectMany(values => values.Keys).Distinct()
            .Except(central.Species.Select(kind => kind.Width).OfType<Parameter>())
            .OrderBy(input => input.Name, StringComparer.Ordinal).ToArray();
        double turn = 0;
        foreach (Parameter input in varied)
        {
            Complex own = input.At(start),
            step = others.Select(values => input.At(values) - own).MaxBy(change => change.Magnitude);
            if (step != 0)
            {
                // Multiples of the golden ratio are all different, and far from any simple fraction.
                turn = (turn + ((Math.Sqrt(5) - 1) / 2)) % 1;
                inputs[input] = own + (step * (0.5 + (0.4 * turn)) * (!masses.Contains(input) ? 1 : own == 0 ? 0 : 1e-7));
            }
        }

        // A mass that follows from other inputs, as m_W may, has moved with them. It is put back as near as the others are.
        Model moved = new(central.Species, central.Vertices, central.Orders, inputs);
        double MassOf(int code) => central.Mass(code) is var own
            && points.Select(model => model.Mass(code) - own).MaxBy(Math.Abs) is var step
            && Math.Abs(moved.Mass(code) - own) > 1e-6 * Math.Abs(step) ? own + (own == 0 ? 0 : 1e-7 * step) : moved.Mass(code);
        return new(central.Species, central.Vertices, central.Orders, inputs)
        {
            Masses = Array.ConvertAll(central.Particles, kind => MassOf(kind.Code)),
            Decays = central.Decays,
            Covered = points,
            ComputedWidths = central.Species.Where(kind => kind.Width is not null).ToDictionary(
                kind => Math.Abs(kind.Code),
                kind => new Lazy<double>(
                    () => central.Width(kind.Code) is > 0 and var width ? width : points.Max(model => model.Width(kind.Code)))),
        };
    }

    /// <summary>The peaks of a species under the hypotheses that the map for its central peak would not follow.</summary>
    public static IEnumerable<(double Mass, double Width)> OtherPeaks(this Model model, int code)
    {
        List<(double Mass, double Width)> peaks = [(model.Mass(code), model.PeakWidth(code))];
        foreach (Model other in model.Covered.Where(other => other.Width(code) > 0))
        {
            (double mass, double width) = (other.Mass(code), other.PeakWidth(code));
            if (!peaks.Exists(
                peak => Math.Abs(peak.Mass - mass) < peak.Width && width < 3 * peak.Width && peak.Width < 3 * width))
            {
                peaks.Add((mass, width));
            }
        }

        return peaks.Skip(1);
    }
}
