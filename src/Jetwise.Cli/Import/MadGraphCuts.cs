namespace Jetwise.Cli;

/// <summary>The cuts of MadGraph's run card, as flags where there is one and as expressions otherwise.</summary>
internal sealed class MadGraphCuts(MadGraphValues values, MadGraphProcess process, ImportedCard card)
{
    /// <summary>MadGraph's defaults, where they are not open.</summary>
    private static readonly Dictionary<string, double> Defaults = new()
    {
        ["ptj"] = 20,
        ["pta"] = 10,
        ["ptl"] = 10,
        ["etaj"] = 5,
        ["etaa"] = 2.5,
        ["etal"] = 2.5,
        ["drjj"] = 0.4,
        ["drll"] = 0.4,
        ["draa"] = 0.4,
        ["draj"] = 0.4,
        ["drjl"] = 0.4,
        ["dral"] = 0.4,
    };

    private readonly bool cutDecays = values.Switch("cut_decays", false);

    /// <summary>The jets that an event needs to pass.</summary>
    public int FewestJets { get; private set; }

    /// <param name="isMlm">Whether xqcut takes the place of ptj, mmjj, drjj and drjl, as MadGraph makes it do.</param>
    public void Import(bool isMlm)
    {
        if (cutDecays && process.HasDecays)
        {
            card.Set("cut-decays", true);
        }

        Jets(isMlm);
        Photons();
        foreach (char kind in "bl")
        {
            Range($"pt{kind}", $"pt{kind}max", $"{kind}", $"pt({kind})");
        }

        foreach (char kind in "jbal")
        {
            Range($"e{kind}", $"e{kind}max", $"{kind}", $"e({kind})");
            string rapidity = $"abs({(kind == 'b' ? "y" : "eta")}({kind}))";
            Range($"eta{kind}min", kind == 'j' ? null : $"eta{kind}", $"{kind}", rapidity);
            Range($"xpt{kind}", null, $"{kind}", $"pt({kind}1)");
        }

        foreach (string pair in (string[])["jj", "bb", "ll", "aa", "bj", "aj", "jl", "ab", "bl", "al"])
        {
            bool hasFlag = pair is "jj" or "aj" or "al" || (pair == "jl" && isMlm);
            _ = values.Text($"dr{pair}", "");
            if (Range(hasFlag ? null : $"dr{pair}", $"dr{pair}max", pair, $"dr({pair[0]}, {pair[1]})") && pair.Contains('b'))
            {
                values.Lose($"dr{pair}", "the distance is in pseudorapidity here, and in MadGraph in the b quark's rapidity.");
            }
        }

        Range("mmbb", "mmbbmax", "bb", "m(b b)");
        Range("mmaa", "mmaamax", "aa", "m(a a)");
        Range("dsqrt_shat", "dsqrt_shatmax", "", "sqrt-s-hat");
        LeptonPairs();
        RankedCuts();
        HeavyParticles();
    }

    private void Jets(bool isMlm)
    {
        (string Name, string Key)[] flags = [("ptj", "pt-min"), ("drjj", "dr-min"), ("mmjj", "mjj-min")];
        foreach ((string name, string key) in flags)
        {
            double least = Least(name);
            if (!isMlm && Count('j') >= (name == "ptj" ? 1 : 2))
            {
                card.Set(key, least);
            }
        }

        (double? pt, double? eta) = (Most("ptjmax"), Most("etaj"));
        if (Count('j') > 0)
        {
            card.Set("eta-max", eta);
            SetIfAny("pt-max", pt);
        }

        Range(null, "mmjjmax", "jj", "m(j j)");
        if (values.Number("maxjetflavor", process.Flavours) < process.Flavours && Count('j') > 0)
        {
            values.Lose("maxjetflavor", "every massless quark is a jet here, and gets the jets' cuts.");
        }
    }

