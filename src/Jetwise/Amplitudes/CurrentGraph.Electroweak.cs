using System.Numerics;
using Jetwise.Colour;
using Jetwise.Model;

namespace Jetwise.Amplitudes;

/// <summary>An electroweak vertex of a <see cref="CurrentGraph"/>.</summary>
/// <param name="Row">Its couplings; null for the effective ggH vertex, and where the lanes' flavours give them.</param>
/// <param name="Structure">Its Lorentz structure.</param>
/// <param name="Third">The third current of a four-point vertex, or −1.</param>
/// <param name="OnLegs">The legs whose flavours the quark and the antiquark have, and the boson; or zeros.</param>
internal sealed record Interaction(
    VertexRow? Row, Lorentz Structure, int Third = -1, (int Quark, int Antiquark, int Boson) OnLegs = default);

/// <summary>The electroweak vertices and the decay chains.</summary>
internal sealed partial class CurrentGraph
{
    /// <summary>The flavour OfLeg + i is whatever leg i has in each lane.</summary>
    private const int OfLeg = 64;

    private readonly Dictionary<Interaction, ushort> numbers = [];
    private readonly List<Interaction> interactions = [];
    private readonly bool hasFlavourLanes;

    // The label of the fermions that are on no quark line of the hard process.
    private readonly int fermions;

    public IReadOnlyList<Interaction> Interactions => interactions;

    private static CurrentKind ColourlessKind(int code) => ParticleTable.Of(code).Spin switch
    {
        Spin.Scalar => CurrentKind.Scalar,
        Spin.Vector => CurrentKind.Vector,
        _ => CurrentKind.Fermion,
    };

    private int CodeOf(int flavour) => flavour >= OfLeg ? Externals.Legs[flavour - OfLeg].Code : flavour;

    /// <summary>
    /// With flavours in lanes, the caller leaves out the lanes in which a line's ends differ though it has no W.
    /// </summary>
    private bool AreOneFlavour(int quark, int antiquark) => Math.Abs(CodeOf(quark)) == Math.Abs(CodeOf(antiquark));

    /// <summary>The parity of sorting the fermions of <paramref name="left"/>, then <paramref name="right"/>.</summary>
    private int FermiSign(int left, int right)
    {
        int swaps = 0;
        for (int rest = left & fermions; rest != 0; rest &= rest - 1)
        {
            swaps += BitOperations.PopCount((uint)(right & fermions & ((rest & -rest) - 1)));
        }

        return 1 - (2 * (swaps & 1));
    }

    private ushort Note(Interaction interaction)
    {
        if (numbers.TryAdd(interaction, checked((ushort)interactions.Count)))
        {
            interactions.Add(interaction);
        }

        return numbers[interaction];
    }

    private int ProductsOf(int leg) => Externals.Legs.Select((other, i) => other.Parent == leg ? 1 << i : 0).Sum();

    /// <summary>The currents of the products of each decay, short of the decaying particle's own.</summary>
    private void BuildDecays()
    {
        for (int leg = Externals.Legs.Length - 1; leg >= 0 && Externals.Legs[^1].Parent >= 0; leg--)
        {
            int products = ProductsOf(leg);
            for (int subset = products & -products; subset != 0; subset = (subset - products) & products)
            {
                found.Clear();
                if (BitOperations.IsPow2(subset))
                {
                    AddExternal(BitOperations.TrailingZeroCount(subset), (0, 0));
                }
                else
                {
                    JoinAll(subset);
                }
            }

            if (Externals.IsYukawaDecay(leg))
            {
                AddYukawaDecay(products);
            }
        }
    }

    private void AddYukawaDecay(int products)
    {
        int first = BitOperations.TrailingZeroCount(products), fermion = Math.Abs(Externals.Legs[first].Code);
        if (Model.Mass(fermion) > 0 || ParticleTable.NeglectedMass(fermion) == 0)
        {
            return;
        }

        int left = Externals.Legs[first].Code > 0 ? 1 << first : products ^ (1 << first);
        foreach ((Entry x, Entry y) in EntriesOf(left)!.SelectMany(x => EntriesOf(products ^ left)!.Select(y => (x, y))))
        {
            if (x.Key.Helicity * y.Key.Helicity >= 0)
            {
                Key higgs = x.Key.With(y.Key).As(CurrentKind.Scalar, ParticleTable.Higgs);
                Add(products, higgs, x.Current, y.Current, 1, new(Model.Vertices.HiggsDecay(fermion), Lorentz.FFS));
            }
        }
    }

    /// <summary>A leg that decays has the current of its products in place of a wave function.</summary>
    private void AddDecayed(int leg, Key key)
    {
        foreach (Entry products in EntriesOf(ProductsOf(leg))?.FindAll(
            entry => entry.Key.Flavour == Externals.Legs[leg].Code) ?? [])
        {
            int index = Find(1 << leg, key with { State = products.Key.State });
            currents[index] = currents[index] with { LastVertex = currents[products.Current].LastVertex };
        }
    }

