using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Colour;
using Jetwise.Integrand;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Paper;

/// <summary>
/// The method of hep-ph/0202201 for one class: a single amplitude with random colours, helicity phases and flavour vectors stands
/// for the sum over all three. One instance serves one thread.
/// </summary>
internal sealed unsafe class PaperIntegrand
{
    private const int Flavours = ExternalState.MaxFlavours;

    private readonly SubprocessClass owner;
    private readonly SampledSquare square;
    private readonly DressedPlan plan;
    private readonly int[] firstPartons, secondPartons, quarks, flavours;
    private readonly double[] memberWeights;
    private readonly long kindSymmetry;

    // A flavour vector sums over every flavour on every line. Where the process asks for less, or PDFs are varied,
    // one subprocess is drawn.
    private readonly bool mixesFlavours;

    public PaperIntegrand(SubprocessClass owner, SampledSquare square, bool variesPdfs)
    {
        (this.owner, this.square) = (owner, square);
        Leg[] legs =
        [
            .. ((LegKind[])[owner.KindA, owner.KindB, .. owner.Jets]).Select(kind => new Leg(kind, DressedPlan.MixedFlavour)),
            .. from quark in owner.Heavy
               select new Leg(Leg.KindOf(quark, incoming: false), Math.Abs(quark), owner.Model.Mass(quark)),
        ];
        plan = new DressedPlan(legs);
        quarks = [.. Enumerable.Range(2, owner.Jets.Length).Where(leg => legs[leg].Kind != LegKind.Gluon)];
        firstPartons = [.. owner.Members.Select(member => member.A).Distinct()];
        secondPartons = [.. owner.Members.Select(member => member.B).Distinct()];
        IEnumerable<int> partons = owner.Members.SelectMany(s => (int[])[s.A, s.B, .. s.Outgoing]);
        flavours = [.. partons.Where(owner.IsLightQuark).Select(Math.Abs).Distinct()];
        kindSymmetry = Combinatorics.Symmetry(Array.ConvertAll(owner.Jets, kind => (int)kind));
        memberWeights = new double[owner.Members.Length];
        mixesFlavours = !variesPdfs && owner.Members.Length > 1
            && owner.Members.Length == firstPartons.Sum(a => secondPartons.Sum(b => FinalStates(a, b)));
    }

