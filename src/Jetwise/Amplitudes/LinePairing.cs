using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// One way to pair the triplets and antitriplets of a process into lines, each of some shape. The amplitude is the sum over all
/// ways, each with the sign of its permutation of fermions. The legs are in the order of <see cref="Colour.ColourBasis"/>.
/// </summary>
internal sealed unsafe class LinePairing
{
    private readonly (int Triplet, int Antitriplet, LineType Type, bool KeepsHelicity)[] lines;

    // The shape of the line between two flavours, twice over.
    private readonly double[] shapes;

    private LinePairing(Externals process, Model model, int summed, int[] ends, LineType[] types, double[] shapes)
    {
        int firstEnd = process.Coloured - ends.Length;
        (Ends, this.shapes) = (ends, shapes);
        Sources = [.. process.Legs.Select(
            (_, leg) => leg >= firstEnd && leg < process.Coloured ? firstEnd + ends[leg - firstEnd] : leg)];
        Sign = Combinatorics.Sign([.. ends.Where(end => model[process.Legs[firstEnd + end].Code].IsFermion)]);

        // The last antitriplet closes the plan, which leaves the sign of its propagator, and has it follow all other fermions.
        ParticleKind closing = model[process.Legs[Sources[process.Root]].Code];
        int passed = closing.IsFermion ? process.Legs[process.Coloured..process.Hard].Count(leg => model[leg.Code].IsFermion) : 0;
        Sign *= Propagators.Sign(closing.Spin) * (passed % 2 == 0 ? 1 : -1);
        Legs = (process with
        {
            Legs = [.. Sources.Select((source, leg) => process.Legs[source] with
            {
                Line = process.Legs[leg].Line,
                Parent = Array.IndexOf(Sources, process.Legs[source].Parent),
            })],
        }).With(types, model);
        Summed = Sources.Select((source, leg) => (summed >> source & 1) << leg).Sum();
        lines = [.. ends.Select((end, line) => (line, firstEnd + end, types[line],
            types[line].KeepsHelicity && (((summed >> line) | (summed >> (firstEnd + end))) & 1) == 0))];
    }

    /// <summary>The antitriplet on which each triplet's line ends.</summary>
    public int[] Ends { get; }

    public int Sign { get; }

    /// <summary>The legs, with each antitriplet moved to the line that ends on it, and with the flavours of the plan.</summary>
    public Externals Legs { get; }

    /// <summary>The leg of the process that each of those is.</summary>
    public int[] Sources { get; }

    /// <summary>The label of those whose helicities are summed.</summary>
    public int Summed { get; }

    /// <summary>The pairings that have a diagram.</summary>
    /// <param name="process">The legs.</param>
    /// <param name="library">Their lines.</param>
    /// <param name="summed">The label of the legs whose helicities are summed.</param>
    /// <param name="anyFlavour">Whether a lane may have any massless quark in place of one of these.</param>
    public static IEnumerable<LinePairing> Of(Externals process, PlanLibrary library, int summed, bool anyFlavour)
    {
        (Model model, LineTypes all, int firstEnd) = (library.Model, library.Lines, process.Coloured - process.Lines);
        double[] shapes = [.. from place in Enumerable.Range(0, 2 * LineTypes.Flavours * LineTypes.Flavours)
                              select all.Between(place / 2 / LineTypes.Flavours, place / 2 % LineTypes.Flavours)?.Shape ?? -1.0];
        bool Fits(int code, int leg) => code == process.Legs[leg].Code
            || (anyFlavour && Pdg.IsQuark(code) && Pdg.IsQuark(process.Legs[leg].Code)
                && model.Mass(code) + model.Mass(process.Legs[leg].Code) == 0);
        LineType[][][] options =
            [.. Enumerable.Range(0, process.Lines).Select(line => Enumerable.Range(firstEnd, process.Lines).Select(
            end => all.All.Where(type => Fits(type.Triplet, line) && Fits(type.Antitriplet, end))
                .Select(type => all.FirstOf(type.Shape)).Distinct().ToArray()).ToArray())];
        return from ends in Combinatorics.Permutations(process.Lines)
               from types in ends.Index().Aggregate<(int Line, int End), IEnumerable<LineType[]>>(
                   [[]], (chosen, next) =>
                       chosen.SelectMany(some => options[next.Line][next.End].Select(type => (LineType[])[.. some, type])))
               where library.HasDiagram(process.With(types, model))
               select new LinePairing(process, model, summed, ends, types, shapes);
    }

    /// <summary>1 in the lanes whose flavours and helicities allow this pairing, else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes IsPossible(LegStates states)
    {
        Lanes possible = Lanes.One;
        fixed (double* table = shapes)
        {
            foreach ((int triplet, int antitriplet, LineType type, bool keepsHelicity) in lines)
            {
                if (Pdg.IsQuark(type.Triplet) && Pdg.IsQuark(type.Antitriplet))
                {
                    Lanes place = Simd.Plus(states.Flavours[antitriplet], states.Flavours[triplet], new(LineTypes.Flavours));
                    LaneMath.LookUp(table, place + place, out Lanes shape, out _);
                    possible &= LaneMath.Is(shape, type.Shape);
                }
                else
                {
                    possible &= LaneMath.Is(states.Flavours[triplet], Math.Abs(type.Triplet))
                        & LaneMath.Is(states.Flavours[antitriplet], Math.Abs(type.Antitriplet));
                }

                possible &= keepsHelicity
                    ? Vector.Equals<double>(states.Helicities[triplet], -states.Helicities[antitriplet]) : possible;
            }
        }

        return possible;
    }
}
