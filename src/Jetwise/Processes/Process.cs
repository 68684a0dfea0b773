using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>
/// A checked process such as <c>p p &gt; t t~ 2j</c>, with the subprocesses that it sums over. Where those differ in their masses
/// or in the choice of their diagrams, this is one of several <see cref="Parts"/>.
/// </summary>
internal sealed class Process
{
    /// <summary>The most outgoing partons.</summary>
    public const int MaxOutgoing = 12;

    /// <summary>The most outgoing partons in <see cref="ParseExplicit(string)"/>.</summary>
    public const int MaxExplicitOutgoing = 100;

    /// <summary>The most outgoing particles of the hard process and of its decays together.</summary>
    private const int MostParticles = 22;

    private const int MostParts = 500;

    private readonly Lazy<int> coreJets;

    /// <param name="terms">All terms of the sum.</param>
    /// <param name="term">One of those that have these subprocesses.</param>
    /// <param name="search">Its search.</param>
    /// <param name="all">The subprocesses.</param>
    /// <param name="options">The model and its use.</param>
    private Process(
        ProcessPattern[] terms, ProcessPattern term, SubprocessSearch search, List<Subprocess> all, ProcessOptions options)
    {
        (Sums sums, Model, Window) = (options.Vocabulary.Sums, options.Model, options.ChainWindow);
        DecaysLater = sums.DecaysLater;
        Text = string.Join(" + ", terms.Select(one => one.ToString()));
        Order = WrittenOrder.Of(terms);
        HasBeamHadron = terms.Any(one => Math.Abs(one.A) == Labels.Proton.Code || Math.Abs(one.B) == Labels.Proton.Code);
        ImpliesAntiproton = terms.Any(one => one.B == -Labels.Proton.Code);
        (Subprocesses, Incoming) = (all, term.Incoming);
        ColourlessBeams = [.. Enumerable.Range(0, 2).Where(beam => !Model[IncomingCode(beam)].IsColoured)];
        Diagrams = new(search.OrdersOf(all), all, options, vetoes: true);
        ProcessOrders.Check(term, Diagrams.Orders);
        HasPermutedDecays = PermutedDecays.In(terms, Finals, sums);
        Jets = all[0].Outgoing.Length - Heavy.Length;
        if (Jets + Finals[0].All.Length > MostParticles)
        {
            throw TooMany(term);
        }

        coreJets = new(() => CoreJetsOf(sums));
        IEnumerable<int> NamesIn(Chain particle) => particle.Alternatives.SelectMany(one => one.Products).SelectMany(NamesIn)
            .Concat(Labels.IsDefinite(particle.Code) || Labels.IsOwn(particle.Code) ? sums.Members(particle.Code) : []);
        Named = [.. terms.SelectMany(one => one.Particles).SelectMany(NamesIn).Distinct()];
        NamesAJet =
            terms.SelectMany(one => one.Particles).Any(particle => sums.IsJet(particle.Kind) && particle.Kind != Labels.Jet);
        int[] inJets = [.. all.SelectMany(s => s.Outgoing).Distinct().Where(Model.IsJet)];
        Slots = [.. Enumerable.Repeat(new Slot(inJets, 0, SlotRole.Jet), Jets), .. Finals[0].Codes.Select(SlotOf)];
        PartonHelicities = PartonHelicities.Of(term, sums);
        Choice = term.Choice.Key + PartonHelicities?.Key;
        Frame = Diagrams.NeedsFrame
            ? options.FrameOf(2, [[], [], .. Slots.Select(slot => slot.Role == SlotRole.Jet ? [] : slot.Codes)]) : null;
    }

    /// <summary>All parts of the process as it was written. This is the first.</summary>
    public Process[] Parts { get; private set; } = [];

    /// <summary>On the parts of its text that do nothing.</summary>
    public string[] Warnings { get; private set; } = [];

    /// <summary>Equal for equal orders, filters and polarisations of partons.</summary>
    public string Choice { get; }

    /// <summary>Null unless a beam or a jet is polarised.</summary>
    public PartonHelicities? PartonHelicities { get; }

    /// <summary>Where the amplitudes take the momenta; null for the laboratory.</summary>
    public RestFrame? Frame { get; }

