using Jetwise.Kinematics;
using Jetwise.Model;

namespace Jetwise.Observables;

/// <summary>
/// The scale of a CKKW-L sample. Pythia keeps it for the couplings and the PDFs of the core process, so it is made of what every
/// multiplicity has, and further jets do not add to it.
/// </summary>
internal static class CoreScale
{
    /// <summary>
    /// The mass of a colourless core. For any other it is half a sum: of the mass of each top and of all colourless particles
    /// together, and of the m_T of each lighter quark, of a lone photon, and of the hardest <paramref name="coreJets"/> jets.
    /// </summary>
    public static Formula Of(ObjectKinds kinds, int coreJets, double factor)
    {
        var builder = new FormulaBuilder(kinds.Slots.Length);
        MomentumRegisters Momentum(int slot) => ExpressionCompiler.MomentumOf(slot, kinds, builder);
        int[] hard = [.. Enumerable.Range(0, kinds.Slots.Length).Where(kinds.IsHard)];
        int[] jets = Array.FindAll(hard, slot => kinds.Slots[slot].Role == SlotRole.Jet);
        int[] colourless = Array.FindAll(hard, slot => !ParticleTable.IsColoured(kinds.Slots[slot].Codes[0]));
        List<Register> coloured =
        [
            .. Largest([.. jets.Select(jet => Momentum(jet).Pt)], coreJets),
            .. hard.Except(jets).Except(colourless).Select(quark => Math.Abs(kinds.Slots[quark].Codes[0]) == ParticleTable.Top
                ? builder.Number(kinds.Slots[quark].Mass)
                : Momentum(quark).TransverseMass),
        ];
        Register rest = colourless switch
        {
            [] => builder.Number(0),
            [int only] when kinds.Slots[only].Mass == 0 => Momentum(only).Pt,
            _ => KindFunction.Mass.Of(Array.ConvertAll(colourless, Momentum)),
        };
        return builder.Build([(coloured.Count == 0 ? factor : factor / 2) * (builder.Sum(coloured) + rest)]);
    }

    /// <summary>The first passes of a bubble sort.</summary>
    private static Register[] Largest(Register[] values, int count)
    {
        for (int place = 0; place < count; place++)
        {
            for (int i = place + 1; i < values.Length; i++)
            {
                (values[place], values[i]) =
                    (values[place].Apply(Operation.Max, values[i]), values[place].Apply(Operation.Min, values[i]));
            }
        }

        return values[..count];
    }
}
