namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public sealed class VariationsTests : IDisposable
{
    private readonly ScratchSets sets = new();

    public void Dispose() => sets.Dispose();

    [Fact]
    public void Seven_scale_pairs_come_before_the_members()
    {
        Pdf pdf = sets.Load(ScratchSets.Info, ScratchSets.Grid(0), ScratchSets.Grid(1), ScratchSets.Grid(2)).OtherMember(1);
        var variations = new BeamVariations(pdf, 7, members: true).List;
        Assert.Equal(
            ("MUR1_MUF1_PDF990001", 1, 990001), (variations.All[0].Name, variations.All[0].Member, variations.All[0].LhapdfId));
        Assert.Contains(variations.All, variation => variation is ("MUR2_MUF1_PDF990001", 2, 1, 1, 990001));
        Assert.DoesNotContain(variations.All, variation => variation.MuRFactor / variation.MuFFactor is 4 or 0.25);
        Assert.Equal([0, 1, 2], variations.All.Skip(7).Select(variation => variation.Member));
        Assert.Equal([990000, 990001, 990002], new BeamVariations(pdf, 0, members: true).List.All.Select(v => v.LhapdfId));
        Assert.Distinct(variations.All.Select(variation => variation.Name));

        double[] values = [10, 14, 12, 11, 9, 8, 7, 10, 10.5, 9];
        Assert.Equal(Band.Envelope([7, 14]), variations.ScaleBand(values));
        Assert.Equal(new Band(9, 10.5), variations.PdfBand(values));
    }

    [Fact]
    public void Members_of_unknown_meaning_give_an_envelope_that_says_so()
    {
        var variations = new BeamVariations(Pdf.Load("MRST99"), 0, members: true).List;
        Band band = variations.PdfBand([10, 11, 10.5])!.Value;
        Assert.Equal((10, 11, true), (band.Low, band.High, band.IsEnvelope));
        Assert.Null(variations.ScaleBand([10, 11, 10.5]));
    }

    [Fact]
    public void Members_cannot_be_varied_where_there_are_none()
    {
        Assert.Throws<InputException>(() => new BeamVariations(null, 0, members: true).List);
        Assert.Throws<InputException>(() => new BeamVariations(sets.Load(ScratchSets.Info, ScratchSets.Grid()), 0, true).List);
        Pdf unpaired = sets.Load(ScratchSets.Info + "NumMembers: 4", ScratchSets.Grid());
        Assert.Throws<InputException>(() => new BeamVariations(unpaired, 0, true).List);
    }
}
