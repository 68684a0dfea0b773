using Jetwise.Ufo;

namespace Jetwise.Tests;

/// <summary>The models that come with MadGraph.</summary>
public class MadGraphModelTests
{
    [SkippableTheory]
    [InlineData("sm", 17, 56)]
    [InlineData("loop_sm", 17, 56)]
    [InlineData("MSSM_SLHA2", 48, 812)]
    [InlineData("hgg_plugin", 4, 6)]
    public void Each_is_read_whole_and_takes_its_own_card(string name, int particles, int vertices)
    {
        UfoModel model = Load(name);
        Assert.Equal((particles, vertices), (model.Model.Species.Length, model.Model.Vertices.Length));
        Assert.All(model.Model.Vertices.SelectMany(vertex => vertex.Terms), term => Assert.Null(term.Fault));
        Assert.Empty(AppliedCard.Of(model, SlhaCard.Parse(SlhaWriter.Write(model), "card")).Warnings);
    }

    [SkippableFact]
    public void Its_Standard_Model_gives_the_amplitudes_of_the_built_in_one()
    {
        UfoModel sm = Load("sm");
        var same = new Electroweak
        {
            ZMass = sm.Model.Mass(Pdg.Z),
            ZWidth = sm.Model.Width(Pdg.Z),
            WMass = sm.Model.Mass(Pdg.W),
            WWidth = sm.Model.Width(Pdg.W),
            FermiConstant = sm.ValueOf("Gf").Real,
            WidthScheme = WidthScheme.Fixed,
        };
        FourMomentum[] point =
            [new(60, 0, 0, 60), new(60, 0, 0, -60), new(50, 30, 40, 0), new(40, 0, -40, 0), new(30, -30, 0, 0)];
        Assert.All(["u g > e+ e- u", "u d~ > e+ ve g", "g g > g g g", "u u~ > d d~ g"], process => Assert.Equal(
            1,
            MatrixElement.In(process, 0.1, sm.Model, WidthScheme.Fixed).Evaluate(point)
            / new MatrixElement(process, 0.1, null, same).Evaluate(point),
            1e-11));
    }

    [SkippableFact]
    public void The_MSSM_has_MadGraph_s_names_and_tied_masses()
    {
        UfoModel mssm = Load("MSSM_SLHA2").With("MASS 1000002", 800);
        Assert.Equal(("cl", "su2", 800), (mssm.Model[1000004].Name, mssm.Model[1000004].OwnName, mssm.Model.Mass(1000004)));
        Assert.Equal(("el+", "h01"), (mssm.Model[-1000011].Name, mssm.Model[25].Name));
        Assert.True(mssm.ValueOf("Mneu3").Real < 0);
    }

    private static UfoModel Load(string name)
    {
        string prefix = Repository.MadGraph;
        return UfoModel.Load(Path.Combine(prefix, "MG5_aMC", "models", name));
    }
}
