using System.Text.Json;
using System.Text.RegularExpressions;

namespace Jetwise.Cli.Tests;

/// <summary>What <c>xsec</c>, <c>events</c> and <c>run</c> print and leave behind.</summary>
public sealed class RunCommandTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    /// <summary>
    /// Those of CMS's samples take longer. <see cref="MergedShowerTests"/> runs one, and tools/check-merging.py the others.
    /// </summary>
    public static TheoryData<string> ExampleCards =>
    [
        .. Directory.GetFiles(Repository.PathOf("examples"), "*.toml").Select(path => Path.GetFileName(path))
            .Where(name => !name.StartsWith("cms-", StringComparison.Ordinal)),
    ];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("help", "--help")]
    [InlineData("help-events", "help events")]
    [InlineData("help-me", "me -h")]
    public void The_help_has_examples_and_every_flag(string name, string line) =>
        Expected.Output(name, sandbox.Run(line.Split(' ')).Succeeded().Out);

    [Theory]
    [InlineData("vm p > mu- j", "--beam-energies=100,0.938", "--energy 13.73")]
    [InlineData("p p > mu+ mu-", "--beam-energies=6800,0.938", "--energy 112.9")]
    [InlineData("mu- a > mu- a", "--energy=0.25", "--beam-energies 0.1473")]
    public void Beams_whose_masses_would_change_s_are_refused(string process, string flag, string remedy) =>
        sandbox.Run("xsec", process, flag).Refused(remedy);

    [Fact]
    public void A_fixed_energy_on_a_peak_too_narrow_to_resolve_is_refused()
    {
        Outcome Run(string width) => sandbox.Run(
            "xsec", "u u~ > chi chi~", "--model", Repository.PathOf("examples", "dark_mediator"), "--beams=partons",
            "--energy=1", "--mass=zp=1", "--mass=chi=0.1", $"--width=zp={width}");
        Run("1e-7").Refused("too narrow");
        Run("1e-5").Succeeded();
    }

    [Fact]
    public void The_summary_states_every_setting_and_the_result()
    {
        string summary = sandbox.Run(
            "xsec", "gg>gg", "--energy", "13.6TeV", "--threads", "1", "--histogram", "pt:2:30:50",
            "--scale-variations").Succeeded().Out;

        // The digits of the estimate depend on the vector width, and the widths of the columns on them.
        int results = summary.IndexOf("Subprocess", StringComparison.Ordinal);
        string shape = Regex.Replace(Regex.Replace(summary[results..], @"\d[\d.,]*", "#"), " +", " ");
        Expected.Output("xsec", summary[..results] + shape);
    }

    [Fact]
    public void The_JSON_has_the_promised_fields_and_its_card_repeats_the_run()
    {
        JsonElement json = sandbox.Run(
            "xsec", "p p > 2j", "--setup", "paper", "--seed", "7", "--histogram", "ht:4:0:14TeV", "--out", "first",
            "--json").Json;
        double sigma = Sigma(json);
        Assert.Equal("p p > 2j", json.GetProperty("process").GetString());
        Assert.InRange(json.GetProperty("error_pb").GetDouble() / sigma, 1e-6, 0.01);
        Assert.True(json.GetProperty("points").GetInt64() > 0 && json.GetProperty("cpu_seconds").GetDouble() > 0);
        Assert.Equal(60, json.GetProperty("settings").GetProperty("pt-min").GetDouble());
        Assert.Equal(0.01, json.GetProperty("settings").GetProperty("precision").GetDouble());
        Assert.Equal(sigma, json.GetProperty("subprocesses").EnumerateArray().Sum(Sigma), 1e-9 * sigma);
        Assert.Contains(
            "g g > 2g",
            json.GetProperty("subprocesses").EnumerateArray().Select(part => part.GetProperty("process").GetString()));
        JsonElement histogram = Assert.Single(json.GetProperty("histograms").EnumerateArray());
        Assert.Equal([0, 3500, 7000, 10500, 14000], histogram.GetProperty("edges").Deserialize<double[]>()!);
        Assert.Equal(sigma, histogram.GetProperty("sigma_pb").Deserialize<double[]>()!.Sum(), 1e-9 * sigma);

        Assert.Equal(json.GetRawText() + "\n", File.ReadAllText(sandbox.PathOf("first", "result.json")));
        Assert.Equal(sigma, Sigma(sandbox.Run("run", "first/card.toml", "--threads", "1", "--json").Json));
    }

    [Fact]
    public void A_scan_gives_each_process_a_folder_and_an_event_file_and_keeps_the_card()
    {
        const string Card = "process = ['g g > 2g', 'u u~ > t t~']\nevents = 1e3\nseed = 1\noutput = 'scan/a.lhe'\n";
        JsonElement runs = sandbox.Run("run", sandbox.Write("card.toml", Card), "-n", "20", "--out", "scan", "--json")
            .Json.GetProperty("runs");
        Assert.Equal([20, 20], runs.EnumerateArray().Select(run => run.GetProperty("events").GetInt32()));
        foreach (string name in new[] { "gg_2g", "uubar_ttbar" })
        {
            Assert.Equal(20, Regex.Count(File.ReadAllText(sandbox.PathOf("scan", $"a.{name}.lhe")), "<event>"));
            Assert.True(File.Exists(sandbox.PathOf("scan", name, "report.html")));
        }

        sandbox.Run("status", "scan").Refused(Path.Combine("scan", "gg_2g"));
        sandbox.Run("merge", "scan").Refused(Path.Combine("scan", "gg_2g"));
    }

    [Fact]
    public void A_scan_of_energies_leaves_one_report_with_its_ratios()
    {
        // At a fixed coupling and angular range, σ falls as 1/s.
        JsonElement scan = sandbox.Run(
            "xsec", "g g > 2g", "--beams", "partons", "--alpha-s", "0.1", "--energy", "1TeV,2TeV", "--pt-min", "0",
            "--eta-max", "1", "--histogram", "eta:2:-1:1", "--points", "20000", "--out", "scan", "--json").Json;
        JsonElement ratio = Assert.Single(scan.GetProperty("ratios").EnumerateArray());
        Assert.Equal(0.25, ratio.GetProperty("ratio").GetDouble(), 4 * ratio.GetProperty("error").GetDouble());
        Assert.Equal(scan.GetRawText() + "\n", File.ReadAllText(sandbox.PathOf("scan", "result.json")));
        string page = File.ReadAllText(sandbox.PathOf("scan", "report.html"));
        Assert.Matches(@"<th>2 TeV</th><td>1 TeV</td><td>0\.2\d+ ", page);
        MatchCollection links = Regex.Matches(page, "href=\"(.*?)\"");
        Assert.Equal(2, links.Count(link => File.Exists(sandbox.PathOf("scan", link.Groups[1].Value))));
    }

    [Fact]
    public void A_scan_with_a_mistake_in_its_last_process_does_no_work()
    {
        sandbox.Run("run", sandbox.Write("card.toml", "process = ['g g > 2g', 'u g > d g']\nout = 'scan'")).Refused("u g > d g");
        Assert.False(Directory.Exists(sandbox.PathOf("scan")));
    }

    [Fact]
    public void A_scan_whose_last_file_is_taken_does_no_work()
    {
        string card = sandbox.Write("card.toml", "process = ['g g > 2g', 'g g > 3g']\nevents = 5\nout = 'scan'");
        sandbox.Write("a.gg_3g.lhe", "precious");
        sandbox.Run("run", card, "-o", "a.lhe").Refused("a.gg_3g.lhe exists already");
        Assert.False(Directory.Exists(sandbox.PathOf("scan")));
    }

    [Fact]
    public void A_timed_run_is_repeated_by_a_card_that_spares_the_users_own()
    {
        const string Card = "# Mine\nprocess = 'g g > 2g'\ntime = 0.5\n";

        // A warm-up that the time cuts short cannot be repeated, and says so. This one is made beforehand.
        sandbox.Run("run", sandbox.Write("card.toml", Card), "--out", ".", "--time", "none", "--points", "1").Succeeded();
        JsonElement first = sandbox.Run("run", "card.toml", "--out", ".", "--json").Json;
        Assert.Equal(Card, File.ReadAllText(sandbox.PathOf("card.toml")));
        Assert.Equal(Sigma(first), Sigma(sandbox.Run("run", "card-as-run.toml", "--json").Json));
    }

    [Fact]
    public void Events_on_standard_output_send_the_summary_to_standard_error()
    {
        Outcome outcome = sandbox.Run("events", "g g > 2g", "-n", "5", "--seed=1", "-o", "-").Succeeded();
        Assert.StartsWith("<LesHouchesEvents", outcome.Out);
        Assert.EndsWith("</LesHouchesEvents>\n", outcome.Out);
        Assert.Contains("5 on standard output", outcome.Error);
        Assert.Contains("in overweights, 0 negative", outcome.Error);
    }

    [Fact]
    public void A_run_knows_its_own_HDF5_file_and_no_other()
    {
        string[] line = ["events", "g g > 2g", "--weighted", "--seed=1", "--out", "run", "-o", "a.hdf5", "-n"];
        sandbox.Run([.. line, "5"]).Succeeded();
        sandbox.Run([.. line, "10"]).Succeeded();
        sandbox.Write("a.hdf5", "precious");
        sandbox.Run([.. line, "10"]).Refused("a.hdf5 exists already");
    }

    [Fact]
    public void Running_out_of_time_is_exit_code_3()
    {
        Outcome outcome = sandbox.Run("events", "g g > 3g", "-n", "1e10", "--seed=1", "--time", "0.5s", "-o", "a.lhe");
        Assert.Equal(3, outcome.ExitCode);
        Assert.Contains("--time ran out", outcome.Error);
        Assert.False(File.Exists(sandbox.PathOf("a.lhe")));
    }

    [Fact]
    public void A_log_gets_plain_lines_of_progress()
    {
        System.Diagnostics.Process run = sandbox.Start(
            "xsec", "g g > 2g", "--precision", "1e-7", "--time", "1min", "--threads", "1");
        string? line = run.StandardError.ReadLine();
        run.Kill();
        Sandbox.Finish(run);
        Assert.Matches(@"^\[ +\d+ s\] +\d+%  [^\e\r]+$", line);
    }

    [Fact]
    public void Events_go_where_a_link_leads()
    {
        Directory.CreateDirectory(sandbox.PathOf("scratch"));
        File.CreateSymbolicLink(sandbox.PathOf("a.lhe"), "scratch/b.lhe");
        sandbox.Run("events", "g g > 2g", "-n", "5", "--seed=1", "-o", "a.lhe").Succeeded();
        Assert.Equal("scratch/b.lhe", new FileInfo(sandbox.PathOf("a.lhe")).LinkTarget);
        Assert.Equal(5, Regex.Count(File.ReadAllText(sandbox.PathOf("scratch", "b.lhe")), "<event>"));
        sandbox.Run("events", "g g > 2g", "-n", "5", "-o", "a.lhe").Refused("a.lhe exists already");
    }

    [Fact]
    public void A_tilde_in_a_card_is_the_home_folder()
    {
        sandbox.Environment["HOME"] = Directory.CreateDirectory(sandbox.PathOf("home")).FullName;
        const string Card = "process = 'g g > 2g'\nevents = 5\nout = '~/run'\noutput = '~/a.lhe'";
        sandbox.Run("run", sandbox.Write("card.toml", Card)).Succeeded();
        Assert.True(File.Exists(sandbox.PathOf("home", "run", "result.json")) && File.Exists(sandbox.PathOf("home", "a.lhe")));
    }

    [Fact]
    public void Output_is_UTF8_in_every_locale()
    {
        sandbox.Environment["LC_ALL"] = "de_DE.ISO-8859-1";
        Assert.Matches(@"σ\(g g > 2g\) = \d+\.\d+ ± 0\.\d+ µb", sandbox.Run("xsec", "g g > 2g").Succeeded().Out);
    }

    [Fact]
    public void A_negative_cross_section_comes_with_a_warning()
    {
        // The default set's gluon is negative above x = 0.6 or so.
        Outcome outcome = sandbox.Run(
            "xsec", "g g > 2g", "--energy", "200", "--pt-min", "60", "--precision", "10%", "--negative-pdfs", "keep", "--json");
        Assert.True(Sigma(outcome.Json) < 0);
        Assert.Contains("warning: σ is negative", outcome.Error);
    }

    [Fact]
    public void Of_any_flag_given_twice_the_last_wins() => Assert.Equal(
        14, sandbox.Run("count", "processes", "--jets", "2", "--jets", "3", "--json").Json.GetProperty("distinct").GetInt32());

    [Fact]
    public void A_card_is_quoted_as_it_was_written() => sandbox
        .Run("run", sandbox.Write("card.toml", "version = 1.0\ntitle = Bob's run")).Refused("line 2: \"title = Bob's run\"");

    [Fact]
    public void A_cards_version_may_have_a_decimal_point() =>
        Assert.Equal("g g > 2g", RunCard.ReadOne("version = 1.0\nprocess = 'g g > 2g'").Settings.Process);

    [Fact]
    public void An_installed_set_without_its_info_file_is_named()
    {
        sandbox.Environment["LHAPDF_DATA_PATH"] = sandbox.PathOf("sets");
        string folder = Directory.CreateDirectory(sandbox.PathOf("sets", "Mine")).FullName;
        sandbox.Run("xsec", "g g > 2g", "--pdf", "Mine").Refused(folder, "NAME.info");
    }

    [Theory]
    [InlineData("xsec|p p > 4j|--energy|14", "TeV")]
    [InlineData("xsec|p p > 4j|--pt-min|-5", "pt-min")]
    [InlineData("xsec|p p > 4j|--pt-min|NaN", "--pt-min: \"NaN\" is not an energy")]
    [InlineData("xsec|p p > 4j|--pt_min|50", "Did you mean \"--pt-min\"?")]
    [InlineData("xsec|p p > 4j|--seed|1|2", "unexpected argument \"2\"")]
    [InlineData("xsec|p p > 4j|--out|--json", "--out needs a value")]
    [InlineData("xsec|p p > 4j|-n|10", "jetwise events")]
    [InlineData("xsec|card.toml", "jetwise run card.toml")]
    [InlineData("p p > 4j", "jetwise xsec \"p p > 4j\"")]
    [InlineData("events|p p > 4j|-o|a.lhe", "-n is missing")]
    [InlineData("events|p p > 4j|-n|10|--out|a.lhe.gz", "Give that to --output")]
    [InlineData("status|a\e[31m", "a?[31m is not a folder")]
    [InlineData("card.toml", "jetwise run card.toml")]
    [InlineData("version", "jetwise --version")]
    [InlineData("--json|xsec|p p > 4j", "--json must come after the command")]
    [InlineData("events|p p > 4j|-n10", "-n 10")]
    [InlineData("pdf|--x|0.1|--q", "--q needs a value")]
    [InlineData("run|nothing.toml", "there is no run card \"nothing.toml\"")]
    public void A_mistake_is_refused_with_its_cause(string line, string message) => sandbox.Run(line.Split('|')).Refused(message);

    [Theory]
    [MemberData(nameof(ExampleCards))]
    public void An_example_card_runs(string name)
    {
        string card = Repository.PathOf("examples", name);
        string[] brief = File.ReadAllText(card).Contains("\nevents") ? ["-n", "50"] : ["--precision", "5%"];
        JsonElement json = sandbox.Run(["run", card, "--json", .. brief]).Json;
        JsonElement[] runs = json.TryGetProperty("runs", out JsonElement scan) ? [.. scan.EnumerateArray()] : [json];
        Assert.All(runs, run => Assert.InRange(run.GetProperty("error_pb").GetDouble() / Sigma(run), 1e-6, 0.2));
    }

    private static double Sigma(JsonElement result) => result.GetProperty("sigma_pb").GetDouble();
}
