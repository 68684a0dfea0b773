namespace Jetwise.Cli;

/// <summary>
/// The least ŝ that MadEvent draws. It estimates that from the run card, and mostly the cuts imply it. But the estimate takes
/// each lower limit to hold for every particle or pair of its kind. Where one does not, the estimate is a cut of its own.
/// </summary>
internal sealed partial class MadGraphCuts
{
    private void Floor()
    {
        (int Code, bool IsCut)[][] states = [.. finals.Legs(cutDecays)];
        bool IsDoubtful((int Code, bool IsCut)[] legs)
        {
            int[] leptons = [.. legs.Select(leg => leg.Code).Where(Pdg.IsChargedLepton)];
            bool hasNeutrino = legs.Any(leg => Pdg.IsNeutrino(leg.Code)), isPair = leptons is [int a, int b] && a == -b;
            return finals.Codes(cutDecays).Any(code => KindOf(code) != ' ' && HasOwnCuts(code))
                || (values.Number("cutuse", 0) != 0 && legs.Count(leg => KindOf(leg.Code) == 'j') > 1)
                || ((string[])["mmjj", "mmbb", "mmaa", "mmll"]).Any(name => Least(name) > Most($"{name}max"))
                || (Least("mmll") > 0 && leptons.Length > 1 && !isPair)
                || (leptons is not [] && !hasNeutrino && Least("misset") + (isPair ? 0 : Least("ptllmin")) > 0);
        }

        if (!beams.HasDensities || !states.Any(IsDoubtful))
        {
            return;
        }

        double[] floors = Array.ConvertAll(states, legs => Math.Round(Math.Sqrt(LeastSquare(legs)), 3));
        double least = floors.Min(), most = floors.Max();
        if (least > Math.Max(Least("dsqrt_shat"), states.Min(legs => legs.Sum(leg => finals.Model.Mass(leg.Code)))))
        {
            Add(new("dsqrt_shat", least, null), "sqrt-s-hat");
        }

        if (most > least)
        {
            card.Note("sqrt-s-hat", FormattableString.Invariant(
                $"in some of these processes MadEvent draws nothing below {most:G4} GeV, whatever the cuts allow."));
        }
    }

    /// <summary>Each kind adds the square of the least energy that its particles seem to need.</summary>
    private double LeastSquare((int Code, bool IsCut)[] legs)
    {
        double OfKind(char kind, IEnumerable<(int Code, bool IsCut)> all, double atLeast)
        {
            (int Code, bool IsCut)[] own = [.. all.Where(leg => KindOf(leg.Code) == kind)];
            double energy = 0, cut = own.Count(leg => leg.IsCut);
            foreach ((int index, (_, bool isCut)) in kind == 'a' && IsIsolating ? [] : own.Index())
            {
                double ranked = kind is 'j' or 'l'
                    ? Enumerable.Range(1, MostRanks).Skip(index).Select(rank => Least($"pt{kind}{rank}min")).Append(0).Max() : 0;
                double hardest = index == 0 && (isCut || kind != 'j') ? Least($"xpt{kind}") : 0;
                energy += Math.Max(Math.Max(ranked, hardest), isCut ? Math.Max(Least($"e{kind}"), Least($"pt{kind}")) : 0);
                energy = Math.Max(energy, kind == 'j' && index is > 0 and < MostRanks ? Least($"ht{index + 1}min") : 0);
            }

            double pairs = (cut * (cut - 1) / 2 * Math.Pow(Least($"mm{kind}{kind}"), 2))
                - own.Sum(leg => Math.Pow(finals.Model.Mass(leg.Code), 2));
            return own is [] ? 0 : Math.Max(Math.Max(energy * energy, pairs), atLeast);
        }

        // It overlooks a lepton that is the last leg.
        double jetSum = Math.Pow(Least("htjmin"), 2);
        return OfKind('j', legs, jetSum) + OfKind('a', legs, 0)
            + OfKind('b', legs.Where(leg => leg.IsCut), Math.Pow(Least("ihtmin"), 2) - jetSum)
            + OfKind('l', legs.SkipLast(1), Math.Pow(((string[])["mmnl", "ptllmin", "misset"]).Max(Least), 2));
    }
}
