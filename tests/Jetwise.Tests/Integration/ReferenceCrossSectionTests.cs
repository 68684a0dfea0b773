using System.Text.Json;
using Xunit.Abstractions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>The rule is the reference file's own: no pull beyond 4, and their rms under 1.5.</summary>
public class ReferenceCrossSectionTests(ITestOutputHelper output)
{
    private static readonly JsonElement File = Repository.Reference("cross-sections.json");

    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("entries", "lhc", 13)]
    [InlineData("entries", "paper", 50)]
    [InlineData("table1", "paper", 50)]
    public void Every_reference_value_holds(string list, string setup, int count)
    {
        JsonElement[] entries =
            [.. File.GetProperty(list).EnumerateArray().Where(entry => entry.GetProperty("setup").GetString() == setup)];
        Assert.Equal(count, entries.Length);
        List<double> pulls = [];
        foreach (JsonElement entry in entries)
        {
            string process = list == "table1" ? SumOverInitialStates(entry) : entry.GetProperty("process").GetString()!;
            Settings settings = setup == "paper" ? Settings.Paper(process)
                : new Settings(process) { MuR = Scale.Ht / 2, MuF = Scale.Ht / 2, NegativePdfs = NegativePdfs.Keep };
            double sigma = entry.GetProperty("sigma_pb").GetDouble(), error = entry.GetProperty("error_pb").GetDouble();

            // The paper's entries come from MRST's own interpolation, for which the file asks to allow 0.2%.
            double grid = setup == "paper" ? 0.002 : 0;
            CrossSection result = To(Thorough ? 0.001 : Math.Clamp(error / sigma, 0.002, 0.01), settings);
            Assert.Equal(0, result.NonFinitePoints);
            pulls.Add(Pull(result.Sigma, result.Error, sigma, double.Hypot(error, grid * sigma)));
            output.WriteLine($"{entry.GetProperty("process")}: {result.Sigma:G7} ± {result.Error:G2} "
                + $"against {sigma} ± {error}, pull {pulls[^1]:F2}");
            if (entry.TryGetProperty("by_number_of_quarks_pb", out JsonElement parts))
            {
                foreach (JsonProperty part in parts.EnumerateObject())
                {
                    SubprocessResult[] ours =
                        [.. result.Subprocesses.Where(subprocess => $"{Quarks(subprocess.Process)}" == part.Name)];
                    double theirs = part.Value[0].GetDouble();
                    double theirError = double.Hypot(part.Value[1].GetDouble(), grid * theirs);
                    double sum = ours.Sum(s => s.Sigma);
                    pulls.Add(Pull(sum, Math.Sqrt(ours.Sum(s => s.Error * s.Error)), theirs, theirError));
                    output.WriteLine($"    {part.Name} quarks: {sum:G6} against {theirs} ± {theirError:G2}, pull {pulls[^1]:F2}");
                }
            }
        }

        output.WriteLine(
            $"{pulls.Count} pulls: mean {pulls.Average():F2}, rms {pulls.Rms():F2}, largest {pulls.Max(Math.Abs):F2}");
        Assert.InRange(pulls.Max(Math.Abs), 0, 4);
        Assert.InRange(pulls.Rms(), 0, 1.5);
    }

    private static double Pull(double ours, double ourError, double theirs, double theirError) =>
        (ours - theirs) / double.Hypot(ourError, theirError);

    private static int Quarks(string process)
    {
        Subprocess first = Process.Parse(process, 5, new()).Subprocesses[0];
        return ((int[])[first.A, first.B, .. first.Outgoing]).Count(Pdg.IsQuark);
    }

    /// <summary>
    /// A row's q, r and s are different flavours: those of the initial state, and then any that it leaves free.
    /// </summary>
    private static string SumOverInitialStates(JsonElement row)
    {
        string[] words = row.GetProperty("process").GetString()!.Split(' ');
        return string.Join(" + ", row.GetProperty("initial_states").Deserialize<int[][]>()!.Select(beams =>
        {
            Dictionary<char, int> flavours = [];
            for (int beam = 0; beam < 2; beam++)
            {
                flavours[words[beam][0]] = words[beam].EndsWith('~') ? -beams[beam] : beams[beam];
            }

            flavours['g'] = Pdg.Gluon;
            foreach (char letter in "qrs")
            {
                flavours.TryAdd(
                    letter, Enumerable.Range(1, 5).First(free => !flavours.Values.Any(taken => Math.Abs(taken) == free)));
            }

            string Named(string word) => StandardModel.Default[word.EndsWith('~') ? -flavours[word[0]] : flavours[word[0]]].Name;
            return string.Join(' ', words.Select(word => word == ">" ? word : Named(word)));
        }));
    }
}
