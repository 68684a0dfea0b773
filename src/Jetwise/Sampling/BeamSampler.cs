using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>What two beams bring to one collision.</summary>
/// <param name="First">The particle from beam 1.</param>
/// <param name="Second">That from beam 2.</param>
/// <param name="Energies">Those of the beams themselves, with their spread.</param>
/// <param name="Weight">
/// The measure over the density; 0 if there is no collision. It holds the spread and the radiation, which no scale changes. For
/// a beam with a remnant the measure is dx/x.
/// </param>
internal readonly record struct BeamDraw(
    LightCone First, LightCone Second, (double First, double Second) Energies, double Weight);

/// <summary>Draws the energies of two beams, and the fractions x that they bring. One instance serves one thread.</summary>
/// <remarks>
/// Each x has a variable u of its own: (1 − x)^b with radiation, which keeps the digits of 1 − x, and else ln x. Either both are
/// drawn so, or a mass is drawn for the collision, which finds the return to the Z. Then one x follows from the other, or both
/// from a rapidity.
/// </remarks>
internal sealed unsafe class BeamSampler
{
    private const int Neither = -1, Both = 2;

    private readonly Collider collider;
    private readonly TreeNode root;
    private readonly NodePeaks peaks;
    private readonly NodeMass mass;
    private readonly Scratch memory = new();
    private readonly Table choice, spread, rapidity;
    private readonly Table[] curves;
    private readonly double[] exponents;
    private readonly double logRange, massSum, massProduct;

    // For each way, the beam whose x follows from the mass, or one of the constants.
    private readonly int[] ways;

