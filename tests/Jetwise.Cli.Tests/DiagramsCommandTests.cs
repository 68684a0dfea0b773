using System.Text.Json;
using System.Xml.Linq;

namespace Jetwise.Cli.Tests;

public sealed class DiagramsCommandTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_picture_of_the_manual_is_what_the_command_draws()
    {
        JsonElement json = sandbox.Run("diagrams", "u u~ > e+ e- g", "-o", "a.svg", "--json").Json;
        Assert.Equal((4, 4), (json.GetProperty("diagrams").GetInt32(), json.GetProperty("drawn").GetInt32()));
        Assert.Equal(2, json.GetProperty("by_orders")[0].GetProperty("orders").GetProperty("QED").GetInt32());
        Expected.File(Repository.PathOf("docs", "diagrams.svg"), File.ReadAllText(sandbox.PathOf("a.svg")));
    }

    [Fact]
    public void Without_a_file_they_are_only_counted()
    {
        Outcome outcome = sandbox.Run("diagrams", "p p > t t~ QED=2", "--flavours", "2", "--width", "t=2").Succeeded();
        Expected.Output("diagrams", outcome.Out);
        Assert.Contains("--width changes no diagram", outcome.Error);
        Assert.Empty(Directory.GetFiles(sandbox.Folder));
    }

    [Fact]
    public void A_page_on_standard_output_is_all_that_is_there() =>
        Assert.Equal("svg", XElement.Parse(sandbox.Run("diagrams", "t > b e+ ve", "-o", "-").Succeeded().Out).Name.LocalName);

    [Fact]
    public void Only_a_page_of_diagrams_is_replaced()
    {
        using var folder = new Sandbox();
        folder.Write("mine.svg", "<?xml version='1.0'?>\n<svg/>");
        folder.Run("diagrams", "u u~ > e+ e-", "-o", "mine.svg").Refused("exists already");
        Assert.EndsWith("<svg/>", File.ReadAllText(folder.PathOf("mine.svg")));
        folder.Run("diagrams", "u u~ > e+ e-", "-o", "a.svg").Succeeded();
        folder.Run("diagrams", "g g > t t~", "-o", "a.svg").Succeeded();
    }

    [Theory]
    [InlineData("u u~ > e+ e-", "a.pdf", "End the name in .svg")]
    [InlineData("u u~ > e+ e-", "missing/a.svg", "a folder that exists")]
    [InlineData("u u~ > e+ e- / z a h", "a.svg", "has no diagram")]
    public void A_mistake_is_refused_and_nothing_is_written(string process, string file, string message)
    {
        sandbox.Run("diagrams", process, "-o", file).Refused(message);
        Assert.Empty(Directory.GetFiles(sandbox.Folder));
    }
}