    /// <summary>Adds the electroweak vertices at which x meets y, in the order in which the table has the two.</summary>
    private void JoinWeakly(int subset, int left, in Entry x, in Entry y, int sign)
    {
        Key a = x.Key, b = y.Key;
        if (b.Kind == CurrentKind.Scalar && Externals.IsEffective)
        {
            if (a.Kind == CurrentKind.Abelian || (a.Kind == CurrentKind.Gluon && !(ReflectsIn(subset) && a.Head > a.Tail)))
            {
                Add(subset, a.With(b), x.Current, y.Current, sign, new(null, Lorentz.Contact));
            }
        }
        else if (a.Kind is CurrentKind.Quark or CurrentKind.Antiquark && b.Kind is CurrentKind.Vector or CurrentKind.Scalar
            && hasFlavourLanes)
        {
            EmitByLane(subset, x, y, sign);
        }
        else if (AreSinglets(a, b) || (a.Kind is CurrentKind.Quark or CurrentKind.Antiquark && IsBoson(b)))
        {
            JoinByTable(subset, left, x, y, a.With(b), sign);
        }
        else if ((a.Kind, b.Kind) == (CurrentKind.Quark, CurrentKind.Antiquark) && Externals.Exchanges > 0
            && OpenLine(subset) == -1)
        {
            Key closed = a.With(b);
            closed =
                closed with
                {
                    Links = ColourFlow.With(closed.Links, a.Tail, b.Head),
                    Tail = 0,
                    Exchanges =
                    (byte)(closed.Exchanges + 1)
                };
            JoinByTable(subset, left, x, y, closed, sign);
        }
    }

    private static bool IsBoson(in Key key) => key.Kind is CurrentKind.Vector or CurrentKind.Scalar;

    private static bool AreSinglets(in Key a, in Key b) => a.Kind >= CurrentKind.Vector && b.Kind >= CurrentKind.Vector;

    private void JoinByTable(int subset, int left, in Entry x, in Entry y, Key both, int sign)
    {
        Key a = x.Key, b = y.Key;
        foreach (VertexRule rule in a.Flavour == b.Flavour && left > (subset ^ left) ? []
            : Model.Vertices.Joining(a.Flavour, b.Flavour))
        {
            bool isEmission = ParticleTable.Of(rule.Result).Spin == Spin.Fermion, isVector = rule.Row.Structure == Lorentz.FFV;

            // A massless fermion of negative helicity, or its antiparticle of positive helicity, takes the left-handed coupling.
            int chirality = a.Helicity != 0 ? a.Helicity * Math.Sign(a.Flavour) : -b.Helicity;
            if (isVector && ((chirality > 0 && rule.Row.RightCoupling == 0) || a.Helicity * b.Helicity > 0))
            {
                continue;
            }

            Key key = isEmission
                ? both
                with
                { Flavour = (sbyte)rule.Result, Helicity = isVector && Model.Mass(rule.Result) == 0 ? a.Helicity : (sbyte)0 }
                : both.As(ColourlessKind(rule.Result), rule.Result);
            Add(subset, key, x.Current, y.Current, sign, new(rule.Row, rule.Row.Structure));
        }
    }

    /// <summary>A W turns a quark into the flavour of the other end of its line, and a neutral boson leaves it alone.</summary>
    private void EmitByLane(int subset, in Entry x, in Entry y, int sign)
    {
        int leg = x.Key.Flavour - OfLeg, boson = y.Key.Flavour;
        int after = Math.Abs(boson) == ParticleTable.W ? Externals.PartnerOf(leg) : leg;
        (int quark, int antiquark) = x.Key.Kind == CurrentKind.Quark ? (leg, after) : (after, leg);
        int first = Math.Abs(Externals.Legs[quark].Code), second = Math.Abs(Externals.Legs[antiquark].Code);
        bool exists = Math.Max(first, second) == Parton.AnyQuark
            ? boson != ParticleTable.Higgs
            : Model.Vertices.OnQuarks(first, second, boson) is not null;
        if (exists && !(after != leg && x.Key.Helicity == (x.Key.Kind == CurrentKind.Quark ? 1 : -1)))
        {
            Key key = x.Key.With(
                y.Key) with
            { Flavour = (sbyte)(OfLeg + after), Helicity = MassOf(after) == 0 ? x.Key.Helicity : (sbyte)0 };
            Lorentz structure = boson == ParticleTable.Higgs ? Lorentz.FFS : Lorentz.FFV;
            Add(subset, key, x.Current, y.Current, sign, new(null, structure, OnLegs: (quark, antiquark, boson)));
        }
    }

    /// <summary>Adds the four-boson vertices of a subset. Of equal particles, the one with the lower label comes first.</summary>
    private void JoinFourBosons(int subset)
    {
        IEnumerable<(int Legs, Entry Boson)> BosonsIn(int legs)
        {
            for (int part = (legs - 1) & legs; part != 0; part = (part - 1) & legs)
            {
                foreach (Entry entry in EntriesOf(part)?.FindAll(entry => IsBoson(entry.Key)) ?? [])
                {
                    yield return (part, entry);
                }
            }
        }

        foreach ((int first, Entry x) in BosonsIn(subset))
        {
            foreach ((int second, Entry y) in BosonsIn(subset ^ first))
            {
                int third = subset ^ first ^ second, sign = FermiSign(first, second) * FermiSign(first | second, third);
                foreach (Entry z in EntriesOf(third) ?? [])
                {
                    (int a, int b, int c) = (x.Key.Flavour, y.Key.Flavour, z.Key.Flavour);
                    bool isRepeat = (a == b && first > second) || (b == c && second > third);
                    foreach (VertexRule rule in isRepeat || !IsBoson(z.Key) ? [] : Model.Vertices.Joining(a, b, c))
                    {
                        Key key = x.Key.With(y.Key).With(z.Key).As(ColourlessKind(rule.Result), rule.Result);
                        Add(subset, key, x.Current, y.Current, sign, new(rule.Row, rule.Row.Structure, z.Current));
                    }
                }
            }
        }
    }
}
