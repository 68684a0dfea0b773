using System.Text.Json;

namespace Jetwise.Cli.Tests;

/// <summary>The commands that answer at once: <c>count</c> and <c>pdf</c>.</summary>
public sealed class LookUpCommandTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Diagrams_are_a_decimal_string() =>
        Assert.Equal(
            "{\n  \"diagrams\": \"5348843500\"\n}\n", sandbox.Run("count", "diagrams", "gg -> 10g", "--json").Succeeded().Out);

    [Fact]
    public void Processes_are_counted_and_their_multiplicities_add_up()
    {
        JsonElement json = sandbox.Run("count", "processes", "--jets", "6", "--initial-flavours", "4", "--list", "--json").Json;
        Assert.Equal(
            [64, 2016, 30], new[] { "distinct", "total", "classes" }.Select(field => json.GetProperty(field).GetInt32()));
        Assert.Equal(2016, json.GetProperty("processes").EnumerateArray().Sum(row => row.GetProperty("multiplicity").GetInt32()));
    }

    [Fact]
    public void Processes_are_listed() =>
        Expected.Output("count-list", sandbox.Run("count", "processes", "--jets", "2", "--list").Succeeded().Out);

    [Fact]
    public void Densities_print_alike_in_every_locale()
    {
        sandbox.Environment["LC_ALL"] = "de_DE.UTF-8";
        Expected.Output("pdf", sandbox.Run("pdf", "MRST99", "--x", "0,01", "--q", "0.1TeV").Succeeded().Out);
    }

    [Fact]
    public void Densities_are_keyed_by_PDG_code()
    {
        JsonElement json = sandbox.Run("pdf", "MRST99/1", "--x", "0.3", "--q", "50", "--json").Json;
        Pdf pdf = Pdf.Load("MRST99/1");
        Assert.All(new[] { 21, 2, -2, 5 },
            code => Assert.Equal(pdf.Xf(code, 0.3, 50), json.GetProperty("xf").GetProperty($"{code}").GetDouble()));
        Assert.Equal(pdf.AlphaS(Math.Log(2500)), json.GetProperty("alpha_s").GetDouble());
    }

    [Fact]
    public void The_built_in_sets_are_found()
    {
        sandbox.Environment["LHAPDF_DATA_PATH"] = sandbox.Folder + "::";
        JsonElement sets = sandbox.Run("pdf", "--json").Json.GetProperty("sets");
        Assert.Equal(["NNPDF30_nlo_as_0118", "NNPDF31_lo_as_0118", "MRST99"], sets.EnumerateArray()
            .Select(set => set.GetProperty("name").GetString()));
    }

    [Fact]
    public void The_version_names_the_vector_width() =>
        Assert.Matches(
            @"^jetwise \d+\.\d+\.\d+ \(\.NET [\d.]+, (128|256|512)-bit vectors\)\n$", sandbox.Run("--version").Succeeded().Out);

    [Theory]
    [InlineData("cuont", "Did you mean \"count\"?")]
    [InlineData("count", "diagrams, processes")]
    [InlineData("count diagrams", "PROCESS is missing")]
    [InlineData("count diagrams g g", "in quotes")]
    [InlineData("count processes --jest 3", "Did you mean \"--jets\"?")]
    [InlineData("count processes --jets", "--jets needs a value")]
    [InlineData("count processes --jets 2.5", "--jets: \"2.5\" is not a whole number")]
    [InlineData("pdf MRST98 --x 0.1 --q 10", "Did you mean \"MRST99\"?")]
    [InlineData("pdf MRST99 --x 0.1", "both --x and --q")]
    public void A_mistake_is_refused_with_its_cause(string line, string message) => sandbox.Run(line.Split(' ')).Refused(message);
}
