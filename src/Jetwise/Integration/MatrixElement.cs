using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Integration;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Paper;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise;

/// <summary>
/// The tree-level |M|² of a partonic process: averaged over incoming colours and helicities, summed over outgoing ones, and
/// divided by the symmetry factor of identical outgoing particles, in GeV^(4 − 2n). Safe to use from several threads.
/// </summary>
/// <remarks>
/// A point is <see cref="Legs"/> momenta in the order of the process, incoming first, all with positive energy. They are taken as
/// given, so they must be on shell and conserved to the precision wanted of the result. A sum such as <c>p p &gt; h j j</c> takes
/// whole events, which have their flavours.
/// </remarks>
public sealed class MatrixElement
{
    /// <summary>A quark that is lighter, in GeV, is on its shell to six digits with its mass and without.</summary>
    private const double LeastTellingMass = 0.05;

    private readonly string process;
    private readonly double alphaS;
    private readonly double? givenAlphaS;
    private readonly Lazy<WrittenProcess> definite;
    private readonly Lazy<EventSquares> ofEvents;
    private readonly Lazy<MatrixElement> asInARun;
    private readonly int[] lightQuarks;
    private readonly Pool<ExactSquare> exact;
    private readonly Pool<SampledSquare> sampled = new(() => new());

    /// <summary>Prepares a process of definite flavours, such as <c>u g &gt; u g g</c>.</summary>
    /// <exception cref="InputException">The process, the coupling or a mass is not valid.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no defaults, so no call changes.")]
    public MatrixElement(string process, double alphaS = 0.118, QuarkMasses? masses = null)
        : this(process, alphaS, masses, new Electroweak())
    {
    }

    /// <summary>
    /// The same with other electroweak parameters. A particle that decays in a chain is replaced, in its place, by its products.
    /// </summary>
    /// <exception cref="InputException">The process or a parameter is not valid.</exception>
    public MatrixElement(string process, double alphaS, QuarkMasses? masses, Electroweak electroweak)
        : this(new Settings(process) { AlphaS = alphaS, Masses = masses ?? new(), Electroweak = electroweak })
    {
    }

    /// <summary>
    /// The same with the process, the model and its parameters of some settings. Without <see cref="Settings.AlphaS"/> the strong
    /// coupling is that of the UFO model or the parameter card, or else 0.118.
    /// Any particles may come in, and one alone decays.
    /// </summary>
    /// <exception cref="InputException">The process or a parameter is not valid.</exception>
    public MatrixElement(Settings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(settings.Electroweak);
        SettingsCheck.Model(settings);
        (process, alphaS) = (settings.Process, settings.AlphaS ?? settings.CardAlphaS ?? 0.118);
        (givenAlphaS, IsSum) = (settings.AlphaS, Process.IsSum(process, settings.Vocabulary));
        Settings partonic = LeptonThresholds.ForDecayOf(settings with { Beams = Beams.Partons });
        definite = new(() => WrittenProcess.Of(process, partonic.ProcessOptions, settings.FastPaths));
        ofEvents = new(() => new(settings with { Reweight = [], Polynomial = [] }, SquareKind.Me2));
        exact = new(() => new(Written.Amplitude, OnlyPower - (2 * Written.StrongOrder)));
        lightQuarks = partonic.UfoPoint is { } point && partonic.GivenModel is null
            ? LightQuarks.Of(partonic, point.Theory, point.Widths.Stated) : [];
        asInARun = new(() =>
            new(partonic with { GivenModel = LightQuarks.Massless(partonic.Theory, lightQuarks) }) { OnlyPower = OnlyPower });
        StrongCoupling.Check(alphaS);
        _ = IsSum ? OfEvents : (object)Written;
    }

    /// <summary>The number of particles, incoming and outgoing.</summary>
    /// <exception cref="InputException">The process is a sum.</exception>
    public int Legs => Written.Stable.Length;

    /// <summary>The threads that share the points; all cores by default. The result never depends on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Some milliseconds of work, beside which handing it to a thread costs nothing.</summary>
    private int SamplesInAPiece => 256 << Math.Max(0, 2 * (7 - Legs));

    /// <summary>What a reader must know of its momenta.</summary>
    internal PointShape Shape => field ??= ShapeWith(Array.ConvertAll(Codes, Written.Amplitude.Library.Model.Mass));

    /// <summary>Whether it takes only whole events.</summary>
    internal bool IsSum { get; }

    internal EventSquares OfEvents => ofEvents.Value;

    private WrittenProcess Written => definite.Value;

    private double Factor => StrongCoupling.Power(alphaS, Written.StrongOrder) * Written.Average;

    /// <summary>
    /// The one of its <see cref="StrongPowers"/> whose terms it gives, or null for all. Only if there are several.
    /// </summary>
    internal int? OnlyPower { get; init; }

