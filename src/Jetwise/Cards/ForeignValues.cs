namespace Jetwise.Cards;

/// <summary>Refuses values that are written as other programs take them, and says what to write instead.</summary>
internal static class ForeignValues
{
    public static void Check(Setting setting, string text)
    {
        bool isCut = setting.Group == SettingGroup.Cuts && setting.Key.Split('-')[^1] is "min" or "max";
        if ((isCut || setting.Key is "events" or "points" or "time" or "precision")
            && Quantity.TryTabulated(text, out double value) && value == -1)
        {
            throw new InputException($"-1 does not lift a {(isCut ? "cut" : "limit")} here. Write none instead.");
        }

        if (isCut && Quantity.IsList(text))
        {
            throw new InputException($"{Quantity.Quote(text)} is a list. {OneValue(setting, text.Split(',')[0].Trim())}");
        }
    }

    /// <summary>What to write in place of a list with a value for each jet.</summary>
    public static string OneValue(Setting setting, string first) => "One value is needed." + setting.Key switch
    {
        "pt-min" =>
            $" It holds for every jet, so give the lowest, and cut harder jets by rank, as in --cut \"pt(j1) > {first}\".",
        "pt-max" => $" Cut single jets by rank, as in --cut \"pt(j1) < {first}\".",
        "eta-max" => $" Cut single jets by rank, as in --cut \"abs(eta(j1)) < {first}\".",
        _ => "",
    };
}
