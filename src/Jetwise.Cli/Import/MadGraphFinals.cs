namespace Jetwise.Cli;

/// <summary>Some of the stable particles of the imported processes.</summary>
/// <param name="Word">What reaches just these in the language of observables; null if nothing does.</param>
/// <param name="Slots">For each part of the process, a bit for each slot that can hold one.</param>
/// <param name="Fewest">How many every event has.</param>
/// <param name="IsMassless">Whether all are.</param>
internal sealed record FinalObjects(string? Word, int[] Slots, int Fewest, bool IsMassless)
{
    /// <summary>How many an event can have.</summary>
    public int Most => Slots.Append(0).Max(int.PopCount);

    public bool AreSameAs(FinalObjects other) => Slots.SequenceEqual(other.Slots);

    /// <summary>Whether an event can have one of these and, beside it, one of the others.</summary>
    public bool Meet(FinalObjects others) =>
        Slots.Zip(others.Slots).Any(one => one.First != 0 && one.Second != 0 && int.PopCount(one.First | one.Second) > 1);

    /// <summary>The word for the hardest, the next and so on.</summary>
    public string Ranked(int rank) => (Word ?? "")[(Word?.LastIndexOf('.') + 1 ?? 0)..] switch
    {
        "j" or "b" or "l" or "a" => $"{Word}{rank}",
        var kinds when kinds.Contains('|') => $"{Word![..^kinds.Length]}({kinds}){rank}",
        _ => $"{Word}_{rank}",
    };

    /// <summary>The end of a cut that is to spare the events with fewer than so many.</summary>
    public string IfAtLeast(int count) => Fewest >= count ? "" : $" if count({Word}) > {count - 1}";
}

/// <summary>
/// The final particles of the imported processes, as MadGraph's cuts see them: the stable ones, after all decays. It finds the
/// word for a choice of them by asking the language what each word reaches.
/// </summary>
internal sealed class MadGraphFinals
{
    private readonly ProcessPattern[] terms;
    private readonly Sums sums;
    private readonly ObjectKinds[] kinds;

    /// <param name="terms">The processes as they were written.</param>
    /// <param name="parts">The parts of those that have diagrams.</param>
    /// <param name="vocabulary">Their names.</param>
    public MadGraphFinals(ProcessPattern[] terms, Process[] parts, Vocabulary vocabulary)
    {
        (this.terms, Parts, sums) = (terms, parts, vocabulary.Sums);
        kinds = Array.ConvertAll(parts, part => new ObjectKinds(Model, part.Slots, part.Named, Defined: vocabulary.Defined()));
        HasDecays = terms.Any(term => term.Particles.SelectMany(one => one.Alternatives).Any(one => !one.IsStable));
        Names = terms.Select(term => term.Particles.SelectMany(NamesOf).ToArray());
    }

    public Process[] Parts { get; }

    public Model Model => sums.Model;

    public bool HasDecays { get; }

    /// <summary>The names of the stable particles of each process, in MadGraph's order; null where that varies.</summary>
    public IEnumerable<string?[]> Names { get; }

    /// <summary>The PDG codes of the stable particles, with or without the products of decays.</summary>
    public int[] Codes(bool withProducts) =>
        [.. kinds.SelectMany(own => Stable(own, withProducts).SelectMany(slot => own.Slots[slot].Codes)).Distinct()];

    /// <summary>The same for each final state by itself, without its jets.</summary>
    public IEnumerable<int[]> States(bool withProducts) =>
        from part in Parts.Zip(kinds)
        from final in part.First.Finals
        select Stable(part.Second, withProducts).Skip(part.First.Jets)
            .Select(slot => final.Codes[slot - part.First.Jets]).ToArray();

    /// <summary>
    /// The stable particles of each process in MadGraph's order, each label by one member, and whether the plain cuts reach them.
    /// </summary>
    public IEnumerable<(int Code, bool IsCut)[]> Legs(bool cutDecays) => terms.Select(term => ((int, bool)[])
    [
        .. from particle in term.Particles
           let one = particle.Alternatives[0]
           from code in one.Ends
           select (sums.Members(code)[0], one.IsStable || cutDecays),
    ]);

    /// <summary>Whether a particle of such a code decays.</summary>
    public bool Decay(Func<int, bool> isOne) =>
        kinds.Any(own => own.Slots.Index().Any(slot => !own.IsStable(slot.Index) && slot.Item.Codes.Any(isOne)));

    /// <summary>The stable particles of some codes.</summary>
    /// <param name="isOne">Tells those codes.</param>
    /// <param name="withProducts">Whether the products of decays are among them.</param>
    /// <param name="cutDecays">Whether the card has cut-decays, which changes what j reaches.</param>
    /// <param name="word">The name of a particle that is to stand beside that of its antiparticle.</param>
    public FinalObjects Of(Func<int, bool> isOne, bool withProducts, bool cutDecays, string? word = null)
    {
        KindMember[][] wanted = Array.ConvertAll(kinds, own => (KindMember[])
        [
            .. from slot in Stable(own, withProducts)
               let some = Array.FindAll(own.Slots[slot].Codes, code => isOne(code))
               where some.Length > 0
               select new KindMember(slot, some, some.Length == own.Slots[slot].Codes.Length),
        ]);
        int[] codes = [.. wanted.SelectMany(members => members).SelectMany(member => member.Codes).Distinct()];
        bool Reaches(string kind, string[] words) => kinds.Zip(wanted).All(part =>
            words.All(one => part.First.Names.WordAt(one) == one)
            && (part.First with { CutDecays = cutDecays }).Members(kind, quarkOnly: word is not null) is var reached
            && reached.Length == part.Second.Length
            && reached.Zip(part.Second)
            .All(one => one.First.Slot == one.Second.Slot && one.First.Codes.SequenceEqual(one.Second.Codes)));
        string Broad(int code) => Model.IsJet(code) ? "j" : Pdg.IsNeutrino(code) ? "v" : Pdg.IsLepton(code) ? "l" : Species(code);
        string Species(int code) => Model[Math.Abs(code)].Species;
        Func<int, string>[] spellings = [code => word ?? Broad(code), Broad, Species, code => Model[code].Name];
        string? found = (
            from spelling in codes is [] ? [] : spellings
            let words = codes.Select(code => spelling(code).ToLowerInvariant()).Distinct().ToArray()
            from scope in (string[])["", "hard.", "stable.", "hard.stable."]
            let kind = scope + string.Join('|', words)
            where Reaches(kind, words)
            select kind).FirstOrDefault();
        return new(
            found, Array.ConvertAll(wanted, CutBounds.SetOf),
            wanted.Select(members => members.Count(member => member.Always)).DefaultIfEmpty().Min(),
            codes.All(code => Model.Mass(code) == 0));
    }

    private static IEnumerable<int> Stable(ObjectKinds own, bool withProducts) =>
        Enumerable.Range(0, own.Slots.Length).Where(slot => own.IsStable(slot) && (withProducts || own.IsHard(slot)));

    private static IEnumerable<string?> NamesOf(Chain particle) =>
        particle.Alternatives.All(one => one.IsStable) ? [particle.Kind.Name]
        : particle.Alternatives is [var only] ? only.Products.SelectMany(NamesOf)
        : particle.Alternatives[0].Ends.Select(_ => (string?)null);
}
