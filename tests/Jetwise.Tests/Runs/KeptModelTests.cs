namespace Jetwise.Tests;

/// <summary>A run's folder holds its model and its parameter card.</summary>
public sealed class KeptModelTests : IDisposable
{
    private const string Card = """
        process = 'u u~ > chi chi~'
        beams = 'partons'
        energy = 900
        model = 'dark'
        parameters = 'card.dat'
        threads = 1
        """;

    private readonly DarkMediator dark = new();

    public KeptModelTests() => dark.Write("card.dat", DarkMediator.Card);

    public void Dispose() => dark.Dispose();

    [Fact]
    public void A_run_goes_on_with_its_copies_and_says_so()
    {
        CrossSection whole = Run("whole", "points 20000");
        Assert.Empty(Run("run", "points 5000").Warnings);
        dark.Edit("dark/couplings.py", "*gq", "*2*gq");
        dark.Edit("card.dat", "5000001 77", "5000001 30");
        CrossSection resumed = Run("run", "points 10000");
        Assert.Equal(2, resumed.Warnings.Count(warning => warning.Contains("has changed since the run began")));
        Assert.True(Run("new", "points 5000").Sigma > 4 * whole.Sigma);

        Directory.Delete(dark.Folder, recursive: true);
        File.Delete(dark.PathOf("card.dat"));
        resumed = Run("run", "points 20000");
        Assert.Equal((whole.Sigma, whole.Points), (resumed.Sigma, resumed.Points));
        Assert.Equal(2, resumed.Warnings.Count(warning => warning.Contains("is gone")));

        // The stored card repeats it, wherever the folder has gone.
        Directory.Move(dark.PathOf("run"), dark.PathOf("moved"));
        (Settings settings, RunOptions options) = RunCard.ReadOne(
            RunCard.Stored(resumed.Settings, new() { Points = 20000, Threads = 1 }), dark.PathOf("moved", "card.toml"));
        Assert.Equal(whole.Sigma, Generator.CrossSection(settings, options).Sigma);
    }

    [Fact]
    public void Shards_share_one_model_and_other_models_are_not_joined()
    {
        double first = Run("run", "points 10000", "shard 0/2").Sigma;
        dark.Edit("dark/couplings.py", "*gq", "*2*gq");
        Assert.Equal(1, Run("run", "points 10000", "shard 1/2").Sigma / first, 0.1);
        Run("other", "points 5000", "seed 2");
        Directory.Move(dark.Folder, dark.PathOf("renamed"));
        Assert.Equal(1, Join(add: false, "run").Sigma / first, 0.1);
        Assert.Contains("the model is dark (", Assert.Throws<InputException>(() => Join(add: false, "run", "other")).Message);
        Assert.Contains("they differ in --model", Assert.Throws<InputException>(() => Join(add: true, "run", "other")).Message);

        // Under another path, a model must be the run's own.
        string renamed = $"model {dark.PathOf("renamed")}";
        Assert.Empty(Run("other", "points 5000", "seed 2", renamed).Warnings);
        Assert.Contains("a different run", Assert.Throws<InputException>(() => Run("run", "shard 0/2", renamed)).Message);
    }

    [Fact]
    public void A_copy_that_was_altered_or_lost_is_noticed()
    {
        Run("run", "points 5000");
        string copy = Assert.Single(Directory.GetFiles(dark.PathOf("run"), "parameters-*.dat"));
        dark.Edit(copy, "5000001 77", "5000001 30");
        Assert.Contains("has been altered", Assert.Throws<InputException>(() => Run("run", "points 9000")).Message);
        File.Delete(copy);
        Assert.Contains("it lacks parameters-", Assert.Throws<InputException>(() => Join(add: false, "run")).Message);
    }

    /// <summary>
    /// The names of the copies are fingerprints, so the way in which those are computed is a part of the format.
    /// </summary>
    [Fact]
    public void A_stored_run_goes_on_without_its_originals()
    {
        Directory.Delete(dark.Folder, recursive: true);
        Directory.CreateDirectory(dark.PathOf("run"));
        foreach (string file in Directory.GetFiles(Repository.PathOf("tests", "Jetwise.Tests", "Runs", "Format3", "model")))
        {
            File.Copy(file, dark.PathOf("run", Path.GetFileName(file)));
        }

        CrossSection stored = Join(add: false, "run"), resumed = Run("run", "points 20000");
        Assert.True(resumed.Points > stored.Points);
        Assert.Equal(stored.Sigma, resumed.Sigma, 5 * stored.Error);
    }

    private CrossSection Run(string folder, params string[] flags) =>
        Runner.Run(RunRequest.Of(dark.Plans(Card, [$"out {dark.PathOf(folder)}", .. flags])[0]), null, default).Result!;

    private CrossSection Join(bool add, params string[] folders) =>
        Joiner.Join([.. folders.Select(folder => dark.PathOf(folder))], new(), 1, default, add).Outcome.Result!;
}
