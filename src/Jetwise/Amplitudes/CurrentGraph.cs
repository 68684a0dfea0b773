using System.Numerics;
using System.Runtime.InteropServices;
using Jetwise.Colour;

namespace Jetwise.Amplitudes;

/// <summary>
/// What flows in a colour-ordered current. Between two quark lines an SU(3) gluon is a U(3) gluon less a third of a U(1) one.
/// </summary>
internal enum CurrentKind : byte
{
    Gluon,
    Quark,
    Antiquark,
    Abelian,
}

/// <summary>
/// The colour-ordered currents of a process and the vertices that join them. Every quark line has a flavour of its own, and the
/// last leg (an antiquark, if there are quarks) is left to close the amplitude. A current's colour is a matrix with a free row
/// index, its head, and a free column index, its tail; a quark has only a tail and an antiquark only a head.
/// </summary>
internal sealed class CurrentGraph
{
    private readonly List<Current> currents = [];
    private readonly List<Vertex> vertices = [];
    private readonly List<Entry>?[] bySubset;
    private readonly Dictionary<Key, int> found = [];
    private readonly int[] lines;
    private Flows flows;

    private CurrentGraph(Leg[] legs)
    {
        Legs = legs;
        bySubset = new List<Entry>?[1 << (legs.Length - 1)];
        lines = new int[legs.Count(leg => leg.Kind == LegKind.Quark)];
        for (int leg = 0; leg < legs.Length; leg++)
        {
            if (legs[leg].Kind != LegKind.Gluon)
            {
                lines[legs[leg].Flavour] |= 1 << leg;
            }
        }
    }

    private enum Flows
    {
        One,
        All,
        Compatible,
    }

    public Leg[] Legs { get; }

    public ReadOnlySpan<Current> Currents => CollectionsMarshal.AsSpan(currents);

    public ReadOnlySpan<Vertex> Vertices => CollectionsMarshal.AsSpan(vertices);

    /// <summary>The currents of all legs but the last.</summary>
    public IReadOnlyList<Entry> Tops => bySubset[^1] ?? [];

    /// <summary>
    /// The one amplitude in which colour flows through the legs in their order. The legs in the label <paramref name="summed"/>
    /// come in both helicities.
    /// </summary>
    public static CurrentGraph Ring(Leg[] legs, int summed) => new CurrentGraph(legs).Build(Flows.One, summed, []);

    /// <summary>Every colour flow; for gluons alone, the (n − 2)! that start with leg 0.</summary>
    public static CurrentGraph AllFlows(Leg[] legs, int summed) => new CurrentGraph(legs).Build(Flows.All, summed, []);

    /// <summary>The sum of all flows that fit definite colours, 0 to 2, of the legs.</summary>
    public static CurrentGraph ForColours(Leg[] legs, (int Head, int Tail)[] colours) =>
        new CurrentGraph(legs).Build(Flows.Compatible, 0, colours);

    /// <summary>The line that is left open in a subset: −1 if none is, −2 if several are.</summary>
    public int OpenLine(int subset)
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

    private CurrentGraph Build(Flows which, int summed, (int Head, int Tail)[] colours)
    {
        flows = which;
        for (int subset = 1; subset < bySubset.Length; subset++)
        {
            int leg = BitOperations.TrailingZeroCount(subset);
            bool isInterval = BitOperations.IsPow2((subset >> leg) + 1);
            if (OpenLine(subset) == -2 || (flows == Flows.One && !isInterval))
            {
                continue;
            }

            found.Clear();
            if (subset == 1 << leg)
            {
                AddExternal(leg, summed, flows == Flows.Compatible ? colours[leg] : (leg, leg));
                continue;
            }

            for (int left = (subset - 1) & subset; left != 0; left = (left - 1) & subset)
            {
                int right = subset ^ left;
                bool inOrder = flows switch
                {
                    Flows.One => left < (right & -right),
                    Flows.All => lines.Length > 0 || (right & 1) == 0,
                    _ => true,
                };
                if (inOrder && bySubset[left] is { } xs && bySubset[right] is { } ys)
                {
                    foreach (ref readonly Entry x in CollectionsMarshal.AsSpan(xs))
                    {
                        foreach (ref readonly Entry y in CollectionsMarshal.AsSpan(ys))
                        {
                            Join(subset, x, y);
                        }
                    }
                }
            }

            AddReflections(subset);
        }

        return this;
    }

