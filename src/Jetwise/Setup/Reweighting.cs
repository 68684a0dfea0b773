using Jetwise.Models;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>
/// The models that <see cref="Settings.Reweight"/> and <see cref="Settings.Polynomial"/> ask for. A process is read in their
/// <see cref="Cover"/>, and then says which of them it can be weighed with.
/// </summary>
internal sealed class Reweighting
{
    public const int MostHypotheses = 1000, MostParameters = 60;

    /// <summary>What readers of event files take for the central weight.</summary>
    private static readonly string[] Reserved = ["weight", "default", "nominal", "0"];

    private readonly ReweightPoint[] points;
    private readonly Model[] models;
    private readonly PolynomialVariables? variables;

    // For each parameter that a hypothesis names: the model of one such hypothesis, and the same with that parameter moved.
    private readonly (ParameterValue Value, Model Before, Model After)[] probes;

    private Reweighting(Settings settings)
    {
        if (settings.Reweight.Count > MostHypotheses)
        {
            throw InputException.Of($"--reweight has more than {MostHypotheses} hypotheses. Give fewer, or use --polynomial.");
        }

        points = [.. settings.Reweight.Select(ReweightPoint.Parse)];
        if (points.GroupBy(point => point.Name)
            .FirstOrDefault(same => same.Count() > 1 || Reserved.Contains(same.Key.ToLowerInvariant())
            || same.Key.StartsWith("poly.", StringComparison.Ordinal)
            || same.Key.StartsWith("MUR", StringComparison.Ordinal)) is { } taken)
        {
            throw new InputException(
                $"--reweight: another weight has the name {taken.Key}, or may have. Give each hypothesis its own.");
        }

        (Settings Values, Model Theory)[] all = Array.ConvertAll(points, point => At(point, settings, point.Values));
        models = [settings.Theory, .. all.Select(one => one.Theory)];
        probes =
        [
            .. from one in points.Index()
               from value in one.Item.Values
               group (one.Index, value) by value.Target into same
               let first = same.OrderBy(use => use.value.MayBeIdle).First()
               select (first.value, all[first.Index].Theory,
                   At(points[first.Index], all[first.Index].Values, [first.value.Nudged()]).Theory),
        ];
        variables = settings.Polynomial.Count > 0 ? new(settings) : null;
        Cover = CoveringModel.Of(
            models, probes.Select(probe => probe.After).Concat(variables is null ? [] : [variables.Generic]));
        foreach ((ReweightPoint point, Model theory) in points.Zip(models[1..]))
        {
            Blame(point, () => HypothesisCheck.Point(models[0], theory));
        }
    }

    public Model Cover { get; }

    /// <summary>Those of the parameters of the polynomial.</summary>
    public IEnumerable<(string Name, double Value)> CentralValues => variables?.CentralValues ?? [];

    /// <summary>Null if the settings ask for neither.</summary>
    public static Reweighting? Of(Settings settings) => settings is { Reweight: [], Polynomial: [] } ? null
        : settings.Theory.Remembered(
            string.Join('\n', [nameof(Reweighting), .. settings.Reweight, "", .. settings.Polynomial]),
            () => new Reweighting(settings));

    /// <summary>Those with which a process is read under some settings.</summary>
    public static ProcessOptions OptionsOf(Settings settings) =>
        (Of(settings) is { } all ? settings with { GivenModel = all.Cover } : settings).ProcessOptions;

    /// <summary>The weights of a run that follow those of its scales and PDFs.</summary>
    public static Variations After(Variations others, Settings settings, Hypotheses? hypotheses) => hypotheses is null ? others
        : others
            .With(new(Variations.HypothesisGroup, [.. settings.Reweight.Select(ReweightPoint.Parse).Select(point =>
                new WeightVariation(point.Name) { Text = point.Text, Label = point.IsNamed ? point.Name : point.Text })]))
            .With(new(Variations.PolynomialGroup,
                Array.ConvertAll(hypotheses.Terms, powers => new WeightVariation(hypotheses.NameOf(powers))
                {
                    Text = "the coefficient of " + hypotheses.NameOf(powers)["poly.".Length..].Replace('.', '*'),
                    Powers = powers,
                })));

    /// <param name="parts">The parts of a process that was read in the <see cref="Cover"/>.</param>
    /// <param name="own">The settings of that process.</param>
    /// <exception cref="InputException">
    /// No weight can give a hypothesis, or the process does not depend on a parameter.
    /// </exception>
    public Hypotheses For(Process[] parts, Settings own)
    {
        var check = new HypothesisCheck(parts, own, models[0]);
        foreach ((int i, Model model) in models.Index())
        {
            Blame(i == 0 ? null : points[i - 1], () => check.Reaches(model));
        }

        ParameterValue[] idle =
        [
            .. from probe in probes
               where !parts.Any(part => ProcessParameters.Differ(part, probe.After, probe.Before))
               select probe.Value,
        ];
        string[] refused = [.. idle.Where(one => !one.MayBeIdle || idle.Length == probes.Length).Select(one => one.Target)];
        if (refused is not [])
        {
            throw HypothesisCheck.Idle("--reweight", refused, parts[0]);
        }

        var hypotheses = new Hypotheses(models)
        {
            Warnings = idle is [] ? [] :
                [$"\"{parts[0].Text}\" does not depend on {Ufo.SlhaCard.Some([.. idle.Select(one => one.Target)])}, which the "
                    + "hypotheses set."],
        };
        return variables?.AddTo(hypotheses, parts) ?? hypotheses;
    }

    private static (Settings Values, Model Theory) At(ReweightPoint point, Settings start, ParameterValue[] values)
    {
        (Settings, Model) found = default;
        Blame(point, () =>
        {
            Settings moved = values.Aggregate(start, (so, value) => value.ApplyTo(so));
            moved.Electroweak.Check(moved.Masses);
            found = (moved, moved.NewTheory());
        });
        return found;
    }

    private static void Blame(ReweightPoint? point, Action action)
    {
        try
        {
            action();
        }
        catch (InputException problem)
        {
            throw new InputException(
                (point is null
                    ? "At the central values, " : $"--reweight {Quantity.Quote(point.IsNamed ? point.Name : point.Text)}: ")
                + problem.Message);
        }
    }
}