    /// <summary>The PDG code of each momentum of a point.</summary>
    internal int[] Codes => Written.Stable;

    private int Partons => Written.Amplitude.Legs.Coloured;

    /// <summary>The powers of g_s in the terms of |M|².</summary>
    internal int[] StrongPowers =>
        Array.ConvertAll(
            Written.Diagrams.Orders.Powers, power => power + (2 * (Written.StrongOrder - Written.Diagrams.Orders.Strong[0])));

    internal string[] Warnings => IsSum ? OfEvents.Parts[0].Warnings : Written.Warnings;

    /// <summary>The exact sum over colours and helicities at one point, for up to 8 outgoing partons.</summary>
    /// <exception cref="InputException">The process is too large for an exact sum.</exception>
    public double Evaluate(params ReadOnlySpan<FourMomentum> point)
    {
        double me2 = 0;
        Evaluate(point, new Span<double>(ref me2));
        return me2;
    }

    /// <summary>The exact sum at many points, one after the other in <paramref name="momenta"/>.</summary>
    /// <exception cref="InputException">The process is too large for an exact sum.</exception>
    public unsafe void Evaluate(ReadOnlySpan<FourMomentum> momenta, Span<double> me2, CancellationToken token = default)
    {
        CheckExactIsFeasible();
        CheckLengths(momenta, me2);
        int points = me2.Length, piece = Lanes.Count * Math.Max(1, 1024 >> Math.Clamp(3 * (Legs - 4), 0, 10));
        fixed (FourMomentum* pinned = momenta)
        {
            FourMomentum* all = pinned;
            int done = 0;
            foreach (double[] values in Share((points + piece - 1) / piece, (index, stop) =>
            {
                int first = (int)index * piece;
                return Exact(new(all + ((long)first * Legs), Math.Min(piece, points - first) * Legs), stop);
            }, token))
            {
                values.CopyTo(me2[done..]);
                done += values.Length;
            }
        }
    }

    /// <summary>
    /// The exact sum for each event by its own flavours, in whatever order they stand. It is at the event's
    /// <see cref="Event.AlphaS"/>, unless a coupling was given.
    /// </summary>
    /// <exception cref="InputException">An event is of another process, or has other masses.</exception>
    public double[] Evaluate(IEnumerable<Event> events)
    {
        Event[] all = [.. events];
        return OfEvents.Evaluate(
            all.Length, (i, queue) => queue.Add(all[i], givenAlphaS ?? all[i].AlphaS), i =>
                FormattableString.Invariant($"event {i}"),
            Threads, CancellationToken.None);
    }

    /// <summary>The Monte Carlo sum of hep-ph/0202201 over colours and helicities, for up to 12 outgoing partons.</summary>
    /// <param name="momenta">The points.</param>
    /// <param name="samples">The number of colour and helicity samples at each point, at least 2.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="me2">Receives the estimate for each point.</param>
    /// <param name="error">Receives its standard error.</param>
    /// <param name="token">Stops the work.</param>
    public void Estimate(
        ReadOnlySpan<FourMomentum> momenta, long samples, ulong seed, Span<double> me2, Span<double> error,
        CancellationToken token = default) =>
        Estimate(momenta, samples, seed, me2, error, 0, token);

    /// <summary>The same for a stretch of a longer list; each point of that has random streams of its own.</summary>
    internal void Estimate(
        ReadOnlySpan<FourMomentum> momenta, long samples, ulong seed, Span<double> me2, Span<double> error,
        long firstPoint, CancellationToken token)
    {
        if (samples is < 2 or > 100_000_000_000)
        {
            throw InputException.Of($"--samples is {samples}; an estimate with an error takes from 2 to 1e11 samples.");
        }

        CheckLengths(momenta, me2);
        CheckLengths(momenta, error);
        var plan = new DressedPlan(Written.IsPlain
            ? Leg.Of(Written.Stable, Written.Amplitude.Library.Model)
            : throw new InputException(
                $"--samples takes the paper's method, which knows QCD alone. Leave it out for \"{process}\"."));
        FourMomentum[] all = momenta.ToArray();
        long pieces = (samples + SamplesInAPiece - 1) / SamplesInAPiece, done = 0;
        WeightSum sum = default;
        foreach (double[] values in Share(me2.Length * pieces, (index, stop) => sampled.Use(square =>
        {
            (long point, long piece) = Math.DivRem(index, pieces);
            var random = new RandomStream(seed, StreamUse.MatrixElement, (int)piece, firstPoint + point);
            int count = (int)Math.Min(SamplesInAPiece, samples - (piece * SamplesInAPiece));
            return Sample(square, plan, all.AsSpan((int)point * Legs, Legs), count, random, stop);
        }), token))
        {
            Array.ForEach(values, value => sum.Add(value));
            if (++done % pieces == 0)
            {
                int point = (int)(done / pieces) - 1;
                (me2[point], error[point], sum) = (sum.Mean(samples), sum.Error(samples), default);
            }
        }
    }

