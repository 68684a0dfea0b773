namespace Jetwise.Tests;

public sealed class PdfCatalogueTests : IDisposable
{
    private readonly ScratchSets sets = new();
    private readonly Dictionary<string, string> environment = [];
    private readonly PdfCatalogue catalogue;

    public PdfCatalogueTests()
    {
        catalogue = new(environment.GetValueOrDefault);
        sets.Write("ToySet", ScratchSets.Info, ScratchSets.Grid(0), ScratchSets.Grid(1), ScratchSets.Grid(2));
        environment["LHAPDF_DATA_PATH"] = $"{sets.Folder}/missing:{sets.Folder}::";
        environment["HOME"] = sets.Folder;
    }

    public void Dispose() => sets.Dispose();

    [Theory]
    [InlineData("ToySet", 0)]
    [InlineData(" toyset/2 ", 2)]
    [InlineData("990001", 1)]
    [InlineData("@/ToySet/", 0)]
    [InlineData("~/ToySet/1", 1)]
    [InlineData("@/ToySet/ToySet.info", 0)]
    [InlineData("@/ToySet/ToySet_0002.dat", 2)]
    public void A_member_is_found_by_name_id_or_path(string spec, int member)
    {
        Pdf pdf = Pdf.Load(spec.Replace("@", sets.Folder), catalogue);
        Assert.Equal(("ToySet", member, 3, 990000 + member), (pdf.Name, pdf.Member, pdf.MemberCount, pdf.LhapdfId));
        Assert.Equal(ScratchSets.Knot(21, 0.1, 10, member), pdf.Xf(21, 0.1, 10), 1e-4);
        Assert.Equal(ScratchSets.Knot(21, 0.1, 10, 1), pdf.OtherMember(1).Xf(21, 0.1, 10), 1e-4);
    }

    [Theory]
    [InlineData("ToySte", "Did you mean \"ToySet\"? The sets found are ToySet, NNPDF30_nlo_as_0118, MRST99.")]
    [InlineData("nnpdf30/1", "Did you mean \"NNPDF30_nlo_as_0118\"?")]
    [InlineData("ToySet/3", "members 0 to 2")]
    [InlineData("MRST99/-1", "no member -1")]
    [InlineData("NNPDF30_nlo_as_0118/1", "lhapdf install NNPDF30_nlo_as_0118")]
    [InlineData("@", "is not a PDF set")]
    [InlineData("", "cannot name a PDF")]
    public void What_is_not_found_is_explained(string spec, string expected) => Assert.Contains(
        expected, Assert.Throws<InputException>(() => Pdf.Load(spec.Replace("@", sets.Folder), catalogue)).Message);

    [Fact]
    public void The_search_path_is_that_of_LHAPDF()
    {
        (environment["LHAPDF_DATA_PATH"], environment["LHAPATH"], environment["CONDA_PREFIX"]) = ("/a:/b", "/old", "/conda");
        Assert.Equal(["/a", "/b", "/conda/share/LHAPDF"], catalogue.SearchPath().Take(3));
        Assert.DoesNotContain("/old", catalogue.SearchPath());
        environment["LHAPDF_DATA_PATH"] = "/a::";
        Assert.Equal(["/a"], catalogue.SearchPath());
        environment.Remove("LHAPDF_DATA_PATH");
        Assert.Equal("/old", catalogue.SearchPath()[0]);
    }

    [Fact]
    public void An_installed_set_comes_before_the_built_in_one()
    {
        Assert.Same(Pdf.Load("mrst99", catalogue), Pdf.Load("MRST99/0", catalogue));
        sets.Write("MRST99", ScratchSets.Info, ScratchSets.Grid());
        Assert.Equal(990000, Pdf.Load("MRST99", catalogue).LhapdfId);
    }

    [Fact]
    public void A_broken_set_is_listed_with_its_fault()
    {
        sets.Write("Broken", "NumMembers: 0");
        IReadOnlyList<PdfListing> listing = catalogue.List();
        Assert.Equal(
            [("Broken", 0), ("ToySet", 3), ("NNPDF30_nlo_as_0118", 1), ("MRST99", 3)], listing.Select(s => (s.Name, s.Members)));
        Assert.Contains("line 1: NumMembers", listing[0].Description);
        Assert.Equal("A toy: for tests", listing[1].Description);
    }

    [Fact]
    public void A_missing_member_file_is_named()
    {
        sets.Write("Part", ScratchSets.Info + "NumMembers: 3", ScratchSets.Grid());
        Assert.Contains("Part_0001.dat is missing", Assert.Throws<InputException>(() => Pdf.Load("Part/1", catalogue)).Message);
    }
}
