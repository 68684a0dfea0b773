using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Sampling;

/// <summary>
/// The propagators of a process, in the s and the t channel, by the set of its outgoing slots that they carry. A set has one bit
/// for each slot.
/// </summary>
internal sealed class PoleTable
{
    private readonly HashSet<Resonance>?[] timelike, exchanged;
    private readonly bool[] isSoft;
    private readonly int alikeJets;

    /// <param name="process">The process.</param>
    /// <param name="jetsAreAlike">
    /// Whether any jet may have any flavour. If not, they stand in the order of the subprocess.
    /// </param>
    public PoleTable(Process process, bool jetsAreAlike)
    {
        (Skeleton skeleton, Model model) = (process.Diagrams.Skeleton, process.Model);
        (All, alikeJets) = ((1 << process.Outgoing) - 1, jetsAreAlike ? (1 << process.Jets) - 1 : 0);
        (timelike, exchanged, isSoft) = (new HashSet<Resonance>?[All + 1], new HashSet<Resonance>?[All + 1], new bool[All + 1]);
        HashSet<(int, LegSet, LegSet)> seen = [];
        bool IsMasslessBoson(int code) => model.Mass(code) == 0 && !model[code].IsFermion;
        foreach (Subprocess one in process.Subprocesses.DistinctBy(one => (one.LegsIn(skeleton), one.A, one.NonJets.HardKey)))
        {
            int[] codes = [.. one.Outgoing.Where(model.IsJet), .. one.NonJets.Codes[..one.NonJets.Hard.Length]];
            (LegSet whole, var sets) = (one.LegsIn(skeleton), new LegSet[All + 1]);
            for (int set = 1; set <= All; set++)
            {
                int last = codes[int.TrailingZeroCount(set)], place = Standard(set);
                sets[set] = sets[set & (set - 1)].With(model.IndexOf(last));
                if (int.IsPow2(set))
                {
                    isSoft[place] |= IsMasslessBoson(last);
                }
                else
                {
                    Note(timelike, place, sets[set], whole);
                }

                if (set != All)
                {
                    Note(exchanged, place, sets[set].With(skeleton.Table.Leg(model.Anti(one.B), isIncoming: true)), whole);
                }
            }
        }

        void Note(HashSet<Resonance>?[] table, int place, LegSet legs, LegSet whole)
        {
            foreach (Current line in seen.Add((place, legs, whole)) ? skeleton.LinesBetween(legs, whole.Less(legs)!.Value) : [])
            {
                int code = model.Has(Math.Abs(line.Kind.Code)) ? Math.Abs(line.Kind.Code) : line.Kind.Code;
                double width = process.Diagrams.Values.Width(code) > 0 ? model.PeakWidth(code) : 0;
                (table[place] ??= []).UnionWith(new Resonance(code, model.Mass(code), width).Under(model));
                isSoft[place] |= table == timelike && IsMasslessBoson(code);
            }
        }
    }

    /// <summary>The set of all outgoing particles of the hard process.</summary>
    public int All { get; }

    /// <summary>The same for all sets that differ only in which of some alike jets they have.</summary>
    public int Standard(int set) => (set & ~alikeJets) | ((1 << int.PopCount(set & alikeJets)) - 1);

    /// <summary>Whether a set is one particle, or can come from one.</summary>
    public bool IsLine(int set) => int.IsPow2(set) || timelike[Standard(set)] is not null;

    /// <summary>Whether that particle can be a massless boson.</summary>
    public bool IsSoft(int set) => isSoft[Standard(set)];

    /// <summary>The particles that can turn into a set of several.</summary>
    public Resonance[] Timelike(int set) => [.. timelike[Standard(set)] ?? []];

    /// <summary>The particles in the t channel between a set with one beam, and all others with the other beam.</summary>
    public Resonance[] Exchanged(int set, int beam = 1) => [.. exchanged[Standard(beam == 1 ? set : All ^ set)] ?? []];
}
