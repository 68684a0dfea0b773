using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Colour;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Processes;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Guides;

/// <summary>
/// How much a ring is worth for each link between two neighbours, in every lane. One instance serves one thread.
/// </summary>
/// <remarks>
/// For gluons a link is 1/s. With quarks and bosons it is a product of powers of a few invariants, and the warm-up learns the
/// exponents for each channel: a link of one kind is 2^(θ·φ), with φ the logarithms. They only guide sampling.
/// </remarks>
internal sealed unsafe class RingLinks
{
    /// <summary>The number of exponents of a channel.</summary>
    public const int Exponents = 64;

    /// <summary>No link is possible.</summary>
    public const int None = -1;

    /// <summary>A quark line between two legs that are not jets. It is in every ring, and counts 1.</summary>
    public const int FixedLine = Exponents;

    /// <summary>
    /// A kind of link is named by its first exponent. These are quark lines, from a beam or a massive quark to a jet.
    /// </summary>
    public const int BeamLine = 18, MassiveLine = BeamLine + (2 * OfALine), Pair = MassiveLine + OfALine;

    private const int OfAColour = 3, OfALine = 10;

    /// <summary>
    /// What a line keeps where its estimate vanishes, and a gentler cut-off for the exponents to choose instead.
    /// </summary>
    private const double Least = 0.002, Gentle = 0.1;

    private readonly Scratch memory = new();
    private readonly int legs, firstMassive, firstOther, hard;
    private readonly double exchanged;

    // All invariants are in units of the mean m_T² of the outgoing partons.
    private readonly Lanes* products, squares, logSquares, logProducts, withOthers, logarithms;
    private Lanes emitted;

    public RingLinks(Process process)
    {
        (legs, firstMassive, hard) = (2 + process.Partons, 2 + process.Jets, 2 + process.Outgoing);
        firstOther = hard > legs ? legs : firstMassive;
        exchanged = Math.Pow(process.Diagrams.Exchanged.Select(process.Model.Mass).DefaultIfEmpty().Min(), 2);
        products = memory.TakeZeroed<Lanes>(legs * ((legs * (2 + OfALine)) + 5));
        logProducts = products + (legs * legs);
        squares = logProducts + (legs * legs);
        logSquares = squares + legs;
        withOthers = logSquares + legs;
        logarithms = withOthers + (3 * legs);
    }

    /// <summary>The kind of each link of a channel, at [from × legs + to].</summary>
    public static int[] KindsOf(Channel channel, Process process)
    {
        int legs = 2 + process.Partons, firstMassive = 2 + process.Jets;
        bool IsJet(int leg) => leg >= 2 && leg < firstMassive;
        LegKind KindOf(int leg) => leg == 0 ? channel.Class.KindA : leg == 1 ? channel.Class.KindB
            : IsJet(leg) ? LegKind.Gluon : Leg.KindOf(process.Model[channel.Class.Heavy[leg - firstMassive]]);
        int Link(int from, int to)
        {
            bool opens = KindOf(from) == LegKind.Antiquark, closes = KindOf(to) == LegKind.Quark;
            (int low, int high, int end) = (Math.Min(from, to), Math.Max(from, to), IsJet(from) ? to : from);
            int other = from + to - end;
            bool isLine = (opens || IsJet(from)) && (closes || IsJet(to))
                && channel.PartnerOf(end) == (IsJet(other) ? QuarkLines.Jet : other);
            return !opens && !closes ? OfAColour * (high < 2 ? 2 : low < 2 ? IsJet(high) ? low : 3 : IsJet(high) ? 4 : 5)
                : !isLine ? None
                : !IsJet(other) ? FixedLine
                : end < 2 ? BeamLine + (OfALine * end) : MassiveLine;
        }

        return [.. Enumerable.Range(0, legs * legs).Select(at => at / legs == at % legs ? None : Link(at / legs, at % legs))];
    }

    /// <summary>
    /// The exponents to start from. A quark line is the share z of momentum that stays with the quark, over s. If the line emits
    /// a colourless boson, that one's m_T² cuts off the pole. Without a channel, they are the same for all.
    /// </summary>
    public static double[] Prior(Channel? channel, Process process)
    {
        bool allEmit = (channel is null ? process.Diagrams.Singlets > 0 : channel.Library.Paths.Rings > 1)
            || (channel?.Lines == 1 && !process.IsQcd && !process.Diagrams.HasGluonFusion);
        double[] exponents = new double[Exponents];
        for (int kind = 0; kind < BeamLine; kind += OfAColour)
        {
            exponents[kind + 1] = -1;
        }

        foreach ((int kind, bool isChanged) in (ReadOnlySpan<(int, bool)>)[
            (BeamLine, channel?.IsChanged(0) is true), (BeamLine + OfALine, channel?.IsChanged(1) is true),
            (MassiveLine, true), (Pair, channel is { HasChangedPair: true, Pairs: 1 })])
        {
            (exponents[kind], exponents[kind + (allEmit || isChanged ? 3 : 2)]) = (1, -1);
        }

        return exponents;
    }

