using Jetwise.Amplitudes;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Sampling;
using Jetwise.Skeletons;

namespace Jetwise.Decays;

/// <summary>
/// The partial width of one decay of named particles, Γ = ∫ dΦ |M|² / 2M. Two bodies need one point, three a quadrature over the
/// Dalitz plot, and more an adaptive Monte Carlo sum. One instance serves one thread.
/// </summary>
internal sealed unsafe class DecayIntegral
{
    /// <summary>A Monte Carlo sum goes no further than this, whatever precision is asked for.</summary>
    public const double FinestSampled = 1e-4;

    private const int Points = 2048, WarmUpSteps = 8, MostRounds = 100_000;

    private readonly Model model;
    private readonly WrittenProcess written;
    private readonly ExactSquare square;
    private readonly Cluster tree;
    private readonly double[] masses;
    private readonly double mass, alphaS;

    /// <exception cref="InputException">The decay has no diagram, or diverges.</exception>
    public DecayIntegral(ProcessPattern decay, ProcessOptions options)
    {
        // No polarisation of the parent changes its width. The products are summed in its rest frame.
        decay = decay with { Incoming = [new(decay.Incoming[0].Kind)] };
        WidthScheme scheme = options.Scheme == WidthScheme.Auto ? WidthScheme.Fixed : options.Scheme;
        options = options with { KeepsAllWidths = true, Frame = ProcessOptions.Partons, Scheme = scheme };
        (model, written) = (options.Model, new(decay, Process.DiagramsOf(decay, options), options));
        (mass, masses, square) = (model.Mass(decay.A), Array.ConvertAll(decay.Outgoing, model.Mass), new(written.Amplitude));
        alphaS = model.Decays.AlphaSAt(mass);
        var trees = new ClusterTrees(
            slot => new(1 << slot, masses[slot], masses[slot]), _ => (0, mass),
            (code, _) => [new(code, model.Mass(code), model.Width(code))]);
        Cluster whole = trees.Of((1 << masses.Length) - 1, [new(decay.Outgoing, decay.A, written.Diagrams.Skeleton)]);
        tree = whole with { LeastMass = mass, MostMass = mass };
        CheckIsFinite(decay);
    }

    /// <summary>The width in GeV and its error, to about some relative precision.</summary>
    public (double Value, double Error) Width(double precision, CancellationToken token = default)
    {
        (double value, double error) = masses switch
        {
            _ when masses.Sum() >= mass => (0, 0),
            [double one, double other] => (Squares([[AtRest, .. BackToBack(mass, one, other, 0.6)]], token)[0]
                * Size(mass, one, other) / (4 * Math.PI * mass), 0),
            [_, _, _] => Dalitz(precision, token),
            _ => Sampled(Math.Max(precision, FinestSampled), token),
        };
        double factor = written.Average * StrongCoupling.Power(alphaS, written.StrongOrder) / (2 * mass);
        return (value * factor, error * factor);
    }

    private FourMomentum AtRest => new(mass, 0, 0, 0);

    /// <summary>|p| of two particles in their rest frame.</summary>
    private static double Size(double whole, double one, double other) =>
        DecaySampler.SizeOfMomenta(new(whole), new(one), new(other))[0];

    private static FourMomentum[] BackToBack(double whole, double one, double other, double cos)
    {
        double size = Size(whole, one, other), across = size * Math.Sqrt((1 - cos) * (1 + cos));
        return [new(double.Hypot(size, one), across, 0, size * cos), new(double.Hypot(size, other), -across, 0, -size * cos)];
    }

    private void CheckIsFinite(ProcessPattern decay)
    {
        int[] products = decay.Outgoing;
        bool IsRadiated(int slot) => products.Length > 2 && masses[slot] == 0 && model[products[slot]].Spin == Spin.Vector
            && written.Diagrams.Hard.Single().Propagators.Count > 0
            && products.Where((_, other) => other != slot).ToArray() is var rest
            && DiagramSearch.OfDecay(model, decay.A, rest) is not null
            && rest.Append(decay.A)
                .Any(code => products[slot] == Pdg.Gluon ? model[code].IsColoured : model[code].ThreeCharge != 0);
        Resonance[] bare =
            [.. ClusterTrees.BarePoles(tree, mass).Where(pole => pole.Mass > 0 || model[pole.Code].Spin == Spin.Vector)];
        string? cause = (Enumerable.Range(0, masses.Length).Where(IsRadiated).ToArray(), bare) switch
        {
            _ when masses.Sum() >= mass => null,
            ([int slot, ..], _) =>
                $"its {model[products[slot]].Name} can become soft. Such radiation is a part of the decay without it",
            (_, [{ Mass: > 0 } pole, ..]) =>
                $"it has a resonance {model[pole.Code].Name} without a width. Give it one with --width",
            (_, [var pole, ..]) =>
                $"two massless products can come from a {model[pole.Code].Name} that is nearly real. Give them "
                + $"their masses with --mass, or add \"/ {model[pole.Code].Name}\"",
            _ => null,
        };
        if (cause is not null)
        {
            throw new InputException($"The width of \"{decay}\" diverges: {cause}.");
        }
    }

    private double[] Squares(FourMomentum[][] points, CancellationToken token)
    {
        FourMomentum[] all = [.. points.SelectMany(point => point)];
        double[] squares = new double[points.Length + Lanes.Count];
        for (int first = 0; first < points.Length; first += Lanes.Count)
        {
            square.Evaluate(all.AsSpan(first * (1 + masses.Length)), alphaS, token).CopyTo(squares, first);
        }

        return squares[..points.Length];
    }

