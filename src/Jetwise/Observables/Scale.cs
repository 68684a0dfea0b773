using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Observables;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise;

/// <summary>What a <see cref="Scale"/> is a multiple of.</summary>
internal enum ScaleKind
{
    Fixed,
    Ht,
    SqrtSHat,
    PtMax,
    PtMean,
    Custom,
    Expression,
    Core,
    Auto,
    Clustered,
}

/// <summary>A choice of renormalisation or factorisation scale, such as <c>Scale.Auto / 2</c>.</summary>
public sealed record Scale
{
    private readonly Func<FinalState, double>? custom;

    internal Scale(ScaleKind kind, double factor, Func<FinalState, double>? custom = null) =>
        (Kind, Factor, this.custom) = (kind, factor, custom);

    /// <summary>
    /// Half the sum of the transverse masses, in which all leptons and neutrinos of the hard process count as one object, and so
    /// does a particle that decays in a chain. It does not follow the angles of their decays.
    /// </summary>
    public static Scale Auto { get; } = new(ScaleKind.Auto, 1);

    /// <summary>The sum of the transverse masses of all outgoing particles, before any decay chain.</summary>
    public static Scale Ht { get; } = new(ScaleKind.Ht, 1);

    /// <summary>The invariant mass of all outgoing partons.</summary>
    public static Scale SqrtSHat { get; } = new(ScaleKind.SqrtSHat, 1);

    /// <summary>The largest transverse momentum; a massive quark counts with its transverse mass.</summary>
    public static Scale PtMax { get; } = new(ScaleKind.PtMax, 1);

    /// <summary>The mean transverse momentum; a massive quark counts with its transverse mass.</summary>
    public static Scale PtMean { get; } = new(ScaleKind.PtMean, 1);

    /// <summary>In a merged sample, the scheme's own scale for the core process.</summary>
    public static Scale Core { get; } = new(ScaleKind.Core, 1);

    /// <summary>
    /// MadGraph's default scale, <c>dynamical_scale_choice = -1</c>: the transverse mass of what is left once the event has been
    /// clustered along its diagrams. It gives μ_R and each beam's μ_F a value of their own.
    /// </summary>
    public static Scale Clustered { get; } = new(ScaleKind.Clustered, 1);

    internal ScaleKind Kind { get; }

    /// <summary>The multiple; for a fixed scale, its value in GeV.</summary>
    internal double Factor { get; }

    /// <summary>The expression, if it is one.</summary>
    internal string Text { get; private init; } = "";

    /// <summary>A multiple of a scale.</summary>
    public static Scale operator *(double factor, Scale scale) =>
        new(scale.Kind, scale.Factor * factor, scale.custom) { Text = scale.Text };

    /// <summary>A fraction of a scale.</summary>
    public static Scale operator /(Scale scale, double divisor) =>
        new(scale.Kind, scale.Factor / divisor, scale.custom) { Text = scale.Text };

    /// <summary>The same number of GeV at every point.</summary>
    public static Scale Fixed(double gev) => new(ScaleKind.Fixed, gev);

    /// <summary>A scale of your own, in GeV. The function is called from several threads at once.</summary>
    public static Scale Custom(Func<FinalState, double> gev) => new(ScaleKind.Custom, 1, gev);

    /// <summary>A scale in the language of observables, such as <c>sqrt(m(l+ l-)^2 + pt(l+ l-)^2)</c>.</summary>
    /// <exception cref="InputException">The text is not an expression.</exception>
    public static Scale Expression(string text)
    {
        Expression parsed = ExpressionParser.Value("", text, isScale: true);
        return parsed.Value is NumberNode gev ? Fixed(gev.Value) : new(ScaleKind.Expression, 1) { Text = parsed.Text };
    }

    internal double CustomAt(FinalState state) => Factor * custom!(state);

    /// <summary>
    /// One of the named scales, or a fixed one, in each lane. The outgoing particles start with the jets, and
    /// <paramref name="leptons"/> has a bit for each that is a lepton or a neutrino.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal unsafe Lanes At(VectorLanes* outgoing, int jets, int all, int leptons)
    {
        // These are joined into one object, and each of the others counts with its own m_T.
        int joins = Kind == ScaleKind.Auto ? leptons : Kind == ScaleKind.SqrtSHat ? -1 : 0;
        VectorLanes joined = default;
        Lanes ht = default, largest = default, least = default;
        for (int i = 0; i < all && Kind != ScaleKind.Fixed; i++)
        {
            if ((joins >> i & 1) == 0)
            {
                Lanes own = i < jets ? Sqrt(outgoing[i].PtSquared) : outgoing[i].TransverseMass;
                (ht, largest) = (ht + own, Max(largest, own));
            }
            else
            {
                (joined, least) = (joined + outgoing[i], Max(least, outgoing[i].PtSquared));
            }
        }

        return Factor * Kind switch
        {
            ScaleKind.Fixed => Lanes.One,

            // m_T² = E² − pz² is never below the pT² of a part, though rounding could put it there.
            ScaleKind.Auto => (ht + Sqrt(Max(least, joined.TransverseMassSquared))) * 0.5,
            ScaleKind.Ht => ht,
            ScaleKind.SqrtSHat => Sqrt(Max(default, joined.TransverseMassSquared - joined.PtSquared)),
            ScaleKind.PtMax => largest,
            ScaleKind.PtMean => ht / all,
            _ => throw new InvalidOperationException($"A scale of the kind {Kind} has no formula of its own."),
        };
    }
}