    private void AddExternal(int leg, int summed, (int Head, int Tail) colour)
    {
        var kind = (CurrentKind)Legs[leg].Kind;
        int subset = 1 << leg;
        int head = kind == CurrentKind.Quark ? 0 : colour.Head, tail = kind == CurrentKind.Antiquark ? 0 : colour.Tail;
        var key = new Key(0, kind, (byte)head, (byte)tail, 0);
        Find(subset, key);
        if ((summed & subset) != 0)
        {
            Find(subset, key with { Flipped = (ushort)subset });
        }

        if (flows == Flows.Compatible && kind == CurrentKind.Gluon && colour.Head == colour.Tail && lines.Length > 0)
        {
            // The traceless part of a diagonal gluon.
            Find(subset, new Key(0, CurrentKind.Abelian, 0, 0, 0));
        }
    }

    /// <summary>Adds the vertices at which x, on the left in colour order, meets y.</summary>
    private void Join(int subset, in Entry x, in Entry y)
    {
        Key a = x.Key, b = y.Key;
        var free = new Key(a.Links | b.Links, a.Kind, a.Head, b.Tail, (ushort)(a.Flipped | b.Flipped));
        bool canLink = flows != Flows.Compatible || a.Tail == b.Head;
        Key linked = flows == Flows.All ? free with { Links = ColourFlow.With(free.Links, a.Tail, b.Head) } : free;
        int sign = x.Sign * y.Sign;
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
                Add(subset, linked with { Kind = CurrentKind.Antiquark }, y.Current, x.Current, -sign);
                break;
            case (CurrentKind.Antiquark, CurrentKind.Quark) when OpenLine(subset) == -1:
                Add(subset, free with { Kind = CurrentKind.Gluon }, y.Current, x.Current, 1);
                break;
            case (CurrentKind.Quark, CurrentKind.Antiquark) when canLink && flows != Flows.One && OpenLine(subset) == -1:
                Add(subset, linked with { Kind = CurrentKind.Abelian }, x.Current, y.Current, 1);
                break;
            case (CurrentKind.Quark, CurrentKind.Abelian):
                Add(subset, free with { Tail = a.Tail }, x.Current, y.Current, 1);
                break;
            case (CurrentKind.Abelian, CurrentKind.Antiquark):
                Add(subset, free with { Kind = CurrentKind.Antiquark, Head = b.Head }, y.Current, x.Current, -1);
                break;
        }
    }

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

        return flows == Flows.All && (subset & excluded) == 0;
    }

    /// <summary>J(n, …, 1) = (−1)ⁿ⁻¹ J(1, …, n).</summary>
    private void AddReflections(int subset)
    {
        if (ReflectsIn(subset) && bySubset[subset] is { } entries)
        {
            int sign = BitOperations.PopCount((uint)subset) % 2 == 0 ? -1 : 1;
            entries.AddRange(entries.ConvertAll(entry => new Entry(
                entry.Key with
                {
                    Links = ColourFlow.Reversed(entry.Key.Links, subset & ~(1 << entry.Key.Tail)),
                    Head = entry.Key.Tail,
                    Tail = entry.Key.Head,
                },
                entry.Current,
                sign)));
        }
    }

    private void Add(int subset, in Key key, int left, int right, int sign)
    {
        int index = Find(subset, key);
        ref Current current = ref CollectionsMarshal.AsSpan(currents)[index];
        vertices.Add(new Vertex(left, right, current.LastVertex, sign < 0));
        current.LastVertex = vertices.Count - 1;
    }

    private int Find(int subset, in Key key)
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(found, key, out bool exists);
        if (!exists)
        {
            index = currents.Count;
            currents.Add(new Current(key.Kind, key.Flipped != 0, (ushort)subset, -1));
            (bySubset[subset] ??= []).Add(new Entry(key, index, 1));
        }

        return index;
    }

    /// <summary>What tells the currents of one subset apart.</summary>
    /// <param name="Links">The <see cref="ColourFlow"/> so far.</param>
    /// <param name="Kind">The particle.</param>
    /// <param name="Head">The leg, or the colour, on the free row index.</param>
    /// <param name="Tail">The leg, or the colour, on the free column index.</param>
    /// <param name="Flipped">The label of the summed legs that have the other helicity.</param>
    public readonly record struct Key(ulong Links, CurrentKind Kind, byte Head, byte Tail, ushort Flipped);

    /// <summary>The current with this key is Sign × Current.</summary>
    public readonly record struct Entry(Key Key, int Current, int Sign);

    /// <summary>A current is the sum of a list of vertices, or an external leg if that is empty (−1).</summary>
    public record struct Current(CurrentKind Kind, bool IsFlipped, ushort Subset, int LastVertex);

    /// <summary>Two currents that meet; a fermion is on the left, and a quark before an antiquark.</summary>
    public readonly record struct Vertex(int Left, int Right, int Previous, bool IsNegative);
}
