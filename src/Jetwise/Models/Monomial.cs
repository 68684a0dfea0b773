using System.Numerics;

namespace Jetwise.Models;

/// <summary>A tensor with its indices. A positive one is the number of a leg, and a negative one is summed.</summary>
internal readonly record struct Indexed<TTensor>(TTensor Tensor, params int[] Indices)
    where TTensor : struct, Enum;

/// <summary>A number times a product of tensors.</summary>
internal sealed record Monomial<TTensor>(Complex Factor, params Indexed<TTensor>[] Tensors)
    where TTensor : struct, Enum
{
    public static Monomial<TTensor>[] Products(Monomial<TTensor>[] left, Monomial<TTensor>[] right) =>
        [.. left.SelectMany(a => right.Select(b => new Monomial<TTensor>(a.Factor * b.Factor, [.. a.Tensors, .. b.Tensors])))];

    public static Monomial<TTensor>[] Scaled(Complex factor, Monomial<TTensor>[] terms) =>
        Array.ConvertAll(terms, term => term with { Factor = factor * term.Factor });
}
