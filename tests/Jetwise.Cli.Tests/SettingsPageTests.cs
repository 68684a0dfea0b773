using System.Text.RegularExpressions;

namespace Jetwise.Cli.Tests;

[Trait("Category", "Quick")]
public class SettingsPageTests
{
    private static readonly string PagePath = Repository.PathOf("docs", "settings.md");

    [Fact]
    public void The_page_lists_the_settings_table()
    {
        string tables = string.Concat(SettingTable.All.GroupBy(setting => setting.Group).Select(group =>
            $"### {group.Key}\n\n| Setting | Default | Meaning |\n|---|---|---|\n{string.Concat(group.Select(Row))}\n"));
        string[] parts = Regex.Split(
            File.ReadAllText(PagePath), "(?<=<!-- settings -->\n).*(?=<!-- /settings -->)", RegexOptions.Singleline);
        Expected.File(PagePath, parts[0] + tables + parts[1]);
    }

    [Fact]
    public void The_card_on_the_page_is_read()
    {
        string card = Regex.Match(File.ReadAllText(PagePath), "```toml\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        IReadOnlyList<RunPlan> plans = Scan.Separate(RunPlan.Resolve(CardReader.Read(card, "settings.md"), []));
        Assert.Equal([Path.Combine("jets", "pp_3j"), Path.Combine("jets", "pp_4j")], plans.Select(plan => plan.Folder));
    }

    private static string Row(Setting setting)
    {
        string letter = string.Concat(setting.Aliases.Where(alias => alias.Length == 1).Select(alias => $", `-{alias}`"));
        string flag = $"--{setting.Key} {setting.Hint.Replace("|", "\\|")}".TrimEnd();
        return $"| `{flag}`{letter} | {(setting.IsSwitch ? "off" : setting.Default)} | {setting.Help} |\n";
    }
}