    public BeamSampler(PhaseSpaceTree tree, ProposalLayout layout)
    {
        (collider, double energy) = (tree.Collider, tree.Collider.MostEnergy);
        (double a, double b) = (collider.First.Mass, collider.Second.Mass);
        (massSum, massProduct) = ((a * a) + (b * b), a * a * b * b);
        double least = tree.Root.IsOnShell ? tree.Root.LeastMass : Math.Max(Math.Max(tree.Root.LeastMass, 1e-7 * energy), a + b);
        root = tree.Root with { LeastMass = least };
        (peaks, logRange) = (new(root, layout), Math.Log(energy * energy / ProductAt(least * least)));
        mass = new(root, peaks, double.PositiveInfinity, layout);
        int[] variable = [.. Enumerable.Range(0, 2).Where(beam => collider[beam].Kind != BeamKind.Whole)];
        ways = variable.Length == 2 ? [0, 1, Both] : variable;
        (ways, rapidity) = (root.IsOnShell ? ways : [Neither, .. ways], layout.Curve(25, _ => 1));
        choice = layout.Choice([.. ways.Select(way => way == Neither && collider.Radiates ? 4.0 : 1)]);
        (curves, exponents) = ([layout.Curve(41, _ => 1), layout.Curve(41, _ => 1)], new double[2]);
        spread = layout.Curve(97, t => Gaussian(Deviation(t)) + 1e-4);
        for (int beam = 0; beam < 2; beam++)
        {
            bool radiates = collider[beam].Kind == BeamKind.Radiating;
            exponents[beam] = radiates ? LeptonDensities.Exponent(collider.Total.Mass, collider[beam].LeptonMass) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BeamDraw Draw(Proposal proposal, RandomStream random, DrawLog log)
    {
        (double first, double second, double weight) = (collider.First.Energy, collider.Second.Energy, 1);
        if (collider.Spread > 0)
        {
            // A narrow resonance asks for one value of the sum of the two deviations, so that one adapts.
            double t = proposal.Draw(spread, random, log), sum = Deviation(t);
            double difference = Math.Sqrt(-2 * Math.Log(1 - random.Next())) * Math.Cos(Math.Tau * random.Next());
            weight = Math.Abs(difference) < Collider.Deviations
                ? Gaussian(sum) * 2 * Collider.Deviations / proposal.Density(spread, t) : 0;
            first *= 1 + (collider.First.Spread * (sum + difference) * Math.Sqrt(0.5));
            second *= 1 + (collider.Second.Spread * (sum - difference) * Math.Sqrt(0.5));
        }

        (double plus, double minus) = (collider.First.LightCone(first), collider.Second.LightCone(second));
        if (collider.LosesEnergy)
        {
            Span<Fraction> x = stackalloc Fraction[2];
            weight *= DrawFractions(plus * minus, x, proposal, random, log);
            (plus, minus) = (plus * x[0].Kept, minus * x[1].Kept);
        }

        LightCone other = LightCone.OnShell(minus, 0, 0, collider.Second.Mass);
        return new(
            LightCone.OnShell(plus, 0, 0, collider.First.Mass), new(other.Minus, other.Plus, 0, 0), (first, second), weight);
    }

    private static double Deviation(double t) => Collider.Deviations * (t + t - 1);

    private static double Gaussian(double deviation) => Math.Exp(-deviation * deviation / 2) / Math.Sqrt(Math.Tau);

    /// <summary>ŝ from the product w of the two large light-cone momenta.</summary>
    private double SquareAt(double product) => product + massSum + (massProduct / product);

    private double ProductAt(double square) =>
        (square - massSum + Math.Sqrt(Math.Max(0, Math.Pow(square - massSum, 2) - (4 * massProduct)))) / 2;

    /// <summary>Returns their weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DrawFractions(double whole, Span<Fraction> x, Proposal proposal, RandomStream random, DrawLog log)
    {
        int follower = ways[ways.Length > 1 ? proposal.Choose(choice, random, log) : 0];
        for (int beam = 0; beam < 2; beam++)
        {
            x[beam] = beam == follower || follower == Both || collider[beam].Kind == BeamKind.Whole ? new(1, 0, 1)
                : FromVariable(beam, proposal.Draw(curves[beam], random, log));
        }

        double RoomBeside(double other) => Math.Sqrt(SquareAt(whole * other));
        if (follower != Neither)
        {
            double other = follower == Both ? 1 : x[1 - follower].Kept;
            double left = ProductAt(Math.Pow(mass.Draw(RoomBeside(other), proposal, random, log), 2)) / (whole * other);
            if (follower == Both)
            {
                x[0] = FromFraction(0, Math.Pow(left, proposal.Draw(rapidity, random, log)));
                (follower, left) = (1, left / x[0].Kept);
            }

            x[follower] = FromFraction(follower, left);
        }

        double product = whole * x[0].Kept * x[1].Kept, own = root.IsOnShell ? root.LeastMass : Math.Sqrt(SquareAt(product));
        if (!(product * product > massProduct && x[0].Lost >= 0 && x[1].Lost >= 0
            && own >= root.LeastMass && own <= root.MostMass * (1 + 1e-12)))
        {
            return 0;
        }

        Lanes* ofPeaks = memory.Take<Lanes>(root.Peaks.Length);
        peaks.Densities(proposal, new(own * own), ofPeaks);
        double OfProduct(double other) => mass.Density(proposal, new(own), new(RoomBeside(other)), ofPeaks)[0] / Math.Tau
            * whole * (1 - (massProduct / (product * product)));
        (double first, double second) = (CurveAt(0, x[0], proposal), CurveAt(1, x[1], proposal));
        (double logarithm, double density) = (Math.Log(x[0].Kept * x[1].Kept), 0);
        for (int way = 0; way < ways.Length; way++)
        {
            density += proposal.Probability(choice, way) * ways[way] switch
            {
                Neither => first * second,
                Both => logarithm == 0 ? 0 : OfProduct(1) * Slope(0, x[0]) * Slope(1, x[1])
                    * proposal.Density(rapidity, Math.Clamp(Math.Log(x[0].Kept) / logarithm, 0, 1)) / -logarithm,
                int beam => (beam == 0 ? second : first) * OfProduct(x[1 - beam].Kept) * x[1 - beam].Kept * Slope(beam, x[beam]),
            };
        }

        return WeightOf(0, x[0]) * WeightOf(1, x[1]) / density;
    }

    private Fraction FromVariable(int beam, double u)
    {
        double kept = exponents[beam] > 0 ? 0 : Math.Exp((u - 1) * logRange);
        double lost = exponents[beam] > 0 ? Math.Pow(u, 1 / exponents[beam]) : 1 - kept;
        return new(exponents[beam] > 0 ? 1 - lost : kept, lost, u);
    }

    private Fraction FromFraction(int beam, double x) =>
        new(x, 1 - x, exponents[beam] > 0 ? Math.Pow(1 - x, exponents[beam]) : 1 + (Math.Log(x) / logRange));

    private double CurveAt(int beam, Fraction x, Proposal proposal) =>
        collider[beam].Kind == BeamKind.Whole ? 1 : proposal.Density(curves[beam], Math.Max(0, x.Variable));

    /// <summary>|dx/du|.</summary>
    private double Slope(int beam, Fraction x) =>
        exponents[beam] > 0 ? Math.Pow(x.Lost, 1 - exponents[beam]) / exponents[beam] : x.Kept * logRange;

    /// <summary>The measure per du.</summary>
    private double WeightOf(int beam, Fraction x) => collider[beam].Kind switch
    {
        BeamKind.Whole => 1,
        BeamKind.Radiating => LeptonDensities.OverItsPeak(exponents[beam], x.Kept, x.Lost),
        _ => logRange,
    };

    /// <summary>x, 1 − x and u.</summary>
    private readonly record struct Fraction(double Kept, double Lost, double Variable);
}
