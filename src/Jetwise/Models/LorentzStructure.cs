using System.Numerics;
using Term = Jetwise.Models.Monomial<Jetwise.Models.LorentzTensor>;

namespace Jetwise.Models;

/// <summary>
/// The tensors of the UFO format. Lorentz indices come first, and then the row and the column of a Dirac matrix.
/// </summary>
internal enum LorentzTensor
{
    /// <summary>diag(1, −1, −1, −1).</summary>
    Metric,

    /// <summary>P(μ, n) is the outgoing momentum of leg n.</summary>
    P,

    /// <summary>With ε^0123 = −1.</summary>
    Epsilon,
    Identity,
    Gamma,
    Gamma5,

    /// <summary>The left-handed projector, (1 − γ₅)/2.</summary>
    ProjM,
    ProjP,

    /// <summary>(i/4) [γ^μ, γ^ν].</summary>
    Sigma,

    /// <summary>The matrix of charge conjugation. The reader writes a structure without it.</summary>
    C,
}

/// <summary>
/// The spin and momentum dependence of a vertex. The row of a Dirac matrix belongs to the barred spinor. The two indices of a
/// leg n of spin 2 are 1000 + n and 2000 + n.
/// </summary>
internal sealed class LorentzStructure
{
    private readonly Lazy<Content> content;
    private LorentzStructure[]? pieces;

    public LorentzStructure(params Term[] terms) => content = new(new Content(terms, [], null));

    /// <summary>
    /// One that is read when it is first needed. A model may have megabytes of them, and a process needs a few.
    /// </summary>
    public LorentzStructure(Func<Content> read) => content = new(read);

    public static LorentzStructure One { get; } = new(new Term(1));

    public Term[] Terms => content.Value.Terms;

    /// <summary>Empty, or a further factor for each term: a formula of the parameters and of <see cref="LegSymbol"/>s.</summary>
    public ModelFormula[] FormFactors => content.Value.FormFactors;

    /// <summary>Structures that add up to this one. All terms of each have the same form factor, or none.</summary>
    public LorentzStructure[] Pieces => FormFactors is [] ? [this] : LazyInitializer.EnsureInitialized(ref pieces, () =>
    [
        .. from term in Terms.Zip(FormFactors)
           group term.First by term.Second is ModelFormula.Constant number && number.Value == 1 ? null : term.Second into same
           select new LorentzStructure(() => new([.. same], same.Key is { } factor ? [.. same.Select(_ => factor)] : [], null)),
    ]);

    /// <summary>Why it cannot be evaluated, as a message; null if it can. One that could not be read has no terms.</summary>
    public string? Fault => content.Value.Fault;

    /// <summary>Whether a massless fermion keeps its helicity, as it does past an odd number of γ matrices.</summary>
    public bool KeepsHelicity =>
        Array.TrueForAll(Terms, term => term.Tensors.Count(one => one.Tensor == LorentzTensor.Gamma) % 2 == 1);

    public static LorentzStructure operator +(LorentzStructure a, LorentzStructure b) => new([.. a.Terms, .. b.Terms]);

    public static LorentzStructure operator -(LorentzStructure a, LorentzStructure b) => a + (-1 * b);

    public static LorentzStructure operator *(LorentzStructure a, LorentzStructure b) => new(Term.Products(a.Terms, b.Terms));

    public static LorentzStructure operator *(Complex factor, LorentzStructure a) => new(Term.Scaled(factor, a.Terms));

    public static LorentzStructure Of(LorentzTensor tensor, params int[] indices) =>
        new(new Term(1, new Indexed<LorentzTensor>(tensor, indices)));

    public static LorentzStructure Metric(int mu, int nu) => Of(LorentzTensor.Metric, mu, nu);

    public static LorentzStructure P(int mu, int leg) => Of(LorentzTensor.P, mu, leg);

    public static LorentzStructure Gamma(int mu, int row, int column) => Of(LorentzTensor.Gamma, mu, row, column);

    /// <summary>How many of a tensor's indices are Lorentz indices. Any others but P's leg are those of spinors.</summary>
    public static int LorentzIndices(LorentzTensor tensor) => tensor switch
    {
        LorentzTensor.Epsilon => 4,
        LorentzTensor.Metric or LorentzTensor.Sigma => 2,
        LorentzTensor.P or LorentzTensor.Gamma => 1,
        _ => 0,
    };

    /// <summary>The fermion legs of a term, from 1: for each of its lines the leg on the row, then that on the column.</summary>
    public static List<int> FermionLines(Term term)
    {
        int[][] matrices = [.. from one in term.Tensors where one.Tensor >= LorentzTensor.Identity select one.Indices[^2..]];
        List<int> legs = [];
        foreach (int[] first in matrices.Where(matrix => matrix[0] > 0))
        {
            int end = first[1];
            while (end < 0)
            {
                end = Array.Find(matrices, matrix => matrix[0] == end)![1];
            }

            legs.AddRange(first[0], end);
        }

        return legs;
    }

    internal sealed record Content(Term[] Terms, ModelFormula[] FormFactors, string? Fault);
}
