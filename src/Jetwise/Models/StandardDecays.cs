using System.Numerics;
using static Jetwise.Models.Pdg;

namespace Jetwise.Models;

/// <summary>
/// The decays of t, W, Z and H in closed form, so that their widths follow the parameters at no cost. A test compares each with
/// the integral of its amplitude.
/// </summary>
internal sealed class StandardDecays(StandardInputs inputs, Func<int, int, Complex> mixing)
{
    private static readonly int[] Fermions = [.. Enumerable.Range(Down, 6), .. Enumerable.Range(Electron, 6)];

    private readonly Dictionary<int, double> following = [];

    /// <summary>g² = 4 m_W²/v².</summary>
    private readonly double g2 = Math.Pow(2 * inputs.Mass(W) / inputs.Vev, 2);

    /// <summary>The width in the amplitudes.</summary>
    public double Width(int code) => inputs.ComputedWidths.Contains(code) ? Total(code)
        : inputs.Electroweak.GivenWidth(code) ?? (inputs.WidthsFollow ? Following(code) : Electroweak.UsualWidth(code));

    /// <summary>The open channels; null for a species that is stable here.</summary>
    public DecayChannel[]? Of(int code) => (code switch
    {
        Top => inputs.Mass(Top) > 0 ? OfTop() : [],
        Z => OfZ(),
        W => OfW(),
        Higgs => OfHiggs(),
        _ => null,
    })?.Where(channel => channel.Width > 0).ToArray();

    private static double Square(double x) => x * x;

    private static int Colours(int fermion) => IsQuark(fermion) ? 3 : 1;

    /// <summary>√λ(1, x, y), which is 2|p|/M for daughters with x and y of the squared mass M²; 0 below the threshold.</summary>
    private static double Kallen(double x, double y) =>
        Math.Sqrt(x) + Math.Sqrt(y) < 1 ? Math.Sqrt(Math.Max(0, Square(1 - x - y) - (4 * x * y))) : 0;

    /// <summary>
    /// Far above its threshold a channel is a two-body decay. Near and below it, the decay through bosons at any mass is larger.
    /// The larger of the two is continuous, and no decay chain can exceed it.
    /// </summary>
    private static DecayChannel Larger(int[] daughters, double onShell, double offShell) =>
        new(daughters, Math.Max(onShell, offShell)) { IsOffShell = offShell > onShell };

    private double Total(int code) => Of(code)!.Sum(channel => channel.Width);

    /// <summary>
    /// The default, scaled as the sum of the partial widths has moved. It is rounded so that all machines agree.
    /// </summary>
    private double Following(int code)
    {
        lock (following)
        {
            if (!following.TryGetValue(code, out double width))
            {
                width = Electroweak.UsualWidth(code);
                if (inputs.Usual is var usual && usual.Numbers != inputs.Numbers)
                {
                    width *= Total(code) / new StandardDecays(usual, mixing).Total(code);
                    width = double.Parse(
                        FormattableString.Invariant($"{width:G9}"), System.Globalization.CultureInfo.InvariantCulture);
                }

                following[code] = width;
            }

            return width;
        }
    }

    /// <summary>A vector boson that decays to two fermions, with the couplings of their two chiralities.</summary>
    private DecayChannel ToFermions(int boson, int first, int second, double left, double right)
    {
        double mass = inputs.Mass(boson), x = Square(inputs.Mass(first) / mass), y = Square(inputs.Mass(second) / mass);
        double spins = (((left * left) + (right * right)) * (1 - ((x + y) / 2) - (Square(x - y) / 2)))
            + (6 * left * right * Math.Sqrt(x * y));
        return new([first, second], Colours(first) * mass * Kallen(x, y) * spins / (24 * Math.PI));
    }

    private IEnumerable<DecayChannel> OfZ()
    {
        double cos2 = Square(inputs.Mass(W) / inputs.Mass(Z)), unit = Math.Sqrt(g2 / cos2);
        foreach (int f in Fermions)
        {
            double isospin = f % 2 == 0 ? 0.5 : -0.5, charge = isospin + (IsQuark(f) ? 1.0 / 6 : -0.5);
            yield return ToFermions(Z, f, -f, unit * (isospin - (charge * (1 - cos2))), -unit * charge * (1 - cos2));
        }

        yield return new([W, -W], g2 * inputs.Mass(Z) * Math.Pow(Kallen(cos2, cos2), 3)
            * (1 + (20 * cos2) + (12 * cos2 * cos2)) / (192 * Math.PI * cos2));
    }

