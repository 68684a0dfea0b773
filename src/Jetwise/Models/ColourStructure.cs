using Term = Jetwise.Models.Monomial<Jetwise.Models.ColourTensor>;

namespace Jetwise.Models;

/// <summary>
/// The tensors of the UFO format. In a pair i, j the first is an outgoing colour, and the second an anticolour.
/// </summary>
internal enum ColourTensor
{
    /// <summary>Of two legs, in whatever representation they are.</summary>
    Identity,

    /// <summary>T(a, i, j), with Tr T^a T^b = δ/2.</summary>
    T,
    F,
    D,

    /// <summary>K6(s, i, j) joins an outgoing sextet to two outgoing antitriplets, and K6Bar is its conjugate.</summary>
    K6,
    K6Bar,

    /// <summary>T6(a, s, t) is the generator of the sextet.</summary>
    T6,

    /// <summary>The antisymmetric tensor of three outgoing triplets, and that of three outgoing antitriplets.</summary>
    Epsilon,
    EpsilonBar,
}

/// <summary>The colour dependence of a vertex.</summary>
internal sealed class ColourStructure(params Term[] terms)
{
    public static ColourStructure One { get; } = new(new Term(1));

    public Term[] Terms => terms;

    public static ColourStructure operator *(ColourStructure a, ColourStructure b) => new(Term.Products(a.Terms, b.Terms));

    public static ColourStructure Of(ColourTensor tensor, params int[] indices) =>
        new(new Term(1, new Indexed<ColourTensor>(tensor, indices)));

    public static ColourStructure F(int a, int b, int c) => Of(ColourTensor.F, a, b, c);
}
