using Jetwise.Amplitudes;
using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// The weights 1 + P h of the helicities h of colourless beams with the polarisation P. They act in the first step, so the
/// warm-up learns the polarised process. In an amplitude these beams follow the coloured legs.
/// </summary>
internal sealed class BeamHelicities
{
    private readonly (int Place, double Polarisation, double Norm)[] beams;

    private BeamHelicities((int Place, double Polarisation, double Norm)[] beams)
    {
        (this.beams, Places) = (beams, beams.Sum(beam => 1 << beam.Place));
        States =
        [
            .. from negative in Enumerable.Range(0, Places + 1)
               where (negative & ~Places) == 0
               let weight = WeightOf(place => 1 - (2 * (negative >> place & 1)))
               where weight > 0
               select (negative, weight),
        ];
    }

    /// <summary>A bit for the place of each polarised beam in an amplitude.</summary>
    public int Places { get; }

    /// <summary>
    /// The states that have a weight, each with a bit for those places that have negative helicity as outgoing.
    /// </summary>
    public (int Negative, double Weight)[] States { get; }

    /// <summary>
    /// Null if no beam is polarised. A beam of neutrinos is all left-handed, and one of antineutrinos right-handed.
    /// </summary>
    public static BeamHelicities? Of(Process process, (double First, double Second) polarisation)
    {
        (int, double, double) Beam(int beam, int place)
        {
            // PartonHelicities undoes the average for a beam whose helicity is written in the process.
            int code = process.IncomingCode(beam);
            return process.Incoming[beam].Polarisation.Helicities.ToArray() is [int written] ? (place, written, 0.5)
                : (place, Pdg.IsNeutrino(code) ? -Math.Sign(code) : beam == 0 ? polarisation.First : polarisation.Second, 1);
        }

        (int, double, double)[] polarised =
            [.. process.ColourlessBeams.Select((beam, i) => Beam(beam, process.Coloured + i)).Where(beam => beam.Item2 != 0)];
        return polarised is [] ? null : new(polarised);
    }

    /// <summary>The factor on the amplitude of each state of a plan that sums the helicities of the beams.</summary>
    public double[] FactorsOf(OrderedPlan plan) =>
        Array.ConvertAll(plan.States, state => Math.Sqrt(WeightOf(place => plan.Helicities.Helicity(state, place))));

    private double WeightOf(Func<int, int> outgoingHelicity) =>
        beams.Aggregate(1.0, (weight, beam) => weight * beam.Norm * (1 - (beam.Polarisation * outgoingHelicity(beam.Place))));
}
