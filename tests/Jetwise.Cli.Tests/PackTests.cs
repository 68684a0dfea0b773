using System.Xml.Linq;

namespace Jetwise.Cli.Tests;

public sealed class PackTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    /// <summary>The pack's own runtime must be the one that is loaded, and the model and the PDFs are gone by then.</summary>
    [SkippableFact]
    public void A_pack_makes_events_with_nothing_but_itself()
    {
        OtherPrograms.Need("tar");
        sandbox.Write("card.toml", """
            process = "u u~ > chi chi~"
            model = "made/dark_mediator"
            pdf = "made/My set/1"
            scale-variations = 9
            vary-pdf = ["made/My set", "made/loose.dat", "315000"]
            output = "ignored.lhe"
            """);
        string log = sandbox.Shell(
            """
            set -e
            mkdir -p "made/My set" "the pack" job && cp -r "$1/examples/dark_mediator" made
            for file in "$1"/src/Jetwise/Pdfs/BuiltIn/MRST99/*; do cp "$file" "made/My set/Mine${file##*MRST99}"; done
            cp "made/My set/Mine_0002.dat" made/loose.dat
            "$jetwise" pack card.toml -o pack.tar --alpha-s 0.12 -n 100 --precision 0.5% --threads 1
            tar -xf pack.tar -C "the pack"
            "$jetwise" run card.toml --alpha-s 0.12 --warm-up "the pack" -n 20 --seed 5 --weight-ids numeric -o direct.lhe
            rm -r made && cd job
            find "../the pack" -printf '%p %T@\n' > ../before
            env -i LD_DEBUG=files LD_DEBUG_OUTPUT=../loaded "../the pack/runcmsgrid.sh" 20 5 1 && mv cmsgrid_final.lhe 5.lhe
            env -i "../the pack/runcmsgrid.sh" 30 6 2 slc7_amd64
            find "../the pack" -printf '%p %T@\n' | cmp - ../before
            grep -h libcoreclr ../loaded.* | head -1
            """,
            Repository.PathOf()).Succeeded().Out;
        Assert.Matches("the pack/engine/.*libcoreclr", log);
        XElement[] files = [.. ((string[])["direct.lhe", "job/5.lhe", "job/cmsgrid_final.lhe"])
            .Select(name => XElement.Load(sandbox.PathOf(name)))];
        Assert.Equal([20, 20, 30], files.Select(file => file.Elements("event").Count()));
        static IEnumerable<double> Ratios(XElement file) =>
            file.Descendants("rwgt")
                .SelectMany(all => all.Elements().Select(one => (double)one / (double)all.Elements().First()));
        Assert.Equal(Ratios(files[0]), Ratios(files[1]), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.NotEqual(files[1].Element("event")!.Value, files[2].Element("event")!.Value);
        Assert.Single(files[1..].DistinctBy(file => file.Element("init")!.Value.Split('\n')[2].Split(' ')[1]));
        Assert.Equal(9 + 3 + 1 + 1, files[2].Element("event")!.Descendants("wgt").Count());
    }

    [SkippableTheory]
    [InlineData("a.tar.xz")]
    [InlineData("a.tar.gz")]
    public void An_archive_is_what_its_name_says(string name)
    {
        OtherPrograms.Need("tar");
        OtherPrograms.Need("xz");
        using (var archive = new PackArchive(sandbox.PathOf(name), force: false))
        {
            archive.Write([PackFile.Of("bin/run", "#!/bin/sh\necho it runs") with { IsProgram = true }], 2, _ => { }, default);
        }

        Assert.Equal(
            "it runs\n", sandbox.Shell($"tar -x{(name == "a.tar.xz" ? 'J' : 'z')}f {name} && bin/run").Succeeded().Out);
        Assert.Contains(
            "exists already", Assert.Throws<InputException>(() => new PackArchive(sandbox.PathOf(name), false)).Message);
    }

    [SkippableTheory]
    [InlineData("-o=a.zip", "End it in .tar.xz")]
    [InlineData("-o=a.tar|--vary-pdf=Nothing", "no PDF set")]
    public void A_mistake_is_refused_and_leaves_nothing(string flags, string message)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "This needs Linux.");
        sandbox.Run(["pack", sandbox.Write("card.toml", "process = 'g g > g g'"), .. flags.Split('|')]).Refused(message);
        Assert.Single(Directory.GetFileSystemEntries(sandbox.Folder));
    }
}
