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
    private const int FirstTag = 501;

    /// <summary>Particles get a resonance row if their mass is within this many widths of its pole, as in MadGraph.</summary>
    private const double MostWidths = 15;

    private readonly ConcurrentDictionary<string, MatrixElement> elements = new();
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
        List<Particle> resonances = [];
        if (!process.IsQcd)
        {
            AddLeptonMasses(point, legs);
            resonances = AddResonances(legs);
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
        foreach (int[] group in LeptonMasses.Groups(point.Partons, parents))
        {
            double[] masses = Array.ConvertAll(group, leg => ParticleTable.NeglectedMass(legs[leg].Pdg));
            for (int i = LeptonMasses.TryChange(momenta, group, masses) ? 0 : group.Length; i < group.Length; i++)
            {
                legs[group[i]] = legs[group[i]] with { Momentum = momenta[group[i]], Mass = masses[i] };
            }
        }
    }

    /// <summary>
    /// Gives the legs their mothers, and returns those: the particles of the chains, and the poles that the event is near.
    /// </summary>
    private List<Particle> AddResonances(Particle[] legs)
    {
        int Descendants(int leg) =>
            Enumerable.Range(0, legs.Length).Sum(other => parents[other] == leg ? Descendants(other) : 0) is > 0 and var all
            ? all
            : 1 << leg;
        List<(int Legs, Particle Row)> rows =
            [.. parents.Where(leg => leg >= 0).Distinct()
                .Select(leg => (Descendants(leg), Row(legs[leg].Pdg, Descendants(leg), legs)!.Value))];
        IEnumerable<(int Legs, Particle Row)> near =
            from pole in job.OmitsPoles ? [] : job.Resonances.Poles
            let set = Enumerable.Range(2, legs.Length - 2).Sum(leg => (pole.Slots >> (leg - 2) & 1) != 0 ? Descendants(leg) : 0)
            let row = Row(pole.Code, set, legs)
            let widths = Math.Abs((row?.Mass ?? double.NaN) - process.Model.Mass(pole.Code)) / process.Model.Width(pole.Code)
            where widths < MostWidths
            orderby widths
            select (set, row!.Value);
        foreach ((int set, Particle row) in near)
        {
            // Rows are apart or nested. Of a W before and after it radiates a photon, only the one nearer its pole is resonant.
            if (rows.TrueForAll(other => (other.Legs & set) is var both
                && (both == 0 || (other.Legs != set && other.Row.Pdg != row.Pdg && (both == set || both == other.Legs)))))
            {
                rows.Add((set, row));
            }
        }

        rows = [.. rows.OrderByDescending(row => int.PopCount(row.Legs))];
        int? MotherOf(int set) =>
            rows.FindLastIndex(row => row.Legs != set && (row.Legs & set) == set) is >= 0 and var index ? index : null;
        foreach (int leg in written)
        {
            legs[leg] = legs[leg] with { Mother = MotherOf(1 << leg) };
        }

        return rows.ConvertAll(row => row.Row with { Mother = MotherOf(row.Legs) });
    }

    /// <summary>
    /// The row of a particle that decays to a set of stable legs, or null if their flavours or colours do not fit.
    /// </summary>
    private Particle? Row(int code, int set, Particle[] legs)
    {
        Particle[] products = [.. legs.Where((_, leg) => (set >> leg & 1) != 0)];
        int[] codes = Array.ConvertAll(products, product => product.Pdg);
        int[] colours = [.. products.Select(p => p.Colour).Except(products.Select(p => p.AntiColour).Append(0))];
        int[] antiColours = [.. products.Select(p => p.AntiColour).Except(products.Select(p => p.Colour).Append(0))];
        bool isTop = Math.Abs(code) == Parton.Top;
        bool fits = colours.Length == (isTop && code > 0 ? 1 : 0) && antiColours.Length == (isTop && code < 0 ? 1 : 0)
            && (codes.Any(product => Math.Abs(product) == Parton.Top) || !codes.Contains(Parton.Gluon))
            && codes.Sum(ParticleTable.ThreeCharge) == ParticleTable.ThreeCharge(code)
            && FlavourChange.BrokenLeptonNumber(codes) == 0
            && (codes.Count(ParticleTable.IsQuark) > 3 || FlavourChange.AllowsDecay(code, codes, process.Model));
        FourMomentum sum = products.Aggregate(default(FourMomentum), (total, product) => total + product.Momentum);
        return fits ? new(code, sum, sum.Mass, colours.FirstOrDefault(), antiColours.FirstOrDefault()) : null;
    }

    /// <summary>It is computed at α_s = 1/4π, so that each choice of flavours needs one <see cref="MatrixElement"/>.</summary>
    private double Me2Of(Point point, Particle[] particles)
    {
        int[] codes = point.Partons;
        IEnumerable<int> Products(int leg) => Enumerable.Range(0, codes.Length).Where(other => parents[other] == leg);
        string Names(IEnumerable<int> some) => string.Join(' ', some.Select(leg => Parton.Name(codes[leg])));
        string Decays(IEnumerable<int> some) => string.Concat(
            from leg in some
            where parents.Contains(
                leg)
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