    /// <summary>
    /// dΦ₃ = ds₀₁ d cos θ |p₂| |p₀*| / (64π³ M √s₀₁), with θ the angle of product 0 to product 2 in the rest frame of 0 and 1.
    /// Both ranges are cut where a pole lies, or enters the plot.
    /// </summary>
    private (double Value, double Error) Dalitz(double precision, CancellationToken token)
    {
        double[] PolesOf(int pair) => [.. tree.Splits.SelectMany(split => new[] { split.First, split.Second })
            .Where(part => part.Slots == pair).SelectMany(part => part.Poles).Select(pole => pole.Mass * pole.Mass).Distinct()];
        static double[] Between(double low, double high, IEnumerable<double> inner) =>
            [low, .. inner.Where(x => x > low && x < high).Distinct().Order(), high];

        // The squared mass of one of a pair and the third product is linear in the cosine between them: middle − slope × cos θ.
        (double Middle, double Slope) Line(double s, int own, int partner, int third)
        {
            double root = Math.Sqrt(s), one = Size(root, masses[own], masses[partner]),
            other = Size(mass, root, masses[third]) * mass / root;
            return ((masses[own] * masses[own]) + (masses[third] * masses[third])
                + (2 * double.Hypot(one, masses[own]) * double.Hypot(other, masses[third])), 2 * one * other);
        }

        double[][] crossing = [PolesOf(0b101), PolesOf(0b110)];
        IEnumerable<double> entries =
            from own in Enumerable.Range(0, 2)
            from pole in crossing[own]
            let line = Line(pole, own, 2, 1 - own)
            from end in new[] { line.Middle - line.Slope, line.Middle + line.Slope }
            select end;
        double OverAngle(double s)
        {
            double root = Math.Sqrt(s);
            FourMomentum[] outer = BackToBack(mass, root, masses[2], -1);
            IEnumerable<double> poles =
                from own in Enumerable.Range(0, 2)
                from pole in crossing[own]
                let line = Line(s, own, 1 - own, 2)
                select (1 - (2 * own)) * (line.Middle - pole) / line.Slope;

            // The boost along z is written out, since a light pair has lost the digits of its mass.
            FourMomentum Boosted(FourMomentum p) => new(
                ((p.E * outer[0].E) + (p.Pz * outer[0].Pz)) / root, p.Px, 0, ((p.Pz * outer[0].E) + (p.E * outer[0].Pz)) / root);
            (double value, _) = DoubleExponential.Integral(Between(-1, 1, poles), precision, cosines => Squares(
                [.. cosines.Select(cos =>
                    (FourMomentum[])[AtRest, .. BackToBack(root, masses[0], masses[1], cos).Select(Boosted), outer[1]])], token));
            return value * outer[1].Pz * Size(root, masses[0], masses[1]) / (64 * Math.Pow(Math.PI, 3) * mass * root);
        }

        double[] range =
            Between(Math.Pow(masses[0] + masses[1], 2), Math.Pow(mass - masses[2], 2), PolesOf(0b011).Concat(entries));
        return DoubleExponential.Integral(range, precision, squares => Array.ConvertAll(squares, OverAngle));
    }

    private (double Value, double Error) Sampled(double precision, CancellationToken token)
    {
        (var layout, var draws, var memory) = (new ProposalLayout(), new LaneDraws(), new Scratch());
        var sampler = new DecaySampler(tree, layout);
        (Proposal proposal, var log) = (layout.Build(), new DrawLog());
        var whole = DecaySampler.Moving.Freely(new(new(mass), default, default, default), new(mass));
        VectorLanes* products = memory.TakeZeroed<VectorLanes>(masses.Length);
        var point = new FourMomentum[Lanes.Count * (1 + masses.Length)];
        (WeightSum sum, long count) = (default, 0);
        for (int round = 0; round < MostRounds
            && (round < 2 * WarmUpSteps || sum.Error(count) > precision * Math.Abs(sum.Mean(count))); round++)
        {
            bool isTraining = round < WarmUpSteps;
            double[] entries = new double[isTraining ? proposal.Probabilities.Count : 0];
            WeightSum own = default;
            draws.Use(proposal, new(1, StreamUse.MatrixElement, 0, round), isTraining);
            for (int first = 0; first < Points; first += Lanes.Count)
            {
                draws.StartAt(first);
                sampler.Draw(whole, LaneMath.Everywhere, draws, products);
                for (int i = 0; i < point.Length; i++)
                {
                    point[i] = i % (1 + masses.Length) == 0
                        ? AtRest : products[(i % (1 + masses.Length)) - 1].At(i / (1 + masses.Length));
                }

                Lanes weights = square.Evaluate(point, alphaS, token) / sampler.Density(whole, proposal, products);
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    // A draw that leaves no room for the products has no momenta.
                    double weight = double.IsFinite(weights[lane]) ? weights[lane] : 0;
                    own.Add(weight);
                    draws.CopyEntries(lane, log);
                    foreach (int entry in log.Entries)
                    {
                        entries[entry] += Math.Abs(weight);
                    }
                }
            }

            proposal = isTraining && own.Sum > 0
                ? proposal.Adapted(Array.ConvertAll(entries, entry => entry * own.Sum / own.SumOfSquares)) : proposal;
            (sum, count) = isTraining ? (sum, count) : (sum + own, count + Points);
        }

        GC.KeepAlive(memory);
        return (sum.Mean(count), sum.Error(count));
    }
}
