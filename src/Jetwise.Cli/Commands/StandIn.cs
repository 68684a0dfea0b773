namespace Jetwise.Cli;

/// <summary>Puts hypotheses on MadGraph's model sm in the terms of the built-in model, which stands in for it.</summary>
internal static class StandIn
{
    /// <summary>
    /// There m_W follows from α, G_F and m_Z. And the built-in model takes the file's widths as given, so where they are to
    /// follow, each moves in proportion to the computed one.
    /// </summary>
    public static Settings Of(Settings central, MadGraphRun run, string[] processes)
    {
        // An imported card rounds what follows from MadGraph's inputs.
        if (run.Edits.LastOrDefault(edit => edit.Parameters is not null)?.Parameters is { } file)
        {
            Electroweak exact = StandardCard.Of(file).Electroweak;
            central = central with { Electroweak = central.Electroweak with { WMass = exact.WMass, Ckm = exact.Ckm } };
        }

        Process[] parts =
            [.. processes.SelectMany(process => EventSquares.PartsOf(central with { Reweight = [], Polynomial = [] }, process))];
        string Translated(string text)
        {
            var point = ReweightPoint.Parse(text);
            List<ParameterValue> values = [.. point.Values.Where(value => RowOf(value) != "aEWM1")];
            bool Names(params string[] rows) => point.Values.Any(value => rows.Contains(RowOf(value)));
            Settings Moved(Settings start) => values.Aggregate(start, (so, value) => value.ApplyTo(so));
            void Add(string kind, int code, double value) =>
                values.Add(new(kind, ParameterText.NameOf(code), Quantity.Text(value), MayBeIdle: true));

            if (Names("aEWM1", "Gf", "MZ") && !Names("MW"))
            {
                double inverse = point.Values.LastOrDefault(value => RowOf(value) == "aEWM1") is { } given
                    ? Quantity.Number(given.Value) : 1 / central.Electroweak.Alpha;
                Electroweak moved = Moved(central).Electroweak;
                Add("mass", Pdg.W,
                    StandardCard.WMass(inverse, moved.FermiConstant, moved.ZMass) is var mass and not double.NaN ? mass
                    : throw new InputException(
                        $"--reweight {Quantity.Quote(point.Name)}: no mass of the W boson fits aEWM1, Gf and MZ."));
            }

            Settings free = central with
            {
                Electroweak = Electroweak.Unstable.Aggregate(central.Electroweak, (so, code) => so.WithWidth(code, null)),
            };
            foreach (int code in parts.SelectMany(ProcessParameters.WithWidth).Distinct().Where(_ => central.WidthsFollow))
            {
                double ratio = Moved(free).NewTheory().Width(code) / free.Theory.Width(code);
                if (ratio != 1 && !Names("W" + ParameterText.NameOf(code).ToUpperInvariant()))
                {
                    Add("width", code, ratio * central.Theory.Width(code));
                }
            }

            return $"{point.Name}: "
                + string.Join(", ", values.Select(value => $"{value.Target}{(value.MayBeIdle ? "?" : "")}={value.Value}"));
        }

        return central with { Reweight = [.. central.Reweight.Select(Translated)] };
    }

    /// <summary>MadGraph's name for what a value sets, or null.</summary>
    private static string? RowOf(ParameterValue value) => StandardCard.Find(
        value.Kind is "mass" or "width" && StandardSettings.Species(value.Name) is { } kind
            ? $"{(value.Kind == "mass" ? "MASS" : "DECAY")} {kind.Code}" : value.Name)?.Name;
}
