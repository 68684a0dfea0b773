using System.Text.Json;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class PaperTablesTests
{
    [Fact]
    public void Rows_of_table_1_sum_over_the_initial_states_of_the_reference_once_each()
    {
        JsonElement[] reference = [.. Repository.Reference("cross-sections.json").GetProperty("table1").EnumerateArray()];
        PaperRow[] withQuarks = [.. PaperTables.Table1.Where(row => row.Label.Contains('q'))];
        Assert.Equal(reference.Select(row => row.GetProperty("process").GetString()), withQuarks.Select(row => row.Label));
        foreach ((JsonElement expected, PaperRow row) in reference.Zip(withQuarks))
        {
            Assert.Equal(
                expected.TryGetProperty("paper_value_is_doubled", out JsonElement doubled) && doubled.GetBoolean(),
                row.HasSixQuarksAndFiveJets);
            Assert.Equal(
                expected.GetProperty("initial_states").EnumerateArray().Select(pair => (pair[0].GetInt32(), pair[1].GetInt32()))
                    .Order(),
                Subprocesses(row).Select(subprocess => (subprocess.A, subprocess.B)).Order());
        }
    }

    [Fact]
    public void A_conjugate_initial_state_has_the_conjugate_final_state()
    {
        IReadOnlyList<Subprocess> all = Subprocesses(PaperTables.Table1.Single(row => row.Label == "q r~ > q r~ r r~"));
        Assert.Contains(Partonic.Of(2, -1, [1, -1, -1, 2]), all);
        Assert.Contains(Partonic.Of(-2, 1, [1, 1, -1, -2]), all);
    }

    [Fact]
    public void Rows_of_table_2_hold_every_choice_of_flavours() =>
        Assert.Equal(
            [(10 * 5) + 40, (10 * 15) + (40 * 5), 50, 15, 10 * 5], PaperTables.Table2.Select(row => Subprocesses(row).Count));

    private static IReadOnlyList<Subprocess> Subprocesses(PaperRow row) => Process.Parse(row.Process, 5, new()).Subprocesses;
}
