using System.Runtime.CompilerServices;

namespace Jetwise.Pdfs;

/// <summary>The PDF members that have a weight, in the order of the weights. Their grids are read when first needed.</summary>
internal sealed class MemberTable
{
    private readonly IReadOnlyList<MemberRange> sets;
    private readonly bool needsAlphaS;
    private readonly Lock loading = new();
    private MemberGrid[]? grids;

    /// <param name="sets">The members.</param>
    /// <param name="own">The run's own PDF.</param>
    /// <param name="needsAlphaS">Whether each member must bring its coupling.</param>
    public MemberTable(IReadOnlyList<MemberRange> sets, Pdf? own, bool needsAlphaS)
    {
        (this.sets, this.needsAlphaS, Count) = (sets, needsAlphaS, sets.Sum(range => range.Count));
        References =
            [.. sets.Select(range => range.Holds(new(own!.Set, own.Member, 1)) ? own : Pdf.Load(range.Set, range.First))];
        CheckAlphaS(References);
    }

    public int Count { get; }

    /// <summary>One member of each set.</summary>
    public Pdf[] References { get; }

    public MemberGrid[] Grids => grids ?? Load(Environment.ProcessorCount, default);

    /// <summary>Runs of members that share a coupling: how many they are, and a member that has it.</summary>
    public IEnumerable<(int Count, Pdf Pdf)> Couplings()
    {
        foreach (MemberGrid grid in Grids)
        {
            int next = 0;
            foreach ((int index, Pdf pdf) in grid.Apart)
            {
                yield return (index - next, grid.Reference);
                yield return (1, pdf);
                next = index + 1;
            }

            yield return (grid.Range.Count - next, grid.Reference);
        }
    }

    /// <exception cref="InputException">A member cannot be read.</exception>
    public MemberGrid[] Load(int threads, CancellationToken token)
    {
        lock (loading)
        {
            MemberGrid[] all = grids ?? [.. sets.Zip(References, (range, pdf) => new MemberGrid(range, pdf, threads, token))];
            CheckAlphaS(all.SelectMany(grid => grid.Apart).Select(one => one.Pdf));
            return grids = all;
        }
    }

    /// <summary>
    /// x f of one flavour in the first so many members, which are whole sets. It may write up to 16 numbers more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Fill(int pdg, double logX, double logQ2, double* xf, int count)
    {
        MemberGrid[] all = Grids;
        for (int set = 0, first = 0; first < count; first += all[set++].Range.Count)
        {
            all[set].Fill(pdg, logX, logQ2, xf + first);
        }
    }

    private void CheckAlphaS(IEnumerable<Pdf> members)
    {
        foreach (Pdf pdf in needsAlphaS ? members : [])
        {
            pdf.AlphaS(Math.Log(1e4));
        }
    }
}
