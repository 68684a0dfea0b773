using System.Runtime.CompilerServices;
using Jetwise.Integrand;
using Jetwise.Models;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>A resonance that a process does not name, and that gives most of its cross section.</summary>
/// <param name="Names">The particle and its antiparticle, as a filter takes them.</param>
/// <param name="Share">About how much it gives.</param>
internal sealed record HiddenResonance(string Names, double Share);

/// <summary>
/// The weight that lies at the pole of each species in <see cref="Resonances.Hidden"/>. What lies near one by chance is as
/// frequent a little further out, and is subtracted so.
/// </summary>
internal sealed class ResonanceSums
{
    /// <summary>In widths. A peak has 96% within this, and 2% in as much again.</summary>
    private const double Near = 8;

    // By species. The entry 0 has all the weight.
    private readonly SortedDictionary<int, double> sums = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Job part, ref Trial trial, double weight)
    {
        Add(0, weight);
        Model model = part.Process.Model;
        ReadOnlySpan<FourMomentum> momenta = trial.Points.MomentaOf(trial.Row)[2..];
        foreach ((int code, int[] sets) in part.Resonances.Hidden)
        {
            double nearest = double.PositiveInfinity;
            foreach (int set in sets)
            {
                (FourMomentum sum, int charge) = (default, 0);
                for (int rest = set; rest != 0; rest &= rest - 1)
                {
                    int slot = int.TrailingZeroCount(rest);
                    (sum, charge) = (sum + momenta[slot], charge + model[trial.Partons[2 + slot]].ThreeCharge);
                }

                // The W and the Z are too close for their masses alone to tell them apart.
                nearest = Math.Abs(charge) != Math.Abs(model[code].ThreeCharge) ? nearest
                    : Math.Min(nearest, Math.Abs(sum.Mass - model.Mass(code)) / model.PeakWidth(code));
            }

            Add(code, nearest < Near ? weight : nearest < 2 * Near ? -weight : 0);
        }
    }

    public void Add(ResonanceSums other) => Read(other.Store());

    public double[] Store() => [.. sums.SelectMany(sum => new[] { sum.Key, sum.Value })];

    public void Read(double[] stored)
    {
        for (int i = 0; i + 1 < stored.Length; i += 2)
        {
            Add((int)stored[i], stored[i + 1]);
        }
    }

    public HiddenResonance[] Dominant(Model model) =>
    [
        .. from sum in sums
           where sum.Key != 0 && model.Has(sum.Key) && sum.Value > sums[0] / 2
           select new HiddenResonance(
               string.Join(' ', new[] { model[sum.Key].Name, model[sum.Key].AntiName }.Distinct()), sum.Value / sums[0]),
    ];

    private void Add(int code, double weight) => sums[code] = sums.GetValueOrDefault(code) + weight;
}
