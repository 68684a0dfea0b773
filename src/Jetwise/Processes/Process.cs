using Jetwise.Kinematics;
using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>A checked process such as <c>p p &gt; t t~ 2j</c>, with the subprocesses that it sums over.</summary>
internal sealed class Process
{
    /// <summary>The most outgoing partons.</summary>
    public const int MaxOutgoing = 12;

    /// <summary>The most outgoing partons in <see cref="ParseExplicit(string)"/>.</summary>
    public const int MaxExplicitOutgoing = 100;

    private Process(ProcessPattern[] terms, Sums sums, StandardModel parameters, double? window)
    {
        terms = [.. terms.DistinctBy(term => term.ToString())];
        Text = string.Join(" + ", terms.Select(term => term.ToString()));
        Order = WrittenOrder.Of(terms);
        HasBeamHadron = terms.Any(term => Math.Abs(term.A) == Parton.Proton || Math.Abs(term.B) == Parton.Proton);
        ImpliesAntiproton = terms.Any(term => term.B == -Parton.Proton);
        List<Subprocess> all = [];
        foreach (ProcessPattern term in terms)
        {
            CheckPartons(term, parameters.Quarks);
            (CouplingOrders orders, List<Subprocess> found) = Expand(term, sums, parameters);
            all.AddRange(found);
            Orders = ReferenceEquals(term, terms[0]) ? orders : Orders;
            if (orders != Orders || found.Exists(subprocess => !IsAlike(subprocess, all[0], parameters)))
            {
                throw new InputException(
                    $"\"{terms[0]}\" and \"{term}\" cannot be added: the terms of a sum need the same number of "
                    + "jets, the same massive quarks and bosons, and as many other particles. Run each, "
                    + "then use jetwise merge --add.");
            }

            if (ImpliesAntiproton && term.B == Parton.Proton)
            {
                throw new InputException($"\"{term}\" has a proton as beam 2, and another term of the sum has an antiproton.");
            }
        }

        Subprocesses = terms.Length == 1 ? all : [.. all.Distinct()];
        Finals = [.. all.Select(subprocess => subprocess.NonJets).Distinct()];
        Window = window;
        Model = parameters.WithOnShell(Finals.SelectMany(final => final.OnShell(window)));
        FaultOfFixedWidths = GaugeInvariance.Fault(all.Select(s => (int[])[s.A, s.B, .. s.Outgoing]), Finals, Orders, Model);
        Model = Model.WithScheme(isFixedInvariant: FaultOfFixedWidths is null);
        HasPermutedDecays = PermutedDecays.In(terms, Finals, sums, parameters);
        Jets = all[0].Outgoing.Length - MassiveQuarks.Length;
        IEnumerable<int> NamesIn(Chain particle) => particle.Products.SelectMany(NamesIn).Prepend(particle.Code);
        Named = [.. terms.SelectMany(term => term.Particles).SelectMany(NamesIn).Where(Parton.IsDefinite).Distinct()];
        NamesAJet = terms.SelectMany(term => term.Particles).Any(
            particle => Parton.IsColoured(particle.Code) && particle.Code != Parton.Jet && Model.Mass(particle.Code) == 0);
        int[] inJets = [.. all.SelectMany(s => s.Outgoing).Distinct().Where(parton => Model.Mass(parton) == 0)];
        Slots = [.. Enumerable.Repeat(new Slot(inJets, 0, SlotRole.Jet), Jets), .. Finals[0].Codes.Select(SlotOf)];
    }

    /// <summary>The standard spelling, which parses back to the same process.</summary>
    public string Text { get; }

    /// <summary>The order in which the final particles were written, if all are named.</summary>
    public WrittenOrder? Order { get; }

    /// <summary>True if <c>p</c> or <c>p~</c> was written.</summary>
    public bool HasBeamHadron { get; }

    /// <summary>True if beam 2 was written as <c>p~</c>.</summary>
    public bool ImpliesAntiproton { get; }

    /// <summary>The number of massless outgoing partons.</summary>
    public int Jets { get; }

    /// <summary>PDG codes in the order of <see cref="FinalState.MassiveQuarks"/>: 6, −6, 6, −6, 5, −5.</summary>
    public int[] MassiveQuarks => Finals[0].MassiveQuarks;

    /// <summary>The different sets of particles that follow the jets. All have the same masses and decay alike.</summary>
    public NonJets[] Finals { get; }

