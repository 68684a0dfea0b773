using System.Numerics;
using System.Runtime.InteropServices;
using Jetwise.Colour;
using Jetwise.Model;

namespace Jetwise.Amplitudes;

/// <summary>
/// What flows in a colour-ordered current. Between two quark lines an SU(3) gluon is a U(3) gluon less a third of a U(1) one. The
/// last three kinds carry no open colour; the quarks of a decay count among those fermions.
/// </summary>
internal enum CurrentKind : byte
{
    Gluon,
    Quark,
    Antiquark,
    Abelian,
    Vector,
    Scalar,
    Fermion,
}

/// <summary>
/// The colour-ordered currents of a process and the vertices that join them. The last coloured leg (an antiquark, if there are
/// quarks) is left to close the amplitude. A current's colour is a matrix with a free row index, its head, and a free column
/// index, its tail; a quark has only a tail and an antiquark only a head. Colourless legs have no place in the order, and join
/// any current that the <see cref="VertexTable"/> lets them.
/// </summary>
internal sealed partial class CurrentGraph
{
    private readonly List<Current> currents = [];
    private readonly List<Vertex> vertices = [];
    private readonly Dictionary<Key, int> found = [];
    private readonly Dictionary<int, List<Entry>> ofProducts = [];
    private readonly List<Entry>?[] bySubset;
    private readonly int[] lines;
    private readonly int coloured, root, top;
    private readonly Flows flows;

    // For each state of a top current, the helicities that its quark may have: 1 for +, 2 for −.
    private readonly Dictionary<int, int> topHelicities = [];

    private CurrentGraph(Externals externals, StandardModel model, Flows flows, int summed, (int Head, int Tail)[] colours)
    {
        (Externals, Model, this.flows, States) = (externals, model, flows, new(externals, model, summed));
        (root, coloured) = (externals.Coloured - 1, (1 << externals.Coloured) - 1);
        bySubset = new List<Entry>?[1 << externals.Hard];
        top = (bySubset.Length - 1) ^ (1 << root);
        lines = new int[externals.Lines];
        hasFlavourLanes = externals.HasFlavourLanes;
        for (int leg = 0; leg < externals.Legs.Length; leg++)
        {
            (int code, int line, _) = externals.Legs[leg];
            if (line >= 0)
            {
                lines[line] |= 1 << leg;
            }

            fermions |= leg > root && ParticleTable.Of(code).Spin == Spin.Fermion ? 1 << leg : 0;
        }

        Build(colours);
    }

    private enum Flows
    {
        One,
        All,
        Compatible,
    }

    public Externals Externals { get; }

    public StandardModel Model { get; }

    public HelicityStates States { get; }

    public ReadOnlySpan<Current> Currents => CollectionsMarshal.AsSpan(currents);

    public ReadOnlySpan<Vertex> Vertices => CollectionsMarshal.AsSpan(vertices);

    /// <summary>The currents of all legs but the closing one.</summary>
    public IReadOnlyList<Entry> Tops => bySubset[top] ?? [];

    /// <summary>
    /// The one amplitude in which colour flows through the legs in their order. The legs in the label <paramref name="summed"/>
    /// come in all their helicities.
    /// </summary>
    public static CurrentGraph Ring(Externals legs, StandardModel model, int summed) => new(legs, model, Flows.One, summed, []);

    /// <summary>Every colour flow; for gluons alone, the (n − 2)! that start with leg 0.</summary>
    public static CurrentGraph AllFlows(Externals legs, StandardModel model, int summed) =>
        new(legs, model, Flows.All, summed, []);

    /// <summary>The sum of all flows that fit definite colours, 0 to 2, of the legs.</summary>
    public static CurrentGraph ForColours(Externals legs, StandardModel model, (int Head, int Tail)[] colours) =>
        new(legs, model, Flows.Compatible, 0, colours);

    /// <summary>
    /// The amplitudes that a top current gives: each current of the closing leg that fits, and the state of all legs.
    /// </summary>
    public IEnumerable<(int Closer, int State)> Closings(Entry current) =>
        from closer in bySubset[1 << root] ?? []
        where closer.Key.Helicity == 0 || (topHelicities[current.Key.State] & (closer.Key.Helicity < 0 ? 1 : 2)) != 0
        select (closer.Current, current.Key.State + closer.Key.State);

