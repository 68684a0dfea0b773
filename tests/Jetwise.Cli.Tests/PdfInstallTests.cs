using System.Formats.Tar;
using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Jetwise.Cli.Tests;

/// <summary>Every archive comes from a file, or from a server that the test itself runs on the loopback address.</summary>
public sealed class PdfInstallTests : IDisposable
{
    private const string Info = "NumMembers: 1\nDataVersion: 3\n";
    private const string Grid = "Format: lhagrid1\n---\n0.001 0.01 0.1 1\n1 1000\n21\n4\n4\n3\n3\n2\n2\n0\n0\n---\n";

    private readonly Sandbox sandbox = new();
    private readonly TcpListener server = new(IPAddress.Loopback, 0);

    public PdfInstallTests()
    {
        server.Start();
        sandbox.Environment["XDG_DATA_HOME"] = sandbox.PathOf("data");
        sandbox.Environment["LHAPDF_DATA_PATH"] = sandbox.PathOf("none");
        sandbox.Environment["no_proxy"] = "127.0.0.1";
    }

    private string Address => $"http://{server.LocalEndpoint}/sets/";

    public void Dispose()
    {
        server.Dispose();
        sandbox.Dispose();
    }

    [Fact]
    public async Task A_downloaded_set_is_found_by_name()
    {
        Task<string?> request = Serve("200 OK", Archive());
        sandbox.Run("pdf", "install", "Toy", "--from", Address).Succeeded();
        Assert.StartsWith("GET /sets/Toy.tar.gz ", await request);
        var values = sandbox.Run("pdf", "Toy", "--x", "0.01", "--q", "10", "--json").Json;
        Assert.Equal(3, values.GetProperty("xf").GetProperty("21").GetDouble(), 1e-12);
        Assert.Equal(
            sandbox.PathOf("data", "LHAPDF", "Toy", "Toy_0000.dat") + ", data version 3",
            values.GetProperty("pdf_source").GetString());
    }

    [Fact]
    public void A_set_is_installed_by_the_id_of_a_member()
    {
        File.WriteAllBytes(sandbox.PathOf("Toy.tar.gz"), Archive());
        sandbox.Run("pdf", "install", "990002", "--from", ".").Refused("990002", "name");
        sandbox.Write("pdfsets.index", "980000 Other 1\n990000 Toy 1\n");
        Assert.StartsWith("Installed Toy,", sandbox.Run("pdf", "install", "990002", "--from", ".").Succeeded().Out);
    }

    [Theory]
    [InlineData("200 OK", 20, "cannot download")]
    [InlineData("404 Not Found", 0, "Check the set's name")]
    [InlineData("503 Service Unavailable", 0, "503")]
    public async Task A_failed_download_leaves_nothing(string status, int withheld, string cause)
    {
        Task<string?> request = Serve(status, Archive(), withheld);
        Outcome outcome = sandbox.Run("pdf", "install", "Toy", "--from", Address);
        await request;
        Assert.NotEqual(0, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
        Assert.Empty(Directory.GetFileSystemEntries(sandbox.Folder));
    }

    [Theory]
    [InlineData(TarEntryType.RegularFile, "Toy/../../../escaped", "outside the set's folder")]
    [InlineData(TarEntryType.RegularFile, "@/escaped", "outside the set's folder")]
    [InlineData(TarEntryType.SymbolicLink, "Toy/link", "is a link")]
    [InlineData(TarEntryType.RegularFile, "Other/Other.info", "holds the set \"Other\"")]
    [InlineData(TarEntryType.RegularFile, "Toy/Toy_0000.dat", "Toy/Toy_0000.dat, line 1")]
    public void A_bad_archive_leaves_nothing(TarEntryType type, string name, string cause)
    {
        var entry = new PaxTarEntry(type, name.Replace("@", sandbox.Folder));
        if (type == TarEntryType.SymbolicLink)
        {
            entry.LinkName = sandbox.Folder;
        }

        Assert.Contains(cause, Assert.Throws<InputException>(() => Install(Archive(entry), replace: false)).Message);
        Assert.Equal([sandbox.PathOf("Toy.tar.gz")], Directory.GetFileSystemEntries(sandbox.Folder));
    }

    [Fact]
    public void An_installed_set_is_replaced_only_on_request_and_by_a_whole_one()
    {
        byte[] archive = Archive();
        string info = Path.Combine(Install(archive, replace: false).Folder!, "Toy.info");
        File.AppendAllText(info, "# mine");
        Assert.Contains("--force", Assert.Throws<InputException>(() => Install(archive, replace: false)).Message);
        Assert.Throws<InputException>(() => Install(archive[..(archive.Length / 2)], replace: true));
        Assert.EndsWith("# mine", File.ReadAllText(info));
        Install(archive, replace: true);
        Assert.Equal(Info, File.ReadAllText(info));
    }

    private static byte[] Archive(params TarEntry[] more)
    {
        static TarEntry Entry(string name, string text) =>
            new PaxTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(Encoding.UTF8.GetBytes(text)) };

        using var bytes = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(bytes, CompressionMode.Compress)))
        {
            Array.ForEach([Entry("Toy/Toy.info", Info), Entry("./Toy/Toy_0000.dat", Grid), .. more], tar.WriteEntry);
        }

        return bytes.ToArray();
    }

    private PdfSet Install(byte[] archive, bool replace)
    {
        File.WriteAllBytes(sandbox.PathOf("Toy.tar.gz"), archive);
        return new PdfInstaller("Toy", sandbox.PathOf("data", "LHAPDF"), (_, _) => { }, CancellationToken.None)
            .Install(sandbox.PathOf("Toy.tar.gz"), replace);
    }

    /// <summary>Answers one request, and returns its first line.</summary>
    private Task<string?> Serve(string status, byte[] body, int withheld = 0) => Task.Run(() =>
    {
        using TcpClient client = server.AcceptTcpClient();
        using var request = new StreamReader(client.GetStream());
        string? first = request.ReadLine();
        while (request.ReadLine() is { Length: > 0 })
        {
        }

        byte[] head = Encoding.ASCII.GetBytes($"HTTP/1.1 {status}\r\nContent-Length: {body.Length}\r\n\r\n");
        client.GetStream().Write([.. head, .. body[..^withheld]]);
        return first;
    });
}
