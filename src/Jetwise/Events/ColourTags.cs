using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Events;

/// <summary>
/// Gives the legs of events with one set of particles beside the jets their Les Houches colour tags. The second colour of a
/// sextet stands as a negative anticolour, and the other way round. The three lines of an ε have three tags
/// without a partner, from which a shower makes a junction. Immutable and shared.
/// </summary>
internal sealed class ColourTags
{
    public const int First = 501;

    private readonly Model model;
    private readonly int hard;

    // The sextets of the hard process, whose second ends follow its legs in a flow.
    private readonly int[] sextets;

    // The lines of all decays, each after those that bring its parent's tags.
    private readonly List<(End Tail, End Head, int Parent)> inDecays = [];

    /// <param name="model">The particles.</param>
    /// <param name="codes">The PDG code of each leg. Those of the beams and the jets do not matter.</param>
    /// <param name="parents">The leg that decayed to it, or −1.</param>
    /// <param name="final">The last of those legs.</param>
    public ColourTags(Model model, int[] codes, int[] parents, NonJets final)
    {
        (this.model, hard) = (model, parents.Count(parent => parent < 0));
        sextets = SextetsAmong([.. Enumerable.Range(0, hard)], codes);
        foreach (int parent in parents[hard..].Distinct().Order())
        {
            int[] products = [.. Enumerable.Range(0, codes.Length).Where(leg => parents[leg] == parent)];
            int[] own = Array.ConvertAll(products, leg => codes[leg]), legs = [.. products, parent];
            int[] seconds = SextetsAmong(legs, codes);
            var ends = new ColourEnds([.. own.Append(model.Anti(codes[parent])).Select(code => model[code].Colour)]);
            End EndAt(int at) => at < legs.Length ? new(legs[at], IsSecond: false)
                : ends.IsSlot(at) ? End.OfEpsilon : new(seconds[at - legs.Length], IsSecond: true);
            ulong flow = DecayColour.Of(model, final.All[^(codes.Length - parent)]).Flow;
            inDecays.AddRange(ends.Tails.Select(tail => (EndAt(tail), EndAt(ColourFlow.Next(flow, tail)), parent)));
        }
    }

    /// <param name="legs">The legs, which have no tags yet.</param>
    /// <param name="coloured">How many of the first are coloured.</param>
    /// <param name="flow">That of the hard process.</param>
    public void Add(Particle[] legs, int coloured, ulong flow)
    {
        // Counted as outgoing, a leg's colour runs to another's anticolour. An incoming one has the two exchanged.
        int next = First;
        for (int at = 0; at < hard + sextets.Length; at = at + 1 == coloured ? hard : at + 1)
        {
            End tail = EndAt(at, coloured);
            int colour = model[legs[tail.Leg].Pdg].Colour;
            if (colour == 8 || colour > 0 == tail.Leg >= 2)
            {
                End head = EndAt(ColourFlow.Next(flow, at), coloured);
                tail.Set(legs, isColour: tail.Leg >= 2, next);
                head.Set(legs, isColour: head.Leg < 2, next++);
            }
        }

        // The three lines of an ε̄ end on different legs, so their part of the flow is not zero.
        for (int first = ColourEnds.FirstSlot; first < ColourEnds.Most
            && EndAt(first, coloured) == End.OfEpsilon; first += SU3.Colours)
        {
            for (int at = first; at < first + SU3.Colours && flow >> (4 * first) != 0; at++)
            {
                End head = EndAt(ColourFlow.Next(flow, at), coloured);
                head.Set(legs, isColour: head.Leg < 2, next++);
            }
        }

        // In its decay a parent is such an incoming leg, and has its tags already.
        foreach ((End tail, End head, int parent) in inDecays)
        {
            int tag = tail.Leg == parent ? tail.Get(legs, isColour: false) : head.Leg == parent
                ? head.Get(legs, isColour: true) : next++;
            tail.Set(legs, isColour: tail.Leg != parent, tag);
            head.Set(legs, isColour: head.Leg == parent, tag);
        }
    }

    private int[] SextetsAmong(int[] legs, int[] codes) => Array.FindAll(legs, leg => Math.Abs(model[codes[leg]].Colour) == 6);

    private End EndAt(int at, int coloured) => at < coloured ? new(at, IsSecond: false)
        : at >= hard && at - hard < sextets.Length ? new(sextets[at - hard], IsSecond: true) : End.OfEpsilon;

    private readonly record struct End(int Leg, bool IsSecond)
    {
        public static End OfEpsilon => new(-1, false);

        public int Get(Particle[] legs, bool isColour) =>
            Math.Abs(isColour != IsSecond ? legs[Leg].Colour : legs[Leg].AntiColour);

        public void Set(Particle[] legs, bool isColour, int tag)
        {
            tag = IsSecond ? -tag : tag;
            if (this != OfEpsilon)
            {
                legs[Leg] = isColour != IsSecond ? legs[Leg] with { Colour = tag } : legs[Leg] with { AntiColour = tag };
            }
        }
    }
}