    private double MassOf(int leg) => Model.Mass(Externals.Legs[leg].Code);

    /// <summary>The line that is left open in a subset: −1 if none is, −2 if several are.</summary>
    private int OpenLine(int subset)
    {
        int open = -1;
        for (int line = 0; line < lines.Length; line++)
        {
            if (BitOperations.IsPow2(subset & lines[line]))
            {
                open = open == -1 ? line : -2;
            }
        }

        return open;
    }

    private void Build((int Head, int Tail)[] colours)
    {
        BuildDecays();
        for (int subset = 1; subset < bySubset.Length; subset++)
        {
            if (!MayCarryCurrent(subset))
            {
                continue;
            }

            found.Clear();
            if (BitOperations.IsPow2(subset))
            {
                int leg = BitOperations.TrailingZeroCount(subset);
                AddExternal(leg, leg > root ? (0, 0) : flows == Flows.Compatible ? colours[leg] : (leg, leg));
                continue;
            }

            JoinAll(subset);
            AddReflections(subset);
        }
    }

    private bool MayCarryCurrent(int subset)
    {
        int partons = subset & coloured;
        return ((subset >> root & 1) == 0 || subset == 1 << root) && OpenLine(subset) != -2 && (partons == 0
            || ((flows != Flows.One || BitOperations.IsPow2((partons >> BitOperations.TrailingZeroCount(partons)) + 1))
                && (Externals.Exchanges > 0 || BitOperations.PopCount((uint)(subset & fermions)) % 2 == 0)));
    }

    private void JoinAll(int subset)
    {
        bool mayBeElectroweak = subset > coloured || Externals.Exchanges > 0;
        for (int left = (subset - 1) & subset; left != 0; left = (left - 1) & subset)
        {
            int right = subset ^ left;
            if (EntriesOf(left) is not { } xs || EntriesOf(right) is not { } ys)
            {
                continue;
            }

            bool inOrder = flows switch
            {
                Flows.One => (left & coloured) < (right & -right),
                Flows.All => lines.Length > 0 || (right & 1) == 0,
                _ => true,
            };
            int sign = FermiSign(left, right);
            foreach (ref readonly Entry x in CollectionsMarshal.AsSpan(xs))
            {
                foreach (ref readonly Entry y in CollectionsMarshal.AsSpan(ys))
                {
                    // Most pairs of definite colours cannot meet, and this is where they are quickest to refuse.
                    if (inOrder && !(flows == Flows.Compatible && x.Key.Tail != y.Key.Head && x.Key.Kind == CurrentKind.Gluon))
                    {
                        JoinStrongly(subset, x, y, sign * x.Sign * y.Sign);
                    }

                    if (mayBeElectroweak)
                    {
                        JoinWeakly(subset, left, x, y, sign * x.Sign * y.Sign);
                    }
                }
            }
        }

        if (mayBeElectroweak && ((subset & coloured) == 0 || (Externals.Exchanges > 0 && OpenLine(subset) == -1)))
        {
            JoinFourBosons(subset);
        }
    }

    private List<Entry>? EntriesOf(int subset) =>
        subset < bySubset.Length ? bySubset[subset] : ofProducts.GetValueOrDefault(subset);

    private void AddExternal(int leg, (int Head, int Tail) colour)
    {
        int subset = 1 << leg, code = Externals.Legs[leg].Code;
        CurrentKind kind = leg <= root ? (CurrentKind)Externals.KindOf(leg) : ColourlessKind(code);
        int head = kind == CurrentKind.Quark ? 0 : colour.Head, tail = kind == CurrentKind.Antiquark ? 0 : colour.Tail;
        int flavour = hasFlavourLanes && Externals.Legs[leg].Line >= 0 ? OfLeg + leg : code;
        var key = new Key(0, 0, kind, (byte)head, (byte)tail, (sbyte)flavour, 0, 0);
        if (Externals.Decays(leg))
        {
            AddDecayed(leg, key);
        }
        else if (!States.IsSummed(leg))
        {
            Find(subset, key);
        }

        bool isChiral = kind is CurrentKind.Quark or CurrentKind.Antiquark or CurrentKind.Fermion && MassOf(leg) == 0;
        foreach ((int helicity, int state) in States.Of(leg))
        {
            Find(subset, key with { State = checked((ushort)state), Helicity = (sbyte)(isChiral ? helicity : 0) }, helicity);
        }

        if (flows == Flows.Compatible && kind == CurrentKind.Gluon && colour.Head == colour.Tail && lines.Length > 0)
        {
            // The traceless part of a diagonal gluon.
            Find(subset, key with { Kind = CurrentKind.Abelian, Head = 0, Tail = 0 });
        }
    }

