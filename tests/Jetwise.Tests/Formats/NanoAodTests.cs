using System.Text;
using System.Text.RegularExpressions;

namespace Jetwise.Tests;

/// <summary>
/// CMS's NanoAOD reads the weights of a header line by line, with patterns. What its GenWeightsTableProducer needs is this.
/// <list type="bullet">
/// <item>It reads the text of weights only if no group has its name before its <c>combine</c>.</item>
/// <item>The first group, and any whose name starts with <c>scale_variation</c>, holds scales.</item>
/// <item>A scale has an id of digits and nothing else in its tag, and then <c>muR=</c> and <c>muF=</c>.</item>
/// <item>A group holds PDFs if it is called <c>PDF_variation</c>, alone or before a blank. Each then says <c>PDF=</c>.</item>
/// <item>LHAPDF ids that follow each other are one set, and it keeps the set that starts at an id which it prefers.</item>
/// </list>
/// </summary>
[Trait("Category", "Quick")]
public sealed class NanoAodTests : IDisposable
{
    private readonly ScratchSets sets = new();

    public void Dispose() => sets.Dispose();

    [Fact]
    public void It_finds_nine_scales_and_each_set_whole()
    {
        string Set(string name, int id) => sets.Write(
            name, ScratchSets.Info.Replace("990000", $"{id}"), [.. Enumerable.Range(0, 3).Select(i => ScratchSets.Grid(i))]);
        string own = Set("Own", 325300);
        Variations weights = new BeamVariations(
            Pdf.Load(own), 9, members: false, ["ht/2", "max(pt(j1), 5) < \"&"],
            [Set("A&B", 306000), own, "315000", Set("C", 91400) + "/0", "315000/0"]).List;
        var text = new Utf8Buffer();
        foreach (WeightGroup one in weights.Groups)
        {
            new LheWeights(numeric: true).WriteGroup(text, one);
        }

        string header = Encoding.UTF8.GetString(text.Written.Span), group = "";
        List<(double MuR, double MuF)> scales = [];
        List<List<int>> pdfs = [];
        int groups = 0;
        foreach (string line in header.Split('\n'))
        {
            Assert.DoesNotMatch("(name|type)=.* combine=", line);
            if (Regex.Match(line, "^<weightgroup combine=.* type=\"([^\"]*)\">$") is { Success: true } opening)
            {
                (group, groups) = (opening.Groups[1].Value, groups + 1);
            }
            else if (Regex.Match(line, "^<weight id=\"[0-9]+\"> (.*) </weight>$") is { Success: true } weight)
            {
                string[] words = weight.Groups[1].Value.Split(' ', '=');
                if (groups == 1 || group.StartsWith("scale_variation", StringComparison.Ordinal))
                {
                    Assert.Equal(["muR", "muF"], [words[0], words[2]]);
                    scales.Add((Quantity.Number(words[1]), Quantity.Number(words[3])));
                }
                else if (group.Split(' ')[0] == "PDF_variation" && words is ["PDF", string number])
                {
                    int id = (int)Quantity.Number(number);
                    pdfs.AddRange(pdfs is [.., [.., int last]] && last + 1 == id ? [] : [[]]);
                    pdfs[^1].Add(id);
                }
            }
        }

        double[] factors = [0.5, 1, 2];
        Assert.Equal(from muR in factors from muF in factors select (muR, muF), scales.Order());
        Assert.Equal([[325300, 325301, 325302], [306000, 306001, 306002], [315000], [91400]], pdfs);
        Assert.Distinct(weights.All.Select(weight => weight.Number));
        Assert.Distinct(weights.All.Select(weight => weight.Name));
        Assert.Equal(weights.All.Count, System.Xml.Linq.XElement.Parse($"<all>{header}</all>").Descendants("weight").Count());
    }
}
