using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Amplitudes;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integration;

/// <summary>
/// Sorts events by their amplitudes, and evaluates each amplitude when it has a full vector. It serves one thread.
/// </summary>
internal sealed class EventQueue(EventSquares all)
{
    public const int MostParticles = 32;

    private readonly Dictionary<string, (EventMatch Match, Waiting Vector)[]> known = [];
    private readonly Dictionary<EventAmplitude, Waiting> vectors = [];
    private readonly ColourWorkspace workspace = new();
    private readonly List<double> squares = [];
    private readonly Lanes[] ofTerm = new Lanes[all.Count], ofPolynomial = new Lanes[all.ByPolynomial?.Evaluated.Weights ?? 0];
    private readonly bool hasChains = all.Parts.Any(part => part.Diagrams.Decays is not []);
    private readonly bool needsHelicities =
        all.KeepsHelicities || all.Parts.Any(part => part.Diagrams.IsPolarised || part.PartonHelicities is { HasJets: true });
    private CancellationToken token;

    /// <summary>The squares of the events that are added, in their order.</summary>
    public double[] Run(Action<EventQueue> fill, CancellationToken stop)
    {
        token = stop;
        squares.Clear();
        fill(this);
        foreach (Waiting vector in vectors.Values.Where(vector => vector.Count > 0))
        {
            Evaluate(vector);
        }

        return [.. squares];
    }

    /// <summary>Adds an event of the library.</summary>
    public void Add(Event e, double alphaS)
    {
        int count = e.Particles.Count;
        Span<(int Code, ulong Ends)> resonances = [.. e.Resonances.Select(resonance => (resonance.Pdg, 0UL))];
        for (int i = 2; i < count; i++)
        {
            for (int? next = e.Particles[i].Mother; next is int mother; next = e.Resonances[mother].Mother)
            {
                resonances[mother].Ends |= 1UL << (i - 2);
            }
        }

        Add([.. e.Particles.Select(one => one.Pdg)], [.. e.Particles.Select(one => one.Helicity ?? EventAmplitude.Summed)],
            [.. e.Particles.Select(one => one.Momentum)], resonances, alphaS);
    }