    /// <summary>The standard spelling, which parses back to the same process.</summary>
    public string Text { get; }

    /// <summary>The order in which the final particles were written, if all are named.</summary>
    public WrittenOrder? Order { get; }

    /// <summary>True if <c>p</c> or <c>p~</c> was written.</summary>
    public bool HasBeamHadron { get; }

    /// <summary>
    /// Whether two different particles come in either way round. MadEvent makes the one as the other's mirror image.
    /// </summary>
    public bool HasMirrors => Subprocesses.Select(one => $"{one.A} {one.B}").ToHashSet() is var beams
        && Subprocesses.Any(one => one.A != one.B && beams.Contains($"{one.B} {one.A}"));

    /// <summary>True if beam 2 was written as <c>p~</c>.</summary>
    public bool ImpliesAntiproton { get; }

    /// <summary>The incoming particles as they were written.</summary>
    public Chain[] Incoming { get; }

    /// <summary>Which of the two incoming legs are a lepton or a photon.</summary>
    public int[] ColourlessBeams { get; }

    /// <summary>Whether a beam stands for several partons.</summary>
    public bool SumsBeams => HasBeamHadron
        || Parts.SelectMany(part => part.Subprocesses).Any(one => one.A != IncomingCode(0) || one.B != IncomingCode(1));

    /// <summary>The number of coloured legs of the hard process, incoming ones included.</summary>
    public int Coloured => 2 - ColourlessBeams.Length + Partons;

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

    /// <summary>Whether its decays are those of <see cref="DecayScheme.MadSpin"/>.</summary>
    public bool DecaysLater { get; }

    /// <summary>Whether one of its subprocesses stands in several terms of the sum, and so was counted once for all.</summary>
    public bool HasOverlap { get; private init; }

    /// <summary>See <see cref="PermutedDecays"/>.</summary>
    public bool HasPermutedDecays { get; }

    /// <summary>Each choice of two incoming partons and a final multiset, massive quarks included, exactly once.</summary>
    public IReadOnlyList<Subprocess> Subprocesses { get; }

    /// <summary>
    /// Whether all diagrams have several s channels, as with <c>&gt; t t~ &gt;</c>. Their products may be all the jets.
    /// </summary>
    public bool RequiresSeveralLines => Diagrams.Skeleton.Rule.Filter.Through.Any(required => required.Length > 1);

    /// <summary>Whether so many jets come from those lines that few orders of their flavours have any weight.</summary>
    public bool HasJetsOfDecays => RequiresSeveralLines && Jets >= 4;

    /// <summary>The PDG code of an incoming leg in the first subprocess.</summary>
    public int IncomingCode(int beam) => beam == 0 ? Subprocesses[0].A : Subprocesses[0].B;

    public static Process Parse(string text, ProcessOptions options) =>
        ProcessSyntax.Read(
            text, MaxOutgoing, terms => Of([.. terms.DistinctBy(term => term.ToString())], options), options.Vocabulary);

    /// <summary>Reads one process of named partons, and gives their PDG codes as written, incoming first.</summary>
    public static int[] ParseExplicit(string text) => ReadExplicit(text, Vocabulary.BuiltIn, term =>
    {
        // Any number of partons has diagrams of QCD if each flavour is conserved.
        int[] codes = [term.A, term.B, .. term.Outgoing];
        int Net(int flavour) =>
            codes.Select((code, leg) => Math.Abs(code) == flavour ? Math.Sign(code) * (leg < 2 ? -1 : 1) : 0).Sum();
        if (codes.All(Pdg.IsParton) && term.Choice.Filter.Species is [] && term.Particles.All(particle => particle.IsStable)
            && Enumerable.Range(Pdg.Down, Pdg.Top).All(flavour => Net(flavour) == 0))
        {
            return codes;
        }

        Sums sums = Vocabulary.BuiltIn.Sums;
        _ = codes.Length <= LegSet.MostLegs ? new SubprocessSearch(term, sums).Run() : throw Violation.Of(term, sums);
        throw new InputException(
            $"\"{ProcessText.Excerpt(text)}\" has electroweak couplings or a filter, and only a plain process "
            + "of QCD will do here. \"jetwise diagrams\" counts those of any process.");
    });

