using System.Numerics;
using System.Text.RegularExpressions;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Setup;

/// <summary>
/// Finds the monomials of an amplitude in the parameters of <see cref="Settings.Polynomial"/>. A model may compute its couplings
/// in any way, so their degrees are read off their values along a line.
/// </summary>
internal sealed partial class PolynomialVariables
{
    private const int MostDegree = 4, MostMonomials = 100;

    private readonly Settings settings;
    private readonly Model central;
    private readonly string[] names;
    private readonly double[] generic;

    public PolynomialVariables(Settings settings)
    {
        (this.settings, central) = (settings, settings.Theory);
        try
        {
            names = [.. settings.Polynomial.Select(name => settings.ModelChoice.Loaded?.InputOf(name).Name
                ?? StandardSettings.Parameter(
                    StandardCard.Find(name) is { Block: not (Ufo.SlhaCard.Masses or Ufo.SlhaCard.Widths) } row
                    ? row.Name : name))];
        }
        catch (InputException problem)
        {
            throw new InputException($"--polynomial: {problem.Message}");
        }

        string? fault = names.Length > Reweighting.MostParameters
            ? FormattableString.Invariant($"it takes at most {Reweighting.MostParameters} parameters. Give fewer.")
            : names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? $"{twice.Key} is named twice. Keep one."
            : Array.Find(
                names, name => central.Species.Any(kind => kind.Mass?.Name == name || kind.Width?.Name == name)) is { } pole
            ? $"{pole} is a mass or a width, in which no weight is a polynomial. Use --reweight for it."
            : null;
        generic = fault is null ? [.. names.Select((_, i) => 0.6 + (0.8 * ((i + 1) * Math.Sqrt(2) % 1)))]
            : throw new InputException($"--polynomial: {fault}");
        Generic = At(generic);
    }

    /// <summary>The model with none of them at zero.</summary>
    public Model Generic { get; }

    public IEnumerable<(string Name, double Value)> CentralValues => names.Select(name => (name,
        settings.ModelChoice.Loaded?.InputOf(name).At(central.Inputs(1)).Real
            ?? StandardSettings.InputsOf(settings).ValueOf(name)));

    /// <summary>A list has commas or blanks, but a number stays with the name of its block, as in "SMEFT 15".</summary>
    public static string[] NamesIn(string list) =>
        [.. Separator().Split(list.Trim().Trim('[', ']')).Select(name => name.Trim()).Where(name => name != "")];

