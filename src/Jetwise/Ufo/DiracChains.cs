using Jetwise.Models;
using Atom = Jetwise.Ufo.TensorExpansion.Atom;
using Summand = Jetwise.Ufo.TensorExpansion.Summand;

namespace Jetwise.Ufo;

/// <summary>
/// Writes each fermion line of a term as ū Γ … Γ v, without the matrix C and without transposed matrices. It takes v = C ūᵀ,
/// Cᵀ = C⁻¹ = −C, and C Γᵀ C⁻¹ = −Γ for γ and σ, and +Γ for the others.
/// </summary>
internal static class DiracChains
{
    public static Summand Straightened(Summand term)
    {
        List<Atom> left = [.. term.Atoms.Where(IsMatrix)], atoms = [.. term.Atoms.Where(atom => !IsMatrix(atom))];
        int sign = 1;
        while (left.Find(atom => atom.Indices[^2] > 0 || atom.Indices[^1] > 0) is { } end)
        {
            Link[] chain = Follow(left, end.Indices[^2] > 0 ? end.Indices[^2] : end.Indices[^1]);
            Link[] reversed = [.. chain.Reverse().Select(link => new Link(link.Atom, link.To, link.From))];
            sign *= Straighten(RunsForwards(chain) ? chain : reversed, atoms);
        }

        // What is left are traces.
        return left.Exists(IsC) || left.DistinctBy(atom => atom.Indices[^2]).Count() < left.Count ? throw Transposed()
            : term with { Factor = sign * term.Factor, Atoms = [.. atoms, .. left] };
    }

    private static InputException Transposed() =>
        new("a Dirac matrix is transposed: a summed spinor index must join a column to a row, unless C stands between them");

    private static bool IsMatrix(Atom atom) => atom.Shape.Indices[^1] == 's';

    private static bool IsC(Atom atom) => atom.Shape.Tensor == (int)LorentzTensor.C;

    private static bool IsOdd(Atom atom) => (LorentzTensor)atom.Shape.Tensor is LorentzTensor.Gamma or LorentzTensor.Sigma;

    /// <summary>Takes the matrices from one leg to the next out of a list.</summary>
    private static Link[] Follow(List<Atom> left, int index)
    {
        List<Link> chain = [];
        do
        {
            int at = left.FindIndex(atom => atom.Indices[^2] == index || atom.Indices[^1] == index);
            chain.Add(new(left[at], index, left[at].Indices[^2] + left[at].Indices[^1] - index));
            left.RemoveAt(at);
            index = chain[^1].To;
        }
        while (index < 0);
        return [.. chain];
    }

    /// <summary>
    /// Whether its first spinor is a column. Each C exchanges rows and columns, and without a γ or σ either choice gives the
    /// same.
    /// </summary>
    private static bool StartsTransposed(Link[] chain) => Array.FindIndex(chain, link => IsOdd(link.Atom)) is >= 0 and int first
        && chain[first].IsTransposed != (chain[..first].Count(link => IsC(link.Atom)) % 2 == 1);

    /// <summary>
    /// The fields stand in the order of row and column, or if both ends are alike, in that of the indices of C.
    /// </summary>
    private static bool RunsForwards(Link[] chain)
    {
        Link[] conjugations = Array.FindAll(chain, link => IsC(link.Atom));
        return conjugations.Length % 2 == 0 && Array.Exists(chain, link => IsOdd(link.Atom)) ? !StartsTransposed(chain)
            : !conjugations.FirstOrDefault(chain[0]).IsTransposed;
    }

    /// <summary>Adds the matrices of a line to some others, and returns the sign that it has taken.</summary>
    private static int Straighten(Link[] chain, List<Atom> atoms)
    {
        // A column at the start is vᵀ = −ū C.
        bool isTransposed = StartsTransposed(chain), hasC = Array.Exists(chain, link => IsC(link.Atom));
        int sign = isTransposed ? -1 : 1;
        foreach (Link link in chain)
        {
            Atom atom = link.Atom with { Indices = [.. link.Atom.Indices[..^2], link.From, link.To] };
            if (IsC(atom))
            {
                // The C that closes a transposed stretch is −C⁻¹.
                (sign, isTransposed) = (link.IsTransposed == isTransposed ? sign : -sign, !isTransposed);
                atom = atom with { Shape = atom.Shape with { Tensor = (int)LorentzTensor.Identity } };
            }
            else if (link.IsTransposed != isTransposed && (IsOdd(atom) || !hasC))
            {
                throw Transposed();
            }

            sign = isTransposed && IsOdd(atom) ? -sign : sign;
            atoms.Add(atom);
        }

        // A row at the end is ūᵀ = C⁻¹ v, which closes the last stretch with no sign.
        return sign;
    }

    /// <summary>A matrix with its two indices in the order in which a line passes them.</summary>
    private sealed record Link(Atom Atom, int From, int To)
    {
        public bool IsTransposed => Atom.Indices[^2] != From;
    }
}
