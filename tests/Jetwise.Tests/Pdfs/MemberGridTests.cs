namespace Jetwise.Tests;

/// <summary>Many members at once, against each member read by itself.</summary>
[Trait("Category", "Quick")]
public sealed class MemberGridTests : IDisposable
{
    private const int Members = 37;
    private readonly ScratchSets sets = new();

    public void Dispose() => sets.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("ForcePositive: 1\n")]
    [InlineData("Extrapolator: nearest\nInterpolator: log\n")]
    public void Every_member_has_its_own_values_inside_and_outside_the_grid(string options)
    {
        MemberRange range = Write(options);
        var grid = new MemberGrid(range, Pdf.Load(range.Set, 3), threads: 2, default);
        Assert.Equal([17, 20, 36], grid.Apart.Select(one => one.Index));
        AssertAgrees(grid, range);
    }

    [Fact]
    public void A_stored_table_stands_in_for_the_files_of_its_members()
    {
        MemberRange range = Write("");
        var grid = new MemberGrid(range, Pdf.Load(range.Set, 0), threads: 1, default);
        string folder = sets.Write("copy/Toy", ScratchSets.Info + $"NumMembers: {Members}\n");
        foreach (int member in grid.Apart.Select(one => one.Index).Append(0))
        {
            File.Copy(range.Set.PathOf(member)!, Path.Combine(folder, range.Set.MemberFile(member)));
        }

        using var stored = new MemoryStream();
        grid.OpenStored().CopyTo(stored);
        File.WriteAllBytes(Path.Combine(folder, grid.StoredName), stored.ToArray());
        var copy = MemberRange.Of(folder, PdfCatalogue.Default);
        AssertAgrees(new(copy, Pdf.Load(copy.Set, 0), 1, default), range);
        Assert.Contains(
            "does not belong",
            Assert.Throws<InputException>(() => new MemberGrid(copy, Pdf.Load(copy.Set, 17), 1, default)).Message);
    }

    [Theory]
    [InlineData("E+00\n---\n", "E+00 1\n---\n")]
    [InlineData("E+00\n---\n", "E\n---\n")]
    [InlineData("E+00\n---\n", "E+00x\n---\n")]
    [InlineData(" 0.000000E+00\n---\n", "\n---\n")]
    public void A_damaged_member_is_refused_by_its_name(string part, string damage)
    {
        string folder = sets.Write(
            "Toy", ScratchSets.Info, ScratchSets.Grid(0), ScratchSets.Grid(1), ScratchSets.Grid(2).Replace(part, damage));
        var range = MemberRange.Of(folder, PdfCatalogue.Default);
        Assert.Contains(
            "Toy_0002.dat, line",
            Assert.Throws<InputException>(() => new MemberGrid(range, Pdf.Load(folder), 2, default)).Message);
    }

    private static unsafe void AssertAgrees(MemberGrid grid, MemberRange range)
    {
        Pdf[] each = [.. Enumerable.Range(0, Members).Select(member => Pdf.Load(range.Set, member))];
        var random = new Random(1);
        double* xf = stackalloc double[Members + 16];
        for (int point = 0; point < 300; point++)
        {
            double x = Math.Pow(1e-5, random.NextDouble()), q = 0.7 * Math.Pow(300, random.NextDouble());
            int pdg = random.GetItems([-2, 1, 2, 3, 21, 22], 1)[0];
            grid.Fill(pdg, Math.Log(x), Math.Log(q * q), xf);
            foreach (Pdf pdf in each)
            {
                // Below the grid, the slope at its edge is a small difference.
                double expected = pdf.Xf(pdg, x, q);
                Assert.Equal(expected, xf[pdf.Member], (q < 1 ? 1e-5 : 2e-7) * (Math.Abs(expected) + 1));
            }
        }
    }

    /// <summary>Members 5 to 8 are only spelt otherwise. Three have another coupling, other knots or other flavours.</summary>
    private MemberRange Write(string options)
    {
        string Text(int member) =>
            ScratchSets.Grid(member * (member % 3 - 1), -2, -1, 1, 2, 21, 22, 6) is var text ? member switch
            {
                5 => text.Replace("E+", "D+"),
                6 => ScratchSets.Grid(6, 6, 22, 21, 2, 1, -1, -2),
                7 => text.Replace("\n", "\r\n").Replace("central", "error"),
                8 => "# A remark\n" + text,
                17 => "AlphaS_Vals: [0.46, 0.31, 0.23, 0.23, 0.16, 0.12]\n" + text,
                20 => text.Replace("3.000000E+01 1.000000E+02", "4.000000E+01 1.000000E+02"),
                36 => ScratchSets.Grid(36),
                _ => text,
            } : "";
        return MemberRange.Of(
            sets.Write("Toy", ScratchSets.Info + options, [.. Enumerable.Range(0, Members).Select(Text)]), PdfCatalogue.Default);
    }
}
