namespace Jetwise.Input;

/// <summary>One format of a file of phase-space points.</summary>
internal interface IMomentaSource
{
    /// <summary>Reads the next point as it stands, in the order of the process; false at the end of the file.</summary>
    bool Next(Span<FourMomentum> point);

    /// <summary>The file, and where in it a particle of the last point stands, to open a message.</summary>
    string Place(int leg);

    /// <summary>What messages call the point with this index, which counts from 0.</summary>
    string NameOfPoint(long index) => FormattableString.Invariant($"point {index + 1}");
}
