using static System.FormattableString;

namespace Jetwise.Pdfs;

/// <summary>Some members of a PDF set that follow each other.</summary>
internal sealed record MemberRange(PdfSet Set, int First, int Count)
{
    /// <summary>Reads a set, or its id, for all its members. With <c>/N</c>, or by another id or its file, it is one.</summary>
    public static MemberRange Of(string spec, PdfCatalogue catalogue)
    {
        (PdfSet set, int? member) = catalogue.FindMembers(spec);
        set.CheckHas(member ?? 0);
        return new(set, member ?? 0, member is null ? set.MemberCount : 1);
    }

    public bool Holds(MemberRange other) =>
        Set.IsSame(other.Set) && other.First >= First && other.First + other.Count <= First + Count;
}

/// <summary>
/// The weights that change only the scales and the PDFs. In their order they are the pairs of scale factors, other scales, the
/// members of the run's own set, and other sets.
/// </summary>
internal sealed class BeamVariations
{
    public const int MostWeights = 20_000;

    /// <summary>Numeric ids keep clear of 1001 to 1009, which Pythia takes for MadGraph's nine scale choices.</summary>
    public const int FirstScaleId = 2001;

    private const int FirstOtherScaleId = 2101, FirstMemberId = 3000, MostOtherScales = 100;

    private static readonly (double MuR, double MuF)[] ScaleFactors =
        [(1, 1), (0.5, 0.5), (0.5, 1), (1, 0.5), (1, 2), (2, 1), (2, 2), (0.5, 2), (2, 0.5)];

    private readonly Pdf? pdf;
    private readonly List<MemberRange> sets = [];
    private readonly List<string> warnings = [];

    /// <param name="pdf">That of the beams, or null if they have none.</param>
    /// <param name="scalePairs">0, 7 or 9.</param>
    /// <param name="members">Whether every member of that PDF's set gets a weight.</param>
    /// <param name="otherScales">The other scales, as they would be typed.</param>
    /// <param name="otherSets">The other sets, as they were typed.</param>
    /// <param name="catalogue">Where those are found.</param>
    public BeamVariations(
        Pdf? pdf, int scalePairs, bool members, IReadOnlyList<string>? otherScales = null,
        IReadOnlyList<string>? otherSets = null, PdfCatalogue? catalogue = null)
    {
        (this.pdf, otherScales, otherSets) = (pdf, otherScales ?? [], otherSets ?? []);
        if (scalePairs is not (0 or 7 or 9))
        {
            throw InputException.Of($"--scale-variations takes 7 or 9 pairs of factors, and not {scalePairs}.");
        }

        if (pdf is null && (members || otherSets.Count > 0))
        {
            throw new InputException(
                "PDF variations need hadron beams: leptons, photons and --beams partons have no PDF to vary.");
        }

        if (otherScales.Count > MostOtherScales)
        {
            throw InputException.Of($"--vary-scale is given {otherScales.Count} times, and the limit is {MostOtherScales}.");
        }

        List = Variations.None.With(Scales(scalePairs)).With(OtherScales(otherScales));
        ScaleCount = List.All.Count;
        MemberRange[] others = [.. otherSets.Select(spec => MemberRange.Of(spec, catalogue ?? PdfCatalogue.Default))];
        MemberRange? own = pdf is null ? null : new(pdf.Set, 0, pdf.MemberCount);
        int named = own?.Count > 1 && !members ? Array.FindIndex(others, other => other.Holds(own)) : -1;
        if (members || named >= 0)
        {
            sets.Add(own!);
            List = List.With(Members(own!, 0, scalePairs > 0) with { Band = pdf!.Uncertainty() });
        }

        OwnMembers = List.All.Count - ScaleCount;
        foreach ((int i, MemberRange range) in others.Index().Where(one => one.Index != named))
        {
            if (sets.Concat(others[..i]).Any(earlier => earlier.Holds(range))
                || others.Any(other => other.Count > range.Count && other.Holds(range)))
            {
                warnings.Add($"--vary-pdf {otherSets[i]} does nothing: other weights have its members already.");
                continue;
            }

            sets.Add(range);
            List = List.With(Members(range, sets.Count - (OwnMembers > 0 ? 1 : 0), scalePairs > 0));
        }

        if (List.All.Count > MostWeights)
        {
            throw InputException.Of($"--vary-pdf asks for {List.All.Count:N0} weights, and the limit is {MostWeights:N0}.");
        }
    }

