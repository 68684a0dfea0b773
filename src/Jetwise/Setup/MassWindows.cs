using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Sampling;
using static System.FormattableString;

namespace Jetwise.Setup;

/// <summary>The masses that <see cref="Settings.ResonanceWindow"/> leaves to each particle that decays in a chain.</summary>
internal sealed class MassWindows
{
    private readonly Process process;
    private readonly Model model;
    private readonly int[] parents;
    private readonly double[] widths;

    public MassWindows(Process process, double energy, bool isFixedEnergy)
        : this(process, process.Model, energy, isFixedEnergy)
    {
    }

    private MassWindows(Process process, Model model, double energy, bool isFixedEnergy)
    {
        (this.process, this.model, widths) = (process, model, new double[process.Slots.Length]);
        Covered = Array.ConvertAll(model.Covered, point => new MassWindows(process, point, energy, isFixedEnergy));
        parents =
            [.. Enumerable.Repeat(-1, process.Jets), .. process.Finals[0].Parents.Select(i => i < 0 ? i : process.Jets + i)];
        foreach ((int slot, int parent) in parents.Index())
        {
            // A particle is forced off its shell if it and its sisters do not fit on their shells, or if its mother is.
            double needed = ProductsOf(parent).Sum(Mass);
            bool isForced = parent < 0 ? needed >= energy || (isFixedEnergy && process.Outgoing == 1)
                : needed >= Mass(parent) || double.IsInfinity(widths[parent]);
            widths[slot] = process.Slots[slot].IsOnShell ? 0
                : process.Window ?? (isForced ? double.PositiveInfinity : ProcessDiagrams.UsualWidths);
        }
    }

    /// <summary>Those of the central point and of each hypothesis, if there are any. This one then spans them all.</summary>
    public MassWindows[] Covered { get; }

    /// <summary>A sentence for a run in which nothing passes the cuts; empty unless a window may be the cause.</summary>
    public string Advice => Windowed.Any(slot => widths[slot] > 0 || process.Window == 0)
        ? " They may also lie outside the masses that --resonance-window leaves to a decay chain." : "";

    private IEnumerable<int> Windowed => parents.Where(slot => slot >= 0 && double.IsFinite(widths[slot])).Distinct();

    public double Least(int slot) =>
        Covered is [] ? Math.Max(0, Mass(slot) - HalfRange(slot)) : Covered.Min(windows => windows.Least(slot));

    public double Most(int slot) => Covered is [] ? Mass(slot) + HalfRange(slot) : Covered.Max(windows => windows.Most(slot));

    /// <summary>Refuses cuts that no mass within the windows can pass.</summary>
    /// <param name="collision">The cuts and the energy.</param>
    /// <param name="needsPoles">Whether to refuse also those that leave only a tail, of which the window cuts off a part.</param>
    public void Check(Collision collision, bool needsPoles)
    {
        // A decay that is closed has a message of its own.
        foreach (int slot in Windowed.Where(slot => ProductsOf(slot).Sum(Least) < process.Slots[slot].Mass))
        {
            (double low, double high) = Allowed(slot, collision);
            double pole = process.Slots[slot].Mass;
            bool isEmpty = low > Most(slot) || high < Least(slot);
            if (isEmpty || (needsPoles && (low > pole ? high > Most(slot) : high < pole && low < Least(slot))))
            {
                string range = low == high ? Invariant($"of {low:G6}")
                    : low > pole ? Invariant($"above {low:G6}") : Invariant($"below {high:G6}");
                throw Outside($"{Name(slot)} a mass {range} GeV", slot, isEmpty);
            }
        }

        // Several particles together, and those of the hard process beside its jets.
        double Lightest(int slot) => needsPoles && double.IsFinite(widths[slot]) ? process.Slots[slot].Mass : Least(slot);
        for (int set = 1 << process.Jets; set < 1 << process.Outgoing; set += 1 << process.Jets)
        {
            int[] slots = [.. Cluster.SlotsOf(set)];
            double most = Math.Min(collision.Bounds!.MostMass(set), collision.Bounds.MostMass(slots.Sum(EndsOf)));
            if (slots.Length > 1 && slots.Sum(Lightest) > most && slots.Intersect(Windowed).ToArray() is [int slot, ..])
            {
                string names = string.Join(' ', slots.Select(Name));
                throw Outside(Invariant($"{names} a mass below {most:G6} GeV"), slot, slots.Sum(Least) > most);
            }
        }

        bool HasNoRoom(Func<int, double> mass) => process.Outgoing > 1
            && collision with { Masses = [.. Enumerable.Range(process.Jets, collision.Masses.Length).Select(mass)] } is var filled
            && (filled.Threshold >= collision.Energy || filled.LeastHt >= collision.Cuts.HtMax);
        if (Windowed.Where(slot => slot < process.Outgoing).ToArray() is [int first, ..] && HasNoRoom(Lightest))
        {
            throw Outside($"{Name(first)} no room for its mass", first, HasNoRoom(Least));
        }
    }

    private double Mass(int slot) => model.Mass(process.Slots[slot].Codes[0]);

    private double HalfRange(int slot) => double.IsInfinity(widths[slot]) ? widths[slot]
        : widths[slot] * model.Width(process.Slots[slot].Codes[0]);

    private IEnumerable<int> ProductsOf(int parent) => Enumerable.Range(0, parents.Length).Where(slot => parents[slot] == parent);

    private int EndsOf(int slot) => parents.Contains(slot) ? ProductsOf(slot).Sum(EndsOf) : 1 << slot;

    private string Name(int slot) => process.Model[process.Slots[slot].Codes[0]].Name;

    /// <summary>The masses that the cuts and the energy allow.</summary>
    private (double Low, double High) Allowed(int slot, Collision collision)
    {
        CutBounds bounds = collision.Bounds!;
        int[] sets = [1 << slot, ProductsOf(slot).Sum(product => 1 << product), EndsOf(slot)];
        (double low, double high) = (sets.Max(bounds.LeastMass), sets.Min(bounds.MostMass));
        if (process.Outgoing > 1 || slot > 0)
        {
            return (low, high);
        }

        // A particle alone has no pT, so its mass is H_T, and at least twice the pT of any product.
        double byPt = 2 * Enumerable.Range(1, parents.Length - 1).Max(bounds.LeastPt);
        return collision.FixedEnergy ? (collision.Energy, collision.Energy) : (
            sets.Select(set => bounds.Of(new("mt", set)).Low).Concat([low, byPt, collision.Cuts.HtMin]).Max(),
            Math.Min(high, collision.Cuts.HtMax));
    }

    private InputException Outside(string left, int slot, bool isEmpty)
    {
        string kept = widths[slot] == 0 ? Invariant($"at {Least(slot):G6} GeV")
            : Invariant($"from {Least(slot):G4} to {Most(slot):G4} GeV");
        return new($"The cuts and the energy leave {left}, but --resonance-window keeps {Name(slot)} {kept}.\n"
            + "Write its products without a decay chain, which is right at any mass, or give --resonance-window more widths.")
        {
            NothingPasses = isEmpty,
        };
    }
}