    internal void CheckExactIsFeasible()
    {
        if (!Written.Amplitude.Library.Paths.Lines)
        {
            GeneralColourSum.CheckSize(
                process, Written.Amplitude.Legs.Legs[..Partons].Select(leg => Written.Amplitude.Library.Model[leg.Code]));
        }

        if (Partons > ExactColourSum.MaxLegs)
        {
            throw new InputException(
                $"\"{process}\" is too large for an exact colour and helicity sum, " +
                $"whose limit is {ExactColourSum.MaxLegs - 2} outgoing partons." +
                (Written.IsPlain ? " Use --samples 1000 for a Monte Carlo estimate with its error." : ""));
        }
    }

    /// <summary>Says by how much a filter breaks gauge invariance at some points.</summary>
    internal string[] WarningsAt(ReadOnlySpan<FourMomentum> momenta)
    {
        var effect = new FilterEffect(Written.Diagrams, Written.Incoming);
        if (effect.MayMatter)
        {
            effect.Add(
                Written.Legs, Written.WithParents(momenta[..Math.Min(momenta.Length, 16 * Legs)]).Chunk(Written.Legs.Length));
        }

        return effect.Warnings(Written.Text);
    }

    private PointShape ShapeWith(double[] masses)
    {
        int[] light = [.. Enumerable.Range(0, Legs).Where(leg => lightQuarks.Contains(Math.Abs(Codes[leg])))
            .OrderByDescending(leg => masses[leg])];
        return new(Codes, Written.Incoming, masses, Written.ShowerMasses)
        {
            LightLegs = light is [int heaviest, ..] && masses[heaviest] > LeastTellingMass ? light : [],
        };
    }

    private IEnumerable<double[]> Share(long pieces, Func<long, CancellationToken, double[]> work, CancellationToken token) =>
        pieces == 1 ? [work(0, token)] : OrderedWork.Map(0, pieces, Math.Max(1, Threads), work, token);

    /// <summary>A point whose light quarks are massless, as in the events of a run, gets the amplitude of that run.</summary>
    private unsafe double[] Exact(ReadOnlySpan<FourMomentum> momenta, CancellationToken token)
    {
        fixed (FourMomentum* pinned = momenta)
        {
            FourMomentum* all = pinned;
            int length = momenta.Length;
            double[] Values(MatrixElement element) => element.exact.Use(square => element.Exact(square, new(all, length), token));
            bool[] lack = Shape.LightLegs is [] ? []
                : [.. Enumerable.Range(0, length / Legs).Select(point => Shape.LacksMasses(new(all + (point * Legs), Legs)))];
            return !lack.Contains(true) ? Values(this) : !lack.Contains(false) ? Values(asInARun.Value)
                : [.. lack.Zip(Values(this), Values(asInARun.Value)).Select(one => one.First ? one.Third : one.Second)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Exact(ExactSquare square, ReadOnlySpan<FourMomentum> momenta, CancellationToken token)
    {
        (double[] values, double factor) = (new double[momenta.Length / Legs], Factor);
        momenta = Written.IsPlain ? momenta : Written.WithParents(momenta);
        for (int first = 0; first < values.Length; first += Lanes.Count)
        {
            Lanes squares = square.Evaluate(momenta[(first * Written.Amplitude.Sources.Length)..], alphaS, token) * factor;
            for (int lane = 0; lane < Math.Min(Lanes.Count, values.Length - first); lane++)
            {
                values[first + lane] = squares[lane];
            }
        }

        return values;
    }

    private double[] Sample(
        SampledSquare square, DressedPlan plan, ReadOnlySpan<FourMomentum> point, int count, RandomStream random,
        CancellationToken token)
    {
        double[] values = new double[count];
        for (int first = 0; first < count; first += Lanes.Count)
        {
            int used = Math.Min(Lanes.Count, count - first);
            for (int lane = 0; lane < used; lane++)
            {
                square.Load(lane, point, random);
            }

            Lanes squares = square.Evaluate(plan, token) * Factor;
            for (int lane = 0; lane < used; lane++)
            {
                values[first + lane] = squares[lane];
            }
        }

        return values;
    }

    private void CheckLengths(ReadOnlySpan<FourMomentum> momenta, Span<double> results)
    {
        if (momenta.Length != (long)results.Length * Legs)
        {
            throw new ArgumentException(
                $"{results.Length} results need {Legs} momenta each, but there are {momenta.Length}.", nameof(momenta));
        }
    }
}
