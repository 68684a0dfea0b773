using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>
/// What a part of a diagram looks like from outside: the outgoing particle that its legs amount to, and what it took to make it.
/// A <see cref="Skeleton"/> has one object for each.
/// </summary>
internal sealed class Current
{
    public Current(Skeleton skeleton, int id, Facts facts)
    {
        (Id, (Kind, Orders, Excess, Singlets, EndsDiagram)) = (id, facts);
        Alone = new(skeleton, [this]);
    }

    public int Id { get; }

    public ParticleKind Kind { get; }

    public OrderVector Orders { get; }

    /// <summary>See <see cref="DiagramRule"/>.</summary>
    public int Excess { get; }

    /// <summary>The groups of coloured legs in it that reach the rest of the diagram through a colourless line alone.</summary>
    public int Singlets { get; }

    /// <summary>
    /// Whether it can only be an external leg's way into the diagram; see <see cref="Vertex.EndsOnNamedParticle"/>.
    /// </summary>
    public bool EndsDiagram { get; }

    public Meeting Alone { get; }

    public readonly record struct Facts(ParticleKind Kind, OrderVector Orders, int Excess, int Singlets, bool EndsDiagram);
}

/// <summary>One way in which a vertex joins some currents.</summary>
/// <param name="Interaction">The vertex.</param>
/// <param name="Target">Its leg that the new current leaves by.</param>
/// <param name="Inputs">For each of its other legs in turn, the place of its current in the <see cref="Meeting"/>.</param>
/// <param name="Result">The new current.</param>
/// <param name="Side">A number of the skeleton that is the same for the same vertex and target.</param>
internal sealed record Junction(Interaction Interaction, int Target, int[] Inputs, Current Result, int Side);

/// <summary>
/// Some currents that come together, in the order in which they were added. They are all or some inputs of a vertex.
/// </summary>
internal sealed class Meeting(Skeleton skeleton, Current[] currents)
{
    private Meeting?[] grown = [];

    /// <summary>Stands for currents that no vertex takes together.</summary>
    public static Meeting None { get; } = new(null!, []) { CanGrow = false };

    public Current[] Currents => currents;

    public Junction[] Junctions { get; init; } = [];

    /// <summary>Whether a vertex takes these and more.</summary>
    public bool CanGrow { get; init; } = true;

    public Meeting With(Current current)
    {
        Meeting?[] known = grown;
        return (uint)current.Id < (uint)known.Length && known[current.Id] is { } meeting ? meeting : Grow(current);
    }

    private Meeting Grow(Current current)
    {
        lock (skeleton.Lock)
        {
            if (current.Id >= grown.Length)
            {
                Array.Resize(ref grown, current.Id + 8);
            }

            return grown[current.Id] ??= skeleton.Meet([.. currents, current]);
        }
    }
}
