using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>
/// Production by hadron beams. An <see cref="AntennaChain"/> draws all objects but one, which balances pT and takes
/// only a rapidity; x₁ and x₂ follow. The measure is dx₁/x₁ dx₂/x₂ dΦ = (2π/ŝ) dy Π dm_T² dy dφ / (32π³).
/// </summary>
internal sealed class HadronProduction : IProduction
{
    /// <summary>The closing parton either lands within this much rapidity of the previous one, or anywhere.</summary>
    private const double Reach = 4;
    private const int Near = 1;

    private readonly AntennaChain chain;
    private readonly Table closingSpecies;
    private readonly Table[][] rapidity;
    private readonly Table[,] mode, gap;
    private readonly int[][] members;
    private readonly int[] order;
    private readonly double measure;

    public HadronProduction(Collision collision, Cluster[] objects, ProposalLayout layout)
    {
        chain = new AntennaChain(collision, objects, layout);
        int n = objects.Length, kinds = chain.SpeciesCount;
        members = [.. Enumerable.Range(0, n).GroupBy(i => chain.Partons[i].Species).Select(same => same.ToArray())];
        closingSpecies = layout.Choice([.. members.Select(same => (double)same.Length)]);
        rapidity = Array.ConvertAll(
            members, _ => layout.Graded(AntennaChain.Grades, () => layout.Curve(17, t => 0.05 + (t * (1 - t)))));
        mode = Tables(kinds, kinds, () => layout.Choice(0.7, 0.3));
        gap = Tables(kinds, kinds, () => layout.Curve(17, t => 0.02 + (t * (1 - t))));
        order = new int[n];
        measure = Math.Tau * Math.Pow(32 * Math.Pow(Math.PI, 3), 1 - n) * Combinatorics.Factorial(n - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw(
        ReadOnlySpan<double> masses, Proposal proposal, RandomStream random, Span<FourMomentum> objects, DrawLog draws)
    {
        int[] candidates = members[members.Length > 1 ? proposal.Choose(closingSpecies, random, draws) : 0];
        int closer = candidates[random.Next(candidates.Length)];
        Span<int> others = order.AsSpan(..^1);
        for (int i = 0; i < others.Length; i++)
        {
            others[i] = i + (i < closer ? 0 : 1);
        }

        random.Shuffle(others);
        if (!chain.Draw(others, masses, proposal, random, objects, draws))
        {
            return false;
        }

        FourMomentum sum = default;
        foreach (int i in others)
        {
            sum += objects[i];
        }

        if (!chain.Close(closer, masses[closer], -sum.Px, -sum.Py))
        {
            return false;
        }

        ref AntennaChain.Drawn last = ref chain.Partons[closer];
        ref readonly AntennaChain.Drawn previous = ref chain.Partons[others[^1]];
        last.Rapidity = proposal.Choose(mode[previous.Species, last.Species], random, draws) == Near
            ? previous.Rapidity + (Reach * ((2 * proposal.Draw(gap[previous.Species, last.Species], random, draws)) - 1))
            : last.RapidityLimit * ((2 * proposal.Draw(rapidity[last.Species][last.Grade], random, draws)) - 1);
        objects[closer] = last.Momentum(-sum.Px, -sum.Py);
        return true;
    }

    public bool Observe(ReadOnlySpan<double> masses, ReadOnlySpan<FourMomentum> objects) => chain.Observe(masses, objects);

    private static Table[,] Tables(int rows, int columns, Func<Table> make)
    {
        var tables = new Table[rows, columns];
        for (int i = 0; i < tables.Length; i++)
        {
            tables[i / columns, i % columns] = make();
        }

        return tables;
    }

    /// <summary>Summed over the parton that closes the event and the orders of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Density(Proposal proposal, ReadOnlySpan<FourMomentum> objects)
    {
        chain.SumOrders(proposal);
        AntennaChain.Drawn[] partons = chain.Partons;
        double density = 0;
        for (int closer = 0; closer < partons.Length; closer++)
        {
            ref readonly AntennaChain.Drawn last = ref partons[closer];
            int others = ((1 << partons.Length) - 1) ^ (1 << closer);
            double alone = last.RapidityDensity(proposal, rapidity[last.Species][last.Grade]), directions = 0;
            for (int rest = others; rest != 0; rest &= rest - 1)
            {
                int i = BitOperations.TrailingZeroCount(rest), kind = partons[i].Species;
                double near = proposal.Probability(mode[kind, last.Species], Near);
                double dy = last.Rapidity - partons[i].Rapidity;
                double peak = proposal.Density(gap[kind, last.Species], 0.5 + (dy * (0.5 / Reach)));
                directions += chain.Directions(others, i) * (((1 - near) * alone) + (near * peak * (0.5 / Reach)));
            }

            density += proposal.Probability(closingSpecies, last.Species) / members[last.Species].Length
                * directions * chain.TransverseMasses(others, proposal);
        }

        return density / measure;
    }
}