    /// <summary>Adds the vertices of QCD at which x, on the left in colour order, meets y.</summary>
    private void JoinStrongly(int subset, in Entry x, in Entry y, int sign)
    {
        Key a = x.Key, b = y.Key, free = a.With(b) with { Tail = b.Tail };
        bool canLink = flows != Flows.Compatible || a.Tail == b.Head;
        Key linked = flows == Flows.All ? free with { Links = ColourFlow.With(free.Links, a.Tail, b.Head) } : free;
        switch (a.Kind, b.Kind)
        {
            case (CurrentKind.Gluon, CurrentKind.Gluon) when canLink && !(ReflectsIn(subset) && a.Head > b.Tail):
                // The vertex is antisymmetric, so a sign is a swap.
                Add(subset, linked, sign > 0 ? x.Current : y.Current, sign > 0 ? y.Current : x.Current, 1);
                break;
            case (CurrentKind.Quark, CurrentKind.Gluon) when canLink:
                Add(subset, linked, x.Current, y.Current, sign);
                break;
            case (CurrentKind.Gluon, CurrentKind.Antiquark) when canLink:
                Add(subset, linked.As(b), y.Current, x.Current, -sign);
                break;
            case (CurrentKind.Antiquark, CurrentKind.Quark) when OpenLine(subset) == -1 && CanAnnihilate(b, a):
                Add(subset, free.As(CurrentKind.Gluon, ParticleTable.Gluon), y.Current, x.Current, sign);
                break;
            case (CurrentKind.Quark, CurrentKind.Antiquark)
                when canLink && flows != Flows.One && OpenLine(subset) == -1 && CanAnnihilate(a, b):
                Add(subset, linked.As(CurrentKind.Abelian, ParticleTable.Gluon), x.Current, y.Current, sign);
                break;
            case (CurrentKind.Quark, CurrentKind.Abelian):
                Add(subset, free with { Tail = a.Tail }, x.Current, y.Current, sign);
                break;
            case (CurrentKind.Abelian, CurrentKind.Antiquark):
                Add(subset, free.As(b) with { Head = b.Head }, y.Current, x.Current, -sign);
                break;
        }
    }

    private bool CanAnnihilate(in Key quark, in Key antiquark) =>
        AreOneFlavour(quark.Flavour, antiquark.Flavour) && quark.Helicity * antiquark.Helicity <= 0;

    /// <summary>
    /// Whether the subset is of gluons that occur in both directions, so that only one of the two need be computed.
    /// </summary>
    private bool ReflectsIn(int subset)
    {
        int excluded = lines.Length == 0 ? 1 : 0;
        foreach (int line in lines)
        {
            excluded |= line;
        }

        return flows == Flows.All && (subset & excluded) == 0 && BitOperations.PopCount((uint)(subset & coloured)) > 1;
    }

    /// <summary>J(n, …, 1) = (−1)ⁿ⁻¹ J(1, …, n).</summary>
    private void AddReflections(int subset)
    {
        if (ReflectsIn(subset) && bySubset[subset] is { } entries)
        {
            int gluons = subset & coloured, sign = BitOperations.PopCount((uint)gluons) % 2 == 0 ? -1 : 1;
            entries.AddRange(entries.ConvertAll(entry => new Entry(
                entry.Key with
                {
                    Links = ColourFlow.Reversed(entry.Key.Links, gluons & ~(1 << entry.Key.Tail)),
                    Head = entry.Key.Tail,
                    Tail = entry.Key.Head,
                },
                entry.Current,
                sign)));
        }
    }

    private void Add(int subset, Key key, int left, int right, int sign, Interaction? interaction = null)
    {
        if (key.Exchanges > Externals.Exchanges || (subset == top && !TryClose(ref key)))
        {
            return;
        }

        int index = Find(subset, key);
        ref Current current = ref CollectionsMarshal.AsSpan(currents)[index];
        vertices.Add(
            new Vertex(left, right, current.LastVertex, sign < 0, interaction is null ? Vertex.Strong : Note(interaction)));
        current.LastVertex = vertices.Count - 1;
    }

