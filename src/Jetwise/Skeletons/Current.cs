using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>What a part of a diagram looks like from outside.</summary>
/// <param name="Kind">The outgoing particle that its legs amount to.</param>
/// <param name="Orders">What it took to make it.</param>
/// <param name="Singlets">
/// The groups of coloured legs in it that reach the rest of the diagram through a colourless line alone.
/// </param>
/// <param name="EndsDiagram">Whether it can only be an external leg's way into the diagram, and no inner line.</param>
/// <param name="Beams">How many of its legs come in, if the rule tells those apart.</param>
/// <param name="Through">A bit for each required s channel that lies inside it.</param>
/// <param name="IsLeg">Whether it is one external leg.</param>
internal sealed record CurrentFacts(
    ParticleKind Kind, OrderVector Orders, int Singlets = 0, bool EndsDiagram = false, int Beams = 0, int Through = 0,
    bool IsLeg = false)
{
    public CurrentFacts WithOneGluon => this with { Orders = Orders.WithGluons(1) };
}

/// <summary>A <see cref="CurrentTable"/> has one of these for each set of facts.</summary>
internal sealed class Current
{
    public Current(CurrentTable table, int id, CurrentFacts facts)
    {
        (Id, Facts, Kind) = (id, facts, facts.Kind);
        Alone = new(table, [this]);
    }

    public int Id { get; }

    public CurrentFacts Facts { get; }

    public ParticleKind Kind { get; }

    public OrderVector Orders => Facts.Orders;

    public int Singlets => Facts.Singlets;

    public bool EndsDiagram => Facts.EndsDiagram;

    public Meeting Alone { get; }
}

/// <summary>One way in which a vertex joins some currents.</summary>
/// <param name="Interaction">The vertex.</param>
/// <param name="Target">Its leg that the new current leaves by.</param>
/// <param name="Inputs">For each of its other legs in turn, the place of its current in the <see cref="Meeting"/>.</param>
/// <param name="Result">The new current.</param>
/// <param name="Side">A number of the table that is the same for the same vertex and target.</param>
internal sealed record Junction(Interaction Interaction, int Target, int[] Inputs, Current Result, int Side);

/// <summary>
/// Some currents that come together, in the order in which they were added. They are all or some inputs of a vertex.
/// </summary>
internal sealed class Meeting(CurrentTable table, Current[] currents)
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
        lock (table.Lock)
        {
            if (current.Id >= grown.Length)
            {
                Array.Resize(ref grown, current.Id + 8);
            }

            return grown[current.Id] ??= table.Meet([.. currents, current]);
        }
    }
}
