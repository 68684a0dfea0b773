using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>The columns that a sampler writes: momenta, and their weight. One instance serves one thread.</summary>
/// <param name="legs">The number of momenta of a point, the two incoming ones included.</param>
/// <param name="further">How many columns the later stages add.</param>
/// <param name="hasBeamEnergies">Whether it has the columns <see cref="BeamEnergy"/>.</param>
internal unsafe class PhaseSpaceBlock(int legs, int further = 0, bool hasBeamEnergies = false)
    : ColumnBlock((legs * VectorLanes.Size) + OwnColumns + (hasBeamEnergies ? 2 : 0) + further)
{
    private const int OwnColumns = 3;

    private readonly FourMomentum[] onePoint = new FourMomentum[legs];
    private readonly int firstOwn = legs * VectorLanes.Size;

    public int Legs => onePoint.Length;

    public bool HasBeamEnergies { get; } = hasBeamEnergies;

    /// <summary>The row that a point had when it was drawn. It keeps this number through cuts and copies.</summary>
    public Column Number => ColumnAt(firstOwn);

    /// <summary>The measure over the density of the momenta.</summary>
    public Column PhaseSpaceWeight => ColumnAt(firstOwn + 1);

    /// <summary>The part of that density that is due to masses and decays, and so has the poles of the propagators.</summary>
    public Column DecayDensity => ColumnAt(firstOwn + 2);

    protected int FirstFurther { get; } = (legs * VectorLanes.Size) + OwnColumns + (hasBeamEnergies ? 2 : 0);

    /// <summary>Of a <see cref="Collider"/>: the energy of a beam with its spread, before it radiates.</summary>
    public Column BeamEnergy(int beam) => ColumnAt(firstOwn + OwnColumns + beam);

    /// <summary>The two incoming partons and then the outgoing particles, in the laboratory frame.</summary>
    public VectorLanes* Momenta(int vector) => (VectorLanes*)CellsOf(vector);

    /// <summary>The same of one point. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<FourMomentum> MomentaOf(int row)
    {
        VectorLanes* momenta = Momenta(VectorOf(row));
        for (int leg = 0; leg < onePoint.Length; leg++)
        {
            onePoint[leg] = momenta[leg].At(LaneOf(row));
        }

        return onePoint;
    }

    /// <summary>Adds a point for each lane whose bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(VectorLanes* momenta, uint lanes)
    {
        int row = Count;
        for (Append((Lanes*)momenta, firstOwn, lanes); row < Count; row++)
        {
            Number[row] = row;
        }
    }

    /// <summary>Keeps the points whose bits are set in each vector. The columns of later stages do not move with them.</summary>
    public void Keep(ReadOnlySpan<uint> lanes) => Keep(lanes, FirstFurther);
}
