using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Pdfs;

namespace Jetwise.Integrand;

/// <summary>
/// The part of a class in which the quark lines run the same way. At leading colour identical quarks do not interfere, so the
/// square of an amplitude does not know the flavours of its lines, and their sum is a factor: the luminosity.
/// </summary>
internal sealed class Channel
{
    private readonly Term[] terms;

    private Channel(SubprocessClass owner, bool annihilates, int pairs, Term[] terms)
    {
        (Class, Annihilates, Pairs, this.terms) = (owner, annihilates, pairs, terms);
        int legs = 2 + owner.Jets.Length + owner.MassiveQuarks.Length;
        int fromBeams = (owner.KindA == LegKind.Gluon ? 0 : 1) + (owner.KindB == LegKind.Gluon ? 0 : 1) - (annihilates ? 1 : 0);
        Lines = fromBeams + pairs + (owner.MassiveQuarks.Length / 2);
        Gluons = legs - (2 * Lines);

        // A ring closes N^(gluons + lines) colour loops; the 1 − 1/N² is common to all rings,
        // and keeps full ÷ leading colour near 1.
        RingColour = Math.Pow(SU3.Colours, Gluons + Lines) * SU3.Gluons / (SU3.Colours * SU3.Colours)
            * ColourBasis.Normalisation(Lines, Gluons);
        Average = owner.Average / Combinatorics.Factorial(owner.Jets.Length);
    }

    public SubprocessClass Class { get; }

    /// <summary>True if one quark line joins the two beams; otherwise each incoming quark's line ends on a jet.</summary>
    public bool Annihilates { get; }

    /// <summary>The number of lines that have a jet at both ends.</summary>
    public int Pairs { get; }

    public int Lines { get; }

    public int Gluons { get; }

    /// <summary>The colour factor of one ring's |A|² at leading colour.</summary>
    public double RingColour { get; }

    /// <summary>
    /// The average over incoming states, over the symmetry factor. Any jet may take any role, so all count as identical.
    /// </summary>
    public double Average { get; }

    public static IEnumerable<Channel> Of(SubprocessClass owner)
    {
        foreach (bool annihilates in (bool[])[false, true])
        {
            Dictionary<int, (int A, int B, List<int[]> Flavours)> byBeams = [];
            foreach ((int a, int b, int[] outgoing) in owner.Members)
            {
                List<int> left = [.. Array.FindAll(outgoing, owner.IsLightQuark)];
                if (annihilates ? a == -b : (a == Parton.Gluon || left.Remove(a)) && (b == Parton.Gluon || left.Remove(b)))
                {
                    byBeams.TryAdd((100 * a) + b, (a, b, []));
                    byBeams[(100 * a) + b].Flavours.Add([.. left.FindAll(parton => parton > 0)]);
                }
            }

            Term[] terms = [.. byBeams.Values.Select(term => new Term(owner, term.A, term.B, term.Flavours))];
            if (terms.Length > 0)
            {
                yield return new Channel(owner, annihilates, terms[0].Flavours[0].Length, terms);
            }
        }
    }

    /// <summary>Σ x₁f x₂f over all flavours of the lines, and the same of absolute values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Sum, double Absolute) Luminosity(ReadOnlySpan<double> xf1, ReadOnlySpan<double> xf2)
    {
        double sum = 0, absolute = 0;
        foreach (Term term in terms)
        {
            double product = term.Count * xf1[term.SlotA] * xf2[term.SlotB];
            (sum, absolute) = (sum + product, absolute + Math.Abs(product));
        }

        return (sum, absolute);
    }

    /// <summary>Gives each leg of a point with a ring its PDG code, in proportion to the absolute luminosity.</summary>
    public void DrawFlavours(Point point, RandomStream random)
    {
        Span<double> weights = stackalloc double[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            weights[i] = terms[i].Count * Math.Abs(point.Xf1[terms[i].SlotA] * point.Xf2[terms[i].SlotB]);
        }

        Term term = terms[random.Choose(weights, point.AbsoluteLuminosity)];
        Span<int> pairs = stackalloc int[Pairs];
        term.Flavours[random.Choose(term.Orders, term.Count)].CopyTo(pairs);
        random.Shuffle(pairs);
        int[] partons = point.Partons;
        int firstMassive = partons.Length - Class.MassiveQuarks.Length;
        Array.Fill(partons, Parton.Gluon);
        (partons[0], partons[1]) = (term.A, term.B);
        Class.MassiveQuarks.CopyTo(partons, firstMassive);
        for (int at = 0, pair = 0; at < partons.Length; at++)
        {
            int antiquark = point.Ring[at], quark = point.Ring[(at + 1) % partons.Length];
            if (point.IsBond(at) && antiquark < firstMassive && (antiquark >= 2 || quark >= 2))
            {
                int flavour = antiquark < 2 ? partons[antiquark] : quark < 2 ? -partons[quark] : pairs[pair++];
                partons[quark] = quark < 2 ? -flavour : flavour;
                partons[antiquark] = antiquark < 2 ? flavour : -flavour;
            }
        }
    }

    /// <summary>
    /// Two incoming partons, the sets of flavours that the pairs may then have, and in how many orders each can be dealt.
    /// </summary>
    private sealed class Term
    {
        public Term(SubprocessClass owner, int a, int b, List<int[]> flavours)
        {
            (A, B, SlotA, SlotB, Flavours) = (a, b, Pdf.Slot(a), owner.SlotB(b), flavours);
            Orders = [.. flavours.Select(set => (double)Combinatorics.Factorial(set.Length) / Combinatorics.Symmetry(set))];
            Count = Orders.Sum();
        }

        public int A { get; }

        public int B { get; }

        public int SlotA { get; }

        public int SlotB { get; }

        public List<int[]> Flavours { get; }

        public double[] Orders { get; }

        public double Count { get; }
    }
}
