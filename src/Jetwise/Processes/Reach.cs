namespace Jetwise.Processes;

/// <summary>
/// How many outgoing partons each family of electroweak processes may have. docs/limits.md has the same table.
/// </summary>
internal static class Reach
{
    /// <summary>Those of the hard process and of its decays together.</summary>
    private const int MostParticles = 22;

    /// <summary>
    /// Whether two W bosons can meet the quark lines, so that a line may pass through a flavour that neither end has.
    /// </summary>
    public static bool HasSeveralW(int[] colourless, CouplingOrders orders) =>
        orders.Exchanges > 0 || FlavourChange.Sources(colourless, 1) + FlavourChange.Sources(colourless, -1) > 1;

    public static void Check(ProcessPattern term, NonJets final, CouplingOrders orders)
    {
        int[] colourless = [.. final.Colourless];
        int bosons = colourless.Length - (colourless.Count(Model.ParticleTable.IsLepton) / 2);
        (int most, string family) = orders.Exchanges > 0 ? (5, "quark lines that exchange a W, Z or photon")
            : bosons > 2 ? (4, "three or more bosons or lepton pairs")
            : HasSeveralW(colourless, orders) ? (6, "two W bosons")
            : bosons == 2 ? (8, "two bosons or lepton pairs")
            : final.Codes.Length > final.MassiveQuarks.Length ? (10, "a boson, a lepton pair or a decay")
            : (int.MaxValue, "");
        if (term.Partons > most)
        {
            throw InputException.Of($"\"{term}\" has {term.Partons} outgoing partons; with {family} the limit is {most}.");
        }

        if (final.Products.Length > 0 && term.Outgoing.Length + final.Products.Length > MostParticles)
        {
            throw InputException.Of(
                $"\"{term}\" has more than {MostParticles} particles with those of its decays, which is the limit.");
        }
    }
}
