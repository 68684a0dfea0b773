using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>Answers Python's questions on widths and on the contents of a model.</summary>
internal static class ModelService
{
    private static readonly Style Plain = new(redirected: true);

    /// <summary>One reply for each particle at each point of a scan.</summary>
    public static void Widths(string function, JsonElement keywords, Link link)
    {
        double? alphaS = Keywords.Read(keywords, "alpha_s", Quantity.Number);
        var plans = Keywords.Plans(
            keywords.EnumerateObject().Where(key => key.Name != "alpha_s"), $"jetwise.{function}", WidthTask.Takes);
        if (function == "width"
            && (plans is not [var plan] || DecayWidth.IsAll(plan.Settings.Process)
                || DecayWidth.Listed(plan.Settings) is not [_]))
        {
            throw new InputException(
                "these are several widths, and jetwise.width gives one. Use jetwise.widths, which returns a list.");
        }

        foreach (WidthTask task in plans.Select(one => new WidthTask(one, alphaS, Signals.Token)))
        {
            Array.ForEach(task.Widths, width => Send(link, WidthTask.Text(width, Plain), json => task.WriteFields(json, width)));
        }
    }

    public static void Model(JsonElement keywords, Link link)
    {
        var listing = new ModelListing(
            ModelCommand.Only(Keywords.Plans(keywords.EnumerateObject(), "jetwise.model", ModelCommand.Takes)).Settings);
        Send(link, listing.Text(Plain), listing.WriteFields);
    }

    private static void Send(Link link, string text, Action<Utf8JsonWriter> writeFields) => link.Send("result", json =>
    {
        json.WriteString("text", text);
        json.WriteStartObject("json");
        writeFields(json);
        json.WriteEndObject();
    });
}
