using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// For each subset of some legs, the currents that are lines of a diagram of them all. One instance serves one thread.
/// </summary>
internal sealed class LiveCurrents(Skeleton skeleton, int[] codes)
{
    private readonly Current[]?[] known = new Current[]?[1 << codes.Length];

    public Current[] this[int subset] => known[subset] ??= skeleton.LinesBetween(Set(subset), Set(~subset));

    private LegSet Set(int subset)
    {
        LegSet set = default;
        for (int leg = 0; leg < codes.Length; leg++)
        {
            set = (subset >> leg & 1) == 0 ? set : set.With(skeleton.Model.IndexOf(codes[leg]));
        }

        return set;
    }
}