    /// <summary>Sets the square and the flavours of each trial, whose choice weight must be that of the whole class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(TrialList trials, RandomStream random, CancellationToken token)
    {
        for (int first = 0; first < trials.Count; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, trials.Count - first);
            for (int lane = 0; lane < count; lane++)
            {
                ref Trial trial = ref trials[first + lane];
                square.Load(lane, trial.Points.MomentaOf(trial.Row), random);
                double flavourWeight =
                    mixesFlavours ? MixFlavours(ref trial, lane, random) : PickFlavours(ref trial, lane, random);

                // The channel's average counts all jets as identical, and the flavour weight has the true symmetry factor.
                trial.FlavourWeight = flavourWeight * Combinatorics.Factorial(owner.Jets.Length);
            }

            Lanes squares = square.Evaluate(plan, token);
            for (int lane = 0; lane < count; lane++)
            {
                trials[first + lane].Square = squares[lane];
            }
        }
    }

    /// <summary>
    /// The number of final states of the class that two incoming partons could have: multisets of flavours for the free pairs.
    /// </summary>
    private long FinalStates(int a, int b)
    {
        int pairs = (quarks.Length - (a == -b ? 0 : (a == Pdg.Gluon ? 0 : 1) + (b == Pdg.Gluon ? 0 : 1))) / 2;
        int others = flavours.Length - 1;
        return pairs < 0 ? 0
            : Combinatorics.Factorial(pairs + others) / (Combinatorics.Factorial(pairs) * Combinatorics.Factorial(others));
    }

    /// <summary>
    /// Random signs, for which ⟨f_i f_j⟩ = δ_ij. Returns the factor on the square, over the densities of the point's partons.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MixFlavours(ref Trial trial, int lane, RandomStream random)
    {
        foreach (int leg in quarks)
        {
            for (int flavour = 1; flavour <= Flavours; flavour++)
            {
                Component(leg, flavour, lane) = flavours.Contains(flavour) ? (2 * random.Next(2)) - 1 : 0;
            }
        }

        double factor = MixIncoming(ref trial, 0, lane, random) * MixIncoming(ref trial, 1, lane, random);
        return factor / kindSymmetry;
    }

    /// <summary>
    /// An incoming quark's components are ±√(its density). A square root cannot carry a negative density, so either the
    /// positive or the negative flavours take part, by their share of Σ|f|. One of them stands as the point's parton, and
    /// lends the weight its sign.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MixIncoming(ref Trial trial, int leg, int lane, RandomStream random)
    {
        int[] partons = leg == 0 ? firstPartons : secondPartons;
        Span<double> densities = stackalloc double[partons.Length], sizes = stackalloc double[partons.Length];
        double all = 0, sameSign = 0;
        for (int i = 0; i < partons.Length; i++)
        {
            densities[i] = Density(ref trial, leg, partons[i]);
            all += sizes[i] = Math.Abs(densities[i]);
        }

        int drawn = random.Choose(sizes, all);
        trial.Partons[leg] = partons[drawn];
        SetFlavour(leg, 0, lane);
        for (int i = 0; i < partons.Length; i++)
        {
            if (densities[i] * densities[drawn] > 0)
            {
                sameSign += sizes[i];
                if (partons[i] != Pdg.Gluon)
                {
                    Component(leg, Math.Abs(partons[i]), lane) = Math.Sqrt(sizes[i]) * ((2 * random.Next(2)) - 1);
                }
            }
        }

        return all == 0 ? 0 : partons[drawn] == Pdg.Gluon ? 1 : all / (sameSign * sizes[drawn]);
    }

    /// <summary>Unit vectors, for a subprocess drawn by its densities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PickFlavours(ref Trial trial, int lane, RandomStream random)
    {
        double total = 0;
        for (int i = 0; i < memberWeights.Length; i++)
        {
            Subprocess member = owner.Members[i];
            total += memberWeights[i] = Math.Abs(Density(ref trial, 0, member.A) * Density(ref trial, 1, member.B));
        }

        int drawn = random.Choose(memberWeights, total);
        (trial.Partons[0], trial.Partons[1], int[] outgoing, _) = owner.Members[drawn];
        SetFlavour(0, trial.Partons[0], lane);
        SetFlavour(1, trial.Partons[1], lane);

        // The jets are sorted by kind: gluons, quarks, antiquarks.
        Span<int> jets = trial.Partons.Slice(2, owner.Jets.Length);
        jets.Fill(Pdg.Gluon);
        int quark = jets.Length - quarks.Length, antiquark = jets.Length;
        foreach (int parton in outgoing)
        {
            if (owner.IsLightQuark(parton))
            {
                int jet = parton > 0 ? quark++ : --antiquark;
                SetFlavour(2 + jet, jets[jet] = parton, lane);
            }
        }

        return total == 0 ? 0 : total / memberWeights[drawn] / Combinatorics.Symmetry(jets);
    }

    private double Density(ref Trial trial, int beam, int parton) =>
        trial.Points.Density(beam, beam == 0 ? Pdf.Slot(parton) : owner.SlotB(parton))[trial.Row];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetFlavour(int leg, int parton, int lane)
    {
        for (int flavour = 1; flavour <= Flavours; flavour++)
        {
            Component(leg, flavour, lane) = flavour == Math.Abs(parton) ? 1 : 0;
        }
    }

    private ref double Component(int leg, int flavour, int lane) =>
        ref Simd.Lane(ref square.States[leg].Flavour[flavour - 1], lane);
}