    private IEnumerable<DecayChannel> OfW() =>
        from up in Fermions
        from down in Fermions
        where up % 2 == 0 && down % 2 == 1 && (IsQuark(up) ? IsQuark(down) : down == up - 1)
        select ToFermions(W, up, -down, Math.Sqrt(g2 / 2) * (IsQuark(up) ? mixing(up, down).Magnitude : 1), 0);

    private IEnumerable<DecayChannel> OfTop()
    {
        double top = inputs.Mass(Top);
        foreach (int down in (int[])[Down, Strange, Bottom])
        {
            double x = Square(inputs.Mass(down) / top), coupling = g2 / 2 * Square(mixing(Top, down).Magnitude);
            double At(double mass) => Square(mass / top) is var y
                ? coupling * top / (32 * Math.PI) * Kallen(x, y) * ((Square(1 - x) / y) + 1 + x - (2 * y)) : 0;
            yield return Larger([down, W], At(inputs.Mass(W)), Spectrum(W).Integral(top - inputs.Mass(down), At));
        }
    }

    private IEnumerable<DecayChannel> OfHiggs()
    {
        double higgs = inputs.Mass(Higgs), cube = higgs * higgs * higgs, v2 = Square(inputs.Vev);
        foreach ((_, int f) in StandardInputs.Yukawas)
        {
            // Where the Higgs boson is this light, a run gives the lepton its mass.
            bool needsMass = IsChargedLepton(f) && inputs.Mass(f) == 0 && higgs < 25 * StandardInputs.LeptonMass(f);
            double x = Square((needsMass ? StandardInputs.LeptonMass(f) : inputs.Mass(f)) / higgs);
            yield return new(
                [f, -f], Colours(f) * Square(inputs.YukawaInDecay(f)) * higgs * Math.Pow(Kallen(x, x), 3) / (8 * Math.PI * v2));
        }

        foreach (int boson in (int[])[W, Z])
        {
            double pole = inputs.Mass(boson), factor = Square(inputs.Kappa(StandardInputs.KappaV)) * (boson == W ? 2 : 1);
            double At(double first, double second)
            {
                double x = Square(first / higgs), y = Square(second / higgs), root = Kallen(x, y);
                return factor * cube / (32 * Math.PI * v2) * root * ((root * root) + (12 * x * y))
                    * Square(pole * pole / (first * second));
            }

            LineShape shape = Spectrum(boson);
            yield return Larger([boson, boson == W ? -W : Z], At(pole, pole),
                shape.Integral(higgs, first => shape.Integral(higgs - first, second => At(first, second))));
        }

        var loops = new HiggsLoops(inputs);
        double gluons = inputs.RunningYukawas ? loops.Gluons.Magnitude * inputs.Decays.AlphaSAt(higgs) / (3 * Math.PI) : 0;
        yield return new([Gluon, Gluon], Square(gluons) * cube / (8 * Math.PI * v2));
        yield return new([Photon, Photon], Square(loops.Photons.Magnitude) * cube / (64 * Math.PI));
        yield return new([Z, Photon], Square(loops.ZAndPhoton.Magnitude) * cube
            * Math.Pow(Kallen(Square(inputs.Mass(Z) / higgs), 0), 3) / (32 * Math.PI));
    }

    private LineShape Spectrum(int boson) => new(
        inputs.Mass(boson), Following(boson),
        Of(boson)!.Where(channel => !channel.Daughters.Any(code => Math.Abs(code) is Top or W)).Sum(channel => channel.Width));

    /// <summary>The spectrum of a boson that decays to light fermions: ρ = (s Γ_light/π m) / ((s − m²)² + m² Γ²).</summary>
    private sealed record LineShape(double Mass, double Width, double ToLight)
    {
        private const int Steps = 60;

        /// <summary>∫ ds ρ(s) f(√s) up to some mass. With s = m² + m Γ sinh u, the peak and the tails are both smooth.</summary>
        public double Integral(double most, Func<double, double> f)
        {
            double unit = Mass * Width, low = Math.Asinh(-Mass / Width), sum = 0;
            double range = Math.Asinh((Square(Math.Max(0, most)) - Square(Mass)) / unit) - low;
            for (int i = 0; i < Steps && range > 0; i++)
            {
                // The steps shrink towards both ends, where a square root is not smooth.
                (double sin, double cos) = Math.SinCos(Math.PI * (i + 0.5) / Steps);
                double u = low + (range * (1 - cos) / 2), s = Square(Mass) + (unit * Math.Sinh(u));
                sum += s > 0 ? f(Math.Sqrt(s)) * s * sin / Math.Cosh(u) : 0;
            }

            return sum * range / (2 * Steps) * ToLight / (Mass * unit);
        }
    }
}
