using System.Collections.Concurrent;
using Jetwise.Integrand;
using Jetwise.Kinematics;
using Jetwise.Model;
using Jetwise.Processes;

namespace Jetwise.Integration;

/// <summary>Turns survivors into events. All threads share one instance.</summary>
internal sealed class EventBuilder
{
    public const int FirstTag = 501;

    private readonly ConcurrentDictionary<string, MatrixElement> elements = new();
    private readonly ConcurrentDictionary<UInt128, int[][]> leptonGroups = new();
    private readonly ResonanceRows resonanceRows;
    private readonly Job job;
    private readonly Process process;
    private readonly int[] parents, written;

    public EventBuilder(Job job)
    {
        (this.job, process) = (job, job.Process);
        NonJets final = process.Finals[0];
        int first = 2 + process.Jets;
        parents = [.. Enumerable.Repeat(-1, first), .. final.Parents.Select(parent => parent < 0 ? -1 : first + parent)];
        IEnumerable<int> Ends(int leg) =>
            parents.Contains(leg)
                ? Enumerable.Range(0, parents.Length).Where(other => parents[other] == leg).SelectMany(Ends) : [leg];
        written = [0, 1, .. Enumerable.Range(first, final.Hard.Length).SelectMany(Ends), .. Enumerable.Range(2, process.Jets)];
        resonanceRows = new(job, parents);
    }

    /// <summary>The jets come last, and a particle that decays is replaced by its products, as <c>me</c> has them.</summary>
    public Event Build(ref Trial trial, double weight, double[] variations)
    {
        (PointBlock points, int row) = (trial.Points, trial.Row);
        ReadOnlySpan<FourMomentum> momenta = points.MomentaOf(row);
        var legs = new Particle[parents.Length];
        for (int leg = 0; leg < legs.Length; leg++)
        {
            int pdg = trial.Partons[leg], helicity = leg < 2 ? -trial.Helicities[leg] : trial.Helicities[leg];
            legs[leg] = new(pdg, momenta[leg], process.Model.Mass(pdg), 0, 0) { Helicity = helicity };
        }

        AddColours(ref trial, legs);
        Particle[] resonances = [];
        if (!process.IsQcd)
        {
            AddLeptonMasses(legs);
            resonances = resonanceRows.Add(legs);
        }

        Particle[] particles = Array.ConvertAll(written, leg => legs[leg]);
        return new Event
        {
            Particles = particles,
            Resonances = resonances,
            Weight = weight,
            Variations = variations,
            MuF = points.MuF[row],
            MuR = points.MuR[row],
            AlphaS = points.AlphaS[row],
            AlphaQed = process.IsQcd ? null : job.Settings.Electroweak.Alpha,
            Me2 = job.Settings.Me2 ? Me2Of(trial.Partons.ToArray(), points.AlphaS[row], particles) : null,
            Xf1 = trial.Densities.First,
            Xf2 = trial.Densities.Second,
        };
    }

    private void AddColours(ref Trial trial, Particle[] legs)
    {
        // Counted as outgoing, a leg's colour runs to another's anticolour. An incoming one has the two exchanged.
        void Set(int leg, bool isColour, int tag) =>
            legs[leg] = isColour ? legs[leg] with { Colour = tag } : legs[leg] with { AntiColour = tag };
        int next = FirstTag;
        foreach (int leg in trial.Ring.Legs)
        {
            if (trial.Flow[leg] is >= 0 and var target)
            {
                Set(leg, leg >= 2, next);
                Set(target, target < 2, next++);
            }
        }

        // A top passes its colour to the down-type quark, and any other quarks of one decay are a colourless pair.
        for (int leg = trial.Ring.Length; leg < legs.Length; leg++)
        {
            if (ParticleTable.IsQuark(legs[leg].Pdg))
            {
                (int pdg, Particle parent) = (legs[leg].Pdg, legs[parents[leg]]);
                bool isHeir = ParticleTable.IsQuark(parent.Pdg) && pdg * parent.Pdg > 0 && pdg % 2 != 0;
                Set(leg, pdg > 0, isHeir ? parent.Colour + parent.AntiColour : next + parents[leg]);
            }
        }
    }

    private void AddLeptonMasses(Particle[] legs)
    {
        FourMomentum[] momenta = Array.ConvertAll(legs, leg => leg.Momentum);
        UInt128 flavours = ResonanceRows.FlavoursOf((1 << legs.Length) - (1 << job.Legs), legs);
        int[][] Groups(UInt128 _) => LeptonMasses.Groups(Array.ConvertAll(legs, leg => leg.Pdg), parents);
        foreach (int[] group in leptonGroups.GetOrAdd(flavours, Groups))
        {
            double[] masses = Array.ConvertAll(group, leg => ParticleTable.NeglectedMass(legs[leg].Pdg));
            for (int i = LeptonMasses.TryChange(momenta, group, masses) ? 0 : group.Length; i < group.Length; i++)
            {
                legs[group[i]] = legs[group[i]] with { Momentum = momenta[group[i]], Mass = masses[i] };
            }
        }
    }

    /// <summary>It is computed at α_s = 1/4π, so that each choice of flavours needs one <see cref="MatrixElement"/>.</summary>
    private double Me2Of(int[] codes, double alphaS, Particle[] particles)
    {
        IEnumerable<int> Products(int leg) => Enumerable.Range(0, codes.Length).Where(other => parents[other] == leg);
        string Names(IEnumerable<int> some) => string.Join(' ', some.Select(leg => Parton.Name(codes[leg])));
        string Decays(IEnumerable<int> some) => string.Concat(
            from leg in some
            where parents.Contains(leg)
            select $", ({Parton.Name(codes[leg])} > {Names(Products(leg))}{Decays(Products(leg))})");
        int[] hard =
            [.. Enumerable.Range(2 + process.Jets, process.Outgoing - process.Jets), .. Enumerable.Range(2, process.Jets)];
        int strong = process.Orders.Strong(process.Partons);
        string orders = process.Orders.Exchanges > 0 ? FormattableString.Invariant($" QCD={strong}") : "";
        MatrixElement element = elements.GetOrAdd(
            $"{Names([0, 1])} > {Names(hard)}{orders}{Decays(hard)}",
            text => new(text, 1 / (4 * Math.PI), job.Settings.Masses, job.Settings.Electroweak) { Threads = 1 });
        return element.Evaluate(Array.ConvertAll(particles, particle => particle.Momentum))
            * Coupling.Power(alphaS, strong);
    }
}
