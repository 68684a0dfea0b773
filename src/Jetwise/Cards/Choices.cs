namespace Jetwise.Cards;

/// <summary>The words that a setting accepts. The first word for a value is the one that is written.</summary>
internal sealed class Choices<T>(params (string Word, T Value)[] choices)
    where T : notnull
{
    /// <summary>Such as <c>antenna|sarge|rambo</c>.</summary>
    public string Hint => string.Join('|', Words);

    private IEnumerable<string> Words =>
        choices.Select(choice => choice.Word).Where((word, i) => word == Name(choices[i].Value));

    public string Name(T value) => Array.Find(choices, choice => choice.Value.Equals(value)).Word;

    public T Read(string text)
    {
        string typed = Spelling.Fold(text);
        int index = Array.FindIndex(choices, choice => Spelling.Fold(choice.Word) == typed);
        return index >= 0
            ? choices[index].Value
            : throw new InputException(
                $"{Quantity.Quote(text)} is not one of {string.Join(", ", Words)}.{Spelling.Suggest(text, Words)}");
    }
}
