namespace Jetwise.Tests;

/// <summary>A copy of the example model in a temporary folder, with what is known of it in closed form.</summary>
internal sealed class DarkMediator : IDisposable
{
    public const int Mediator = 5000001;

    /// <summary>With a width and a decay table that no computation would give.</summary>
    public const string Card = """
        BLOCK SMINPUTS
          3 0.1
        BLOCK DMINPUTS
          1 0.25
          2 1
        BLOCK MASS
          6 600
          5000001 1000
          5000521 100
        DECAY 5000001 77
          1 2 1 -1

        """;

    public DarkMediator()
    {
        Directory.CreateDirectory(Folder);
        foreach (string file in Directory.GetFiles(Repository.PathOf("examples", "dark_mediator"), "*.py"))
        {
            File.Copy(file, Path.Combine(Folder, Path.GetFileName(file)));
        }
    }

    public string Root { get; } = Directory.CreateTempSubdirectory("jetwise-test-").FullName;

    public string Folder => PathOf("dark");

    /// <summary>Γ = Σ N_c g² M (1 + 2r) √(1 − 4r) / 12π, with r = m²/M².</summary>
    public static double Width(double mass = 1000, double gq = 0.25, double gchi = 1, double chi = 100, double top = 173)
    {
        double Pair(double m) => Math.Pow(m / mass, 2) is < 0.25 and var r ? (1 + (2 * r)) * Math.Sqrt(1 - (4 * r)) : 0;
        return mass / (12 * Math.PI) * ((3 * gq * gq * (5 + Pair(top))) + (gchi * gchi * Pair(chi)));
    }

    public string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Edit(string file, string old, string text) => Write(file, File.ReadAllText(PathOf(file)).Replace(old, text));

    /// <summary>The plans of a run card that lies beside the model, with flags such as "set gq=0.1".</summary>
    public IReadOnlyList<RunPlan> Plans(string card, params string[] flags) => RunPlan.Resolve(
        CardReader.Read(card, PathOf("run.toml")),
        [.. flags.Select(flag => flag.Split(' ', 2))
            .Select(words => new Assignment(SettingTable.Find(words[0])!, words[1], words[0]))]);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
