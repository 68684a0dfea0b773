using System.Text.Json;
using System.Xml.Linq;

namespace Jetwise.Cli.Tests;

public sealed class ScanTests : IDisposable
{
    private static readonly string Model = Repository.PathOf("examples", "dark_mediator");
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("--mass=t=200,1000", "t=[200,1000]")]
    [InlineData("--mass=t=170,175", "t=[170,175]")]
    [InlineData("--energy=240,365", "[240,365]")]
    public void Two_numbers_that_may_be_one_are_refused_with_the_form_of_a_scan(string flag, string form)
    {
        sandbox.Run("xsec", "p p > t j", flag).Refused("decimal point", form);
        Assert.Equal(2, sandbox.Run("xsec", "p p > t j", flag.Split('=')[0], form, "--points=1", "--json")
            .Json.GetProperty("runs").GetArrayLength());
    }

    [Fact]
    public void A_grid_ends_in_a_table_and_a_map_with_zeros_where_the_decay_is_closed_and_resumes()
    {
        string[] command =
        [
            "xsec", "u u~ > zp, zp > chi chi~", "--model", Model, "--set", "MZp=[500,1000]", "--set", "Mchi=[10,400]",
            "--out", "scan", "--threads", "1",
        ];
        Assert.Contains("at set MZp=500 and set Mchi=400, σ is taken as 0", sandbox.Run(command).Succeeded().Error);
        string[] table = File.ReadAllLines(sandbox.PathOf("scan", "scan.csv"));
        Assert.Equal("MZp,Mchi,energy_gev,sigma_pb,error_pb,width_zp_gev,process,folder", table[0]);
        Assert.StartsWith("500,400,14000,0,0,,", table[2]);

        // Γ = M/(12π) × (1 + 6 × 3 × 0.25²), less a little for the mass of the top.
        Assert.InRange(Quantity.Number(table[3].Split(',')[5]) / (1000 / (12 * Math.PI) * 2.125), 0.999, 1);
        Assert.Contains("Mchi", XDocument.Load(sandbox.PathOf("scan", "scan.svg")).Root!.Value);

        // The last point starts from the stored warm-up of the one before.
        Directory.Delete(sandbox.PathOf("scan", "set_MZp=1000_set_Mchi=400"), recursive: true);
        sandbox.Run(command).Succeeded();
        Assert.Equal(table, File.ReadAllLines(sandbox.PathOf("scan", "scan.csv")));
    }

    [Fact]
    public void A_process_that_has_nothing_at_any_point_is_refused() =>
        sandbox.Run("xsec", "e+ e- > z h", "--energy", "250", "--mass", "h=[200,300]").Refused("needs more than");

    [Fact]
    public void A_parameter_on_which_the_process_does_not_depend_is_refused_by_name() => sandbox.Run(
        "xsec", "u u~ > zp g", "--model", Model, "--set", "gq=[0,0.2]",
        "--set", "Mchi=[1,2]").Refused("does not depend on Mchi.");

    [SkippableFact]
    public void A_submitted_scan_runs_in_stretches_and_only_what_is_missing_is_submitted_again()
    {
        // This sbatch only keeps the scripts, which are then run here.
        sandbox.Write("card.toml", "process = 'e+ e- > z h'\nenergy = 250\nmass = { h = [100, 125, 200] }\nevents = 50\n");
        sandbox.Shell("""
            set -e
            mkdir bin; printf '#!/bin/sh\necho 7\n' >bin/sbatch; printf '#!/bin/sh\n' >bin/squeue; chmod +x bin/*
            PATH=$PWD/bin:$PATH
            submit() { "$jetwise" submit card.toml --jobs 2 --out "a scan"; }
            submit >first
            SLURM_ARRAY_TASK_ID=1 sh "a scan/slurm/shard.sh"
            "$jetwise" status "a scan" >status
            submit >second
            SLURM_ARRAY_TASK_ID=0 sh "a scan/slurm/shard.sh"
            sh "a scan/slurm/merge.sh"
            submit >third
            """).Succeeded();
        string Printed(string name) => File.ReadAllText(sandbox.PathOf(name));
        Assert.StartsWith("Submitted job 7: parts 0-1\nSubmitted job 7: merge\n", Printed("first"));
        Assert.Contains("finished  1 of 3 runs: 1\n", Printed("status"));
        Assert.StartsWith("Submitted job 7: part 0\n", Printed("second"));
        Assert.StartsWith("Nothing to submit", Printed("third"));
        Assert.Equal(
            ["mass_h", "100", "125", "200"], Printed("a scan/scan.csv").TrimEnd().Split('\n').Select(row => row.Split(',')[0]));
        JsonElement runs = JsonElement.Parse(Printed("a scan/result.json")).GetProperty("runs");
        Assert.NotEqual(
            runs[0].GetProperty("settings").GetProperty("seed").GetUInt64(),
            runs[1].GetProperty("settings").GetProperty("seed").GetUInt64());
        Assert.Equal(50, LheFile.Read(sandbox.PathOf("a scan", "mass_h_125", "events.lhe.gz")).Weights.Length);
    }
}
