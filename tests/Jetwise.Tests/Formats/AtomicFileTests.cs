namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public sealed class AtomicFileTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("jetwise-").FullName;

    private string Target => Path.Combine(folder, "result.json");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void A_file_is_replaced_whole_and_leaves_no_draft()
    {
        AtomicFile.Write(Target, "a longer text");
        AtomicFile.Write(Target, "σ");
        Assert.Equal("σ"u8.ToArray(), File.ReadAllBytes(Target));
        Assert.Equal([Target], Directory.GetFiles(folder));
    }

    [Fact]
    public void An_abandoned_draft_leaves_the_old_file()
    {
        AtomicFile.Write(Target, "old");
        using (var file = new AtomicFile(Target))
        {
            file.Stream.Write("new"u8);
            Assert.Throws<IOException>(() => AtomicFile.Write(Target, "a second writer"));
        }

        Assert.Equal("old", File.ReadAllText(Target));
        Assert.Equal([Target], Directory.GetFiles(folder));
    }

    [Fact]
    public void A_missing_folder_is_named() => Assert.Contains(
        "its folder does not exist", Assert.Throws<IOException>(() => AtomicFile.Write(Path.Combine(Target, "a"), "")).Message);
}