    /// <summary>The outgoing momenta of a point, in their order.</summary>
    public Slot[] Slots { get; }

    /// <summary>The PDG codes that were written by name after the arrow, such as the b of <c>p p &gt; b b~ j</c>.</summary>
    public int[] Named { get; }

    /// <summary>Whether a massless parton of the hard process was written as anything but <c>j</c>.</summary>
    public bool NamesAJet { get; }

    /// <summary>
    /// The jets that are not QCD radiation: those without which a massless particle has no recoil, or the W bosons and the
    /// electroweak exchanges have too few quark lines.
    /// </summary>
    public int CoreJets
    {
        get
        {
            int lines = Math.Max(Orders.Exchanges + 1, Math.Abs(FlavourChange.Charge([.. Finals[0].Colourless])));
            int recoiling = Finals[0].Hard switch { [] => 2, [{ Code: ParticleTable.Photon }] => 1, _ => 0 };
            return Math.Min(Jets, Math.Max(recoiling, (2 * lines) - 2 - MassiveQuarks.Length));
        }
    }

    /// <summary>The number of outgoing quarks and gluons of the hard process.</summary>
    public int Partons => Jets + MassiveQuarks.Length;

    /// <summary>The number of all its outgoing particles.</summary>
    public int Outgoing => Jets + Finals[0].Hard.Length;

    public CouplingOrders Orders { get; }

    /// <summary>Whether it has no electroweak coupling at all.</summary>
    public bool IsQcd => Slots.Length == Partons && Orders.Exchanges == 0;

    /// <summary>Its width scheme is the one in use, and never <see cref="WidthScheme.Auto"/>.</summary>
    public StandardModel Model { get; }

    /// <summary>Why fixed widths would not be gauge invariant, or null.</summary>
    public string? FaultOfFixedWidths { get; }

    /// <summary>See <see cref="Settings.ResonanceWindow"/>.</summary>
    public double? Window { get; }

    /// <summary>See <see cref="PermutedDecays"/>.</summary>
    public bool HasPermutedDecays { get; }

    /// <summary>Each choice of two incoming partons and a final multiset, massive quarks included, exactly once.</summary>
    public IReadOnlyList<Subprocess> Subprocesses { get; }

    /// <summary>Reads a process in which <c>p</c>, <c>j</c> and <c>q</c> hold the massless ones of the first flavours.</summary>
    public static Process Parse(
        string text, int flavours, QuarkMasses masses, Electroweak? electroweak = null,
        Leptons leptons = Leptons.Electron | Leptons.Muon, double? window = null)
    {
        if (flavours is < 0 or >= Parton.Top)
        {
            throw InputException.Of($"The number of massless flavours must be from 0 to 5, not {flavours}.");
        }

        var sums = new Sums(
            [.. Enumerable.Range(1, flavours).Where(flavour => !(masses.Of(flavour) > 0))],
            [.. Enumerable.Range(0, 3).Where(i => leptons.HasFlag((Leptons)(1 << i)))
                .Select(i => ParticleTable.Electron + (2 * i))]);
        return sums.Leptons.Length == 0
            ? throw new InputException("--leptons needs at least one of e, mu and ta.")
            : ProcessSyntax.Read(
                text, MaxOutgoing, terms => new Process(terms, sums, StandardModel.Of(masses, electroweak ?? new(), []), window));
    }

    /// <summary>Reads one process of named partons, and gives their PDG codes as written, incoming first.</summary>
    public static int[] ParseExplicit(string text) =>
        ParseExplicit(text, StandardModel.Of(new(), new(), [])) is ({ } term, { Exchanges: 0 })
            && term.Particles.All(p => p.IsStable)
        && term.Partons == term.Outgoing.Length
            ? [term.A, term.B, .. term.Outgoing]
            : throw new InputException(
                $"\"{ProcessText.Excerpt(text)}\" has electroweak couplings, and only a process of QCD will do here.");

