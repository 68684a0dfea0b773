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
    private readonly Model model;
    private readonly Lazy<string[]> warnings;
    private readonly RestFrame? frame;

    public WrittenProcess(ProcessPattern term, ProcessDiagrams diagrams, ProcessOptions options, FastPaths? paths = null)
    {
        (model, Diagrams, Text, Incoming) = (options.Model, diagrams, term.ToString(), term.Incoming.Length);
        warnings = new(() => [.. diagrams.Warnings(Text), .. IdleFilters.Warnings(term, options.Vocabulary.Sums)]);
        Stable = [.. term.Incoming.Select(particle => particle.Code), .. term.Particles.SelectMany(particle => particle.Ends)];
        List<External> legs = [.. term.Incoming.Select(one => External.Incoming(one.Code, diagrams.Skeleton, one.Polarisation)),
            .. Stable[Incoming..].Select(code => new External(code))];
        int next = Incoming;
        int Number(Chain particle)
        {
            if (particle.IsStable)
            {
                legs[next] = External.Of(particle);
                return next++;
            }

            int[] products = Array.ConvertAll(particle.Products, Number);
            Array.ForEach(products, product => legs[product] = legs[product] with { Parent = legs.Count });
            legs.Add(External.Of(particle));
            return legs.Count - 1;
        }

        Array.ForEach(term.Particles, particle => Number(particle));
        (Legs, parents) = ([.. legs], [.. legs.Select(leg => leg.Parent)]);
        Amplitude = new(diagrams.Orders, diagrams.Values, Legs, Incoming, paths);
        var final = new NonJets(term.Particles);
        Average = 1.0 / term.Incoming.Aggregate(
            final.Symmetry, (all, one) => all * Math.Abs(one.Kind.Colour) * one.Polarisation.Of(model, one.Code).Length);
        StrongOrder = diagrams.Orders.Strong[0] + final.Decays.Sum(diagrams.StrongOrderOf);
        leptons = LeptonMasses.Groups([.. legs.Select((leg, i) => i < Incoming ? 0 : leg.Code)], parents);
        frame = diagrams.NeedsFrame || term.Incoming.Any(one => one.Polarisation.IsSet)
            ? options.FrameOf(Incoming, [.. legs.Select(leg => new[] { leg.Code })]) : null;
    }

    public string[] Warnings => warnings.Value;

    /// <summary>Whether it is of unpolarised partons and QCD alone.</summary>
    public bool IsPlain => Diagrams.IsQcd && Incoming == 2 && Legs.All(leg => Pdg.IsParton(leg.Code) && !leg.Polarisation.IsSet);

    /// <summary>The number of incoming particles.</summary>
    public int Incoming { get; }

    /// <summary>As they are numbered in a point of <see cref="WithParents"/>.</summary>
    public External[] Legs { get; }

    /// <summary>The power of α_s that an <see cref="ExactSquare"/> leaves out.</summary>
    public int StrongOrder { get; }

    /// <summary>For each momentum, a mass that it may have in place of the amplitude's, as a lepton may; else that one.</summary>
    public double[] ShowerMasses => [.. Stable.Select((code, leg) =>
        model.Mass(code) == 0 && leptons.Any(group => group.Contains(leg)) ? model[code].ShowerMass : model.Mass(code))];

    /// <summary>The PDG code of each momentum that is given, incoming first.</summary>
    public int[] Stable { get; }

    /// <summary>The standard spelling.</summary>
    public string Text { get; }

    public ProcessDiagrams Diagrams { get; }

    /// <summary>Its legs are numbered as in a point of <see cref="WithParents"/>.</summary>
    public DefiniteProcess Amplitude { get; }

    /// <summary>The average over incoming states, over the symmetry factor.</summary>
    public double Average { get; }

    public static WrittenProcess Of(string text, ProcessOptions options, FastPaths? paths = null)
    {
        (ProcessPattern term, ProcessDiagrams diagrams) = Process.ParseExplicit(text, options);
        return new(term, diagrams, options, paths);
    }

    /// <summary>
    /// The points with the masses and in the frame of the amplitude, each followed by the particles that decay.
    /// </summary>
    public FourMomentum[] WithParents(ReadOnlySpan<FourMomentum> points)
    {
        var all = new FourMomentum[points.Length / Stable.Length * parents.Length];
        double[][] masses = Array.ConvertAll(leptons, group => Array.ConvertAll(group, leg => model.Mass(Stable[leg])));
        for (int first = 0; !points.IsEmpty; first += parents.Length, points = points[Stable.Length..])
        {
            Span<FourMomentum> point = all.AsSpan(first, parents.Length);
            points[..Stable.Length].CopyTo(point);
            foreach ((int i, int[] group) in leptons.Index())
            {
                if (!Have(point, group, masses[i]))
                {
                    LeptonMasses.TryChange(point, group, masses[i]);
                }
            }

            for (int leg = 0; leg < parents.Length; leg++)
            {
                if (parents[leg] >= 0)
                {
                    point[parents[leg]] += point[leg];
                }
            }

            frame?.Enter(point);
        }

        return all;
    }

    private static bool Have(ReadOnlySpan<FourMomentum> point, int[] group, double[] masses)
    {
        for (int i = 0; i < group.Length; i++)
        {
            if (point[group[i]].MassSquared - (masses[i] * masses[i]) > 1e-14 * point[group[i]].E * point[group[i]].E)
            {
                return false;
            }
        }

        return true;
    }
}
