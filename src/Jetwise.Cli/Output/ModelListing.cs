using System.Numerics;
using System.Text.Json;
using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>The contents of a model at the parameters of some settings, as text and as JSON.</summary>
internal sealed class ModelListing
{
    private const int Width = 100;

    /// <summary>Where a width comes from. A run has a given one, and computes anew one that is shown at its default.</summary>
    private const string Given = "given", Computed = "computed", Default = "default";

    private readonly Settings settings;
    private readonly Model model;
    private readonly ParticleRow[] particles;
    private readonly ParameterRow[] parameters;
    private readonly (string[] Legs, string Orders)[] vertices;

    public ModelListing(Settings settings)
    {
        SettingsCheck.Model(settings);
        (this.settings, model, UfoPoint? point) = (settings, settings.Theory, settings.UfoPoint);
        List<string> failures = [];
        ParticleRow Row(ParticleKind kind)
        {
            try
            {
                // All widths of a large model would take many seconds, and "jetwise width" is there for that.
                return point?.Widths.IsUntouched(kind.Code) == true ? new(kind, point.Values.Model.Width(kind.Code), Default)
                    : new(kind, model.Width(kind.Code), point?.Widths.IsComputed(kind.Code) == true ? Computed : Given);
            }
            catch (InputException problem)
            {
                failures.Add(problem.Message);
                return new(kind, point!.Values.Model.Width(kind.Code), Default);
            }
        }

        particles = [.. model.Species.OrderBy(kind => kind.Code).Select(Row)];
        Dictionary<Parameter, Complex> values = point?.Values.Values() ?? model.Inputs(1);
        foreach (ParticleRow row in particles.Where(row => row.Source == Computed))
        {
            values[row.Kind.Width!] = row.Width;
        }

        parameters = point is null ?
        [
            .. from one in StandardCardWriter.Values(settings)
               where one.Row.Block != StandardCard.Wolfenstein
               select new ParameterRow(
                   one.Row.Name, one.Value, one.Row.Block, [one.Row.Index], one.Row.Name is not ("aEWM1" or "aS")),
        ] :
        [
            .. from one in point.Values.Parameters
               where one.Name != "ZERO"
               select new ParameterRow(one.Name, one.Value.At(values), one.Block, one.Indices, one.Input is not null),
        ];

        // The built-in model has vertices for the quark mixing that it may lack, and several forms of each Yukawa coupling.
        IEnumerable<(int[] Legs, string Orders)> terms =
            from vertex in model.Vertices
            from term in vertex.Terms
            where point is not null || term.Coupling.Value.At(values) != 0
            let orders = term.Coupling.Orders.Where(own => own.Power != 0).OrderBy(own => own.Order.Name, StringComparer.Ordinal)
            select (vertex.Particles, string.Join(' ', orders.Select(own => $"{own.Order.Name}={own.Power}")));
        vertices =
        [
            .. terms.DistinctBy(term => (string.Join(' ', term.Legs.Order()), term.Orders))
                .Select(term => (Array.ConvertAll(term.Legs, leg => model[leg].Name), term.Orders)),
        ];
        Warnings = [.. ModelWarnings.OfChoice(settings), .. failures];
    }

    public string[] Warnings { get; }

    public string Text(Style style)
    {
        ParameterRow[] inputs = Array.FindAll(parameters, row => row.IsInput);
        string[] parts =
        [
            style.Bold(settings.ModelChoice.Loaded is { } ufo
                ? ufo.Title : "The built-in Standard Model") + "\n",
            Table.Of(
                "<<>>>>>><",
                [
                    ["Particle", "", "PDG", "spin", "colour", "charge", "mass in GeV", "width in GeV", ""],
                    .. particles.Select(row => new[]
                    {
                        row.Kind.Name, row.Kind.AntiCode == row.Kind.Code ? "" : row.Kind.AntiName, $"{row.Kind.Code}",
                        Fraction((int)row.Kind.Spin - 1, 2), $"{row.Kind.Colour}", Fraction(row.Kind.ThreeCharge, 3),
                        $"{SignedMass(row.Kind):G7}", $"{row.Width:G6}", row.Source == Given ? "" : row.Source,
                    }),
                ],
                style.Bold) + (Array.Exists(particles, row => row.Source == Default)
                    ? "A run computes each width that is marked as a default, and so does \"jetwise width\".\n" : ""),
            Table.Of(
                "<<>",
                [
                    ["Parameter", "in a card", "value"],
                    .. inputs.Select(
                        row => new[] { row.Name, SlhaCard.Address(row.Block!, row.Indices), $"{row.Value.Real:G7}" }),
                ],
                style.Bold) + $"--json also lists the {parameters.Length - inputs.Length} that --set does not take.\n",
            Table.Of(
                "<>>",
                [
                    ["Order", "hierarchy", "at most"],
                    .. model.Orders.Select(order => new[] { order.Name, $"{order.Hierarchy}", $"{order.Limit?.Power}" }),
                ],
                style.Bold),
            .. vertices.GroupBy(vertex => vertex.Orders, vertex => string.Join(' ', vertex.Legs) + ",").Select(same =>
                style.Bold($"Vertices of {(same.Key == "" ? "no order" : same.Key)}") + "\n  "
                + string.Join("\n  ", Help.Wrap(same, Width - 2))[..^1] + "\n"),
        ];
        return string.Join('\n', parts);
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        ResultJson.Origin(json, settings);
        ResultJson.Objects(json, "particles", particles, row =>
        {
            json.WriteString("name", row.Kind.Name);
            json.WriteString("antiname", row.Kind.AntiName);
            json.WriteNumber("pdg", row.Kind.Code);
            json.WriteNumber("spin", ((int)row.Kind.Spin - 1) / 2.0);
            json.WriteNumber("colour", row.Kind.Colour);
            json.WriteNumber("charge", row.Kind.ThreeCharge / 3.0);
            ResultJson.Field(json, "mass", SignedMass(row.Kind));
            ResultJson.Field(json, "width", row.Width);
            json.WriteString("width_source", row.Source);
        });
        ResultJson.Objects(json, "parameters", parameters, row =>
        {
            json.WriteString("name", row.Name);
            ResultJson.Field(json, "value", row.Value.Real);
            if (row.Value.Imaginary != 0)
            {
                ResultJson.Field(json, "imaginary", row.Value.Imaginary);
            }

            json.WriteString("block", row.Block);
            ResultJson.Field(json, "indices", row.Indices);
            json.WriteBoolean("input", row.IsInput);
        });
        ResultJson.Objects(json, "orders", model.Orders, order =>
        {
            json.WriteString("name", order.Name);
            json.WriteNumber("hierarchy", order.Hierarchy);
            ResultJson.Field(json, "limit", order.Limit?.Power);
        });
        ResultJson.Objects(json, "vertices", vertices, vertex =>
        {
            ResultJson.Field(json, "particles", vertex.Legs);
            json.WriteString("orders", vertex.Orders);
        });
        ResultJson.Field(json, "warnings", Warnings);
    }

    private static string Fraction(int numerator, int denominator) =>
        numerator % denominator == 0 ? $"{numerator / denominator}" : $"{numerator}/{denominator}";

    private double SignedMass(ParticleKind kind) => kind.Mass?.At(model.Inputs(1)).Real ?? 0;

    private sealed record ParticleRow(ParticleKind Kind, double Width, string Source);

    private sealed record ParameterRow(string Name, Complex Value, string? Block, int[] Indices, bool IsInput);
}