    /// <param name="codes">The PDG codes of the two incoming particles, and of the final ones in any order.</param>
    /// <param name="helicities">Theirs, with 9 for an unknown one.</param>
    /// <param name="momenta">Theirs, which may be rounded. They are overwritten.</param>
    /// <param name="resonances">The code of each resonance, with a bit for each final particle that descends from it.</param>
    /// <param name="alphaS">The strong coupling.</param>
    /// <exception cref="InputException">It is no event of the process. The message does not say which it is.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        ReadOnlySpan<int> codes, ReadOnlySpan<int> helicities, Span<FourMomentum> momenta,
        ReadOnlySpan<(int Code, ulong Ends)> resonances, double alphaS)
    {
        // A photon exactly along a beam is what that beam has radiated.
        while (codes is [_, _, _, .., Pdg.Photon] && momenta[codes.Length - 1] is { PtSquared: 0 } photon)
        {
            momenta[photon.Pz * momenta[0].Pz > 0 ? 0 : 1] -= photon;
            codes = codes[..^1];
        }

        (EventMatch Match, Waiting Vector)[] matches =
            Find(codes, needsHelicities ? helicities[..codes.Length] : [], hasChains ? resonances : []);
        (EventMatch match, Waiting vector) = matches[matches.Length == 1 ? 0 : NearestToItsPoles(matches, momenta)];
        EventAmplitude amplitude = vector.Amplitude;
        Span<FourMomentum> stable = stackalloc FourMomentum[codes.Length];
        Span<double> masses = [.. amplitude.Shape.Masses];
        for (int i = 0; i < stable.Length; i++)
        {
            stable[i] = momenta[match.Sources[amplitude.Stable[i]]];
        }

        if (amplitude.Shape.Repair(stable, masses) is var (leg, complaint))
        {
            throw Misfit(complaint, leg, match.Sources[amplitude.Stable[leg]]);
        }

        // Near a pole even the eleventh digit shows in a ratio, so MadGraph's momenta stay as its own reweighting takes them.
        bool isPrecise = all.Kind == SquareKind.MadGraph && masses.SequenceEqual(amplitude.Shape.Masses);
        for (int i = 0; i < stable.Length && isPrecise; i++)
        {
            FourMomentum given = momenta[match.Sources[amplitude.Stable[i]]];
            isPrecise = MassShell.LargestComponent(stable[i] - given) < 1e-9 * (momenta[0].E + momenta[1].E);
        }

        for (int i = 0; i < stable.Length && isPrecise; i++)
        {
            stable[i] = momenta[match.Sources[amplitude.Stable[i]]];
        }

        amplitude.Complete(stable, masses, vector.Points.AsSpan(vector.Count * amplitude.Legs, amplitude.Legs));
        (vector.Couplings[vector.Count], vector.Places[vector.Count]) = (alphaS, squares.Count);
        CollectionsMarshal.SetCount(squares, squares.Count + ofTerm.Length);
        if (++vector.Count == Lanes.Count)
        {
            Evaluate(vector);
        }
    }

    /// <summary>The complaint counts the legs of the amplitude, and the user those of the event.</summary>
    private static InputException Misfit(string complaint, int leg, int source) =>
        new(complaint.Replace($"particle {Quantity.Text(leg + 1)} ", $"particle {Quantity.Text(source + 1)} ")
            .Split(" Each point")[0]
            .Split(" Check --mass")[0]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (EventMatch Match, Waiting Vector)[] Find(
        ReadOnlySpan<int> codes, ReadOnlySpan<int> helicities, ReadOnlySpan<(int Code, ulong Ends)> resonances)
    {
        if (codes.Length is < 3 or > MostParticles || resonances.Length > MostParticles)
        {
            throw InputException.Of(
                $"it has {codes.Length} incoming and final particles, and is no event of \"{all.Settings.Process}\".");
        }

        int own = 1 + codes.Length + helicities.Length;
        Span<int> numbers = stackalloc int[own + (2 * resonances.Length)];
        numbers[0] = codes.Length;
        codes.CopyTo(numbers[1..]);
        helicities.CopyTo(numbers[(1 + codes.Length)..]);
        for (int i = 0; i < resonances.Length; i++)
        {
            (numbers[own + (2 * i)], numbers[own + (2 * i) + 1]) = (resonances[i].Code, (int)resonances[i].Ends);
        }

        ReadOnlySpan<char> key = MemoryMarshal.Cast<int, char>(numbers);
        return known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out var found) ? found
            : known[new(key)] = Resolve([.. codes],
                needsHelicities ? [.. helicities] : [.. codes.ToArray().Select(_ => EventAmplitude.Summed)], [.. resonances]);
    }

    private (EventMatch Match, Waiting Vector)[] Resolve(int[] codes, int[] helicities, (int Code, ulong Ends)[] resonances)
    {
        Model model = all.Parts[0].Model;
        string Names(int[] some) =>
            string.Join(' ', some.Select(code => model.Has(code) ? model[code].Name : Quantity.Text(code)));
        bool keepsAll = all.KeepsHelicities && !helicities.Contains(EventAmplitude.Summed);
        Waiting VectorOf(EventMatch match)
        {
            // Which jets a written polarisation is for, only the event can tell.
            Process part = all.PartsWith(match.Subprocess).First();
            int jets = part.PartonHelicities is { HasJets: true } ? part.Jets : 0;
            int[] own = [.. match.Sources.Select(
                (source, leg) =>
                    source >= 0 && (keepsAll || (leg >= 2 && leg < 2 + jets)) ? helicities[source] : EventAmplitude.Summed)];
            if (match.Sources.Where(
                (source, leg) => own[leg] != EventAmplitude.Summed && !model.Helicities(codes[source]).Contains(own[leg]))
                .ToArray() is [int wrong, ..])
            {
                throw InputException.Of(
                    $"its {Names([codes[wrong]])} has the helicity {helicities[wrong]}, which no such particle can have.");
            }

            EventAmplitude amplitude = all.AmplitudeOf(match.Subprocess, own);
            return vectors.TryGetValue(amplitude, out Waiting? vector) ? vector : vectors[amplitude] = new(amplitude, workspace);
        }

        return all.Matcher.Find(codes, resonances, helicities) is [_, ..] matches
            ? Array.ConvertAll(matches, match => (match, VectorOf(match)))
            : throw new InputException(
                $"it is \"{Names(codes[..2])} > {Names(codes[2..])}\", which is no subprocess of \"{all.Settings.Process}\".");
    }

    /// <summary>The match with the largest product of Breit-Wigners.</summary>
    private int NearestToItsPoles((EventMatch Match, Waiting Vector)[] matches, ReadOnlySpan<FourMomentum> momenta)
    {
        (Model model, int best, double least) = (all.Parts[0].Model, 0, double.PositiveInfinity);
        for (int i = 0; i < matches.Length; i++)
        {
            double distance = 1;
            foreach ((int code, ulong ends) in matches[i].Match.Decays)
            {
                FourMomentum sum = default;
                for (ulong rest = ends; rest != 0; rest &= rest - 1)
                {
                    sum += momenta[2 + (int)ulong.TrailingZeroCount(rest)];
                }

                distance *= double.Hypot(
                    sum.MassSquared - (model.Mass(code) * model.Mass(code)), model.Mass(code) * model.Width(code));
            }

            (best, least) = distance < least ? (i, distance) : (best, least);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Waiting vector)
    {
        (EventAmplitude amplitude, int count, vector.Count) = (vector.Amplitude, vector.Count, 0);
        Span<double> results = CollectionsMarshal.AsSpan(squares);
        vector.Couplings.AsSpan(count).Fill(vector.Couplings[0]);
        var alphaS = new Lanes(vector.Couplings);
        for (int lane = 0; lane < count; lane++)
        {
            results.Slice(vector.Places[lane], ofTerm.Length).Clear();
        }

        for (int term = 0; term < vector.Squares.Length; term++)
        {
            ReadOnlySpan<FourMomentum> points = vector.Points.AsSpan(0, count * amplitude.Legs);
            if (all.ByPolynomial is { } polynomial)
            {
                vector.Squares[term].Evaluate(points, alphaS, polynomial.Evaluated, ofPolynomial, token);
                polynomial.Expand(ofPolynomial, ofTerm);
            }
            else if (all.Hypotheses is { } hypotheses)
            {
                vector.Squares[term].Evaluate(points, alphaS, hypotheses, ofTerm, token);
            }
            else
            {
                ofTerm[0] = vector.Squares[term].Evaluate(points, alphaS, token);
            }

            (Lanes coupling, double[] factors) =
                (StrongCoupling.Power(alphaS, amplitude.Terms[term].StrongOrder), amplitude.Terms[term].Factors);
            for (int i = 0; i < ofTerm.Length; i++)
            {
                // The terms of the polynomial have the central widths.
                ofTerm[i] *= coupling * factors[i < factors.Length ? i : 0];
                for (int lane = 0; lane < count; lane++)
                {
                    results[vector.Places[lane] + i] += Simd.Lane(ref ofTerm[i], lane);
                }
            }
        }

        for (int lane = 0; lane < count; lane++)
        {
            amplitude.ApplyMasses(vector.Points.AsSpan(lane * amplitude.Legs), results.Slice(vector.Places[lane], ofTerm.Length));
        }
    }

    /// <summary>The events that wait for one amplitude, each with the place of its squares.</summary>
    private sealed class Waiting(EventAmplitude amplitude, ColourWorkspace workspace)
    {
        public EventAmplitude Amplitude => amplitude;

        public ExactSquare[] Squares =>
            field ??= Array.ConvertAll(amplitude.Terms, term => new ExactSquare(term.Process, shared: workspace));

        public FourMomentum[] Points { get; } = new FourMomentum[Lanes.Count * amplitude.Legs];

        public double[] Couplings { get; } = new double[Lanes.Count];

        public int[] Places { get; } = new int[Lanes.Count];

        public int Count { get; set; }
    }
}
