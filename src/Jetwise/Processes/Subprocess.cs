using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>One flavour assignment, as PDG codes.</summary>
/// <param name="A">The parton from beam 1.</param>
/// <param name="B">The parton from beam 2.</param>
/// <param name="Outgoing">The partons, a multiset, sorted: gluons, then by flavour from 1 to 6, quarks before antiquarks.</param>
internal sealed record Subprocess(int A, int B, int[] Outgoing)
{
    /// <summary>The outgoing particles that are not jets. Many subprocesses share one such object.</summary>
    public NonJets NonJets { get; init; } = NonJets.None;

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

    public override string ToString() =>
        $"{Parton.Name(A)} {Parton.Name(B)} > {Parton.Spell([.. Outgoing, .. NonJets.Colourless])}";
}