    /// <summary>Reads one process of named particles, which keep their written order.</summary>
    public static Tuple<ProcessPattern, ProcessDiagrams> ParseExplicit(string text, ProcessOptions options) =>
        ReadExplicit(text, options.Vocabulary, term => Tuple.Create(term, DiagramsOf(term, options)));

    /// <summary>Whether a text has a label such as <c>j</c>, a range of jets or several terms.</summary>
    public static bool IsSum(string text, Vocabulary vocabulary) => JetRange.In(text, () => vocabulary) is not null
        || !IsExplicit(ProcessSyntax.Read(text, MaxExplicitOutgoing, terms => terms, vocabulary));

    /// <summary>Those of a term of named particles.</summary>
    public static ProcessDiagrams DiagramsOf(ProcessPattern term, ProcessOptions options)
    {
        CheckSize(term);
        var search = new SubprocessSearch(term, options.Vocabulary.Sums);
        List<Subprocess> found = search.Run();
        var diagrams = new ProcessDiagrams(search.OrdersOf(found), found, options, vetoes: false);
        ProcessOrders.Check(term, diagrams.Orders);
        return diagrams;
    }

    private static bool IsExplicit(ProcessPattern[] terms) =>
        terms is [var term]
            && term.Particles.SelectMany(particle => particle.Ends).Concat([term.A, term.B]).All(Labels.IsDefinite);

    private static T ReadExplicit<T>(string text, Vocabulary vocabulary, Func<ProcessPattern, T> build)
        where T : class => ProcessSyntax.Read(
        text, MaxExplicitOutgoing,
        terms => IsExplicit(terms)
            ? build(terms[0])
            : throw new InputException(
                $"\"{terms[0]}{(terms.Length > 1 ? " + ..." : "")}\" is a sum of processes, and a single one is "
                + "needed here. Name every particle, without p, j, q or l, as in \"u g > u 2g\"."),
        vocabulary);

    private static Process Of(ProcessPattern[] terms, ProcessOptions options)
    {
        Sums sums = options.Vocabulary.Sums;
        Array.ForEach(terms, term => CheckParticles(term, sums));
        var skeletons = new Numbering();
        OrderedDictionary<string, (ProcessPattern Term, SubprocessSearch Search, List<Subprocess> Found)> groups = [];
        foreach (ProcessPattern term in terms)
        {
            var search =
                SubprocessSearch.InSum(term with { Choice = term.Choice with { MostExcess = options.MostExcess } }, terms, sums);
            List<Subprocess> found = search.Run();
            CheckCanBeAdded(terms, term, options);
            string choice =
                $"{skeletons.Of(search.Skeleton)} {string.Join(' ', term.Choice.Orders.Where(bound => bound.IsSquared))} "
                + PartonHelicities.Of(term, sums)?.Key;
            foreach (IGrouping<NonJets, Subprocess> same in found.GroupBy(subprocess => subprocess.NonJets))
            {
                string key = $"{choice} {same.First().Outgoing.Length} {same.Key.ShapeIn(sums.Model, options.ChainWindow)}";
                groups.TryAdd(key, (term, search, []));
                groups[key].Found.AddRange(sums.Defined.Count == 0 ? same : same.Distinct());
            }
        }

        if (groups.Count > MostParts)
        {
            throw InputException.Of(
                $"\"{terms[0]}\" has {groups.Count:N0} final states of different masses; the limit is {MostParts}.");
        }

        Process[] parts =
        [
            .. from one in groups.Values
               let all = terms.Length == 1 ? one.Found : [.. one.Found.Distinct()]
               select new Process(terms, one.Term, one.Search, all, options) { HasOverlap = all.Count < one.Found.Count },
        ];
        string[] warnings = [.. terms.SelectMany(term => IdleFilters.Warnings(term, sums))];
        Array.ForEach(parts, part => (part.Parts, part.Warnings) = (parts, warnings));
        return parts[0];
    }

