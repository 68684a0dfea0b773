using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>
/// The outgoing particles of a subprocess that follow its jets, in the order of their momenta: the heavy coloured particles, the
/// colourless particles, and the products of decay chains.
/// </summary>
internal sealed class NonJets
{
    /// <param name="hard">The heavy coloured particles and then the colourless particles, each with its decay.</param>
    public NonJets(Chain[] hard)
    {
        Hard = hard;
        List<(Chain Chain, int Parent)> all = [.. hard.Select(particle => (particle, -1))];
        for (int parent = 0; parent < all.Count; parent++)
        {
            all.AddRange(all[parent].Chain.Products.Select(product => (product, parent)));
        }

        (All, Parents) = ([.. all.Select(entry => entry.Chain)], [.. all.Select(entry => entry.Parent)]);
        Codes = Array.ConvertAll(All, particle => particle.Code);
        Heavy = [.. hard.Where(particle => particle.Kind.IsColoured).Select(particle => particle.Code)];
    }

    public Chain[] Hard { get; }

    /// <summary>The same for equal sets of colourless particles and decays.</summary>
    public string Key => field ??= Chain.KeyOf(
        Hard.Where((particle, i) => i >= Heavy.Length || !particle.IsStable || particle.Polarisation.IsSet));

    /// <summary>The same for equal particles of the hard process, however they decay.</summary>
    public string HardKey => field ??= string.Join(' ', Hard.Select(particle => particle.Kind.Name));

    /// <summary>Those of the hard process, and then the products.</summary>
    public Chain[] All { get; }

    public IEnumerable<Chain> Decays => All.Where(particle => !particle.IsStable);

    public int[] Codes { get; }

    /// <summary>For each, the index of the one that decayed to it, or −1.</summary>
    public int[] Parents { get; }

    /// <summary>The coloured ones of the hard process, such as top quarks.</summary>
    public int[] Heavy { get; }

    public ReadOnlySpan<int> Colourless => Codes.AsSpan(Heavy.Length..Hard.Length);

    public ReadOnlySpan<int> Products => Codes.AsSpan(Hard.Length);

    /// <summary>The symmetry factor of identical particles.</summary>
    public long Symmetry => Chain.SymmetryOf(Hard) * Hard.Aggregate(1L, (all, particle) => all * particle.Symmetry);

    /// <summary>For each leg of a point with so many jets, the leg that decayed to it, or −1.</summary>
    public int[] ParentsOfLegs(int jets) =>
        [.. Enumerable.Repeat(-1, 2 + jets), .. Parents.Select(parent => parent < 0 ? -1 : 2 + jets + parent)];

    /// <summary>The species that are on their shells, with a <see cref="Settings.ResonanceWindow"/>.</summary>
    public IEnumerable<int> OnShell(Model model, double? window) => Codes.Where((_, i) => IsOnShell(i, model, window));

    /// <summary>The same for final states that can share their slots and their phase space.</summary>
    public string ShapeIn(Model model, double? window) => string.Join(' ', All.Select((particle, i) =>
        $"{Parents[i]}:{i < Heavy.Length}:{IsOnShell(i, model, window)}" + string.Concat(model.Covered.Prepend(model).Select(
            point => FormattableString.Invariant(
                $":{point.Mass(particle.Code)}:{(particle.IsStable ? 0 : point.Width(particle.Code))}")))));

    /// <summary>A peak that no point can resolve is on its shell too, unless its mother is too light for that.</summary>
    public bool IsOnShell(int index, Model model, double? window) => All[index].IsStable || window == 0
        || (window is null or double.PositiveInfinity && All[index].Kind.IsNarrow)
        || (model.IsUnresolved(Codes[index]) && (Parents[index] < 0 || Fits(Parents[index], model)));

    /// <summary>Those of its products that have a width of their own can give way.</summary>
    private bool Fits(int mother, Model model) => model.Mass(Codes[mother]) > All[mother].Products
        .Where(one => one.IsStable || one.Kind.IsNarrow || model.IsUnresolved(one.Code)).Sum(one => model.Mass(one.Code));
}
