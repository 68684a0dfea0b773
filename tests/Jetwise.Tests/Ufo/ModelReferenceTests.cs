using System.Collections.Concurrent;
using System.Text.Json;
using Jetwise.Decays;
using Jetwise.Ufo;

namespace Jetwise.Tests;

/// <summary>The reference values of the models that come with MadGraph. tools/check-models.py runs those of all others.</summary>
public class ModelReferenceTests
{
    private static readonly ConcurrentDictionary<string, Model> Known = new();

    [SkippableFact]
    public void Every_matrix_element_holds()
    {
        (JsonElement Entry, Model Model)[] entries = Entries("model-matrix-elements.json", "entries");
        Assert.Equal(101, entries.Length);
        Assert.All(entries, one => Assert.All(one.Entry.GetProperty("points").EnumerateArray(), point =>
        {
            string process = one.Entry.GetProperty("process").GetString()!;
            var element = new MatrixElement(
                new Settings(process)
                {
                    GivenModel = one.Model,
                    AlphaS = point.GetProperty("alphaS").GetDouble(),
                    PolarisationFrame = "lab"
                });
            FourMomentum[] momenta =
                [.. point.GetProperty("momenta")
                    .Deserialize<double[][]>()!.Select(p => new FourMomentum(p[0], p[1], p[2], p[3]))];
            double ratio = element.Evaluate(momenta) / point.GetProperty("me2").GetDouble();
            Assert.True(Math.Abs(ratio - 1) < one.Entry.GetProperty("tolerance").GetDouble(), $"{process}: {ratio:R}");
        }));
    }

    [SkippableFact]
    public void Every_two_body_width_holds_and_there_is_no_other()
    {
        (JsonElement Entry, Model Model)[] entries = Entries("model-widths.json", "twoBody");
        Assert.Equal(12, entries.Length);
        foreach ((JsonElement entry, Model model) in entries)
        {
            Dictionary<string, double> found = DecayTable.TwoBody(model, entry.GetProperty("pdg").GetInt32())
                .ToDictionary(channel => string.Join(' ', channel.Daughters.Order()), channel => channel.Width);
            Assert.Equal(entry.GetProperty("channels").GetArrayLength(), found.Count);
            Assert.All(entry.GetProperty("channels").EnumerateArray(), channel => Assert.Equal(
                1, found[string.Join(' ', channel.GetProperty("daughters").Deserialize<int[]>()!)] / channel.GetProperty("width")
                    .GetDouble(), 1e-8));
        }
    }

    [SkippableFact]
    public void Every_three_body_width_holds()
    {
        (JsonElement Entry, Model Model)[] entries = Entries("model-widths.json", "threeBody");
        Assert.Equal(6, entries.Length);
        Assert.All(entries, one => Assert.Equal(
            1, Generator.Width(
                new(one.Entry.GetProperty("process").GetString()!) { GivenModel = one.Model, AlphaS = 0.118 }).Width
                / one.Entry.GetProperty("width").GetDouble(),
                Math.Max(1e-8, one.Entry.GetProperty("quadratureError").GetDouble())));
    }

    /// <summary>
    /// The lines of u and c quarks pass squarks of one mass, and so share a plan, unless the process names one of those.
    /// </summary>
    [SkippableTheory]
    [InlineData("p p > go go j", 2)]
    [InlineData("p p > ul go j", 6)]
    public void Squarks_and_gluinos_have_one_cross_section_on_both_paths(string process, int shapes)
    {
        var settings = new Settings(process) { GivenModel = Load("MSSM_SLHA2", "default", "mssm"), Flavours = 4 };
        ProcessPlans plans = Job.Create(settings, makesEvents: false).Plans;
        Assert.Equal((1, shapes), (plans.Paths.Rings, plans.Libraries[0].Lines.Shapes));
        ShortRuns.AssertAgree(
            ShortRuns.To(0.015, settings), ShortRuns.To(0.015, settings with { FastPaths = new(true, false, 0), Seed = 2 }));
    }

    [SkippableFact]
    public void All_quarks_of_its_Standard_Model_share_a_plan_beside_a_Z() => Assert.Equal(
        1, Job.Create(
            new("p p > z 2j") { GivenModel = Load("sm", "default", "sm"), Flavours = 4 }, false).Plans.Libraries[0].Lines.Shapes);

    private static (JsonElement, Model)[] Entries(string file, string list) =>
    [
        .. from entry in Repository.Reference(file).GetProperty(list).EnumerateArray()
           let name = entry.GetProperty("model").GetString()
           where name is "sm" or "MSSM_SLHA2"
           select (entry, Load(name, entry.GetProperty("restriction").GetString()!, entry.GetProperty("card").GetString()!)),
    ];

    private static Model Load(string name, string restriction, string card)
    {
        string prefix = Repository.MadGraph;
        return Known.GetOrAdd(card, _ => AppliedCard.Of(
            UfoModel.Load(Path.Combine(prefix, "MG5_aMC", "models", name), restriction),
            SlhaCard.Read(Repository.PathOf("tests", "Jetwise.Tests", "Reference", "cards", card + ".dat")))
            .Result.Model.With(new DecayRules { FixedAlphaS = 0.118 }));
    }
}
