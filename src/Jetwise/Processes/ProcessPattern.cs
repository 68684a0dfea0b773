using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>One "a b &gt; …" as it was written, in the codes of <see cref="Parton"/>, sums such as <c>j</c> included.</summary>
internal sealed record ProcessPattern(int A, int B, Chain[] Particles)
{
    private readonly int partons = Particles.Count(particle => Parton.IsColoured(particle.Code));

    /// <summary>The outgoing particles of the hard process.</summary>
    public int[] Outgoing { get; } = Array.ConvertAll(Particles, particle => particle.Code);

    /// <summary>The highest powers of g_s and of e in the amplitude, where they were written.</summary>
    public (int? Strong, int? Weak) Orders { get; init; }

    public int Partons => partons;

    public override string ToString() => $"{Parton.Name(A)} {Parton.Name(B)} > {Parton.Spell(Outgoing)}"
        + (Orders.Strong is { } strong ? FormattableString.Invariant($" QCD={strong}") : "") + Chain.SpellDecays(Particles);

    /// <summary>
    /// Every choice of the particles that are not jets, once each: of the leptons in <c>l</c>, and of the modes of each decay.
    /// Lepton numbers are not yet checked.
    /// </summary>
    public List<NonJets> NonJets(Sums sums, StandardModel model)
    {
        Chain[] written = [.. Particles.Where(particle => !Parton.IsColoured(particle.Code) || model.Mass(particle.Code) > 0)];
        IEnumerable<Chain[]> choices = [[]];
        foreach (Chain particle in written)
        {
            Chain[] options = [.. particle.IsStable ? sums.Members(particle.Code).Select(code => new Chain(code))
                : particle.Modes(sums, model)];
            choices = [.. choices.SelectMany(chosen => options.Select(option => (Chain[])[.. chosen, option]))];
        }

        // Heaviest quarks first, each followed by an antiquark of its flavour. A place holds the modes of one written decay.
        Chain[] Sorted(Chain[] particles) =>
        [
            .. particles.Select((particle, i) => (
                    particle, Earlier: particles[..i].Count(other => other.Code == particle.Code),
                    Decay: particle.IsStable ? "" : written[i].ToString()))
                .OrderByDescending(entry => ParticleTable.IsQuark(entry.particle.Code) ? model.Mass(entry.particle.Code) : 0)
                .ThenBy(entry =>
                    ParticleTable.IsQuark(entry.particle.Code) ? entry.Earlier - (100 * Math.Abs(entry.particle.Code)) : 0)
                .ThenBy(entry => Parton.Rank(entry.particle.Code))
                .ThenBy(entry => entry.Decay, StringComparer.Ordinal)
                .ThenBy(entry => entry.particle.ToString(), StringComparer.Ordinal)
                .Select(entry => entry.particle),
        ];
        return [.. choices.DistinctBy(Chain.KeyOf).Select(particles => new NonJets(Sorted(particles)))];
    }

    /// <summary>
    /// Every subprocess that fits the pattern, once, however many ways it fits, if W bosons make a net number
    /// <paramref name="change"/> of quarks of each flavour.
    /// </summary>
    public List<Subprocess> Expand(Sums sums, int[] change)
    {
        List<Subprocess> found = [];
        foreach (int a in sums.Members(A))
        {
            foreach (int b in sums.Members(B))
            {
                Expand(a, b, sums.Light, change, found);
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
            if (ParticleTable.IsQuark(parton))
            {
                surplus[Math.Abs(parton)] -= Math.Sign(parton);
            }
        }

        return surplus;
    }

    // The open slots (j, q and q~) take the surplus, then any number of pairs of each light flavour, then gluons.
    private void Expand(int a, int b, int[] light, int[] change, List<Subprocess> found)
    {
        int[] surplus = Surplus(a, b), quarks = new int[Parton.Top + 1], antiquarks = new int[Parton.Top + 1];
        int surplusQuarks = 0, surplusAntiquarks = 0;
        for (int flavour = 1; flavour <= Parton.Top; flavour++)
        {
            surplus[flavour] += change[flavour];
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
        var sorted = new int[partons];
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