    private static void CheckCanBeAdded(ProcessPattern[] terms, ProcessPattern term, ProcessOptions options)
    {
        Sums sums = options.Vocabulary.Sums;
        int JetsOf(ProcessPattern one) => one.Particles.Count(particle => sums.IsJet(particle.Kind));
        if (JetsOf(term) != JetsOf(terms[0]) && !options.AddsMultiplicities)
        {
            throw new InputException($"\"{terms[0]}\" and \"{term}\" cannot be added: the terms of a sum need the same number of "
                + "jets. Use --merging, or --add-multiplicities to add them as they are.");
        }

        int[] Colourless(ProcessPattern one) =>
            Array.ConvertAll(one.Incoming, beam => sums.Members(beam.Code) is [int only] && !Pdg.IsParton(only) ? only : 0);
        if (!Colourless(term).SequenceEqual(Colourless(terms[0])))
        {
            throw new InputException($"\"{terms[0]}\" and \"{term}\" cannot be added, since they have other beams. Run each.");
        }

        if (term.B == Labels.Proton.Code && terms.Any(other => other.B == -Labels.Proton.Code))
        {
            throw new InputException($"\"{term}\" has a proton as beam 2, and another term of the sum has an antiproton.");
        }
    }

    private static InputException TooMany(ProcessPattern term) =>
        InputException.Of($"\"{term}\" has more than {MostParticles} particles with those of its decays, which is the limit.");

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
            throw TooMany(term);
        }
    }

    private int CoreJetsOf(Sums sums)
    {
        bool HasDiagrams(int jets) => Enumerable.Repeat(new Chain(Labels.Jet), jets).ToArray() is var written
            && new SubprocessSearch(
                new(ColourlessBeams is [] ? [new(Labels.Proton), new(Labels.Proton)] : Incoming, written), sums)
                .In(Diagrams.Skeleton, written, Finals[0]).Count > 0;
        int recoiling = Finals[0].Hard switch { [] => 2, [var only] when Model.Mass(only.Code) == 0 => 1, _ => 0 };
        return Enumerable.Range(0, Jets).Skip(recoiling).FirstOrDefault(HasDiagrams, Jets);
    }

    private static void CheckParticles(ProcessPattern term, Sums sums)
    {
        Model model = sums.Model;
        if (term.B == 0)
        {
            throw new InputException($"\"{term}\" needs two incoming partons, and has 1. For a decay, use \"jetwise width\".");
        }

        int[] beams = [.. term.Incoming.SelectMany(beam => sums.Members(beam.Code)).Where(Pdg.IsParton)];
        foreach (Chain beam in term.Incoming.Where(beam => !sums.Members(beam.Code).All(Pdg.IsParton)))
        {
            if (sums.Members(beam.Code) is not [int only] || !(Pdg.IsLepton(only) || only == Pdg.Photon))
            {
                throw new InputException($"\"{term}\" has an incoming {beam.Kind.Name}, but a beam is of partons, of one lepton "
                    + "or of photons. For the photons of a proton, write a and add --photons-from p.");
            }
        }

        CheckSize(term);
        if (term.A == -Labels.Proton.Code)
        {
            throw new InputException($"\"{term}\": only beam 2 can be an antiproton. Write \"p p~ > ...\".");
        }

        if (term.Particles.SelectMany(particle => particle.Ends).Any(parton => Math.Abs(parton) == Labels.Proton.Code))
        {
            throw new InputException("p stands for a beam, so it cannot be outgoing. Write j for a jet, as in \"p p > 2j\".");
        }

        ParticleKind[] written = [.. term.Incoming.Concat(term.Particles).Select(particle => particle.Kind)];
        if (Array.Find(written, kind => kind is { IsColoured: true, Width: not null } && model.Mass(kind.Code) == 0) is { } light)
        {
            throw new InputException(
                $"\"{term}\" needs a massive {light.Words.FirstOrDefault(light.Species)}. "
                + $"Give it a mass with --mass {light.Species}=.");
        }

        if (Array.Find(beams, code => !model.IsJet(code)) is not 0 and int massive)
        {
            throw new InputException(
                $"\"{term}\": the incoming {model[massive].Name} is massive, and only massless partons can come from a beam.");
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
        IsOnShell = Finals[0].IsOnShell(index, Model, Window),
    };
}