    public Hypotheses AddTo(Hypotheses hypotheses, Process[] parts)
    {
        Interaction[] vertices =
            [.. parts.SelectMany(part => part.Diagrams.All).SelectMany(some => some.Interactions).Distinct()];
        (Interaction Vertex, VertexTerm Term)[] terms =
            [.. vertices.SelectMany(vertex => vertex.Terms, (vertex, term) => (vertex, term))];
        Complex[] Couplings(double[] values) => parts[0].Diagrams.Values.At(At(values)) is var at
            ? Array.ConvertAll(terms, one => at.Of(one.Term.Coupling.Value)) : [];
        CheckPropagators(parts);

        // By parameter and coupling: the change for a unit step.
        Complex[] start = Couplings(generic);
        double[][] slopes = [.. names.Select((_, i) => Couplings([.. generic.Select((value, j) => i == j ? value + 1 : value)])
            .Zip(start, (moved, own) => (moved - own).Magnitude is var change && change <= 1e-14 * own.Magnitude ? 0 : change)
            .ToArray())];
        double[] scales = Array.ConvertAll(slopes, own => Math.ScaleB(1, Math.Clamp(
            Math.ILogB(terms.Zip(own, (one, slope) => StrongAt1TeV(one.Vertex, one.Term) / slope).Min()), -200, 12)));
        Complex[][] Line(Func<int, bool> moves) => [.. Enumerable.Range(-2, MostDegree + 3).Select(
            t => Couplings([.. generic.Select((u, i) => u * scales[i] * (moves(i) ? t : 1))]))];
        Complex[][] whole = Line(_ => true);
        Lazy<Complex[][]>[] axes = [.. names.Select((_, i) => new Lazy<Complex[][]>(() => Line(other => other == i)))];
        ILookup<Interaction, string> monomials = terms.Index().SelectMany(
            one => MonomialsOf(
                one.Item.Vertex, [.. Enumerable.Range(0, names.Length).Where(i => slopes[i][one.Index] != 0)],
                axis => Degrees(Array.ConvertAll(axis is { } i ? axes[i].Value : whole, at => at[one.Index]))),
            (one, monomial) => (one.Item.Vertex, monomial)).ToLookup(one => one.Vertex, one => one.monomial);
        Dictionary<Interaction, string[]> ofVertex =
            vertices.ToDictionary(vertex => vertex, vertex => monomials[vertex].Distinct().ToArray());
        string[] all = [.. parts.SelectMany(part => InAmplitude(part, vertex => ofVertex[vertex])).Distinct()];
        if (names.Where((_, i) => !all.Any(one => one.Contains((char)i))).ToArray() is [_, ..] idle)
        {
            throw new InputException(HypothesisCheck.Idle("--polynomial", idle, parts[0]).Message
                + (MovedWidths(parts) is [] ? "" : " A polynomial holds the widths fixed; --reweight lets them follow."));
        }

        if (all.Length > MostMonomials)
        {
            throw InputException.Of(
                $"--polynomial: the amplitude has {all.Length} products of these parameters, and the limit is {MostMonomials}.");
        }

        var basis =
            new PolynomialBasis(all.Select(one => names.Select((_, i) => one.Count(factor => factor == i)).ToArray()), scales);
        return hypotheses with
        {
            Basis = basis,
            Parameters = names,
            Nodes = Array.ConvertAll(basis.Nodes, At),
            Warnings = [.. hypotheses.Warnings, .. MovedWidths(parts).Select(code => FormattableString.Invariant(
                $"The polynomial holds the width of {central[code].Species} at {central.Width(code):G6} GeV, although it ")
                + "depends on these parameters. With --reweight it follows them.")],
        };
    }

    [GeneratedRegex(@"[,;]|\s(?=[^\s0-9])")]
    private static partial Regex Separator();

    /// <summary>
    /// A coupling of this size, in GeV to the power of its dimension, makes amplitudes of the order of 10 at 1 TeV.
    /// </summary>
    private static double StrongAt1TeV(Interaction vertex, VertexTerm term) =>
        16 * Math.Pow(1000, 4 - DiagramVertices.DimensionOf(vertex, term));

    private static IEnumerable<string> InAmplitude(Process part, Func<Interaction, string[]> ofVertex)
    {
        var hard = new DiagramMonomials(part.Diagrams.Skeleton, ofVertex);
        Dictionary<string, string[]> decays = part.Diagrams.Decays.ToDictionary(one => one.Decay.Key,
            one => new DiagramMonomials(one.Diagrams.Skeleton, ofVertex)
                .Of(one.Diagrams.Skeleton.Set([one.Decay.Kind.AntiCode], one.Decay.ProductCodes)).Distinct().ToArray());
        return part.Subprocesses.GroupBy(one => one.NonJets, one => one.LegsIn(part.Diagrams.Skeleton)).SelectMany(same =>
            same.Key.Decays.Aggregate(
                same.Distinct().SelectMany(hard.Of).Distinct(), (so, decay) => DiagramMonomials.Products(so, decays[decay.Key])));
    }

    /// <summary>
    /// The coefficients of the polynomial through some values at t = −2, −1, 0 and so on, by Newton's differences.
    /// </summary>
    private static Complex[] Through(Complex[] values)
    {
        (Complex[] differences, var powers) = ([.. values], new Complex[values.Length]);
        for (int order = 1; order < values.Length; order++)
        {
            for (int i = values.Length - 1; i >= order; i--)
            {
                differences[i] = (differences[i] - differences[i - 1]) / order;
            }
        }

        for (int i = values.Length - 1; i >= 0; i--)
        {
            for (int power = values.Length - 1; power >= 0; power--)
            {
                powers[power] = (power > 0 ? powers[power - 1] : differences[i]) - ((i - 2) * powers[power]);
            }
        }

        return powers;
    }

