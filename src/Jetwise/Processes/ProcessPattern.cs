using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>One "a b &gt; …" as it was written, in the codes of <see cref="Parton"/>, sums such as <c>j</c> included.</summary>
internal sealed record ProcessPattern(int A, int B, int[] Outgoing)
{
    public override string ToString() => $"{Parton.Name(A)} {Parton.Name(B)} > {Parton.Spell(Outgoing)}";

    /// <summary>
    /// Every subprocess that conserves flavour and fits the pattern, once, however many ways it fits.
    /// <paramref name="light"/> holds the flavours that <c>p</c>, <c>j</c> and <c>q</c> run over.
    /// </summary>
    public List<Subprocess> Expand(int[] light)
    {
        List<Subprocess> found = [];
        foreach (int a in Members(A, light))
        {
            foreach (int b in Members(B, light))
            {
                Expand(a, b, light, found);
            }
        }

        return found;
    }

    /// <summary>
    /// For each flavour, the net number of quarks that comes in and that no named outgoing parton carries away.
    /// </summary>
    public int[] Surplus(int a, int b)
    {
        var surplus = new int[Parton.Top + 1];
        foreach (int parton in (int[])[-a, -b, .. Outgoing])
        {
            if (Parton.IsQuark(parton))
            {
                surplus[Math.Abs(parton)] -= Math.Sign(parton);
            }
        }

        return surplus;
    }

    private static int[] Members(int code, int[] light) => code switch
    {
        Parton.AnyQuark => light,
        -Parton.AnyQuark => Array.ConvertAll(light, Parton.Anti),
        _ when Parton.IsDefinite(code) => [code],
        _ => [Parton.Gluon, .. light, .. Array.ConvertAll(light, Parton.Anti)],
    };

    // The open slots (j, q and q~) take the surplus, then any number of pairs of each light flavour, then gluons.
    private void Expand(int a, int b, int[] light, List<Subprocess> found)
    {
        int[] surplus = Surplus(a, b), quarks = new int[Parton.Top + 1], antiquarks = new int[Parton.Top + 1];
        int surplusQuarks = 0, surplusAntiquarks = 0;
        for (int flavour = 1; flavour <= Parton.Top; flavour++)
        {
            if (surplus[flavour] != 0 && !light.Contains(flavour))
            {
                return;
            }

            surplusQuarks += Math.Max(0, surplus[flavour]);
            surplusAntiquarks += Math.Max(0, -surplus[flavour]);
            quarks[flavour] = Written(flavour) + Math.Max(0, surplus[flavour]);
            antiquarks[flavour] = Written(-flavour) + Math.Max(0, -surplus[flavour]);
        }

        int free = Written(Parton.Jet) + Written(Parton.AnyQuark) + Written(-Parton.AnyQuark) - surplusQuarks - surplusAntiquarks;
        int fewestPairs = Math.Max(Written(Parton.AnyQuark) - surplusQuarks, Written(-Parton.AnyQuark) - surplusAntiquarks);
        for (int pairs = Math.Max(0, fewestPairs); 2 * pairs <= free; pairs++)
        {
            AddPairs(pairs, 0);
        }

        void AddPairs(int left, int first)
        {
            if (left == 0)
            {
                found.Add(new(a, b, Sorted(quarks, antiquarks)));
                return;
            }

            for (int i = first; i < light.Length; i++)
            {
                quarks[light[i]]++;
                antiquarks[light[i]]++;
                AddPairs(left - 1, i);
                quarks[light[i]]--;
                antiquarks[light[i]]--;
            }
        }
    }

    private int Written(int code) => Outgoing.AsSpan().Count(code);

    private int[] Sorted(int[] quarks, int[] antiquarks)
    {
        var sorted = new int[Outgoing.Length];
        int end = sorted.Length;
        for (int flavour = Parton.Top; flavour >= 1; flavour--)
        {
            sorted.AsSpan(end -= antiquarks[flavour], antiquarks[flavour]).Fill(-flavour);
            sorted.AsSpan(end -= quarks[flavour], quarks[flavour]).Fill(flavour);
        }

        sorted.AsSpan(0, end).Fill(Parton.Gluon);
        return sorted;
    }
}
