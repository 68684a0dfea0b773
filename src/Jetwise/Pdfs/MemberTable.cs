namespace Jetwise.Pdfs;

/// <summary>The PDF members that have a weight.</summary>
internal sealed class MemberTable
{
    public MemberTable(IReadOnlyList<MemberRange> sets, Pdf? own, bool needsAlphaS)
    {
        All = [.. sets.SelectMany(range => Enumerable.Range(range.First, range.Count).Select(
            member => range.Set.IsSame(own!.Set) ? own.OtherMember(member) : Pdf.Load(range.Set, member)))];
        Array.ForEach(needsAlphaS ? All : [], pdf => pdf.AlphaS(Math.Log(1e4)));
    }

    public Pdf[] All { get; }
}
