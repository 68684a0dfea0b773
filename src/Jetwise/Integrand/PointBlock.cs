using Jetwise.Clustering;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Integrand;

/// <summary>
/// Points as columns: all that follows from their momenta, before any <see cref="Trial"/>. Each column is written by one stage.
/// The legs are the two incoming partons, then the <see cref="Process.Slots"/>, the coloured ones first.
/// </summary>
/// <param name="process">The process.</param>
/// <param name="leastDensity">A parton density enters a weight as at least this.</param>
internal sealed unsafe class PointBlock(Process process, double leastDensity)
    : PhaseSpaceBlock(2 + process.Slots.Length, FirstDensity + (2 * Pdf.Slots), process.ColourlessBeams.Length > 0)
{
    private const int FirstDensity = 10;

    private readonly List<MlmHistory> histories = [];

    /// <summary>The number of the beams and the coloured outgoing legs, which an amplitude puts in its own order.</summary>
    public int Coloured { get; } = 2 + process.Partons;

    public double LeastDensity => leastDensity;

    /// <inheritdoc cref="Process.Frame"/>
    public RestFrame? Frame { get; } = process.Frame;

    // From the bias.

    /// <summary>It steers sampling and unweighting, and is in no weight.</summary>
    public Column Bias => ColumnAt(FirstFurther);

    /// <summary>Where a point lies in the range of <c>--flatten</c>, from 0 to 1.</summary>
    public Column RangeFraction => ColumnAt(FirstFurther + 1);

    // From the scales.
    public Column MuF => ColumnAt(FirstFurther + 2);

    public Column MuR => ColumnAt(FirstFurther + 3);

    // From the beams.
    public Column LogX1 => ColumnAt(FirstFurther + 4);

    public Column LogX2 => ColumnAt(FirstFurther + 5);

    public Column AlphaS => ColumnAt(FirstFurther + 6);

    /// <summary>In pb: the phase-space weight × the flux 1/2ŝ × the powers of g_s² that the amplitudes leave out.</summary>
    public Column Factor => ColumnAt(FirstFurther + 7);

    public Column Luminosity => ColumnAt(FirstFurther + 8);

    public Column AbsoluteLuminosity => ColumnAt(FirstFurther + 9);

    /// <summary>
    /// x f by <see cref="Pdf.Slot"/> of the proton's parton, for one beam and then the other. Only the partons of the channel are
    /// filled in, and a density below <see cref="LeastDensity"/> only guides.
    /// </summary>
    public Lanes* Densities(int vector) => CellsOf(vector) + FirstFurther + FirstDensity;

    /// <summary>One of the <see cref="Densities"/>.</summary>
    public Column Density(int beam, int slot) => ColumnAt(FirstFurther + FirstDensity + (beam * Pdf.Slots) + slot);

    /// <summary>How a point was clustered; null unless its job clusters, and it has its flavours.</summary>
    public MlmHistory? HistoryOf(int row) => row < histories.Count ? histories[row] : null;

    /// <summary>It is valid as long as <see cref="PhaseSpaceBlock.MomentaOf"/> is.</summary>
    public FinalState FinalStateOf(int row) => new(MomentaOf(row).Slice(2, process.Outgoing), process.Jets, process.Partons);

    /// <summary>Adds a copy of a point of another block, and returns its row. Either all points have a history or none.</summary>
    public int Add(PointBlock other, int row, MlmHistory? history)
    {
        if (history is not null)
        {
            if (histories.Count == Count)
            {
                histories.Add(new(history.Legs));
            }

            histories[Count].CopyFrom(history);
        }

        Append(other, row);
        return Count - 1;
    }
}