    /// <summary>Takes a point in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetPoints(VectorLanes* momenta, bool isPlain)
    {
        Lanes sum = new(1e-6);
        for (int leg = 2; leg < legs; leg++)
        {
            sum += squares[leg] = momenta[leg].TransverseMassSquared;
        }

        Lanes unit = Math.Max(1, legs - 2) / sum;
        for (int i = 0; i < legs; i++)
        {
            squares[i] = i < 2 ? Lanes.One : squares[i] * unit;
            logSquares[i] = RoughLog2(squares[i]);
            for (int j = 0; j < i; j++)
            {
                Lanes product = products[(i * legs) + j] = products[(j * legs) + i] =
                    Max(new(1e-15), momenta[i].Dot(momenta[j]) * unit);
                logProducts[(i * legs) + j] = logProducts[(j * legs) + i] = isPlain ? default : RoughLog2(product);
            }
        }

        VectorLanes others = default;
        for (int leg = firstOther; leg < hard; leg++)
        {
            others += momenta[leg];
        }

        emitted = exchanged > 0 ? exchanged * unit * 0.5 : firstOther == hard
            ? Lanes.One : others.TransverseMassSquared * unit * 0.5;
        for (int leg = 0; leg < legs && firstOther < hard; leg++)
        {
            VectorLanes both = others + momenta[leg];
            withOthers[3 * leg] = both.Dot(both) * unit;
            withOthers[(3 * leg) + 1] = Softened(momenta[leg].Dot(momenta[Math.Max(firstOther, hard - 2)]) * unit);
            withOthers[(3 * leg) + 2] = Softened(momenta[leg].Dot(momenta[hard - 1]) * unit);
        }

        static Lanes Softened(Lanes product) => Max(default, product) + 0.01;
    }

    /// <summary>The link between two gluons.</summary>
    public Lanes Plain(int from, int to) => 1 / products[(from * legs) + to];

    /// <summary>A quark line between any two legs, on a scale that is the same for all ways in which the lines may run.</summary>
    public Lanes AnyLine(int antiquark, int quark, double[] exponents) =>
        (Math.Min(antiquark, quark), Math.Max(antiquark, quark)) switch
        {
            (_, < 2) => Plain(antiquark, quark),
            ( < 2 and int beam, _) => LineWeight(BeamLine + (OfALine * beam), antiquark, quark, exponents),
            (_, int high) => LineWeight(high < firstMassive ? Pair : MassiveLine, antiquark, quark, exponents),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Weight(int kind, int from, int to, double[] exponents) => kind switch
    {
        None => default,
        FixedLine => Lanes.One,
        < BeamLine => RoughExp2((logProducts[(from * legs) + to] * exponents[kind + 1])
            + ((logSquares[from] + logSquares[to]) * exponents[kind + 2]) + exponents[kind]),
        _ => LineWeight(kind, from, to, exponents),
    };

    /// <summary>Adds ± the logarithms of a link in one lane, whose <see cref="Weight"/> was taken, to those of a ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLogarithms(int kind, int from, int to, int lane, double sign, Span<double> sums)
    {
        int at = (from * legs) + to;
        if (kind < BeamLine)
        {
            sums[kind] += sign;
            sums[kind + 1] += sign * Simd.Lane(ref logProducts[at], lane);
            sums[kind + 2] += sign * (Simd.Lane(ref logSquares[from], lane) + Simd.Lane(ref logSquares[to], lane));
        }

        for (int i = 0; kind is >= BeamLine and < FixedLine && i < OfALine; i++)
        {
            sums[kind + i] += sign * Simd.Lane(ref logarithms[(at * OfALine) + i], lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes LineWeight(int kind, int antiquark, int quark, double[] exponents)
    {
        // The first is the beam, if there is one. For it z is the light-cone fraction, and for two outgoing quarks z (1 − z) if
        // they are collinear and e^−Δy if they are distant.
        (int a, int b) = kind < MassiveLine ? (Math.Min(antiquark, quark), Math.Max(antiquark, quark)) : (antiquark, quark);
        Lanes* log = logarithms + (((antiquark * legs) + quark) * OfALine);
        Lanes product = products[(a * legs) + b], z = kind < MassiveLine
            ? products[((1 - a) * legs) + b] / products[1]
            : Sqrt(squares[a] * squares[b]) * products[1] * 0.5
            / ((products[a] + products[b]) * (products[legs + a] + products[legs + b]));
        (log[0], log[1], log[2]) = (RoughLog2(z + Least), RoughLog2(z + Gentle), logProducts[(a * legs) + b]);
        (log[3], log[4]) = (RoughLog2(product + emitted), logSquares[a] + logSquares[b]);
        if (kind >= MassiveLine)
        {
            // Which of the two follows which beam.
            log[5] = logProducts[a] + logProducts[legs + b];
            log[6] = logProducts[b] + logProducts[legs + a];
        }

        if (firstOther < hard)
        {
            // The quark may have emitted the other particles, and spins favour the lepton that goes with its helicity.
            Lanes* first = withOthers + (3 * a), second = withOthers + (3 * b);
            log[7] = RoughLog2(kind < MassiveLine ? second[0] : first[0] * second[0]);
            (log[8], log[9]) = (RoughLog2(first[1] + second[2]), RoughLog2(first[2] + second[1]));
            if (kind < MassiveLine)
            {
                (log[5], log[6]) = (RoughLog2(second[1]), RoughLog2(second[2]));
            }
        }

        Lanes sum = default;
        for (int i = 0; i < OfALine; i++)
        {
            sum = Simd.Plus(sum, log[i], new(exponents[kind + i]));
        }

        return RoughExp2(sum);
    }
}
