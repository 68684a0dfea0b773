using System.Formats.Tar;
using System.IO.Compression;
using Jetwise.Ufo;

namespace Jetwise.Tests;

public sealed class ModelFilesTests : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("jetwise-models").FullName;

    public ModelFilesTests()
    {
        Directory.CreateDirectory(Folder);
        foreach ((string name, string text) in ToyUfo.Texts.Append(new("restrict_no-k.dat", ToyUfo.Card.Replace("2 0.5", "2 0"))))
        {
            File.WriteAllText(Path.Combine(Folder, name), text.ReplaceLineEndings("\r\n"));
        }

        File.WriteAllText(Path.Combine(Folder, "write_param_card.py"), "print 'not read");
    }

    private string Folder => Path.Combine(root, "my-toy");

    public void Dispose() => Directory.Delete(root, recursive: true);

    [Fact]
    public void A_folder_and_its_archives_are_one_model()
    {
        ModelFiles files = ModelFiles.Read(Folder);
        ZipFile.CreateFromDirectory(Folder, Folder + ".zip");
        File.WriteAllBytes(Path.Combine(root, "saved.zip"), files.Zip());
        foreach (string path in new[] { Folder + ".zip", Path.Combine(root, "saved.zip"), TarGz() })
        {
            ModelFiles packed = ModelFiles.Read(path);
            Assert.Equal(("my-toy", files.Fingerprint), (packed.Name, packed.Fingerprint));
            Assert.Equal(files.Zip(), packed.Zip());
        }

        Assert.Equal(new ModelFiles("other", ToyUfo.Texts).Fingerprint, files.Choose(null).Files.Fingerprint);
        Assert.NotEqual(files.Choose(null).Files.Fingerprint, files.Choose("no-k").Files.Fingerprint);
    }

    [Fact]
    public void A_saved_model_holds_a_restriction_that_came_from_elsewhere()
    {
        string card = Path.Combine(root, "my card.txt"), saved = Path.Combine(root, "saved.zip");
        File.WriteAllText(card, ToyUfo.Card);
        UfoModel first = UfoModel.Load(Folder, card);
        File.WriteAllBytes(saved, first.Files.Zip());
        File.Delete(card);
        UfoModel again = UfoModel.Load(saved, first.RestrictionName);
        Assert.Equal((first.Files.Fingerprint, 250), (again.Files.Fingerprint, again.Model.Mass(ToyUfo.Scalar)));
    }

    [Fact]
    public void A_name_may_end_in_a_restriction_and_is_looked_for_along_a_path()
    {
        Assert.Equal((Folder, null), ModelSearch.Find(Folder + Path.DirectorySeparatorChar, null));
        Assert.Equal((Folder, "no-k"), ModelSearch.Find("my-toy-no-k", $"{root}-missing{Path.PathSeparator}{root}"));
        Assert.Equal(["no-k", "full"], new[] { "-no-k", "-full" }.Select(end => UfoModel.Load(Folder + end).RestrictionName));
        Assert.Contains("Did you mean \"my-toy\"?", Assert.Throws<InputException>(() => ModelSearch.Find("mytoy", root)).Message);
        Assert.Contains("Did you mean \"no-k\"?", Refusal(Folder + "-nok"));
        Assert.Contains("Keep one", Assert.Throws<InputException>(() => UfoModel.Load(Folder + "-no-k", "full")).Message);
        Assert.Contains("lacks particles.py", Refusal(root));
    }

    [Fact]
    public void An_archive_that_is_huge_or_points_outside_is_refused()
    {
        Assert.Contains("\"toy/../../x.py\", which points outside", Refusal(Zip(["toy/../../x.py"], 0)));
        Assert.Contains("more than 10000 entries", Refusal(Zip(Enumerable.Range(0, 10_001).Select(i => $"{i}"), 0)));
        Assert.Contains("may unpack to 256 MB", Refusal(Zip(["data"], 257)));
        Assert.Contains("several models", Refusal(Zip(["a/particles.py", "b/particles.py"], 0)));
        using (var gzip = new GZipStream(File.Create(Folder + ".tgz"), CompressionLevel.Fastest))
        {
            Fill(gzip, 257);
        }

        Assert.Contains("may unpack to 256 MB", Refusal(Folder + ".tgz"));
    }

    [Fact]
    public void A_damaged_archive_gives_a_message_or_files()
    {
        var random = new Random(24);
        using var tar = new MemoryStream();
        TarFile.CreateFromDirectory(Folder, tar, includeBaseDirectory: true);
        byte[][] whole = [ModelFiles.Read(Folder).Zip(), File.ReadAllBytes(TarGz()), tar.ToArray()];
        string path = Path.Combine(root, "damaged");
        int read = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            byte[] bytes = trial % 10 == 0 ? whole[trial % 3][..random.Next(whole[trial % 3].Length)] : [.. whole[trial % 3]];
            for (int edit = 0; edit < 4 && bytes is not []; edit++)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            using (Stream file = trial % 3 == 2 ? new GZipStream(File.Create(path), CompressionLevel.Fastest) : File.Create(path))
            {
                file.Write(bytes);
            }

            read += Damage.Survives($"{trial}", () => ModelFiles.Read(path)) ? 1 : 0;
        }

        Assert.InRange(read, 30, 570);
    }

    private static string Refusal(string path) => Assert.Throws<InputException>(() => UfoModel.Load(path)).Message;

    private static void Fill(Stream stream, int megabytes)
    {
        byte[] zeros = new byte[megabytes > 0 ? 1 << 20 : 0];
        for (int i = 0; i < megabytes; i++)
        {
            stream.Write(zeros);
        }
    }

    private string TarGz()
    {
        using var gzip = new GZipStream(File.Create(Folder + ".tar.gz"), CompressionLevel.Fastest);
        TarFile.CreateFromDirectory(Folder, gzip, includeBaseDirectory: true);
        return Folder + ".tar.gz";
    }

    private string Zip(IEnumerable<string> names, int megabytes)
    {
        using var zip = new ZipArchive(File.Create(Folder + ".zip"), ZipArchiveMode.Create);
        foreach (string name in names)
        {
            using Stream entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            Fill(entry, megabytes);
        }

        return Folder + ".zip";
    }
}
