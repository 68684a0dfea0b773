using System.Globalization;

namespace Jetwise.Pdfs;

/// <summary>Another weight for the same point: factors on the two scales, and the PDF member to use, with its id.</summary>
internal sealed record WeightVariation(string Name, double MuRFactor, double MuFFactor, int Member, int? LhapdfId = null);

/// <summary>The extra weights of a run, and how they combine into uncertainties.</summary>
internal sealed class Variations
{
    public const int ScaleChoices = 7;

    private static readonly (double MuR, double MuF)[] ScaleFactors =
        [(1, 1), (0.5, 0.5), (0.5, 1), (1, 0.5), (1, 2), (2, 1), (2, 2)];

    private readonly int scaleCount;
    private readonly Func<double[], Band>? combineMembers;

    private Variations(List<WeightVariation> all, int scaleCount, Func<double[], Band>? combineMembers) =>
        (All, this.scaleCount, this.combineMembers) = (all, scaleCount, combineMembers);

    /// <summary>The seven pairs of scale factors, (1, 1) first, and then every member, as far as each was asked for.</summary>
    public IReadOnlyList<WeightVariation> All { get; }

    public static Variations Of(Pdf? pdf, bool scales, bool members)
    {
        var all = new List<WeightVariation>();
        int central = pdf?.Member ?? 0;
        foreach ((double muR, double muF) in scales ? ScaleFactors : [])
        {
            all.Add(new(NameOf(muR, muF, pdf, central), muR, muF, central, pdf?.LhapdfId));
        }

        int scaleCount = all.Count;
        if (!members)
        {
            return new(all, scaleCount, null);
        }

        Func<double[], Band> combine = pdf?.Uncertainty()
            ?? throw new InputException(
                "PDF variations need hadron beams: leptons, photons and --beams partons have no PDF to vary.");
        for (int member = 0; member < pdf.MemberCount; member++)
        {
            // The run's own member has already appeared, with the scale factors (1, 1).
            string name = NameOf(1, 1, pdf, member) + (scales && member == central ? "_CENTRAL" : "");
            all.Add(new(name, 1, 1, member, pdf.LhapdfId - central + member));
        }

        return new(all, scaleCount, combine);
    }

    /// <summary>The envelope of the scale variations, from values in the order of <see cref="All"/>.</summary>
    public Band? ScaleBand(double[] values) => scaleCount > 0 ? Band.Envelope(values[..scaleCount]) : null;

    /// <summary>The PDF uncertainty, from values in the order of <see cref="All"/>.</summary>
    public Band? PdfBand(double[] values) => combineMembers?.Invoke(values[scaleCount..]);

    /// <summary>
    /// A set with no LHAPDF id has its members' numbers instead, which keeps a user's file name out of event files.
    /// </summary>
    private static string NameOf(double muR, double muF, Pdf? pdf, int member) =>
        string.Create(CultureInfo.InvariantCulture, $"MUR{muR}_MUF{muF}") + pdf switch
        {
            null => "",
            { LhapdfId: int id } => string.Create(CultureInfo.InvariantCulture, $"_PDF{id - pdf.Member + member}"),
            _ => string.Create(CultureInfo.InvariantCulture, $"_MEMBER{member}"),
        };
}
