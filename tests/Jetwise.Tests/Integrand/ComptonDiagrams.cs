namespace Jetwise.Tests;

/// <summary>The squares of the two diagrams of q g → q V, from their traces.</summary>
internal static class ComptonDiagrams
{
    /// <summary>A massless boson has the two polarisations that are transverse to it in the partonic rest frame.</summary>
    public static double ShareOfSChannel(FourMomentum quark, FourMomentum gluon, FourMomentum jet, FourMomentum boson)
    {
        FourMomentum total = quark + gluon;

        // Σ ε̸ r̸ ε̸
        FourMomentum Through(FourMomentum r, FourMomentum k) => k.Mass > 1 ? r + (2 * k.Dot(r) / k.Dot(k) * k)
            : (2 * r.Dot(total) / k.Dot(total) * k) + (2 * k.Dot(r) / k.Dot(total) * total)
                - (2 * total.Dot(total) * k.Dot(r) / Math.Pow(k.Dot(total), 2) * k);

        // Tr[p̸′ ε̸′ q̸ ε̸ p̸ ε̸ q̸ ε̸′] / q⁴
        double Square(FourMomentum first, FourMomentum q, FourMomentum second)
        {
            FourMomentum r = Through(quark, first);
            return Through((2 * q.Dot(r) * q) - (q.Dot(q) * r), second).Dot(jet) / Math.Pow(q.Dot(q), 2);
        }

        double s = Square(gluon, total, boson);
        return s / (s + Square(boson, quark - boson, gluon));
    }
}