    public Variations List { get; }

    /// <summary>How many weights come before those of the members.</summary>
    public int ScaleCount { get; }

    /// <summary>How many are those of the run's own set.</summary>
    public int OwnMembers { get; }

    /// <summary>The members that have a weight, in the order of the weights.</summary>
    public IReadOnlyList<MemberRange> Sets => sets;

    /// <summary>The sets that were asked for in vain.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A set with no LHAPDF id has numbers instead, which keeps a user's file name out of event files.</summary>
    private static string Suffix(PdfSet set, int member, int place) =>
        set.FirstId is int id ? Invariant($"_PDF{id + member}")
        : place > 0 ? Invariant($"_SET{place}_MEMBER{member}") : Invariant($"_MEMBER{member}");

    private WeightVariation AtOwnMember(string name, double muR, double muF) =>
        new(name + (pdf is null ? "" : Suffix(pdf.Set, pdf.Member, 0)), muR, muF, pdf?.Member ?? 0, pdf?.LhapdfId);

    private WeightGroup Scales(int pairs) => new(
        Variations.ScaleGroup,
        [
            .. ScaleFactors[..pairs].Select((by, i) => AtOwnMember(Invariant($"MUR{by.MuR}_MUF{by.MuF}"), by.MuR, by.MuF) with
            {
                Number = FirstScaleId + i,
                Text = Invariant($"muR={by.MuR} muF={by.MuF}"),
            }),
        ])
    {
        Combine = "envelope",
        Band = Band.Envelope,
    };

    /// <summary>NanoAOD would mix these with the pairs of factors if the group's name began like theirs.</summary>
    private WeightGroup OtherScales(IReadOnlyList<string> scales) => new(
        "dynamic_scale_choice",
        [
            .. scales.Select((scale, i) => AtOwnMember(Invariant($"MUR1_MUF1_DYNSCALE{i + 1}"), 1, 1) with
            {
                Number = FirstOtherScaleId + i,
                Text = $"scale {scale}",
                Label = $"scale {scale}",
            }),
        ])
    {
        Combine = "none",
    };

    /// <param name="range">The members.</param>
    /// <param name="place">0 for the run's own set, and from 1 for the others.</param>
    /// <param name="hasScales">Whether the run's own member has appeared already, with the scale factors (1, 1).</param>
    private WeightGroup Members(MemberRange range, int place, bool hasScales)
    {
        (PdfSet set, int first, int count) = range;
        HashSet<string> taken = [.. List.All.Select(weight => weight.Name)];
        WeightVariation Weight(int member)
        {
            string name = "MUR1_MUF1" + Suffix(set, member, place);
            bool isOwn = hasScales && set.IsSame(pdf!.Set) && member == pdf.Member;
            name += !taken.Contains(name) ? "" : isOwn ? "_CENTRAL" : Invariant($"_SET{place}");
            return new(name, 1, 1, member, set.FirstId + member)
            {
                Number = (place == 0 ? FirstMemberId : (place + 1) * PdfSet.MaxMembers) + member,
                Text = set.FirstId is int id ? Invariant($"PDF={id + member}") : Invariant($"Member {member}"),
                Label = place == 0 || member > first ? null : member == 0 ? set.Name : Invariant($"{set.Name}/{member}"),
            };
        }

        // Pythia keeps one group of each name.
        string group = Variations.PdfGroup + (place == 0 ? "" : Invariant($" {place}"));
        return new(place > 0 && PdfInstaller.IsName(set.Name) ? $"{group} {set.Name}" : group,
            [.. Enumerable.Range(first, count).Select(Weight)])
        {
            Combine = "none",
            Band = count > 1 ? new PdfErrors(set.Info!, count).Combine : null,
        };
    }
}
