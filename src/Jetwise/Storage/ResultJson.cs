using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Jetwise.Cards;

namespace Jetwise.Storage;

/// <summary>The result of a run as JSON, for <c>--json</c> and result.json. docs/commands.md lists the fields.</summary>
internal static class ResultJson
{
    public const int Version = 1;

    public static string Write(CrossSection result, RunOptions options) => Object(json => WriteFields(json, result, options));

    /// <summary>One indented object, and a line end.</summary>
    public static string Object(Action<Utf8JsonWriter> writeFields)
    {
        using var text = new MemoryStream();
        Object(text, writeFields);
        return Encoding.UTF8.GetString(text.ToArray());
    }

    /// <summary>The same, streamed.</summary>
    public static void Object(Stream output, Action<Utf8JsonWriter> writeFields)
    {
        var style =
            new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, style))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    public static void WriteFields(Utf8JsonWriter json, CrossSection result, RunOptions options)
    {
        json.WriteNumber("version", Version);
        json.WriteString("process", result.Settings.Process);
        Origin(json, result.Settings);
        Sigma(json, result.Sigma, result.Error);
        if (result.AbsoluteSigma is { } absolute)
        {
            Field(json, "absolute_sigma_pb", absolute);
        }

        Band(json, "scale_band_pb", result.ScaleBand);
        Band(json, "pdf_band_pb", result.PdfBand);
        if (result.PdfBand is { } pdfBand)
        {
            json.WriteString("pdf_band_kind", pdfBand.IsEnvelope ? "envelope" : "one-sigma");
        }

        if (result.WidthScheme is { } scheme)
        {
            json.WriteString("width_scheme", SettingTable.WidthSchemes.Name(scheme));
        }

        if (result.ComputedWidths.Count > 0)
        {
            Objects(json, "computed_widths", result.ComputedWidths, one =>
            {
                json.WriteString("particle", one.Name);
                Field(json, "width_gev", one.Width);
            });
        }

        json.WriteString("pdf_source", result.PdfSource);
        json.WriteNumber("points", result.Points);
        json.WriteNumber("passed_points", result.PassedPoints);
        json.WriteNumber("non_finite_points", result.NonFinitePoints);
        Field(json, "cpu_seconds", result.CpuSeconds);
        if (result.Events is { } events)
        {
            json.WriteNumber("events", events.Count);
            Field(json, "overweight_share", events.OverweightShare);
            json.WriteNumber("negative_events", events.Negative);
            json.WriteString("event_file", events.File);
            if (events.ShowerCard is { } card)
            {
                json.WriteString("pythia_card", card);
            }
        }

        Field(json, "warnings", result.Warnings);
        Settings(json, RunDifferences.Shared(result, options));
        if (result.Terms.Count > 0)
        {
            Objects(json, "terms", result.Terms, term =>
            {
                json.WriteString("process", term.Settings.Process);
                Sigma(json, term.Sigma, term.Error);
                Settings(json, RunDifferences.Own(term, result));
            });
        }

        if (result.Resonances.Count > 0)
        {
            Objects(json, "resonances", result.Resonances, resonance =>
            {
                json.WriteString("particles", resonance.Names);
                Field(json, "share", resonance.Share);
            });
        }

        if (result.Multiplicities.Count > 0)
        {
            Objects(json, "multiplicities", result.Multiplicities, part =>
            {
                json.WriteNumber("jets", part.Jets);
                Sigma(json, part.Sigma, part.Error);
                json.WriteNumber("events", result.Events?.ByProcessId.GetValueOrDefault(part.ProcessId) ?? 0);
                Field(json, "process_id", part.ProcessId > 0 ? part.ProcessId : null);
                json.WriteBoolean("few_entries", part.HasFewEntries);
            });
        }

        Objects(json, "subprocesses", result.Subprocesses, subprocess =>
        {
            json.WriteString("process", subprocess.Process);
            Sigma(json, subprocess.Sigma, subprocess.Error);
            json.WriteBoolean("few_entries", subprocess.HasFewEntries);
        });
        Objects(json, "variations", result.Variations.Index(), variation =>
        {
            json.WriteString("name", variation.Item.Name);
            Sigma(json, variation.Item.Sigma, variation.Item.Error);
            if (result.Events?.Effective.TryGetValue(variation.Index, out double effective) == true)
            {
                Field(json, "effective_events", effective);
            }
        });
        if (result.Events?.Effective.TryGetValue(-1, out double central) == true)
        {
            Field(json, "effective_events", central);
        }

        if (result.Polynomial is [_, ..])
        {
            Objects(json, "polynomial_parameters", Setup.Reweighting.Of(result.Settings)?.CentralValues ?? [], parameter =>
            {
                json.WriteString("name", parameter.Name);
                Field(json, "central", parameter.Value);
            });
            Objects(
                json, "polynomial", result.Weights.All.Zip(result.Variations).Where(one => one.First.Powers is not null), term =>
            {
                Term(json, term.First);
                Sigma(json, term.Second.Sigma, term.Second.Error);
            });
        }

        if (result.Weights.Groups.Count > 0)
        {
            Objects(json, "variation_groups", result.Weights.Placed, one =>
            {
                json.WriteString("name", one.Group.Name);
                json.WriteNumber("first", one.First);
                json.WriteNumber("count", one.Group.Weights.Count);
            });
        }

        if (result.Alternatives is [_, ..] alternatives)
        {
            Objects(json, "alternatives", alternatives, one =>
            {
                json.WriteString("label", one.Label);
                json.WriteString("name", result.Variations[one.Index].Name);
                Sigma(json, one.Value, result.Variations[one.Index].Error);
                Band(json, "band_pb", one.Band);
            });
        }

        Objects(json, "histograms", result.Histograms, histogram => Histogram(json, histogram));
    }

    /// <summary>The UFO model of a result, and its point in a scan over parameters, where it has them.</summary>
    public static void Origin(Utf8JsonWriter json, Settings settings)
    {
        if (settings.ModelChoice.Loaded is { } model)
        {
            json.WriteString("model", model.Files.Name);
            json.WriteString("restriction", model.RestrictionName);
            json.WriteString("model_fingerprint", ModelCopies.ModelDigest(settings));
        }

        if (settings.ScanPoint.Count > 0)
        {
            Field(json, "scan_point", settings.ScanPoint);
        }
    }

    /// <summary>An array with one object for each item.</summary>
    public static void Objects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Settings(Utf8JsonWriter json, IEnumerable<(Setting, object?)> settings)
    {
        json.WriteStartObject("settings");
        foreach ((Setting setting, object? value) in settings)
        {
            Field(json, setting.Key, value);
        }

        json.WriteEndObject();
    }

    private static void Term(Utf8JsonWriter json, Pdfs.WeightVariation term)
    {
        json.WriteString("name", term.Name);
        json.WriteStartArray("powers");
        Array.ForEach(term.Powers!, json.WriteNumberValue);
        json.WriteEndArray();
    }

    private static void Histogram(Utf8JsonWriter json, HistogramResult histogram)
    {
        json.WriteString("observable", histogram.Histogram.Observable);
        json.WriteBoolean("logarithmic", histogram.Histogram.Logarithmic);
        Field(json, "edges", histogram.Edges);
        Field(json, "sigma_pb", histogram.Bins.Select(bin => bin.Sigma));
        Field(json, "error_pb", histogram.Bins.Select(bin => bin.Error));
        Field(json, "effective_entries", histogram.Bins.Select(bin => bin.EffectiveEntries));
        Field(json, "few_entries", histogram.Bins.Select(bin => bin.HasFewEntries));
        Bands("scale_", [.. histogram.Bins.Select(bin => bin.ScaleBand).OfType<Band>()]);
        Bands("pdf_", [.. histogram.Bins.Select(bin => bin.PdfBand).OfType<Band>()]);
        if (histogram.Weights.All.Where(weight => weight.Powers is not null).ToArray() is [_, ..] terms)
        {
            Objects(json, "polynomial", terms, term =>
            {
                Term(json, term);
                Field(json, "sigma_pb", histogram.Reweighted[term.Name].Bins.Select(bin => bin.Sigma));
                Field(json, "error_pb", histogram.Reweighted[term.Name].Bins.Select(bin => bin.Error));
            });
        }

        if (histogram.Alternatives() is [_, ..] lines)
        {
            Objects(json, "alternatives", lines, line =>
            {
                json.WriteString("label", line[0].Label);
                json.WriteString("name", histogram.Weights.All[line[0].Index].Name);
                Field(json, "sigma_pb", line[1..^1].Select(bin => bin.Value));
                if (histogram.Reweighted.GetValueOrDefault(histogram.Weights.All[line[0].Index].Name) is { } own)
                {
                    Field(json, "error_pb", own.Bins.Select(bin => bin.Error));
                    Field(json, "few_entries", own.Bins.Select(bin => bin.HasFewEntries));
                }

                Bands("", [.. line[1..^1].Select(bin => bin.Band).OfType<Band>()]);
            });
        }

        Outside("underflow", histogram.Underflow);
        Outside("overflow", histogram.Overflow);

        void Bands(string kind, Band[] bands)
        {
            if (bands.Length > 0)
            {
                Field(json, $"{kind}low_pb", bands.Select(band => band.Low));
                Field(json, $"{kind}high_pb", bands.Select(band => band.High));
            }
        }

        void Outside(string name, HistogramBin bin)
        {
            json.WriteStartObject(name);
            Sigma(json, bin.Sigma, bin.Error);
            json.WriteBoolean("few_entries", bin.HasFewEntries);
            json.WriteEndObject();
        }
    }

    private static void Sigma(Utf8JsonWriter json, double sigma, double error)
    {
        Field(json, "sigma_pb", sigma);
        Field(json, "error_pb", error);
    }

    private static void Band(Utf8JsonWriter json, string name, Band? band)
    {
        if (band is var (low, high))
        {
            Field(json, name, new[] { low, high });
        }
    }

    public static void Field(Utf8JsonWriter json, string name, object? value)
    {
        json.WritePropertyName(name);
        Value(json, value);
    }

    private static void Value(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            // JSON has no spelling for infinity or NaN.
            case null:
            case double number when !double.IsFinite(number):
                json.WriteNullValue();
                break;
            case double number:
                json.WriteNumberValue(number);
                break;
            case int count:
                json.WriteNumberValue(count);
                break;
            case bool on:
                json.WriteBooleanValue(on);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case System.Collections.IEnumerable list:
                json.WriteStartArray();
                foreach (object item in list)
                {
                    Value(json, item);
                    if (json.BytesPending > 1 << 16)
                    {
                        json.Flush();
                    }
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteRawValue(Setting.Text(value));
                break;
        }
    }
}