    private void Photons()
    {
        double isolated = Least("ptgmin"), pt = Least("pta"), fromJets = Least("draj"), fromLeptons = Least("dral");
        double[] cone = [values.Number("r0gamma", 0.4), values.Number("xn", 1), values.Number("epsgamma", 1)];
        bool fromAll = values.Switch("isoem", true);
        Range(null, "ptamax", "a", "pt(a)");
        if (Count('a') == 0)
        {
            return;
        }

        card.Set("photon-pt-min", isolated > 0 ? isolated : pt);
        if (isolated > 0)
        {
            card.Set("photon-isolation", string.Join(',', cone.Select(Quantity.Text)));
            if (fromAll && Count('a') + Count('l') > 1)
            {
                values.Lose("isoem", "the smooth cone counts only jets.");
            }
        }

        // One flag has both distances.
        bool jets = isolated == 0 && Count('j') > 0, leptons = Count('l') > 0;
        if (jets || leptons)
        {
            card.Set("photon-dr-min", jets && leptons ? Math.Min(fromJets, fromLeptons) : jets ? fromJets : fromLeptons);
        }

        if (jets && leptons && fromJets != fromLeptons)
        {
            card.Add("cut", $"dr(a, {(fromJets > fromLeptons ? 'j' : 'l')}) > {Math.Max(fromJets, fromLeptons)}");
        }
    }

    private void LeptonPairs()
    {
        (int charged, int neutrinos) = (All('l'), All('v'));
        double mass = Least("mmll");
        if (Count('l') >= 2)
        {
            card.Set("mll-min", mass);
        }

        string? all = (charged, neutrinos) switch { (2, 0) => "l l", (1, 1) => "l v", (0, 2) => "v v", _ => null };
        Range(null, "mmllmax", "ll", charged == 2 && neutrinos == 0 ? "m(l l)" : null);
        Range("mmnl", "mmnlmax", charged + neutrinos > 1 ? "" : null, all is null ? null : $"m({all})");
        Range("ptllmin", "ptllmax", charged + neutrinos > 1 ? "" : null, all is null ? null : $"pt({all})");
        Range("misset", "missetmax", neutrinos > 0 ? "" : null, "met");
    }

    /// <summary>MadGraph applies these to the products of decays too.</summary>
    private void RankedCuts()
    {
        bool hasJets = All('j') > 0, anyJet = values.Number("cutuse", 0) != 0;
        string? Jets(string text) => Count('j') == All('j') ? text : null;
        for (int rank = 1; rank <= 4; rank++)
        {
            // An event with too few jets passes MadGraph's upper limits, and would fail them here.
            bool always = !process.HasJetRange || Most($"ptj{rank}max") is null;
            Range(
                $"ptj{rank}min", $"ptj{rank}max", All('j') >= rank ? "" : null, always && !anyJet ? Jets($"pt(j{rank})") : null);
            Range($"ptl{rank}min", $"ptl{rank}max", All('l') >= rank ? "" : null, $"pt(l{rank})");
            FewestJets = Least($"ptj{rank}min") > 0 ? rank : FewestJets;
            if (rank > 1)
            {
                string sum = string.Join(" + ", Enumerable.Range(1, rank).Select(jet => $"pt(j{jet})"));
                Range($"ht{rank}min", $"ht{rank}max", All('j') >= rank ? "" : null, process.HasJetRange ? null : Jets(sum));
            }
        }

        double low = Math.Max(Least("htjmin"), All('b') == 0 ? Least("ihtmin") : 0);
        double? high = ((double?[])[Most("htjmax"), All('b') == 0 ? Most("ihtmax") : null]).Min();
        FewestJets = Math.Max(FewestJets, low > 0 ? 1 : 0);
        if (process.IsOnlyJets)
        {
            SetIfAny("ht-min", low > 0 ? low : null);
            SetIfAny("ht-max", high);
        }
        else if (hasJets)
        {
            Add("htjmin, htjmax", low, high, Jets("ht(j)"));
        }

        Range("ihtmin", "ihtmax", All('b') > 0 ? "" : null, null);
        Range("deltaeta", null, "jj", Count('j') == 2 ? "deta(j1, j2)" : null);
        if (Least("deltaeta") > 0 && Count('j') == 2)
        {
            card.Add("cut", $"eta(j1)*eta(j2) < 0");
        }
    }

