namespace Jetwise.Numerics;

/// <summary>A list in which equal items are one, so that what follows from them is computed once.</summary>
internal sealed class Distinct<T>
{
    public Distinct(IEnumerable<T> all, Func<T, T, bool> areEqual)
    {
        List<T> items = [];
        Places = [.. all.Select(one =>
        {
            int place = items.FindIndex(known => areEqual(known, one));
            items.AddRange(place < 0 ? [one] : []);
            return place < 0 ? items.Count - 1 : place;
        })];
        Items = [.. items];
    }

    /// <summary>In the order in which they first occur.</summary>
    public T[] Items { get; }

    /// <summary>For each member of the list, the item that it is.</summary>
    public int[] Places { get; }

    /// <summary>Turns a result for each item into one for each member of the list.</summary>
    public void Spread<TResult>(Span<TResult> results)
    {
        for (int i = Places.Length - 1; i >= 0; i--)
        {
            results[i] = results[Places[i]];
        }
    }
}
