using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Amplitudes;

/// <summary>One process of named particles, with its momenta in the order in which it was written.</summary>
internal sealed class WrittenProcess
{
    // The legs are the stable particles as written, and then those that decay, each after all its products.
    private readonly int[] parents;
    private readonly int[][] leptons;

    public WrittenProcess(string text, Model model, WidthScheme scheme, FastPaths? paths = null)
    {
        (ProcessPattern term, Diagrams) = Process.ParseExplicit(text, model, scheme);
        Stable = [term.A, term.B, .. term.Particles.SelectMany(particle => particle.Ends)];
        List<int> codes = [model.Anti(term.A), model.Anti(term.B), .. Stable[2..]];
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

        Array.ForEach(term.Particles, particle => Number(particle));
        parents = [.. codes.Select((_, leg) => products.Keys.FirstOrDefault(parent => products[parent].Contains(leg), -1))];
        (Text, Amplitude) = (term.ToString(), new(Diagrams.Skeleton, Diagrams.Values, [.. codes], parents, paths));
        Average = 1.0 / (model.States(term.A) * model.States(term.B) * new NonJets(term.Particles).Symmetry);
        leptons = LeptonMasses.Groups([.. codes], parents);
    }

    /// <summary>The PDG code of each momentum that is given, incoming first.</summary>
    public int[] Stable { get; }

    /// <summary>The standard spelling.</summary>
    public string Text { get; }

    public ProcessDiagrams Diagrams { get; }

    /// <summary>Its legs are numbered as in a point of <see cref="WithParents"/>.</summary>
    public DefiniteProcess Amplitude { get; }

    /// <summary>The average over incoming states, over the symmetry factor.</summary>
    public double Average { get; }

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
