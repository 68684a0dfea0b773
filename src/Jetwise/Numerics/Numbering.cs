namespace Jetwise.Numerics;

/// <summary>Numbers things as they are first met, so that a text can name them. Equal things have one number.</summary>
internal sealed class Numbering
{
    private readonly Dictionary<object, int> numbers = [];

    public int Of(object thing) => numbers.TryAdd(thing, numbers.Count) ? numbers.Count - 1 : numbers[thing];
}