    /// <summary>
    /// The powers of t that a coupling has along a line. Any above <see cref="MostDegree"/> mean no polynomial.
    /// </summary>
    private static int[] Degrees(Complex[] line)
    {
        double rounding = 1e-12 * line.Max(value => value.Magnitude);
        return [.. Through(line).Index()
            .Where(one => one.Index == 0 ? line[2] != 0 : !(one.Item.Magnitude <= rounding)).Select(one => one.Index)];
    }

    /// <param name="vertex">Whose coupling it is.</param>
    /// <param name="own">The parameters on which it depends.</param>
    /// <param name="degreesIn">Gives its degrees in one parameter, or for null in all together.</param>
    private IEnumerable<string> MonomialsOf(Interaction vertex, int[] own, Func<int?, int[]> degreesIn)
    {
        int[] degrees = degreesIn(null);
        if (degrees.Any(degree => degree > MostDegree) || (own is not [] && vertex.IsGauge))
        {
            int[] causes = Array.FindAll(own, i => degreesIn(i).Any(degree => degree > MostDegree));
            throw new InputException($"--polynomial: the coupling of {vertex} is "
                + (vertex.IsGauge ? "that of every gluon, and depends on " : "no polynomial in ")
                + $"{Ufo.SlhaCard.Some(Array.ConvertAll(causes is [] ? own : causes, i => names[i]))}. Use --reweight, which "
                + "takes any parameter.");
        }

        string[] factors = Array.ConvertAll(own, i => $"{(char)i}");
        return degrees.SelectMany(degree => Enumerable.Repeat(factors, degree)
            .Aggregate<string[], IEnumerable<string>>([""], DiagramMonomials.Products))
            .Where(one => one.Length < 2 || own.Length < 2 || own.All(i => degreesIn(i).Contains(one.Count(c => c == i))));
    }

    private void CheckPropagators(Process[] parts)
    {
        if (parts.SelectMany(ProcessParameters.InFormFactors).FirstOrDefault(input => names.Contains(input.Name)) is { } inside)
        {
            throw new InputException(
                $"--polynomial: {inside} stands in a form factor or a propagator. Use --reweight, which takes any parameter.");
        }

        if (parts.SelectMany(ProcessParameters.Species)
            .FirstOrDefault(code => Generic.Mass(code) != central.Mass(code)) is not 0 and int moved)
        {
            IEnumerable<string> causes = names.Where(
                (_, i) => At([.. generic.Select((value, j) => i == j ? value + 1 : value)]).Mass(moved) != Generic.Mass(moved));
            throw new InputException(
                $"--polynomial: the mass of {central[moved].Species} depends on {Spelling.List(causes)}, so the "
                + "weight is no polynomial. Use --reweight, or a scan.");
        }
    }

    /// <summary>The species whose widths enter, and would follow the parameters.</summary>
    private int[] MovedWidths(Process[] parts)
    {
        int[] species = [.. parts.SelectMany(ProcessParameters.WithWidth).Distinct()];
        Model? following = species is [] ? null : With(generic).NewTheory();
        return Array.FindAll(
            species, code => Math.Abs(following!.Width(code) - central.Width(code)) > 1e-9 * central.Width(code));
    }

    private Settings With(double[] values) => names.Zip(values)
        .Aggregate(settings, (so, one) => ParameterText.ReadParameter(so, $"{one.First}={Quantity.Text(one.Second)}"));

    /// <summary>The model at some values, with the central widths.</summary>
    private Model At(double[] values) => settings.ModelChoice.Loaded is { } model
        ? central.With(names.Select(model.InputOf).Zip(values), widthsOf: central)
        : (With(values) with { WidthsFollow = false }).NewTheory().With([], widthsOf: central);
}
