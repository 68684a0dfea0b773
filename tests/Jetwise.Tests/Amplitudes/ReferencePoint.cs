using System.Text.Json;

namespace Jetwise.Tests;

/// <summary>One of MadGraph's squared matrix elements, at g_s = 1.</summary>
internal sealed record ReferencePoint(
    string Process, int[] Partons, QuarkMasses Masses, FourMomentum[] Momenta, double Me2, double Denominator)
{
    public const double AlphaS = 1 / (4 * Math.PI);

    public static ReferencePoint[] All { get; } =
    [
        .. from entry in Repository.Reference("matrix-elements.json").GetProperty("entries").EnumerateArray()
           let momenta = entry.GetProperty("momenta").Deserialize<double[][]>()!
           select new ReferencePoint(
               entry.GetProperty("process").GetString()!,
               entry.GetProperty("pdg").Deserialize<int[]>()!,
               new QuarkMasses { Bottom = entry.GetProperty("bottomMass").GetDouble() },
               Array.ConvertAll(momenta, p => new FourMomentum(p[0], p[1], p[2], p[3])),
               entry.GetProperty("me2").GetDouble(),
               entry.GetProperty("denominator").GetDouble()),
    ];

    public MatrixElement MatrixElement() => new(Process, AlphaS, Masses) { Threads = 1 };
}
