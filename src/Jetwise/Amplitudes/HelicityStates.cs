using Jetwise.Model;

namespace Jetwise.Amplitudes;

/// <summary>
/// Numbers the helicity states of the legs that are summed inside one recursion, where they share currents. Each such leg is a
/// digit of the number, so the state of a current is the sum of the states of its parts.
/// </summary>
internal sealed class HelicityStates
{
    private readonly int[] counts, strides;

    public HelicityStates(Externals externals, StandardModel model, int summed)
    {
        (counts, strides) = (new int[externals.Legs.Length], new int[externals.Legs.Length]);
        for (int leg = 0, stride = 1; leg < counts.Length; stride *= Math.Max(1, counts[leg++]))
        {
            strides[leg] = stride;
            counts[leg] = (summed >> leg & 1) == 0 || externals.Decays(leg) ? 0
                : leg < externals.Coloured ? 2
                : model.Helicities(externals.Legs[leg].Code);
        }
    }

    public int Legs => counts.Length;

    /// <summary>The helicities of a summed leg, each with its part of a state's number. None for any other leg.</summary>
    public IEnumerable<(int Helicity, int State)> Of(int leg) =>
        Enumerable.Range(0, counts[leg]).Select(digit => (Helicity(digit * strides[leg], leg), digit * strides[leg]));

    public bool IsSummed(int leg) => counts[leg] > 0;

    public int Helicity(int state, int leg) => counts[leg] <= 1 ? 0 : (state / strides[leg] % counts[leg]) switch
    {
        0 => 1,
        1 => -1,
        _ => 0,
    };
}
