using Jetwise.Colour;
using Jetwise.Kinematics;
using Jetwise.Model;
using Jetwise.Processes;

namespace Jetwise.Amplitudes;

/// <summary>One process of named particles, with its momenta in the order in which it was written.</summary>
internal sealed class WrittenProcess
{
    // The legs are the stable particles as written, and then those that decay, each after all its products.
    private readonly int[] parents;
    private readonly int[][] leptons;

    public WrittenProcess(string text, QuarkMasses masses, Electroweak electroweak)
    {
        (ProcessPattern term, CouplingOrders orders) = Process.ParseExplicit(text, StandardModel.Of(masses, electroweak, []));
        Stable = [term.A, term.B, .. term.Particles.SelectMany(particle => particle.Ends)];
        List<int> codes = [ParticleTable.Anti(term.A), ParticleTable.Anti(term.B), .. Stable[2..]];
        Dictionary<int, int[]> products = [];
        int next = 2;
        int Number(Chain particle)
        {
            if (particle.IsStable)
            {
                return next++;
            }

            int[] own = Array.ConvertAll(particle.Products, Number);
            products[codes.Count] = own;
            codes.Add(particle.Code);
            return codes.Count - 1;
        }

        int[] hard = [0, 1, .. Array.ConvertAll(term.Particles, Number)];
        parents = [.. codes.Select((_, leg) => products.Keys.FirstOrDefault(parent => products[parent].Contains(leg), -1))];
        int[] quarks = Array.FindAll(hard, leg => ParticleTable.IsQuark(codes[leg]));
        int[] gluons = Array.FindAll(hard, leg => codes[leg] == Parton.Gluon);
        List<int> sources =
        [
            .. quarks.Where(leg => codes[leg] > 0).OrderBy(leg => codes[leg]), .. gluons,
            .. quarks.Where(leg => codes[leg] < 0).OrderBy(leg => -codes[leg]),
            .. hard.Where(leg => !ParticleTable.IsColoured(codes[leg])),
        ];
        for (int at = 0; at < sources.Count; at++)
        {
            sources.AddRange(products.GetValueOrDefault(sources[at], []));
        }

        Sources = [.. sources];
        Externals = Externals.Of([.. codes], parents, Sources, Externals.LinesOfBasis(quarks.Length / 2, gluons.Length), orders);
        var final = new NonJets(term.Particles);
        Model = StandardModel.Of(masses, electroweak, final.OnShell());
        Model = Model.WithScheme(isFixedInvariant: GaugeInvariance.Fault(term, orders, Model) is null);
        Average = 1.0
            / (SU3.States(Leg.KindOf(term.A, incoming: true)) * SU3.States(Leg.KindOf(term.B, incoming: true)) * final.Symmetry);
        StrongOrder = orders.Strong(term.Partons);
        leptons = LeptonMasses.Groups([.. codes], parents);
    }

    /// <summary>The PDG code of each momentum that is given, incoming first.</summary>
    public int[] Stable { get; }

    /// <summary>The legs in the order of <see cref="ColourBasis"/>.</summary>
    public Externals Externals { get; }

    /// <summary>The place of each of those in a point of <see cref="WithParents"/>.</summary>
    public int[] Sources { get; }

    public StandardModel Model { get; }

    /// <summary>The average over incoming states, over the symmetry factor.</summary>
    public double Average { get; }

    /// <summary>The power of α_s in the square.</summary>
    public int StrongOrder { get; }

    public bool IsQcd => Sources.Length == Externals.Coloured && Externals.Exchanges == 0;

    /// <summary>The points with massless leptons, each followed by the momenta of the particles that decay.</summary>
    public FourMomentum[] WithParents(ReadOnlySpan<FourMomentum> points)
    {
        var all = new FourMomentum[points.Length / Stable.Length * parents.Length];
        Span<double> noMasses = stackalloc double[Stable.Length];
        for (int first = 0; !points.IsEmpty; first += parents.Length, points = points[Stable.Length..])
        {
            Span<FourMomentum> point = all.AsSpan(first, parents.Length);
            points[..Stable.Length].CopyTo(point);
            foreach (int[] group in leptons)
            {
                if (!AreMassless(point, group))
                {
                    LeptonMasses.TryChange(point, group, noMasses);
                }
            }

            for (int leg = 0; leg < parents.Length; leg++)
            {
                if (parents[leg] >= 0)
                {
                    point[parents[leg]] += point[leg];
                }
            }
        }

        return all;
    }

    private static bool AreMassless(ReadOnlySpan<FourMomentum> point, int[] group)
    {
        foreach (int leg in group)
        {
            if (point[leg].MassSquared > 1e-14 * point[leg].E * point[leg].E)
            {
                return false;
            }
        }

        return true;
    }
}
