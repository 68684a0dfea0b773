using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>One flavour assignment, as PDG codes.</summary>
/// <param name="A">The parton from beam 1.</param>
/// <param name="B">The parton from beam 2, or 0 in a decay.</param>
/// <param name="Outgoing">
/// The coloured particles, a multiset, sorted: gluons, then by species, each before its antiparticle.
/// </param>
/// <param name="NonJets">The outgoing particles that are not jets. Many subprocesses share one such object.</param>
internal sealed record Subprocess(int A, int B, int[] Outgoing, NonJets NonJets)
{
    /// <summary>Those of the hard process, all counted as outgoing.</summary>
    public LegSet LegsIn(Skeleton skeleton) =>
        skeleton.Set(
            B == 0 ? [skeleton.Model.Anti(A)] : [skeleton.Model.Anti(A), skeleton.Model.Anti(B)],
            [.. Outgoing, .. NonJets.Colourless]);

    public bool Equals(Subprocess? other) => other is not null && A == other.A && B == other.B
        && Outgoing.AsSpan().SequenceEqual(other.Outgoing) && NonJets.Key == other.NonJets.Key;

    public override int GetHashCode()
    {
        int hash = (A * 43) + B;
        foreach (int parton in Outgoing)
        {
            hash = (hash * 43) + parton;
        }

        return hash;
    }

    public string Spell(Model model) => $"{model[A].Name}{(B == 0 ? "" : " " + model[B].Name)} > "
        + Labels.Spell(((int[])[.. Outgoing, .. NonJets.Colourless]).Select(code => model[code]));
}
