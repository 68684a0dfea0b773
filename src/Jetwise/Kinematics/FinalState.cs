namespace Jetwise;

/// <summary>The outgoing momenta of one point, in the laboratory frame: what a cut, a scale or an observable sees.</summary>
public readonly ref struct FinalState
{
    private readonly int jets;

    internal FinalState(ReadOnlySpan<FourMomentum> all, int jets)
    {
        All = all;
        this.jets = jets;
    }

    /// <summary>Every outgoing parton: the jets, then the massive quarks.</summary>
    public ReadOnlySpan<FourMomentum> All { get; }

    /// <summary>The massless partons, in no particular order.</summary>
    public ReadOnlySpan<FourMomentum> Jets => All[..jets];

    /// <summary>The massive quarks, heaviest first, each quark followed by an antiquark of its flavour.</summary>
    public ReadOnlySpan<FourMomentum> MassiveQuarks => All[jets..];

    /// <summary>H_T, the sum of the transverse masses of all outgoing partons.</summary>
    public double Ht
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < All.Length; i++)
            {
                sum += TransverseMass(i);
            }

            return sum;
        }
    }

    /// <summary>The sum of all outgoing momenta.</summary>
    public FourMomentum Total
    {
        get
        {
            FourMomentum sum = default;
            foreach (FourMomentum p in All)
            {
                sum += p;
            }

            return sum;
        }
    }

    internal double TransverseMass(int index) => index < jets ? All[index].Pt : All[index].TransverseMass;
}
