using System.Collections.Concurrent;
using Jetwise.Integrand;
using Jetwise.Kinematics;
using Jetwise.Model;
using Jetwise.Pdfs;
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
    public Event Build(Point point, double weight, double[] variations)
    {
        var legs = new Particle[parents.Length];
        for (int leg = 0; leg < legs.Length; leg++)
        {
            int pdg = point.Partons[leg], helicity = leg < 2 ? -point.Helicities[leg] : point.Helicities[leg];
            legs[leg] = new(pdg, point.Momenta[leg], process.Model.Mass(pdg), 0, 0) { Helicity = helicity };
        }

        AddColours(point, legs);
        Particle[] resonances = [];
        if (!process.IsQcd)
        {
            AddLeptonMasses(point, legs);
            resonances = resonanceRows.Add(legs);
        }

        Particle[] particles = Array.ConvertAll(written, leg => legs[leg]);
        return new Event
        {
            Particles = particles,
            Resonances = resonances,
            Weight = weight,
            Variations = variations,
            MuF = point.MuF,
            MuR = point.MuR,
            AlphaS = point.AlphaS,
            AlphaQed = process.IsQcd ? null : job.Settings.Electroweak.Alpha,
            Me2 = job.Settings.Me2 ? Me2Of(point, particles) : null,
            Xf1 = point.Xf1[Pdf.Slot(point.Partons[0])],
            Xf2 = point.Xf2[point.Channel.Class.SlotB(point.Partons[1])],
        };
    }

    private void AddColours(Point point, Particle[] legs)
    {
        // Counted as outgoing, a leg's colour runs to another's anticolour. An incoming one has the two exchanged.
        void Set(int leg, bool isColour, int tag) =>
            legs[leg] = isColour ? legs[leg] with { Colour = tag } : legs[leg] with { AntiColour = tag };
        int next = FirstTag;
        foreach (int leg in point.Ring)
        {
            if (point.Flow[leg] is >= 0 and var target)
            {
                Set(leg, leg >= 2, next);
                Set(target, target < 2, next++);
            }
        }

        // A top passes its colour to the down-type quark, and any other quarks of one decay are a colourless pair.
        for (int leg = point.Ring.Length; leg < legs.Length; leg++)
        {
            if (ParticleTable.IsQuark(legs[leg].Pdg))
            {
                (int pdg, Particle parent) = (legs[leg].Pdg, legs[parents[leg]]);
                bool isHeir = ParticleTable.IsQuark(parent.Pdg) && pdg * parent.Pdg > 0 && pdg % 2 != 0;
                Set(leg, pdg > 0, isHeir ? parent.Colour + parent.AntiColour : next + parents[leg]);
            }
        }
    }

    private void AddLeptonMasses(Point point, Particle[] legs)
    {
        FourMomentum[] momenta = [.. point.Momenta];
        UInt128 flavours = ResonanceRows.FlavoursOf((1 << legs.Length) - (1 << point.Ring.Length), legs);
        foreach (int[] group in leptonGroups.GetOrAdd(flavours, _ => LeptonMasses.Groups(point.Partons, parents)))
        {
            double[] masses = Array.ConvertAll(group, leg => ParticleTable.NeglectedMass(legs[leg].Pdg));
            for (int i = LeptonMasses.TryChange(momenta, group, masses) ? 0 : group.Length; i < group.Length; i++)
            {
                legs[group[i]] = legs[group[i]] with { Momentum = momenta[group[i]], Mass = masses[i] };
            }
        }
    }

    /// <summary>It is computed at α_s = 1/4π, so that each choice of flavours needs one <see cref="MatrixElement"/>.</summary>
    private double Me2Of(Point point, Particle[] particles)
    {
        int[] codes = point.Partons;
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
            * Coupling.Power(point.AlphaS, strong);
    }
}
