using System.Text.Json;
using System.Text.RegularExpressions;

namespace Jetwise.Cli.Tests;

public class ManualTests
{
    [SkippableFact]
    [Trait("Category", "Slow")]
    public void The_commands_of_the_tutorial_run()
    {
        using var sandbox = new Sandbox();
        Directory.CreateSymbolicLink(sandbox.PathOf("hep"), OtherPrograms.Prefix("JETWISE_PYTHIA"));
        Directory.CreateSymbolicLink(sandbox.PathOf("examples"), Repository.PathOf("examples"));
        sandbox.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
        string page = File.ReadAllText(Repository.PathOf("docs", "tutorial.md"));
        string commands = string.Concat(Regex.Matches(page, "```sh\n(.*?)```", RegexOptions.Singleline).Select(m => m.Groups[1]));

        // The link above stands in for the installation of Pythia.
        string output = sandbox.Shell("set -e\nmicromamba() { :; }\n" + commands).Succeeded().Out;
        const string Result = "σ(p p > e+ e- j) =";

        // The digits depend on the processor, so the page's result must hold within three errors of the difference.
        double printed = OtherPrograms.NumberAfter(page, Result), error = OtherPrograms.NumberAfter(page, "±");
        Assert.Equal(printed, OtherPrograms.NumberAfter(output, Result), 3 * Math.Sqrt(2) * error);
        Assert.Equal(5, Regex.Count(output, @"jet pT: \["));
        Assert.Contains("sbatch", output);
        Assert.All(
            ["z-jet/report.html", "dark/report.html", "recoil/report.html", "parts/events.lhe.gz"],
            file => Assert.True(File.Exists(sandbox.PathOf(file)), file));
    }

    [Fact]
    public void The_README_states_the_cross_section_of_four_jets()
    {
        using var sandbox = new Sandbox();
        double stated = OtherPrograms.NumberAfter(File.ReadAllText(Repository.PathOf("README.md")), "The first prints σ ≈");
        JsonElement result = sandbox.Run("xsec", "p p > 4j", "--json").Json;
        Assert.Equal(1e6 * stated, result.GetProperty("sigma_pb").GetDouble(), 4 * result.GetProperty("error_pb").GetDouble());
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        static string Anchor(string heading) =>
            Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-');
        Assert.Empty(
            from page in Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"))
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]*)#?([^)]*)\)")
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            where !Path.Exists(target) || (link.Groups[2].Length > 0
                && !File.ReadLines(target).Any(line => line.StartsWith('#') && Anchor(line) == link.Groups[2].Value))
            select $"{Path.GetFileName(page)}: {link.Value}");
    }
}
