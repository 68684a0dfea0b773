using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Jetwise.Integrand;
using Jetwise.Kinematics;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise.Events;

/// <summary>Turns survivors into events. All threads share one instance.</summary>
internal sealed class EventBuilder
{
    private readonly ConcurrentDictionary<NonJets, Tuple<ColourTags, int[][]>> byFinal = new();
    private readonly ResonanceRows resonanceRows;
    private readonly Lifetimes? lifetimes;
    private readonly MassSmearing? smearing;
    private readonly double? alpha;
    private readonly Job job;
    private readonly Process process;
    private readonly int[] parents, written;

    public EventBuilder(Job job)
    {
        (this.job, process) = (job, job.Process);
        alpha = job.Settings.UfoPoint is { } point ? point.Alpha : job.Settings.Electroweak.Alpha;
        NonJets final = process.Finals[0];
        int first = 2 + process.Jets;
        parents = final.ParentsOfLegs(process.Jets);
        IEnumerable<int> Ends(int leg) =>
            parents.Contains(leg)
                ? Enumerable.Range(0, parents.Length).Where(other => parents[other] == leg).SelectMany(Ends) : [leg];
        written = [0, 1, .. Enumerable.Range(first, final.Hard.Length).SelectMany(Ends), .. Enumerable.Range(2, process.Jets)];
        (resonanceRows, lifetimes, smearing) = (new(job, parents), Lifetimes.Of(job), MassSmearing.Of(job, parents));
    }

    /// <summary>
    /// The jets come last, and a particle that decays is replaced by its products, as <c>me</c> has them. The legs are room to
    /// work in, which the caller keeps for its next event. The point for its square goes into the list, if that is wanted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Event Build(ref Trial trial, double weight, double[] variations, ref Particle[] legs, List<EventMe2.Point> forMe2)
    {
        (PointBlock points, int row) = (trial.Points, trial.Row);
        ReadOnlySpan<FourMomentum> momenta = points.MomentaOf(row);
        ReadOnlySpan<double> scales = points.HistoryOf(row) is { } history ? history.Tags : [];
        legs = legs.Length == parents.Length ? legs : new Particle[parents.Length];
        for (int leg = 0; leg < legs.Length; leg++)
        {
            int pdg = trial.Partons[leg], helicity = leg < 2 ? -trial.Helicities[leg] : trial.Helicities[leg];
            legs[leg] = new(pdg, momenta[leg], process.Model.Mass(pdg), 0, 0)
            {
                Helicity = helicity,
                ClusteringScale = scales.IsEmpty ? 0 : leg < scales.Length ? scales[leg] : job.Collision.Energy,
            };
        }

        (ColourTags tags, int[][] leptons) = byFinal.GetOrAdd(
            trial.Final, static (final, at) =>
                at.Builder.Describe(Array.ConvertAll(at.Legs, leg => leg.Pdg), final), (Builder: this, Legs: legs));
        tags.Add(legs, points.Coloured, trial.Flow);
        smearing?.Apply(legs);
        if (job.Settings.Me2)
        {
            forMe2.Add(EventMe2.PointOf(process, legs, trial.Final));
        }

        Particle[] resonances = [];
        if (!process.IsQcd)
        {
            AddShowerMasses(legs, leptons);
            resonances = resonanceRows.Add(legs);
        }

        var particles = new Particle[written.Length];
        for (int i = 0; i < particles.Length; i++)
        {
            particles[i] = legs[written[i]];
        }

        if (job.Collider is { Radiates: true } collider)
        {
            particles = RadiatedPhotons.Add(particles, collider, [points.BeamEnergy(0)[row], points.BeamEnergy(1)[row]]);
        }

        if (lifetimes is not null)
        {
            AddLifetimes(resonances, 2, particles[^1].Momentum);
            AddLifetimes(particles.AsSpan(2), 2 + resonances.Length, particles[^1].Momentum);
        }

        return new Event
        {
            Particles = particles,
            Resonances = resonances,
            Weight = weight,
            Variations = variations,
            MuF = points.MuF[row],
            MuR = points.MuR[row],
            AlphaS = points.AlphaS[row],
            AlphaQed = process.IsQcd ? null : alpha,
            Xf1 = trial.Densities.First,
            Xf2 = trial.Densities.Second,
        };
    }

    private Tuple<ColourTags, int[][]> Describe(int[] codes, NonJets final) =>
        new(new(process.Model, codes, parents, final), LeptonMasses.Groups([0, 0, .. codes[2..]], parents));

    private void AddLifetimes(Span<Particle> rows, int first, FourMomentum last)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = rows[i] with { Lifetime = lifetimes!.Draw(rows[i].Pdg, first + i, last.Px, last.Pz) };
        }
    }

    private void AddShowerMasses(Particle[] legs, int[][] groups)
    {
        Span<FourMomentum> momenta = stackalloc FourMomentum[legs.Length];
        Span<double> masses = stackalloc double[legs.Length];
        foreach (int[] group in groups)
        {
            for (int i = 0; i < group.Length; i++)
            {
                ref Particle lepton = ref legs[group[i]];
                (momenta[group[i]], masses[i]) =
                    (lepton.Momentum, lepton.Mass > 0 ? lepton.Mass : process.Model[lepton.Pdg].ShowerMass);
            }

            for (int i = LeptonMasses.TryChange(momenta, group, masses) ? 0 : group.Length; i < group.Length; i++)
            {
                legs[group[i]] = legs[group[i]] with { Momentum = momenta[group[i]], Mass = masses[i] };
            }
        }
    }
}
