namespace Jetwise.Models;

/// <summary>The terms of a <see cref="Vertex"/> that have the same orders, without those whose coupling is zero.</summary>
internal sealed class Interaction(Vertex vertex, ParticleKind[] legs, VertexTerm[] terms, OrderVector orders, bool isGauge)
{
    public ParticleKind[] Legs => legs;

    public VertexTerm[] Terms => terms;

    public OrderVector Orders => orders;

    /// <summary>Whether it is what the gauge principle gives gluons, among themselves or with a coloured particle.</summary>
    public bool IsGauge => isGauge;

    public Vertex Vertex => vertex;

    public override string ToString() => string.Join(' ', legs.Select(leg => leg.Name));
}
