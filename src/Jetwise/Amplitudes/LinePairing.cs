using System.Numerics;
using Jetwise.Model;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// One way to pair the quarks and antiquarks of a process into lines. The amplitude is the sum over all ways, each with the sign
/// of its permutation. The legs are in the order of <see cref="Colour.ColourBasis"/>.
/// </summary>
internal sealed class LinePairing
{
    private readonly (int Quark, int Antiquark, bool KeepsHelicity)[] lines;
    private readonly bool hasFlavourLanes;
    private readonly int changedLines;

    private LinePairing(Externals process, StandardModel model, int summed, int[] ends)
    {
        int firstEnd = process.Coloured - ends.Length;
        (Ends, Sign) = (ends, Combinatorics.Sign(ends));
        Sources = [.. process.Legs.Select(
            (_, leg) => leg >= firstEnd && leg < process.Coloured ? firstEnd + ends[leg - firstEnd] : leg)];
        Legs = process with
        {
            Legs = [.. Sources.Select((source, leg) => new External(
                process.Legs[source].Code, process.Legs[leg].Line, Array.IndexOf(Sources, process.Legs[source].Parent)))],
        };
        Summed = Sources.Select((source, leg) => (summed >> source & 1) << leg).Sum();
        bool IsFree(int leg) => (summed >> leg & 1) == 0 && model.Mass(process.Legs[leg].Code) == 0;
        lines = [.. ends.Select((end, line) => (line, firstEnd + end, IsFree(line) && IsFree(firstEnd + end)))];
        hasFlavourLanes = process.HasFlavourLanes;
        changedLines = Math.Abs(process.Legs[process.Coloured..process.Hard].Sum(leg => ParticleTable.ThreeCharge(leg.Code))) / 3;
    }

    /// <summary>The antiquark on which each quark's line ends.</summary>
    public int[] Ends { get; }

    public int Sign { get; }

    /// <summary>The legs, with each antiquark moved to the line that ends on it.</summary>
    public Externals Legs { get; }

    /// <summary>The leg of the process that each of those is.</summary>
    public int[] Sources { get; }

    /// <summary>The label of those whose helicities are summed.</summary>
    public int Summed { get; }

    /// <summary>The pairings in which no more lines change their flavour than there can be W bosons to do it.</summary>
    public static IEnumerable<LinePairing> Of(Externals process, StandardModel model, int summed)
    {
        int most = process.Hard - process.Coloured + (2 * process.Exchanges), firstEnd = process.Coloured - process.Lines;
        return Combinatorics.Permutations(process.Lines)
            .Where(
                ends => ends.Where((end, line) => process.Legs[line].Code != -process.Legs[firstEnd + end].Code).Count() <= most)
            .Where(ends => ends.Select((end, line) => model.MayJoin(process.Legs[line].Code, process.Legs[firstEnd + end].Code))
                .All(may => may))
            .Select(ends => new LinePairing(process, model, summed, ends));
    }

    /// <summary>1 in the lanes whose flavours and helicities allow this pairing, else 0.</summary>
    public Lanes IsPossible(LegStates states)
    {
        Lanes possible = Lanes.One, unchanged = Lanes.Zero;
        foreach ((int quark, int antiquark, bool keepsHelicity) in lines)
        {
            unchanged += states.SameFlavour(quark, antiquark);
            possible *= keepsHelicity ? states.OppositeHelicity(quark, antiquark) : Lanes.One;
        }

        return hasFlavourLanes ? possible & Vector.Equals<double>(unchanged, new Lanes(lines.Length - changedLines)) : possible;
    }
}
