namespace Jetwise.Tests;

[Trait("Category", "Quick")]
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
    [InlineData("ToySte", "Did you mean \"ToySet\"? The sets found are ToySet, NNPDF30_nlo_as_0118, NNPDF31_lo_as_0118,")]
    [InlineData("CT18NLO", "/missing, ")]
    [InlineData("CT18NLO/2", "jetwise pdf install CT18NLO")]
    [InlineData("12345", "has the LHAPDF id 12345")]
    [InlineData("nnpdf30/1", "Did you mean \"NNPDF30_nlo_as_0118\"?")]
    [InlineData("ToySet/3", "members 0 to 2")]
    [InlineData("MRST99/-1", "no member -1")]
    [InlineData("NNPDF30_nlo_as_0118/1", "jetwise pdf install NNPDF30_nlo_as_0118")]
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
    public void An_id_belongs_to_the_set_that_starts_closest_below_it()
    {
        sets.Write("Zed", ScratchSets.Info + "SetIndex: 990002", ScratchSets.Grid());
        Assert.Equal(("Zed", 0), Found("990002"));
        Assert.Equal(("ToySet", 1), Found("990001"));
    }

    [Fact]
    public void The_index_decides_what_an_id_means()
    {
        sets.Write("Zed", ScratchSets.Info + "SetIndex:", ScratchSets.Grid(), ScratchSets.Grid(1));
        File.WriteAllText(Path.Combine(sets.Folder, "pdfsets.index"), "# id name version\n500 Zed 1\n990002 Absent 1\n");
        Assert.Equal(("Zed", 1), Found("501"));
        Assert.Equal(501, Pdf.Load("Zed/1", catalogue).LhapdfId);
        Assert.Equal(("ToySet", 1), Found("990001"));
        Assert.Contains("jetwise pdf install Absent", Assert.Throws<InputException>(() => Found("990002")).Message);
    }

    [Fact]
    public void A_member_says_which_copy_it_is()
    {
        Assert.Equal(Path.Combine(sets.Folder, "ToySet", "ToySet_0001.dat"), Pdf.Load("ToySet/1", catalogue).Source);
        Assert.Equal("built in, data version 1", Pdf.Load("260000", catalogue).Source);
    }

    [Fact]
    public void A_broken_set_is_listed_with_its_fault()
    {
        sets.Write("Broken", "NumMembers: 0");
        IReadOnlyList<PdfListing> listing = catalogue.List();
        Assert.Equal(
            [("Broken", 0), ("ToySet", 3), ("NNPDF30_nlo_as_0118", 1), ("NNPDF31_lo_as_0118", 1), ("MRST99", 3)],
            listing.Select(s => (s.Name, s.Members)));
        Assert.Contains("line 1: NumMembers", listing[0].Description);
        Assert.Equal("A toy: for tests", listing[1].Description);
    }

    [Fact]
    public void A_missing_member_file_is_named()
    {
        sets.Write("Part", ScratchSets.Info + "NumMembers: 3", ScratchSets.Grid());
        Assert.Contains("Part_0001.dat is missing", Assert.Throws<InputException>(() => Pdf.Load("Part/1", catalogue)).Message);
    }

    private (string, int) Found(string spec) => (catalogue.Find(spec).Set.Name, catalogue.Find(spec).Member);
}
