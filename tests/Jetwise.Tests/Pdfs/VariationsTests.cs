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
        var variations = Variations.Of(pdf, scales: true, members: true);
        Assert.Equal(new("MUR1_MUF1_PDF990001", 1, 1, 1, 990001), variations.All[0]);
        Assert.Contains(new("MUR2_MUF1_PDF990001", 2, 1, 1, 990001), variations.All);
        Assert.DoesNotContain(variations.All, variation => variation.MuRFactor / variation.MuFFactor is 4 or 0.25);
        Assert.Equal([0, 1, 2], variations.All.Skip(7).Select(variation => variation.Member));
        Assert.Equal([990000, 990001, 990002], Variations.Of(pdf, scales: false, members: true).All.Select(v => v.LhapdfId));
        Assert.Distinct(variations.All.Select(variation => variation.Name));

        double[] values = [10, 14, 12, 11, 9, 8, 7, 10, 10.5, 9];
        Assert.Equal(Band.Envelope([7, 14]), variations.ScaleBand(values));
        Assert.Equal(new Band(9, 10.5), variations.PdfBand(values));
    }

    [Fact]
    public void Members_of_unknown_meaning_give_an_envelope_that_says_so()
    {
        var variations = Variations.Of(Pdf.Load("MRST99"), scales: false, members: true);
        Band band = variations.PdfBand([10, 11, 10.5])!.Value;
        Assert.Equal((10, 11, true), (band.Low, band.High, band.IsEnvelope));
        Assert.Null(variations.ScaleBand([10, 11, 10.5]));
    }

    [Fact]
    public void Members_cannot_be_varied_where_there_are_none()
    {
        Assert.Throws<InputException>(() => Variations.Of(null, scales: false, members: true));
        Assert.Throws<InputException>(() => Variations.Of(sets.Load(ScratchSets.Info, ScratchSets.Grid()), false, true));
        Pdf unpaired = sets.Load(ScratchSets.Info + "NumMembers: 4", ScratchSets.Grid());
        Assert.Throws<InputException>(() => Variations.Of(unpaired, false, true));
    }
}
