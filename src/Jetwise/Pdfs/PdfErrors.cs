namespace Jetwise.Pdfs;

/// <summary>Combines the values for every member into a one-standard-deviation band, by the set's <c>ErrorType</c>.</summary>
internal sealed class PdfErrors
{
    private readonly string core;
    private readonly int coreMembers;
    private readonly double toOneSigma;

    // The suffixes of "hessian+as+mc*mb": each is added in quadrature, and is the envelope of its parameters.
    private readonly string[][] suffixes;

    public PdfErrors(PdfInfo info, int members)
    {
        string[] parts = (info.Word("ErrorType") ?? "unknown").Split('+', StringSplitOptions.TrimEntries);
        core = parts[0];
        suffixes = [.. parts.Skip(1).Select(part => part.Split('*'))];
        coreMembers = members - 1 - suffixes.Sum(suffix => suffix.Sum(MembersOf));
        if (!IsEnvelope && (coreMembers < (core == "symmhessian" ? 1 : 2) || (core == "hessian" && coreMembers % 2 == 1)))
        {
            throw info.Error("ErrorType", $"is {info.Text("ErrorType")}, which does not fit a set of {members} members.");
        }

        toOneSigma = IsEnvelope || core == "replicas" ? 1 : info.Number("ErrorConfLevel") switch
        {
            null or -1 => 1,
            > 1 and < 100 and double percent => 1 / StandardDeviations(percent / 100),
            double other => throw info.Error("ErrorConfLevel", $"is {other}, but must be a percentage, such as 68 or 90."),
        };
    }

    /// <summary>Whether the members have no statistical meaning that we know of, so that the band just spans them.</summary>
    private bool IsEnvelope => core is not ("replicas" or "hessian" or "symmhessian");

    public Band Combine(double[] values)
    {
        if (IsEnvelope)
        {
            return Band.Envelope(values);
        }

        double[] members = values[1..(1 + coreMembers)];
        double centre = core == "replicas" ? members.Average() : values[0];
        double down = 0, up = 0;
        void AddEnvelope(IEnumerable<double> shifts)
        {
            down += Math.Pow(Math.Min(0, shifts.Min()), 2);
            up += Math.Pow(Math.Max(0, shifts.Max()), 2);
        }

        if (core == "hessian")
        {
            foreach (double[] pair in members.Chunk(2))
            {
                AddEnvelope(pair.Select(value => value - centre));
            }
        }
        else
        {
            down = up = members.Sum(value => Math.Pow(value - centre, 2)) / (core == "replicas" ? coreMembers - 1 : 1);
        }

        int next = 1 + coreMembers;
        foreach (string[] suffix in suffixes)
        {
            var shifts = new List<double>();
            foreach (string parameter in suffix)
            {
                for (int i = 0; i < MembersOf(parameter); i++)
                {
                    double shift = values[next++] - centre;
                    shifts.AddRange(parameter.Contains('$', StringComparison.Ordinal) ? [shift, -shift] : [shift]);
                }
            }

            AddEnvelope(shifts);
        }

        return new(centre - (toOneSigma * Math.Sqrt(down)), centre + (toOneSigma * Math.Sqrt(up)));
    }

    /// <summary>A parameter is varied down and up, or once if marked # (one-sided) or $ (to be symmetrised).</summary>
    private static int MembersOf(string parameter) => parameter.AsSpan().ContainsAny('#', '$') ? 1 : 2;

    /// <summary>The z for which a normal distribution holds this probability within ±z, by Newton's method.</summary>
    private static double StandardDeviations(double probability)
    {
        double z = 0;
        for (int step = 0; step < 50; step++)
        {
            // P(z) = P'(z) (z + z³/3 + z⁵/(3·5) + …)
            double series = 0, term = z;
            for (int odd = 3; odd < 400; odd += 2)
            {
                series += term;
                term *= z * z / odd;
            }

            z += (probability / (Math.Sqrt(2 / Math.PI) * Math.Exp(-z * z / 2))) - series;
        }

        return z;
    }
}