    /// <summary>Reads one process of named particles, which keep their written order.</summary>
    public static Tuple<ProcessPattern, CouplingOrders> ParseExplicit(string text, StandardModel parameters) =>
        ProcessSyntax.Read(text, MaxExplicitOutgoing, terms =>
        {
            ProcessPattern term = terms[0];
            if (terms.Length > 1
                || !term.Particles.SelectMany(particle => particle.Ends).Concat([term.A, term.B]).All(Parton.IsDefinite))
            {
                throw new InputException(
                    $"\"{term}{(terms.Length > 1 ? " + ..." : "")}\" is a sum of processes, and a single one is "
                    + "needed here. Name every particle, without p, j, q or l, as in \"u g > u 2g\".");
            }

            return Tuple.Create(term, Expand(term, new([], []), parameters).Orders);
        });

    /// <summary>The subprocesses of a term, at the lowest order at which it has any.</summary>
    private static (CouplingOrders Orders, List<Subprocess> Found) Expand(ProcessPattern term, Sums sums, StandardModel model)
    {
        List<NonJets> finals =
            term.NonJets(sums, model).FindAll(final => FlavourChange.BrokenLeptonNumber([.. final.Colourless]) == 0);
        foreach (CouplingOrders orders in CouplingOrders.For(term, model))
        {
            // Only the Higgs boson's effective vertex needs no quark, and an exchange needs two lines.
            int fewestQuarks = term.Outgoing.Length - term.Partons == (orders.IsEffective ? 1 : 0) && orders.Exchanges == 0
                ? 0
                : 2 * (orders.Exchanges + 1);
            Dictionary<string, List<Subprocess>> byChange = [];
            List<Subprocess> found = [];
            foreach (NonJets final in finals)
            {
                Reach.Check(term, final, orders);
                foreach (int[] change in FlavourChange.Of([.. final.Colourless], orders.Exchanges, model))
                {
                    string key = string.Join(' ', change);
                    List<Subprocess> partons = byChange.GetValueOrDefault(key) ?? (byChange[key] = term.Expand(sums, change));
                    found.AddRange(partons.Where(s => Quarks(s) >= fewestQuarks).Select(s => s with { NonJets = final }));
                }
            }

            if (found.Count > 0)
            {
                orders.Check(term);
                return (orders, found);
            }
        }

        throw Violation.Of(term, sums, model);
    }

    private static int Quarks(Subprocess s) =>
        s.Outgoing.Length - s.Outgoing.AsSpan()
            .Count(Parton.Gluon) + (s.A == Parton.Gluon ? 0 : 1) + (s.B == Parton.Gluon ? 0 : 1);

    private static bool IsAlike(Subprocess a, Subprocess b, StandardModel model) => a.Outgoing.Length == b.Outgoing.Length
        && (a.NonJets == b.NonJets || (a.NonJets.Parents.SequenceEqual(b.NonJets.Parents)
            && a.NonJets.MassiveQuarks.Length == b.NonJets.MassiveQuarks.Length
            && a.NonJets.Codes.Select(model.Mass).SequenceEqual(b.NonJets.Codes.Select(model.Mass))));

    private static void CheckPartons(ProcessPattern term, QuarkMasses masses)
    {
        if (term.A == -Parton.Proton)
        {
            throw new InputException($"\"{term}\": only beam 2 can be an antiproton. Write \"p p~ > ...\".");
        }

        if (term.Particles.SelectMany(particle => particle.Ends).Any(parton => Math.Abs(parton) == Parton.Proton))
        {
            throw new InputException("p stands for a beam, so it cannot be outgoing. Write j for a jet, as in \"p p > 2j\".");
        }

        if (!(masses.Top > 0) && ((int[])[term.A, term.B, .. term.Outgoing]).Any(parton => Math.Abs(parton) == Parton.Top))
        {
            throw new InputException($"\"{term}\" needs a massive top quark. Set --mass t=173.");
        }

        if (masses.Of(term.A) > 0 || masses.Of(term.B) > 0)
        {
            string name = Parton.Name(masses.Of(term.A) > 0 ? term.A : term.B);
            throw new InputException(
                $"\"{term}\": the incoming {name} is massive, and only massless partons can come from a beam.");
        }
    }

    private Slot SlotOf(int code, int index) => new(
        [.. Finals.Select(final => final.Codes[index]).Distinct()],
        Model.Mass(code),
        (Finals[0].Parents[index] < 0, Finals[0].Decays(index)) switch
        {
            (true, false) => SlotRole.Stable,
            (true, true) => SlotRole.Decayed,
            (false, false) => SlotRole.Product,
            _ => SlotRole.DecayedProduct,
        })
    {
        IsOnShell = Finals[0].IsOnShell(index, Window),
    };
}
