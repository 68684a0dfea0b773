using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>A number that a plan takes from the model.</summary>
/// <param name="Value">Gives it, for a line of some type if it lies on one.</param>
/// <param name="Line">The type of that line in the plan, or null.</param>
/// <param name="Ends">The legs at its ends.</param>
internal sealed record CouplingSlot(
    Func<ModelValues, LineType?, Complex> Value, LineType? Line = null, (int Triplet, int Antitriplet) Ends = default)
{
    /// <summary>The power of g_s/√2 by which each lane multiplies it; see <see cref="VertexRules.RunsCouplings"/>.</summary>
    public int Power { get; init; }
}

/// <summary>
/// The couplings, masses and widths of a plan at some values of the parameters. A plan holds none itself, so other values need
/// no new plan.
/// </summary>
internal sealed unsafe class PlanCouplings
{
    private readonly Complex[] constants;

    // The couplings that differ between the flavours of a line, with a table of them.
    private readonly List<(int Slot, int Triplet, int Antitriplet, Complex[] Table)> byFlavour = [];

    private readonly (int Power, int[] Slots)[] running;

    public PlanCouplings(CouplingSlot[] slots, (int Code, bool KeepsWidth)[] particles, LineTypes lines, ModelValues values)
    {
        (constants, Poles) =
            (new Complex[slots.Length], Array.ConvertAll(particles, one => values.PoleOf(one.Code, one.KeepsWidth)));
        running = [.. slots.Index().Where(slot => slot.Item.Power != 0).GroupBy(slot => slot.Item.Power, slot => slot.Index)
            .Select(same => (same.Key, same.ToArray()))];
        foreach ((int i, CouplingSlot slot) in slots.Index())
        {
            Complex own = constants[i] = slot.Value(values, slot.Line);
            LineType[] alike = [.. lines.All.Where(line => line.Shape == slot.Line?.Shape)];
            if (Array.Exists(alike, line => slot.Value(values, line) != own))
            {
                var table = new Complex[LineTypes.Flavours * LineTypes.Flavours];
                Array.ForEach(
                    alike, line => table[(line.Triplet * LineTypes.Flavours) - line.Antitriplet] = slot.Value(values, line));
                byFlavour.Add((i, slot.Ends.Triplet, slot.Ends.Antitriplet, table));
            }
        }
    }

    public Pole[] Poles { get; }

    /// <summary>For each compiled vertex of the plan, whether all its couplings are zero; null if none is.</summary>
    public bool[]? Idle { get; set; }

    /// <summary>Of two for one plan.</summary>
    public static bool AreEqual(PlanCouplings one, PlanCouplings other) =>
        one.constants.AsSpan().SequenceEqual(other.constants) && one.Poles.AsSpan().SequenceEqual(other.Poles)
        && one.byFlavour.Count == other.byFlavour.Count && one.byFlavour.Zip(other.byFlavour)
            .All(pair => pair.First.Slot == pair.Second.Slot && pair.First.Table.AsSpan().SequenceEqual(pair.Second.Table));

    public bool IsZero(int slot) => constants[slot] == 0 && !byFlavour.Exists(table => table.Slot == slot);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ComplexLanes* couplings, LegStates states)
    {
        Lanes* flavours = states.Flavours;
        for (int slot = 0; slot < constants.Length; slot++)
        {
            couplings[slot] = new(new(constants[slot].Real), new(constants[slot].Imaginary));
        }

        foreach ((int power, int[] own) in running)
        {
            Lanes factor = states.RelativeCoupling(power);
            foreach (int slot in own)
            {
                couplings[slot] = factor * couplings[slot];
            }
        }

        foreach ((int slot, int triplet, int antitriplet, Complex[] table) in byFlavour)
        {
            // A lane whose line has another shape is not used, so it may take any entry.
            Lanes place =
                LaneMath.Min(Simd.Plus(flavours[antitriplet], flavours[triplet], new(LineTypes.Flavours)), new(table.Length - 1));
            fixed (Complex* entries = table)
            {
                LaneMath.LookUp((double*)entries, place + place, out couplings[slot].Re, out couplings[slot].Im);
            }
        }
    }
}