    private void HeavyParticles()
    {
        double widths = values.Number("bwcutoff", 15);
        if (((string[])["t", "w", "z", "h"]).Any(process.Decays))
        {
            card.Set("resonance-window", widths);
        }

        _ = values.Text("mxx_only_part_antipart", "");
        (string Name, string Cut)[] byCode =
        [
            ("pt_min_pdg", "pt(#) >"), ("pt_max_pdg", "pt(#) <"), ("e_min_pdg", "e(#) >"), ("e_max_pdg", "e(#) <"),
            ("eta_min_pdg", "abs(y(#)) >"), ("eta_max_pdg", "abs(y(#)) <"), ("mxx_min_pdg", "m(# #) >"),
        ];
        foreach ((string name, string cut) in byCode)
        {
            foreach (string entry in values.Text(name, "").Trim('{', '}', ' ').Split(',', StringSplitOptions.RemoveEmptyEntries))
            {
                string[] parts = entry.Split(':', StringSplitOptions.TrimEntries);
                string? particle =
                    parts[0].Trim('\'', '"') switch { "6" => "t", "23" => "z", "24" => "w", "25" => "h", _ => null };
                if (particle is not null && parts.Length == 2 && Quantity.TryTabulated(parts[1], out double limit))
                {
                    card.Add("cut", $"{cut.Replace("#", particle)} {limit}");
                }
                else
                {
                    values.Lose(name, "only t, W, Z and H are carried over. Write the others with cut.");
                }
            }
        }
    }

    private int All(char kind) => process.Count(kind).Hard + process.Count(kind).FromDecays;

    /// <summary>The particles of a kind on which MadGraph's plain cuts act.</summary>
    private int Count(char kind) => cutDecays ? All(kind) : process.Count(kind).Hard;

    private double Least(string name) => Math.Max(0, values.Number(name, Defaults.GetValueOrDefault(name)));

    /// <summary>Old cards leave a cut open with a large number, and new ones with −1.</summary>
    private double? Most(string name) =>
        values.Number(name, Defaults.GetValueOrDefault(name, -1)) is >= 0 and double most
        && most < (name.StartsWith("eta", StringComparison.Ordinal)
            || name.StartsWith("dr", StringComparison.Ordinal) ? 100 : 1e5)
            ? most
            : null;

    private void SetIfAny(string key, double? value)
    {
        if (value is not null)
        {
            card.Set(key, value);
        }
    }

    /// <summary>Carries over a pair of limits, and says whether they act.</summary>
    /// <param name="least">The name of the lower one, if there is any.</param>
    /// <param name="most">That of the upper one.</param>
    /// <param name="needs">The kinds of particle without which they do nothing, a letter each; null if they do nothing.</param>
    /// <param name="observable">What they limit; null if the language cannot say it.</param>
    private bool Range(string? least, string? most, string? needs, string? observable)
    {
        (double low, double? high) = (least is null ? 0 : Least(least), most is null ? null : Most(most));
        if (needs is null || needs.Any(kind => Count(kind) < needs.Count(kind)) || (low == 0 && high is null))
        {
            return false;
        }

        // An expression reaches every particle by its name, also those that MadGraph spares because they come from a decay.
        bool reachesMore = needs.Any(kind => kind != 'j' && Count(kind) < All(kind));
        return Add((low > 0 ? least : most)!, low, high, reachesMore ? null : observable);
    }

    private bool Add(string name, double low, double? high, string? observable)
    {
        if (low <= 0 && high is null)
        {
            return false;
        }

        if (observable is null || high < low)
        {
            values.Lose(name, "no cut means just the same for this process. Write the nearest one with cut.");
            return false;
        }

        card.Add("cut", (low > 0, high) switch
        {
            (true, null) => $"{observable} > {low}",
            (false, _) => $"{observable} < {high}",
            _ => (FormattableString)$"{low} < {observable} < {high}",
        });
        return true;
    }
}
