using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public sealed class PdfFileTests : IDisposable
{
    private static readonly Dictionary<string, Func<string, string>> Habits = new()
    {
        ["byte-order mark"] = text => "\uFEFF" + text,
        ["Windows line ends"] = text => text.Replace("\n", "\r\n"),
        ["old Mac line ends"] = text => text.Replace('\n', '\r'),
        ["upper case"] = text => text.ToUpperInvariant(),
        ["lower case"] = text => text.ToLowerInvariant(),
        ["Fortran exponents"] = text => text.Replace("E+", "D+").Replace("E-", "d-"),
        ["Fortran's three-digit exponents"] = text => text.Replace("E+", "+0").Replace("E-", "-0"),
        ["decimal commas"] = text => text.Replace('.', ','),
        ["tabs"] = text => text.Replace(' ', '\t'),
        ["no-break spaces"] = text => text.Replace(' ', '\u00A0'),
        ["indented"] = text => text.Replace("\n", "  \n  "),
        ["comments and blank lines"] = text => text.Replace("\n", "\n\n# note\n"),
        ["comments after values"] = text => text.Replace("lhagrid1", "lhagrid1 # the format"),
        ["a trailing blank block"] = text => text + "\n---\n\n",
        ["a YAML document marker"] = text => "---\n" + text,
        ["no last line end"] = text => text.TrimEnd(),
        ["no last separator"] = text => text.EndsWith("---\n", StringComparison.Ordinal) ? text[..^4] : text,
        ["wrapped lists"] = text => text.Replace(", ", ",\n    "),
        ["block lists"] = text => text.Replace("[", "\n- ").Replace(", ", "\n- ").Replace("]", ""),
        ["a wrapped description"] = text => text.Replace("A toy: for", "A toy\nFormat: for"),
        ["a literal block"] = text => text.Replace("QMax:", "Note: |\n  Format: old\n\n  it's \"open\nQMax:"),
        ["a folded block"] = text => text.Replace("QMax:", "Note: >-\n  QMax: 1e5\n  Particle: 211\nQMax:"),
        ["a nested mapping"] = text => text.Replace("QMax:", "Note:\n  Particle: 211\nQMax:"),
        ["an anchor"] = text => text.Replace("AlphaS_Type: ipol", "Kind: &kind ipol\nAlphaS_Type: *kind"),
        ["empty values"] = text => text.Replace("QMax:", "ForcePositive:\nParticle: ~\nQMax:"),
        ["quotes within quotes"] = text => text.Replace("A toy", "A \"toy\" with \\mu"),
        ["a continuation that is not indented"] = text => text.Replace("QMax:", "Authors: one group\nand another\nQMax:"),
        ["an unquoted colon"] = text => text.Replace("\"", ""),
        ["no blank after a colon"] = text => text.Replace(": ", ":"),
        ["quoted values"] = text => text.Replace("lhagrid1", "'lhagrid1'").Replace("ipol", "\"ipol\""),
    };

    private readonly ScratchSets sets = new();

    public static TheoryData<string> HabitNames => [.. Habits.Keys];

    private string Clean => sets.Load(ScratchSets.Info, ScratchSets.Grid()).Fingerprint;

    public void Dispose() => sets.Dispose();

    [Theory]
    [MemberData(nameof(HabitNames))]
    public void Files_as_people_save_them_read_like_the_clean_ones(string habit) =>
        Assert.Equal(Clean, sets.Load(Habits[habit](ScratchSets.Info), Habits[habit](ScratchSets.Grid())).Fingerprint);

    [Theory]
    [InlineData("SetIndex:")]
    [InlineData("SetIndex: null")]
    [InlineData("SetIndex: ''")]
    [InlineData("SetIndex: <INDEX>")]
    public void A_set_may_have_no_id_yet(string line) =>
        Assert.Null(sets.Load(ScratchSets.Info.Replace("SetIndex: 990000", line), ScratchSets.Grid()).LhapdfId);

    [Theory]
    [InlineData("AlphaS_Qs: [1, 10, 100]")]
    [InlineData("AlphaS_Vals: [0.4, 0.2, 0.1]")]
    public void A_members_bad_coupling_is_blamed_on_the_member(string line) => Assert.Contains(
        "Toy_0000.dat, line 1: " + line.Split(':')[0],
        Assert.Throws<InputException>(() => sets.Load(ScratchSets.Info, line + "\n" + ScratchSets.Grid())).Message);

    [Fact]
    public void The_built_in_sets_read_alike_from_their_files() => Assert.All(PdfSet.BuiltInNames, name =>
    {
        Pdf builtIn = Pdf.Load(PdfSet.BuiltIn(name), 0);
        Pdf file = Pdf.Load(Repository.PathOf("src", "Jetwise", "Pdfs", "BuiltIn", name));
        Assert.Equal((file.Fingerprint, file.LhapdfId), (builtIn.Fingerprint, builtIn.LhapdfId));
    });

    [Fact]
    public void Flavours_come_in_any_order_with_0_or_21_for_the_gluon()
    {
        Pdf pdf = sets.Load(ScratchSets.Info, ScratchSets.Grid(0, 2, 0, -1, 22, 1, -2));
        Assert.Equal(Clean, pdf.Fingerprint);
        Assert.All(new[] { -2, 0, 1, 21, 22 }, pdg => Assert.Equal(ScratchSets.Knot(pdg, 0.01, 10), pdf.Xf(pdg, 0.01, 10), 1e-4));
    }

    [Fact]
    public void Utf16_reads_alike_in_any_culture()
    {
        string clean = Clean;
        File.WriteAllText(Path.Combine(sets.Folder, "Toy", "Toy_0000.dat"), ScratchSets.Grid(), Encoding.Unicode);
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = new() { NumberDecimalSeparator = ",", NegativeSign = "~" } };
        try
        {
            Assert.Equal(clean, Pdf.Load(Path.Combine(sets.Folder, "Toy")).Fingerprint);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData(1, "<html>", "not an LHAPDF6 file")]
    [InlineData(2, "Format: lhagrid2", "only lhagrid1")]
    [InlineData(4, "0.1 0.01 0.5 1", "rising")]
    [InlineData(4, "0.1 0.5 1", "from 4")]
    [InlineData(4, "0.1 0.5 1 2", "beyond 1")]
    [InlineData(5, "-1 2 4.5", "positive")]
    [InlineData(6, "-2 -1 0 2 21", "different PDG codes")]
    [InlineData(6, "-2 -1 1.5 2 21", "PDG codes")]
    [InlineData(9, "1 2 3 4", "4 numbers for 5 flavours")]
    [InlineData(9, "1 2 3 4 5 6", "6 numbers for 5 flavours")]
    [InlineData(9, "1 2 NaN 4 5", "\"NaN\" is not a finite number")]
    [InlineData(9, "1 2 1e999 4 5", "not a finite number")]
    [InlineData(9, "---", "after 2 of its 18 rows")]
    [InlineData(25, "1 2 3 4 5", "expected \"---\"")]
    [InlineData(26, "1e-4 1e-3 0.02 0.1 0.5 1", "differ")]
    [InlineData(27, "5 10 30 100", "must start at")]
    [InlineData(28, "-2 -1 1 3 21", "differ")]
    public void A_malformed_grid_is_refused_with_its_file_and_line(int line, string replacement, string cause)
    {
        string[] lines = ScratchSets.Grid().Split('\n');
        lines[line - 1] = replacement;
        string message = Assert.Throws<InputException>(() => sets.Load(ScratchSets.Info, string.Join('\n', lines))).Message;
        Assert.Contains($"Toy_0000.dat, line {line}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("AlphaS_Type: spline")]
    [InlineData("AlphaS_Type: analytic")]
    [InlineData("AlphaS_Type: ode")]
    [InlineData("AlphaS_Vals: [0.4, 0.3]")]
    [InlineData("AlphaS_Vals: [0.45, 0.3, 0.22, 0.22, 0.15, 0.1")]
    [InlineData("AlphaS_Qs: [1, 2, 3, 2, 5, 6]")]
    [InlineData("NumMembers: many")]
    [InlineData("Interpolator: cubic")]
    [InlineData("Particle: 211")]
    [InlineData("Note: \"never closed")]
    public void Bad_metadata_is_refused_with_its_file_and_line(string line) => Assert.Contains(
        "Toy.info, line 9: ",
        Assert.Throws<InputException>(() => sets.Load(ScratchSets.Info + line, ScratchSets.Grid())).Message);

    [Fact]
    public void A_grid_cut_short_anywhere_is_refused()
    {
        string grid = ScratchSets.Grid();
        int[] lineEnds = [.. Enumerable.Range(0, grid.Length - 5).Where(i => grid[i] == '\n')];
        foreach (int length in lineEnds.SelectMany(end => new[] { end - 2, end, end + 1 }).Append(0).Append(grid.Length - 6))
        {
            string message = Assert.Throws<InputException>(() => sets.Load(ScratchSets.Info, grid[..length])).Message;
            Assert.Matches(new Regex(@"Toy_0000\.dat, line \d+: "), message);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("AlphaS_Type: ode\nAlphaS_MZ: 0.118\nMZ: 91\nMCharm: 1.3\nMBottom: 4.5\nNumFlavors: 5\nAlphaS_OrderQCD: 2\n")]
    [InlineData(
        "AlphaS_Type: analytic\nAlphaS_Lambda4: 0.3\nFlavorScheme: fixed\nNumFlavors: 4\nAlphaS_OrderQCD: 0\nAlphaS_MZ: 0.1\n")]
    public void Damaged_files_give_a_result_or_a_message(string coupling)
    {
        string[] debris =
            ["", "-", "0", "1e300", "1e-320", "\n", "---\n", ":", "\"", "[", "]", ",", " ", "#", "\0", "é", "9999999999"];
        var random = new Random(8);
        string Damage(string text)
        {
            int at = random.Next(Math.Min(text.Length, random.Next(2) == 0 ? 400 : int.MaxValue));
            return text[..at] + debris[random.Next(debris.Length)] + text[Math.Min(text.Length, at + random.Next(6))..];
        }

        const int Trials = 400;
        (string info, string grid, int refused) = (ScratchSets.Info + "NumMembers: 3\n" + coupling, ScratchSets.Grid(), 0);
        for (int trial = 0; trial < Trials; trial++)
        {
            try
            {
                Pdf pdf = trial % 2 == 0 ? sets.Load(Damage(Damage(info)), grid) : sets.Load(info, Damage(grid));
                pdf.Evaluate(-12 * random.NextDouble(), (14 * random.NextDouble()) - 2, new double[Pdf.Slots]);
                Assert.Equal(16, pdf.Fingerprint.Length);
                Assert.Equal(2, pdf.Uncertainty()([1, 2, 0]).High, 1.0);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, Trials - 1);
    }
}
