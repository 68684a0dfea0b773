using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>
/// Which particles can turn into a few outgoing ones, by the table of vertices and by a quark's emission of a gluon.
/// </summary>
/// <param name="model">The vertices.</param>
/// <param name="mostExchanges">How many pairs of quarks may come from electroweak bosons.</param>
internal sealed class Currents(StandardModel model, int mostExchanges)
{
    private readonly Dictionary<string, HashSet<Current>> known = [];

    public HashSet<Current> Of(IEnumerable<int> outgoing)
    {
        int[] codes = [.. outgoing.Order()];
        string key = string.Join(' ', codes);
        if (!known.TryGetValue(key, out HashSet<Current>? all))
        {
            known[key] = all = codes.Length == 1 ? [new(codes[0], 0)] : [];
            for (int part = 1; part < 1 << (codes.Length - 1); part++)
            {
                IEnumerable<int> Side(int side) => codes.Where((_, i) => (part >> i & 1) == side);
                all.UnionWith(Joins(Side(0), Side(1)).Select(join => join.Whole));
            }
        }

        return all;
    }

    /// <summary>Each vertex at which the currents of two sets of particles can meet.</summary>
    public IEnumerable<(Current First, Current Second, Current Whole)> Joins(IEnumerable<int> first, IEnumerable<int> second) =>
        from a in Of(first)
        from b in Of(second)
        from code in Results(a.Code, b.Code).Concat(Results(b.Code, a.Code))
        let exchanges = a.Exchanges + b.Exchanges + (ParticleTable.IsQuark(a.Code) && ParticleTable.IsQuark(b.Code) ? 1 : 0)
        where exchanges <= mostExchanges
        select (a, b, new Current(code, exchanges));

    private IEnumerable<int> Results(int first, int second) => ParticleTable.IsQuark(first) && second == Parton.Gluon
        ? [first]
        : model.Vertices.Joining(first, second).Select(rule => rule.Result);
}

/// <summary>
/// A particle off its shell, with the number of quark pairs among its products that came from electroweak bosons.
/// </summary>
internal readonly record struct Current(int Code, int Exchanges);
