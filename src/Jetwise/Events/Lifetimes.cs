using Jetwise.Numerics;
using Jetwise.Setup;

namespace Jetwise.Events;

/// <summary>
/// Draws the proper times of long-lived particles. The bits of an event's last momentum are the key of its random numbers, so
/// a spool need not store the times, and every format gives an event the same ones.
/// </summary>
internal sealed class Lifetimes
{
    /// <summary>ħc in GeV mm.</summary>
    private const double HbarC = 1.973269804e-13;

    /// <summary>A particle that flies less, in mm, decays where it is made.</summary>
    private const double Prompt = 1e-6;

    private readonly Dictionary<int, double> means;

    private Lifetimes(Dictionary<int, double> means) => this.means = means;

    /// <summary>Null if the events of these jobs have no long-lived particle.</summary>
    public static Lifetimes? Of(params Job[] jobs) =>
        (from job in jobs
         from code in job.Species
         let width = job.Process.Model.Central.Width(code)
         where width is > 0 and < HbarC / Prompt
         select (code, HbarC / width)).DistinctBy(one => one.code).ToDictionary() is { Count: > 0 } means
            ? new(means) : null;

    /// <summary>cτ in mm, or 0.</summary>
    /// <param name="code">The particle.</param>
    /// <param name="row">Its row in an event file, from 0.</param>
    /// <param name="px">Of the event's last particle.</param>
    /// <param name="pz">Likewise.</param>
    public double Draw(int code, int row, double px, double pz) =>
        row < 2 || !means.TryGetValue(Math.Abs(code), out double mean) ? 0
        : -mean * Math.Log(new RandomStream(
            BitConverter.DoubleToUInt64Bits(px), StreamUse.Lifetime, row, BitConverter.DoubleToInt64Bits(pz)).Next());
}
