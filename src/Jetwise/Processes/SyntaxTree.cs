namespace Jetwise.Processes;

/// <summary>
/// What <see cref="ProcessGrammar"/> makes of a text, with no check that it makes sense. Start and End are places in that text.
/// </summary>
internal static class SyntaxTree
{
    /// <summary>One "a b &gt; …": a term of the sum, or a decay.</summary>
    /// <param name="Incoming">What comes in, or decays.</param>
    /// <param name="Through">The s channels of "&gt; x y | z &gt;": alternatives, each of which needs all its particles.</param>
    /// <param name="Parts">All that follows the last arrow, in its order.</param>
    internal sealed record Reaction(IReadOnlyList<Item> Incoming, IReadOnlyList<IReadOnlyList<Item>> Through, Part[] Parts)
    {
        /// <summary>The decays that follow it: in a term all of them, and in a decay those inside its brackets.</summary>
        public Reaction[] Decays { get; init; } = [];

        public Item[] Outgoing => [.. Parts.OfType<Item>()];

        /// <summary>Itself and its decays at every depth, in the order of the text.</summary>
        public IEnumerable<Reaction> WithDecays => Decays.SelectMany(decay => decay.WithDecays).Prepend(this);
    }

    internal abstract record Part;

    /// <summary>One entry in a list of particles.</summary>
    internal abstract record Item(int Start, int End) : Part
    {
        /// <summary>What stands in braces after it, in lower case: "0", "t", "+".</summary>
        public string? Polarisation { get; init; }
    }

    /// <summary>A particle by name. A word is a name in plain English, such as "gluons".</summary>
    internal sealed record Name(int Start, int End, int Code, bool IsWord = false, bool IsPlural = false) : Item(Start, End);

    /// <summary>A repeat of the name that follows, or a PDG code. Only the whole process can tell which.</summary>
    internal sealed record Number(int Start, int End, int Value) : Item(Start, End);

    /// <summary>The "0..4" of "0..4j".</summary>
    internal sealed record Repeats(Number First, Number Last) : Item(First.Start, Last.End)
    {
        public int Low => First.Value;

        public int High => Last.Value;
    }

    /// <summary>"QCD=2" or "NP^2&lt;=1". The coupling is in upper case, and the relation is =, &lt;=, == or &gt;.</summary>
    internal sealed record Order(string Coupling, bool IsSquared, string Relation, Number Power) : Part;

    /// <summary>"/ z a", "$ t" or "$$ w+".</summary>
    internal sealed record Filter(string Sign, IReadOnlyList<Item> Particles) : Part;

    /// <summary>"[QCD]".</summary>
    internal sealed record Loops : Part;
}
