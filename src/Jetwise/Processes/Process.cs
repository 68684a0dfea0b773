using Jetwise.Kinematics;
using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>A checked process such as <c>p p &gt; t t~ 2j</c>, with the subprocesses that it sums over.</summary>
internal sealed class Process
{
    public const int MaxOutgoing = 12;

    /// <summary>The most outgoing partons in <see cref="ParseExplicit"/>.</summary>
    public const int MaxExplicitOutgoing = 100;

    private Process(ProcessPattern[] terms, int flavours, QuarkMasses masses)
    {
        int[] light = [.. Enumerable.Range(1, flavours).Where(flavour => !(masses.Of(flavour) > 0))];
        terms = [.. terms.DistinctBy(term => term.ToString())];
        Text = string.Join(" + ", terms.Select(term => term.ToString()));
        HasBeamHadron = terms.Any(term => Math.Abs(term.A) == Parton.Proton || Math.Abs(term.B) == Parton.Proton);
        ImpliesAntiproton = terms.Any(term => term.B == -Parton.Proton);
        MassiveQuarks = MassivePairs(terms[0], masses);
        Jets = terms[0].Outgoing.Length - MassiveQuarks.Length;

        List<Subprocess> all = [];
        foreach (ProcessPattern term in terms)
        {
            CheckPartons(term, masses);
            List<Subprocess> found = term.Expand(light);
            all.AddRange(found.Count > 0 ? found : throw FlavourViolation(term, light));
            if (term.Outgoing.Length != Outgoing || !MassivePairs(term, masses).AsSpan().SequenceEqual(MassiveQuarks))
            {
                throw new InputException($"\"{terms[0]}\" and \"{term}\" cannot be added: the terms of a sum need the same "
                    + "number of jets and the same massive quarks. Run them one at a time.");
            }

            if (ImpliesAntiproton && term.B == Parton.Proton)
            {
                throw new InputException($"\"{term}\" has a proton as beam 2, and another term of the sum has an antiproton.");
            }
        }

        Subprocesses = terms.Length == 1 ? all : [.. all.Distinct()];
        Named = [.. terms.SelectMany(term => term.Outgoing).Where(Parton.IsDefinite).Distinct()];
        int[] inJets = [.. all.SelectMany(s => s.Outgoing).Distinct().Where(parton => masses.Of(parton) == 0)];
        Slots =
        [
            .. Enumerable.Repeat(new Slot(inJets, 0, SlotRole.Jet), Jets),
            .. MassiveQuarks.Select(quark => new Slot([quark], masses.Of(quark), SlotRole.Stable)),
        ];
    }

    /// <summary>The standard spelling, which parses back to the same process.</summary>
    public string Text { get; }

    /// <summary>True if <c>p</c> or <c>p~</c> was written.</summary>
    public bool HasBeamHadron { get; }

    /// <summary>True if beam 2 was written as <c>p~</c>.</summary>
    public bool ImpliesAntiproton { get; }

    /// <summary>The number of massless outgoing partons.</summary>
    public int Jets { get; }

    /// <summary>PDG codes in the order of <see cref="FinalState.MassiveQuarks"/>: 6, −6, 6, −6, 5, −5.</summary>
    public int[] MassiveQuarks { get; }

    /// <summary>The outgoing momenta of a point, in their order.</summary>
    public Slot[] Slots { get; }

    /// <summary>The PDG codes that were written by name after the arrow, such as the b of <c>p p &gt; b b~ j</c>.</summary>
    public int[] Named { get; }

    public int Outgoing => Jets + MassiveQuarks.Length;

    /// <summary>Each choice of two incoming partons and a final multiset, massive quarks included, exactly once.</summary>
    public IReadOnlyList<Subprocess> Subprocesses { get; }

    /// <summary>Reads a process in which <c>p</c>, <c>j</c> and <c>q</c> hold the massless ones of the first flavours.</summary>
    public static Process Parse(string text, int flavours, QuarkMasses masses) => flavours is >= 0 and < Parton.Top
        ? ProcessSyntax.Read(text, MaxOutgoing, terms => new Process(terms, flavours, masses))
        : throw InputException.Of($"The number of massless flavours must be from 0 to 5, not {flavours}.");

    /// <summary>Reads one process of named partons, and gives their PDG codes as written, incoming first.</summary>
    public static int[] ParseExplicit(string text) => ProcessSyntax.Read(text, MaxExplicitOutgoing, terms =>
    {
        ProcessPattern term = terms[0];
        int[] partons = [term.A, term.B, .. term.Outgoing];
        if (terms.Length > 1 || !partons.All(Parton.IsDefinite))
        {
            throw new InputException($"\"{term}{(terms.Length > 1 ? " + ..." : "")}\" is a sum of processes, and a single one is "
                + "needed here. Name every parton, without p, j or q, as in \"u g > u 2g\".");
        }

        return term.Surplus(term.A, term.B).All(surplus => surplus == 0) ? partons : throw FlavourViolation(term, []);
    });

    private static int[] MassivePairs(ProcessPattern term, QuarkMasses masses) =>
    [
        .. term.Outgoing.Where(parton => parton > 0 && masses.Of(parton) > 0)
            .OrderByDescending(masses.Of).ThenByDescending(quark => quark)
            .SelectMany(quark => (int[])[quark, -quark]),
    ];

    private static void CheckPartons(ProcessPattern term, QuarkMasses masses)
    {
        if (term.A == -Parton.Proton)
        {
            throw new InputException($"\"{term}\": only beam 2 can be an antiproton. Write \"p p~ > ...\".");
        }

        if (term.Outgoing.Any(parton => Math.Abs(parton) == Parton.Proton))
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

    private static InputException FlavourViolation(ProcessPattern term, int[] light)
    {
        int[] written = [term.A, term.B, .. term.Outgoing];
        bool hasSums = !written.All(Parton.IsDefinite);
        int[] surplus = term.Surplus(term.A, term.B);
        string[] unpaired =
        [
            .. Enumerable.Range(1, Parton.Top)
                .Where(flavour => surplus[flavour] != 0 && !(hasSums && light.Contains(flavour))).Select(Parton.Name),
        ];
        string cause = unpaired.Length > 0
            ? $"quarks minus antiquarks must be the same before and after, and for {string.Join(" and ", unpaired)} it is not"
            : "no choice of flavours pairs up all of its quarks";
        string members = string.Join(' ', light.Select(Parton.Name));
        string sums = !hasSums ? "" : light.Length == 0 ? " With no massless flavours, p and j hold only gluons."
            : $" The flavours in p, j and q are {members}.";
        return new($"\"{term}\" does not conserve flavour: {cause}.{sums}");
    }
}
