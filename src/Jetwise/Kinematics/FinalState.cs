namespace Jetwise;

/// <summary>The outgoing momenta of one point, in the laboratory frame: what a cut, a scale or an observable sees.</summary>
public readonly ref struct FinalState
{
    private readonly int jets, partons;

    internal FinalState(ReadOnlySpan<FourMomentum> all, int jets, int? partons = null)
    {
        All = all;
        (this.jets, this.partons) = (jets, partons ?? all.Length);
    }

    /// <summary>Every outgoing particle before any decay: the jets, the massive quarks, then the colourless particles.</summary>
    public ReadOnlySpan<FourMomentum> All { get; }

    /// <summary>The massless partons, in no particular order.</summary>
    public ReadOnlySpan<FourMomentum> Jets => All[..jets];

    /// <summary>The massive quarks, heaviest first, each quark followed by an antiquark of its flavour.</summary>
    public ReadOnlySpan<FourMomentum> MassiveQuarks => All[jets..partons];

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
