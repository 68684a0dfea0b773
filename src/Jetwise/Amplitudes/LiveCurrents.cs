using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// For each subset of some legs, the currents that are lines of a diagram of them all. The legs are given by their numbers in the
/// skeleton. One instance serves one thread.
/// </summary>
internal sealed class LiveCurrents(Skeleton skeleton, int[] legs)
{
    private readonly Current[]?[] known = new Current[]?[1 << legs.Length];

    /// <summary>The current of one leg by itself.</summary>
    public Current Of(int leg) => skeleton.Table.CurrentsOf(Set(1 << leg))[0];

    public Current[] this[int subset] => known[subset] ??= skeleton.LinesBetween(Set(subset), Set(~subset));

    /// <inheritdoc cref="Skeleton.AlikeLines"/>
    public Dictionary<Current, Current> AlikeIn(int subset) => skeleton.AlikeLines(Set(subset), Set(~subset));

    private LegSet Set(int subset)
    {
        LegSet set = default;
        for (int leg = 0; leg < legs.Length; leg++)
        {
            set = (subset >> leg & 1) == 0 ? set : set.With(legs[leg]);
        }

        return set;
    }
}
