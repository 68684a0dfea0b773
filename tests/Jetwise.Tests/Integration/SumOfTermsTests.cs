using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class SumOfTermsTests
{
    /// <summary>Each second term needs a vertex, or has a resonance, that the first lacks.</summary>
    [Theory]
    [InlineData("u u~ > z", "d d~ > z")]
    [InlineData("u d~ > w+", "c s~ > w+")]
    [InlineData("u g > e+ e- u", "d g > e+ e- d")]
    [InlineData("g g > t t~ z", "u u~ > t t~ z")]
    [InlineData("u d > h u d QCD=0", "u u~ > h s s~ QCD=0")]
    public void A_sum_has_the_cross_sections_of_its_terms(string first, string second)
    {
        CrossSection[] terms = Array.ConvertAll([first, second], term => To(0.005, new(term) { Seed = 2 }));
        CrossSection sum = To(0.005, new($"{first} + {second}"));
        Assert.Equal(
            terms[0].Sigma + terms[1].Sigma, sum.Sigma, 4 * Math.Sqrt(terms.Append(sum).Sum(one => one.Error * one.Error)));
    }
}
