using System.Numerics;

namespace Jetwise.Models;

/// <summary>
/// The mass in the Yukawa coupling of one fermion, wherever the built-in model uses it. A value that the user gives holds in all
/// these places.
/// </summary>
internal sealed class YukawaMasses(int fermion)
{
    public int Fermion => fermion;

    /// <summary>
    /// In a hard process that has the Higgs boson among its legs. A massive quark radiates one with its own mass.
    /// </summary>
    public Parameter Radiating { get; } = new("ym", 0);

    /// <summary>In any other hard process, where a Higgs boson is a resonance. For the top it is a factor on its mass.</summary>
    public Parameter Inner { get; } = new("ym", 0);

    /// <summary>
    /// In a decay that nothing else allows. In h → e⁺e⁻μ⁺μ⁻ it would only add radiation from h → μ⁺μ⁻, which is the shower's.
    /// </summary>
    public Parameter Light { get; } = new("ym", 0);

    /// <summary>In any decay, for a massive quark whose coupling has its pole mass.</summary>
    public Parameter Heavy { get; } = new("ym", 0);

    public void Fill(StandardInputs inputs, Dictionary<Parameter, Complex> values)
    {
        (double mass, double inDecay, double? given) =
            (inputs.Mass(fermion), inputs.YukawaInDecay(fermion), inputs.GivenYukawa(fermion));
        bool isMassiveQuark = mass > 0 && Pdg.IsQuark(fermion), isOff = !inputs.RunningYukawas && mass == 0;

        // Beside a photon or a Z boson, the electron's coupling changes no cross section in its first eight digits.
        bool isNegligible = fermion == Pdg.Electron && mass == 0;
        values[Radiating] = given ?? (isOff ? 0 : isMassiveQuark ? mass : inputs.Yukawa(fermion));
        values[Inner] = fermion == Pdg.Top ? mass > 0 ? inDecay / mass : 0 : given ?? (isOff || isNegligible ? 0 : inDecay);
        (values[Heavy], values[Light]) = isMassiveQuark && !inputs.RunningYukawas ? (inDecay, 0.0) : (0.0, inDecay);
    }
}