    /// <summary>Whether a current fits the closing leg. All that do and that share a state are one.</summary>
    private bool TryClose(ref Key key)
    {
        int closing = hasFlavourLanes ? OfLeg + root : Externals.Legs[root].Code;
        bool fits = lines.Length == 0 ? key.Kind == CurrentKind.Gluon
            : key.Kind == CurrentKind.Quark && AreOneFlavour(key.Flavour, closing);
        if (!fits || key.Exchanges != Externals.Exchanges)
        {
            return false;
        }

        if (States.IsSummed(root))
        {
            topHelicities[key.State] =
                topHelicities.GetValueOrDefault(key.State) | (key.Helicity > 0 ? 1 : key.Helicity < 0 ? 2 : 3);
        }

        key = key with { Flavour = 0, Helicity = 0 };
        return true;
    }

    private int Find(int subset, in Key key, int helicity = Current.ByLane)
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(found, key, out bool exists);
        if (!exists)
        {
            index = currents.Count;
            currents.Add(new Current(key.Kind, (sbyte)CodeOf(key.Flavour), (sbyte)helicity, subset, -1));
            ref List<Entry>? entries = ref subset < bySubset.Length
                ? ref bySubset[subset]
                : ref CollectionsMarshal.GetValueRefOrAddDefault(ofProducts, subset, out _);
            (entries ??= []).Add(new Entry(key, index, 1));
        }

        return index;
    }

    /// <summary>What tells the currents of one subset apart.</summary>
    /// <param name="Links">The <see cref="ColourFlow"/> so far.</param>
    /// <param name="State">The helicities of the summed legs, as <see cref="HelicityStates"/> numbers them.</param>
    /// <param name="Kind">How it is stored, and what colour it carries.</param>
    /// <param name="Head">The leg, or the colour, on the free row index.</param>
    /// <param name="Tail">The leg, or the colour, on the free column index.</param>
    /// <param name="Flavour">The PDG code of the outgoing particle, or the leg whose flavour it has.</param>
    /// <param name="Helicity">That of a massless fermion, where it is known; else 0.</param>
    /// <param name="Exchanges">The quark lines in it that end in an electroweak boson.</param>
    public readonly record struct Key(
        ulong Links, ushort State, CurrentKind Kind, byte Head, byte Tail, sbyte Flavour, sbyte Helicity, byte Exchanges)
    {
        /// <summary>This particle, with the contents of another current added.</summary>
        public Key With(in Key other) => this with
        {
            Links = Links | other.Links,
            State = checked((ushort)(State + other.State)),
            Exchanges = (byte)(Exchanges + other.Exchanges),
        };

        public Key As(in Key particle) =>
            this with { Kind = particle.Kind, Flavour = particle.Flavour, Helicity = particle.Helicity };

        public Key As(CurrentKind kind, int code) => this with { Kind = kind, Flavour = (sbyte)code, Helicity = 0 };

        public override int GetHashCode() => (int)(((Links * 0x9E3779B97F4A7C15) >> 32) ^ (ulong)(
            (State << 16) ^ (Flavour << 11) ^ ((int)Kind << 8) ^ (Head << 4) ^ Tail ^ (Helicity << 29) ^ (Exchanges << 27)));
    }

    /// <summary>The current with this key is Sign × Current.</summary>
    public readonly record struct Entry(Key Key, int Current, int Sign);

    /// <summary>A current is the sum of a list of vertices, or an external leg of some helicity if that is empty (−1).</summary>
    public record struct Current(CurrentKind Kind, sbyte Code, sbyte Helicity, int Subset, int LastVertex)
    {
        /// <summary>The helicity of a leg that is not summed.</summary>
        public const int ByLane = 2;
    }

    /// <summary>Two currents that meet; a fermion is on the left, and a quark before an antiquark.</summary>
    public readonly record struct Vertex(int Left, int Right, int Previous, bool IsNegative, ushort Interaction)
    {
        /// <summary>The interaction of a vertex of QCD.</summary>
        public const ushort Strong = ushort.MaxValue;
    }
}
