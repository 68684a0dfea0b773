using Jetwise.Models;

namespace Jetwise.Amplitudes;

/// <summary>
/// Numbers the helicity states of the legs that are summed inside one recursion, where they share currents. Each such leg is a
/// digit of the number, so the state of a current is the sum of the states of its parts.
/// </summary>
internal sealed class HelicityStates
{
    private readonly int[][] helicities;
    private readonly int[] strides;

    public HelicityStates(Externals externals, Model model, int summed)
    {
        (helicities, strides) = (new int[externals.Legs.Length][], new int[externals.Legs.Length]);
        for (int leg = 0, stride = 1; leg < strides.Length; stride *= Math.Max(1, helicities[leg++].Length))
        {
            strides[leg] = stride;
            helicities[leg] = (summed >> leg & 1) == 0 || externals.Decays(leg)
                ? [] : externals.Legs[leg].Polarisation.Of(model, externals.Legs[leg].Code);
        }
    }

    public int Legs => strides.Length;

    /// <summary>The helicities of a summed leg, each with its part of a state's number. None for any other leg.</summary>
    public IEnumerable<(int Helicity, int State)> Of(int leg) =>
        helicities[leg].Select((one, digit) => (one, digit * strides[leg]));

    public bool IsSummed(int leg) => helicities[leg].Length > 0;

    public int Helicity(int state, int leg) => IsSummed(leg) ? helicities[leg][state / strides[leg] % helicities[leg].Length] : 0;
}
