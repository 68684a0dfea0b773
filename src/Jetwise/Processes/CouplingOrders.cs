using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>Which diagrams a process has: all those of one order in the couplings.</summary>
/// <param name="Exchanges">How many times two quark lines exchange an electroweak boson in place of a gluon.</param>
/// <param name="IsEffective">Whether the Higgs boson couples through the effective ggH vertex.</param>
internal readonly record struct CouplingOrders(int Exchanges, bool IsEffective)
{
    /// <summary>Each exchange takes two more electroweak couplings, and the colour sums of two are already costly.</summary>
    private const int MostExchanges = 2;

    /// <summary>The orders that a term may have, those with the fewest electroweak couplings first.</summary>
    public static IEnumerable<CouplingOrders> For(ProcessPattern term, StandardModel model)
    {
        int fewest = term.Orders.Strong is { } strong ? Math.Max(0, (term.Partons - strong + 1) / 2) : 0;
        int[] others = Array.FindAll(term.Outgoing, code => code is not (ParticleTable.Higgs or ParticleTable.Photon));
        bool couplesToNothing = term.Outgoing.Contains(ParticleTable.Higgs)
            && others.All(code => Parton.IsColoured(code) && model.Mass(code) == 0);
        for (int exchanges = fewest; exchanges <= MostExchanges && 2 * exchanges <= term.Partons; exchanges++)
        {
            yield return new(exchanges, couplesToNothing && exchanges == 0);
        }
    }

    /// <summary>The power of α_s in the square, for so many outgoing partons.</summary>
    public int Strong(int partons) => partons - (2 * Exchanges) + (IsEffective ? 2 : 0);

    /// <summary>Refuses a QED= that these orders do not meet, or that would add others to them.</summary>
    public void Check(ProcessPattern term)
    {
        int weak = term.Outgoing.Length - term.Partons + (2 * Exchanges) - (IsEffective ? 1 : 0);
        if (term.Orders.Weak is { } asked && (asked < weak || (asked > weak + 1 && term.Partons >= (2 * Exchanges) + 2)))
        {
            throw InputException.Of(asked < weak
                ? $"\"{term}\" has no diagram with QED={asked}: it needs {weak} electroweak couplings. Leave QED= out."
                : (FormattableString)$"QED={asked} asks for a sum of orders. Leave it out for QED={weak}, or set QCD=.");
        }

        if (IsEffective && term.Outgoing.Count(code => code == ParticleTable.Higgs) > 1)
        {
            throw new InputException(
                $"\"{term}\" needs a top-quark loop, and the effective vertex has one Higgs boson. With jets, "
                + "QCD=0 gives vector-boson fusion.");
        }

        // The effective vertex has two gluons, which would close a loop on a lone quark line.
        bool hasGluon = !ParticleTable.IsQuark(term.A) || !ParticleTable.IsQuark(term.B);
        if (IsEffective && term.Partons == 0 && (term.Outgoing.Length > 1 || !hasGluon))
        {
            throw Violation.NoDiagram(term.ToString());
        }
    }
}
