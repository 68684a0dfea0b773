using System.Text.RegularExpressions;

namespace Jetwise.Cli.Tests;

[Trait("Category", "Quick")]
public sealed class InitCommandTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_card_holds_the_defaults_and_every_commented_setting_can_be_switched_on()
    {
        Assert.Equal("Wrote card.toml. Edit it, then: jetwise run card.toml\n", sandbox.Run("init").Succeeded().Out);
        string card = File.ReadAllText(sandbox.PathOf("card.toml"));
        Assert.Equal(RunCard.Describe(new("p p > 4j")), RunCard.Describe(RunCard.ReadOne(card).Settings));

        IReadOnlyList<Assignment> all = CardReader.Read(Regex.Replace(card, "^#(?=[a-z])", "", RegexOptions.Multiline), "card");
        Assert.Equal(SettingTable.All.Select(setting => setting.Key), all.Select(given => given.Setting.Key).Distinct());
        Assert.Equal(10000, Assert.Single(RunPlan.Resolve(all, [])).Options.Events);
    }

    [SkippableFact]
    public void Force_replaces_neither_a_link_nor_a_pipe()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Pipes are told from files only on Linux.");
        File.CreateSymbolicLink(sandbox.PathOf("link.toml"), sandbox.Write("mine.toml", "old"));
        sandbox.Run("init", "link.toml", "--force").Succeeded();
        Assert.Equal("mine.toml", new FileInfo(sandbox.PathOf("link.toml")).LinkTarget);
        Assert.Contains("process = ", File.ReadAllText(sandbox.PathOf("mine.toml")));

        Sandbox.Finish(sandbox.StartProgram("mkfifo", "pipe")).Succeeded();
        sandbox.Run("init", "pipe", "--force").Refused("- for standard output");
    }

    [Fact]
    public void An_existing_card_is_kept_unless_forced()
    {
        sandbox.Run("init", sandbox.Write("mine.toml", "precious")).Refused("mine.toml", "--force");
        Assert.Equal("precious", File.ReadAllText(sandbox.PathOf("mine.toml")));
        sandbox.Run("init", "mine.toml", "--force").Succeeded();
        Assert.Contains("process = ", File.ReadAllText(sandbox.PathOf("mine.toml")));
    }
}
