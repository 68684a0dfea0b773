using Jetwise.Pdfs;
using static System.FormattableString;

namespace Jetwise.Integration;

/// <summary>What makes a result doubtful.</summary>
internal static class Doubts
{
    public static IEnumerable<string> Of(CrossSection result)
    {
        if (result.NonFinitePoints > 0)
        {
            yield return Invariant($"{result.NonFinitePoints:N0} of {result.Points:N0} points had a non-finite weight, ")
                + "and were left out.\n"
                + "The result is suspect. Very loose cuts, or scales outside the PDF's range, can cause this.";
        }

        if (result.PassedPoints == 0)
        {
            yield return Invariant($"No point passed the cuts, of {result.Points:N0} drawn. Draw more, or loosen the cuts.");
        }

        if (result.Sigma < 0)
        {
            yield return "σ is negative. Unless its error is as large, the PDF set is negative where these cuts probe it.\n"
                + PdfSet.AdviceOnNegativeWeights(result.Settings.Pdf);
        }
    }
}
