using Jetwise.Kinematics;

namespace Jetwise.Observables;

/// <summary>
/// The scale of a CKKW-L sample. Pythia keeps it for the couplings and the PDFs of the core process, so it is made of what every
/// multiplicity has, and further jets do not add to it.
/// </summary>
internal static class CoreScale
{
    /// <summary>A lepton and a neutrino can have any mass, and PDFs end not far below this many GeV.</summary>
    public const double Least = 2;

    /// <summary>
    /// The colourless particles count with their mass together, or with a photon's pT if that is larger. With no other core, that
    /// is the scale. Else it is half the sum of that, of each top's mass, and of the m_T of each lighter quark and of the hardest
    /// <paramref name="coreJets"/> jets.
    /// </summary>
    public static Formula Of(ObjectKinds kinds, int coreJets, double factor)
    {
        var builder = new FormulaBuilder(kinds.Slots.Length);
        MomentumRegisters Momentum(int slot) => ExpressionCompiler.MomentumOf(slot, kinds, builder);
        int[] hard = [.. Enumerable.Range(0, kinds.Slots.Length).Where(kinds.IsHard)];
        int[] jets = Array.FindAll(hard, slot => kinds.Slots[slot].Role == SlotRole.Jet);
        int[] colourless = Array.FindAll(hard, slot => !kinds.Model[kinds.Slots[slot].Codes[0]].IsColoured);
        List<Register> coloured =
        [
            .. Largest([.. jets.Select(jet => Momentum(jet).Pt)], coreJets),
            .. hard.Except(jets).Except(colourless).Select(quark => kinds.Model[kinds.Slots[quark].Codes[0]].Width is not null
                ? builder.Number(kinds.Slots[quark].Mass)
                : Momentum(quark).TransverseMass),
        ];
        bool IsMasslessBoson(int slot) => kinds.Slots[slot].Mass == 0 && !kinds.Model[kinds.Slots[slot].Codes[0]].IsFermion;
        Register rest = colourless.Where(IsMasslessBoson).Aggregate(
            colourless is [] ? builder.Number(0) : KindFunction.Mass.Of(Array.ConvertAll(colourless, Momentum)),
            (mass, photon) => mass.Apply(Operation.Max, Momentum(photon).Pt));
        Register scale = (coloured.Count == 0 ? 1 : 0.5) * (builder.Sum(coloured) + rest);
        return builder.Build([factor * scale.Apply(Operation.Max, Least)]);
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
