using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>A checked process such as <c>p p &gt; t t~ 2j</c>, with the subprocesses that it sums over.</summary>
internal sealed class Process
{
    /// <summary>The most outgoing partons.</summary>
    public const int MaxOutgoing = 12;

    /// <summary>The most outgoing partons in <see cref="ParseExplicit(string)"/>.</summary>
    public const int MaxExplicitOutgoing = 100;

    /// <summary>The most outgoing particles of the hard process and of its decays together.</summary>
    private const int MostParticles = 22;

    private readonly Lazy<int> coreJets;

    private Process(ProcessPattern[] terms, Sums sums, WidthScheme scheme, double? window)
    {
        (Model, Window) = (sums.Model, window);
        terms = [.. terms.DistinctBy(term => term.ToString())];
        Text = string.Join(" + ", terms.Select(term => term.ToString()));
        Order = WrittenOrder.Of(terms);
        HasBeamHadron = terms.Any(term => Math.Abs(term.A) == Labels.Proton.Code || Math.Abs(term.B) == Labels.Proton.Code);
        ImpliesAntiproton = terms.Any(term => term.B == -Labels.Proton.Code);
        List<Subprocess> all = [];
        Skeleton? skeleton = null;
        foreach (ProcessPattern term in terms)
        {
            CheckParticles(term);
            (Skeleton own, List<Subprocess> found) = new SubprocessSearch(term, sums).Run();
            all.AddRange(found);
            if ((skeleton ??= own).Rule.Excess != own.Rule.Excess || found.Exists(subprocess => !IsAlike(subprocess, all[0])))
            {
                throw new InputException(
                    $"\"{terms[0]}\" and \"{term}\" cannot be added: the terms of a sum need the same number of "
                    + "jets, the same massive quarks and bosons, and as many other particles. Run each, "
                    + "then use jetwise merge --add.");
            }

            if (ImpliesAntiproton && term.B == Labels.Proton.Code)
            {
                throw new InputException($"\"{term}\" has a proton as beam 2, and another term of the sum has an antiproton.");
            }
        }

        Subprocesses = terms.Length == 1 ? all : [.. all.Distinct()];
        Diagrams = new(skeleton!, all, scheme, window);
        foreach (Diagrams diagrams in Diagrams.Hard)
        {
            Array.ForEach(terms, term => ProcessOrders.Check(term, diagrams));
        }

        HasPermutedDecays = PermutedDecays.In(terms, Finals, sums);
        Jets = all[0].Outgoing.Length - Heavy.Length;
        coreJets = new(() => CoreJetsOf(sums));
        IEnumerable<int> NamesIn(Chain particle) => particle.Products.SelectMany(NamesIn).Prepend(particle.Code);
        Named = [.. terms.SelectMany(term => term.Particles).SelectMany(NamesIn).Where(Labels.IsDefinite).Distinct()];
        NamesAJet = terms.SelectMany(term => term.Particles).Any(
            particle => sums.IsJet(particle.Kind) && particle.Kind != Labels.Jet);
        int[] inJets = [.. all.SelectMany(s => s.Outgoing).Distinct().Where(Model.IsJet)];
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

    /// <summary>
    /// The coloured particles that are not jets, in the order of <see cref="FinalState.MassiveQuarks"/>: 6, −6, 6, −6, 5, −5.
    /// </summary>
    public int[] Heavy => Finals[0].Heavy;

    /// <summary>The different sets of particles that follow the jets. All have the same masses and decay alike.</summary>
    public NonJets[] Finals => Diagrams.Finals;

    /// <summary>The outgoing momenta of a point, in their order.</summary>
    public Slot[] Slots { get; }

    /// <summary>The PDG codes that were written by name after the arrow, such as the b of <c>p p &gt; b b~ j</c>.</summary>
    public int[] Named { get; }

    /// <summary>Whether a massless parton of the hard process was written as anything but <c>j</c>.</summary>
    public bool NamesAJet { get; }

    /// <summary>
    /// The jets that are not QCD radiation: those without which it has no diagram, or a massless particle no recoil.
    /// </summary>
    public int CoreJets => coreJets.Value;

    /// <summary>The number of coloured outgoing particles of the hard process.</summary>
    public int Partons => Jets + Heavy.Length;

    /// <summary>The number of all its outgoing particles.</summary>
    public int Outgoing => Jets + Finals[0].Hard.Length;

    public Model Model { get; }

    public ProcessDiagrams Diagrams { get; }

    /// <inheritdoc cref="ProcessDiagrams.IsQcd"/>
    public bool IsQcd => Diagrams.IsQcd;

    /// <summary>See <see cref="Settings.ResonanceWindow"/>.</summary>
    public double? Window { get; }

    /// <summary>See <see cref="PermutedDecays"/>.</summary>
    public bool HasPermutedDecays { get; }

    /// <summary>Each choice of two incoming partons and a final multiset, massive quarks included, exactly once.</summary>
    public IReadOnlyList<Subprocess> Subprocesses { get; }

    /// <summary>Reads a process in which <c>p</c>, <c>j</c> and <c>q</c> hold the massless ones of the first flavours.</summary>
    public static Process Parse(
        string text, int flavours, QuarkMasses masses, Electroweak? electroweak = null,
        Leptons leptons = Leptons.Electron | Leptons.Muon, double? window = null, Model? model = null)
    {
        if (flavours is < 0 or >= Pdg.Top)
        {
            throw InputException.Of($"The number of massless flavours must be from 0 to 5, not {flavours}.");
        }

        model ??= StandardModel.Of(masses, electroweak ??= new());
        var sums = new Sums(
            model,
            [.. Enumerable.Range(1, flavours).Where(model.IsJet)],
            [.. Enumerable.Range(0, 3).Where(i => leptons.HasFlag((Leptons)(1 << i)))
                .Select(i => Pdg.Electron + (2 * i))]);
        return sums.Leptons.Length == 0
            ? throw new InputException("--leptons needs at least one of e, mu and ta.")
            : ProcessSyntax.Read(
                text, MaxOutgoing, terms =>
                    new Process(terms, sums, electroweak?.WidthScheme ?? WidthScheme.Auto, window), Vocabulary.Of(model));
    }

    /// <summary>Reads one process of named partons, and gives their PDG codes as written, incoming first.</summary>
    public static int[] ParseExplicit(string text) => ReadExplicit(text, StandardModel.Default, term =>
    {
        // Any number of partons has diagrams of QCD if each flavour is conserved.
        var qcd = Skeleton.Of(StandardModel.Default, default);
        int[] codes = [term.A, term.B, .. term.Outgoing];
        if (codes.All(Pdg.IsParton) && term.Particles.All(particle => particle.IsStable)
            && term.Outgoing.Aggregate(0L, (sum, code) => sum + qcd.ChargeOf(code)) == qcd.ChargeOf(term.A)
            + qcd.ChargeOf(term.B))
        {
            return codes;
        }

        var sums = new Sums(qcd.Model, [], []);
        _ = codes.Length <= LegSet.MostLegs ? new SubprocessSearch(term, sums).Run() : throw Violation.Of(term, sums);
        throw new InputException(
            $"\"{ProcessText.Excerpt(text)}\" has electroweak couplings, and only a process of QCD will do here.");
    });

    /// <summary>Reads one process of named particles, which keep their written order.</summary>
    public static Tuple<ProcessPattern, ProcessDiagrams> ParseExplicit(string text, Model model, WidthScheme scheme) =>
        ReadExplicit(text, model, term =>
        {
            CheckSize(term);
            (Skeleton skeleton, List<Subprocess> found) = new SubprocessSearch(term, new(model, [], [])).Run();
            var diagrams = new ProcessDiagrams(skeleton, found, scheme, window: null);
            ProcessOrders.Check(term, diagrams.Hard.Single());
            return Tuple.Create(term, diagrams);
        });

    private static T ReadExplicit<T>(string text, Model model, Func<ProcessPattern, T> build)
        where T : class => ProcessSyntax.Read(
        text, MaxExplicitOutgoing,
        terms => terms is [var term]
            && term.Particles.SelectMany(particle => particle.Ends).Concat([term.A, term.B]).All(Labels.IsDefinite)
            ? build(term)
            : throw new InputException(
                $"\"{terms[0]}{(terms.Length > 1 ? " + ..." : "")}\" is a sum of processes, and a single one is "
                + "needed here. Name every particle, without p, j, q or l, as in \"u g > u 2g\"."),
        Vocabulary.Of(model));

    private static void CheckSize(ProcessPattern term)
    {
        static int Count(Chain particle) => 1 + particle.Products.Sum(Count);
        if (term.Outgoing.Length > MaxOutgoing)
        {
            throw InputException.Of($"\"{term}\" has {term.Outgoing.Length} outgoing particles; the limit is {MaxOutgoing}.");
        }

        // Each boson, or pair of leptons, multiplies the work as much as two partons do.
        int bosons = (1 + term.Particles.Where(one => !one.Kind.IsColoured).Sum(one => one.Kind.IsFermion ? 1 : 2)) / 2;
        if (Math.Max(4, MaxOutgoing - (2 * bosons)) is int most && term.Partons > most)
        {
            throw InputException.Of(
                $"\"{term}\" has {term.Partons} outgoing partons; beside so many bosons and leptons the limit is {most}.");
        }

        if (term.Particles.Sum(Count) > MostParticles)
        {
            throw InputException.Of(
                $"\"{term}\" has more than {MostParticles} particles with those of its decays, which is the limit.");
        }
    }

    private int CoreJetsOf(Sums sums)
    {
        bool HasDiagrams(int jets) => new SubprocessSearch(
            new(Labels.Proton, Labels.Proton, [.. Enumerable.Repeat(new Chain(Labels.Jet), jets)]),
            sums).In(Diagrams.Skeleton, Finals[0]).Count > 0;
        int recoiling = Finals[0].Hard switch { [] => 2, [var only] when Model.Mass(only.Code) == 0 => 1, _ => 0 };
        return Enumerable.Range(0, Jets).Skip(recoiling).FirstOrDefault(HasDiagrams, Jets);
    }

    private bool IsAlike(Subprocess a, Subprocess b) => a.Outgoing.Length == b.Outgoing.Length
        && (a.NonJets == b.NonJets || (a.NonJets.Parents.SequenceEqual(b.NonJets.Parents)
            && a.NonJets.Heavy.Length == b.NonJets.Heavy.Length
            && a.NonJets.Codes.Select(Model.Mass).SequenceEqual(b.NonJets.Codes.Select(Model.Mass))));

    private void CheckParticles(ProcessPattern term)
    {
        CheckSize(term);
        if (term.A == -Labels.Proton.Code)
        {
            throw new InputException($"\"{term}\": only beam 2 can be an antiproton. Write \"p p~ > ...\".");
        }

        if (term.Particles.SelectMany(particle => particle.Ends).Any(parton => Math.Abs(parton) == Labels.Proton.Code))
        {
            throw new InputException("p stands for a beam, so it cannot be outgoing. Write j for a jet, as in \"p p > 2j\".");
        }

        ParticleKind[] written = [term.First, term.Second, .. term.Particles.Select(particle => particle.Kind)];
        if (Array.Find(written, kind => kind is { IsColoured: true, Width: not null } && Model.Mass(kind.Code) == 0) is { } light)
        {
            throw new InputException(
                $"\"{term}\" needs a massive {light.Words.FirstOrDefault(light.Species)}. "
                + $"Give it a mass with --mass {light.Species}=.");
        }

        if (Array.Find(written[..2], kind => Labels.IsDefinite(kind.Code) && !Model.IsJet(kind.Code)) is { Name: var name })
        {
            throw new InputException(
                $"\"{term}\": the incoming {name} is massive, and only massless partons can come from a beam.");
        }
    }

    private Slot SlotOf(int code, int index) => new(
        [.. Finals.Select(final => final.Codes[index]).Distinct()],
        Model.Mass(code),
        (Finals[0].Parents[index] < 0, !Finals[0].All[index].IsStable) switch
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
