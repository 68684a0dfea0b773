using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// Estimates the colour sum of a point from random assignments of colours. The colours are those of a ring drawn by its antenna,
/// so the large ones come up often. This costs 3ⁿ with a small coefficient, and reaches 12 jets. One instance serves one thread.
/// </summary>
/// <remarks>
/// Planning the amplitude of an assignment costs far more than evaluating it. So the gluons then trade places in the ring, by
/// steps of Metropolis that keep its distribution. The colours stay where they are, so one plan serves several assignments.
/// </remarks>
internal sealed class ColourSampler(Process process, AmplitudeLegs amplitudeLegs, FlavouredRings rings)
{
    /// <summary>The assignments that share a plan, whatever the width of a vector.</summary>
    private const int Assignments = 8;

    private const int StepsAGluon = 8;

    /// <summary>
    /// With quarks, colours that fit no single ring contribute too, at order 1/N². This share is drawn without regard to rings.
    /// </summary>
    private const double UnguidedShare = 0.1;

    private readonly int legs = 2 + process.Partons;
    private readonly DefiniteColours[] byKind =
        Array.ConvertAll(amplitudeLegs.Plans.Libraries, library => new DefiniteColours(library, amplitudeLegs.Plans.Values));

    private readonly LegStates[] states = [.. Enumerable.Range(0, Assignments / Lanes.Count).Select(_ => new LegStates())];

    // By leg.
    private readonly LegKind[] kinds = new LegKind[2 + process.Partons];
    private readonly Lanes[] tails = new Lanes[2 + process.Partons], heads = new Lanes[2 + process.Partons];

    // By position in the ring.
    private readonly int[] ring = new int[2 + process.Partons];
    private readonly (int Head, int Tail)[] colours = new (int, int)[2 + process.Partons];

    /// <summary>An estimate at the trial's flavours and helicities. The rings must have been set to this trial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Estimate(ref Trial trial, RandomStream random)
    {
        for (int at = 0; at < legs; at++)
        {
            kinds[trial.Ring[at]] = trial.Ring.KindAt(at);
        }

        double unguided = trial.Channel.Lines > 0 ? UnguidedShare : 0;
        rings.All.Draw(ring, 0, random);
        int[] drawn = DrawColours(random.Next() < unguided, random), order = new int[legs];
        double byShuffling = unguided * Combinatorics.Symmetry(drawn) / Combinatorics.Factorial(drawn.Length);
        amplitudeLegs.SortForSum(ref trial, order);
        Externals inBasisOrder = amplitudeLegs.InSumOrder(trial, order);
        int[] positions = Array.ConvertAll(order, leg => Array.IndexOf(ring, leg));
        int[] gluons = [.. Enumerable.Range(0, legs).Where(at => kinds[ring[at]] == LegKind.Gluon)];
        Span<double> probabilities = stackalloc double[Assignments], squares = stackalloc double[Assignments];
        for (int vector = 0; vector < states.Length; vector++)
        {
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                for (int at = 0; at < legs; at++)
                {
                    order[at] = ring[positions[at]];
                    (Simd.Lane(ref heads[ring[at]], lane), Simd.Lane(ref tails[ring[at]], lane)) = colours[at];
                }

                AmplitudeLegs.Load(ref trial, order, states[vector], lane);
                MoveGluons(gluons, random);
            }

            rings.ShareFitting(tails, heads).CopyTo(probabilities[(vector * Lanes.Count)..]);
        }

        byKind[trial.Channel.KindOfFinal].Square(inBasisOrder, Array.ConvertAll(positions, at => colours[at]), states, squares);
        double sum = 0;
        for (int i = 0; i < Assignments; i++)
        {
            sum += squares[i] / (((1 - unguided) * probabilities[i]) + byShuffling);
        }

        return Math.Pow(SU3.Colours, drawn.Length) * sum / Assignments;
    }

    /// <summary>Gives each colour line a colour at random, and returns them. The lines follow the ring, or any flow.</summary>
    private int[] DrawColours(bool unguided, RandomStream random)
    {
        int[] starts = [.. Enumerable.Range(0, legs).Where(at => kinds[ring[at]] != LegKind.Antiquark)];
        int[] ends = Array.ConvertAll(starts, at => (at + 1) % legs);
        int[] drawn = Array.ConvertAll(starts, _ => random.Next(SU3.Colours));
        if (unguided)
        {
            random.Shuffle(ends.AsSpan());
        }

        for (int line = 0; line < starts.Length; line++)
        {
            colours[starts[line]].Tail = colours[ends[line]].Head = drawn[line];
        }

        return drawn;
    }

    /// <summary>A step exchanges two gluons, or reverses all from the one to the other. Either undoes itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveGluons(int[] positions, RandomStream random)
    {
        void Move(int first, int last, bool reverses)
        {
            for (; first < last; (first, last) = (reverses ? first + 1 : last, last - 1))
            {
                (ring[positions[first]], ring[positions[last]]) = (ring[positions[last]], ring[positions[first]]);
            }
        }

        double share = rings.All.Share(ring, 0);
        for (int step = 0; step < StepsAGluon * positions.Length; step++)
        {
            (int one, int other, bool reverses) = (random.Next(positions.Length), random.Next(positions.Length), step % 2 == 0);
            Move(Math.Min(one, other), Math.Max(one, other), reverses);
            double next = rings.All.Share(ring, 0);
            if (random.Next() * share < next)
            {
                share = next;
            }
            else
            {
                Move(Math.Min(one, other), Math.Max(one, other), reverses);
            }
        }
    }
}
