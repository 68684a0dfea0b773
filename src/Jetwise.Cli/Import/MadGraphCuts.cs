namespace Jetwise.Cli;

/// <summary>
/// The cuts of MadGraph's run card, as flags where there is one and as expressions otherwise. MadGraph sorts particles into the
/// kinds j, b, a and l. Its plain cuts reach the products of decays only with cut_decays, and those on ranks and sums always do.
/// </summary>
/// <param name="values">The run card.</param>
/// <param name="process">The processes.</param>
/// <param name="card">The card to fill.</param>
/// <param name="xqcut">That of MLM merging, which takes the place of ptj, mmjj, drjj and drjl; null without it.</param>
internal sealed class MadGraphCuts(MadGraphValues values, MadGraphProcess process, ImportedCard card, double? xqcut)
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

    private readonly MadGraphFinals finals = process.Finals;
    private readonly bool cutDecays = values.Switch("cut_decays", false);

    /// <summary>The heaviest quark that is of the kind j, massive or not. Heavier ones up to the b are of the kind b.</summary>
    private readonly double lastJet =
        values.Number("maxjetflavor", process.Beams.Where(Pdg.IsQuark).Select(Math.Abs).Append(Pdg.Charm).Max());

    /// <summary>The jets that an event needs to pass.</summary>
    public int FewestJets { get; private set; }

    /// <param name="isAtRest">
    /// Whether the laboratory is the rest frame of the partons, in which MadGraph cuts on energies.
    /// </param>
    public void Import(bool isAtRest)
    {
        if (cutDecays && finals.HasDecays)
        {
            card.Set("cut-decays", true);
        }

        if (values.Number("bwcutoff", 15) is var widths && process.HasWindow)
        {
            card.Set("resonance-window", widths);
        }

        Jets();
        Photons();
        Singles(isAtRest);
        Pairs();
        Range("dsqrt_shat", "dsqrt_shatmax", ["sqrt-s-hat"]);
        LeptonSums();
        Ranks();
        JetSums();
        ByCode(isAtRest);
    }

    private static string Rapidity(string word) => word is "j" or "l" or "a" ? "eta" : "y";

    private static IEnumerable<string> Ranked(string word, int count) =>
        Enumerable.Range(1, count).Select(rank => $"{word}_{rank}");

    private void Jets()
    {
        // Merging cuts the jets of the hard process itself.
        bool isCut = xqcut is null || finals.IsProduct("j");
        foreach ((string name, string key) in new[] { ("ptj", "pt-min"), ("drjj", "dr-min"), ("mmjj", "mjj-min") })
        {
            if (Least(name) is var least && isCut && finals.Have(cutDecays, name == "ptj" ? ["j"] : ["j", "j"]))
            {
                card.Set(key, least);
            }
        }

        (double? pt, double? eta) = (Most("ptjmax"), Most("etaj"));
        if (finals.Have(cutDecays, "j"))
        {
            card.Set("eta-max", eta);
            SetIfAny("pt-max", pt);
        }

        if (finals.Codes(cutDecays).Any(code => finals.Model.IsJet(code) && KindOf(code) != 'j'))
        {
            values.Lose("maxjetflavor", "every massless quark is a jet here, and gets the jets' cuts.");
        }
        else if (xqcut is not null && Words('j', false).Any(word => word != "j"))
        {
            values.Lose("maxjetflavor", "a massive quark is not merged as a jet here.");
        }
    }

    private void Photons()
    {
        double isolated = Least("ptgmin"), pt = Least("pta"), fromJets = Least("draj"), fromLeptons = Least("dral");
        double[] cone = [values.Number("r0gamma", 0.4), values.Number("xn", 1), values.Number("epsgamma", 1)];
        bool fromAll = values.Switch("isoem", true), hasPhoton = finals.Have(cutDecays, "a");
        if (isolated > 0 && finals.Have(true, "a")
            && (!hasPhoton || Words('j', true).Any(word => word != "j" || !ReachesAll(word))))
        {
            values.Lose(
                "ptgmin", "the smooth cone takes in neither massive quarks nor, without cut-decays, the products of decays.");
        }

        if (!hasPhoton)
        {
            return;
        }

        card.Set("photon-pt-min", isolated > 0 ? isolated : pt);
        if (isolated > 0)
        {
            card.Set("photon-isolation", string.Join(',', cone.Select(Quantity.Text)));
            if (fromAll && (finals.Have(true, "a", "a") || finals.Have(true, "a", "l")))
            {
                values.Lose("isoem", "the smooth cone counts only jets.");
            }
        }

        // One flag has both distances.
        bool jets = isolated == 0 && finals.Have(cutDecays, "j"), leptons = finals.Have(cutDecays, "l");
        if (jets || leptons)
        {
            card.Set("photon-dr-min", jets && leptons ? Math.Min(fromJets, fromLeptons) : jets ? fromJets : fromLeptons);
        }

        if (jets && leptons && fromJets != fromLeptons)
        {
            string other = fromJets > fromLeptons ? "j" : "l";
            Range($"dra{other}", null, [Plain($"dr(a, {other})", "a", other)]);
        }
    }

    private void Singles(bool isAtRest)
    {
        foreach (char kind in "jbal")
        {
            Skip($"pt{kind}", $"pt{kind}max", $"e{kind}", $"e{kind}max", $"eta{kind}", $"eta{kind}min");
            foreach (string word in Words(kind, cutDecays))
            {
                Range(word is "j" or "a" ? null : $"pt{kind}", word == "j" ? null : $"pt{kind}max", [Plain($"pt({word})", word)]);
                Range($"e{kind}", $"e{kind}max", [isAtRest ? Plain($"e({word})", word) : null]);
                Range($"eta{kind}min", word == "j" ? null : $"eta{kind}", [Plain($"abs({Rapidity(word)}({word}))", word)]);
            }
        }
    }

    private void Pairs()
    {
        foreach (string kinds in (string[])["jj", "bb", "ll", "aa", "bj", "aj", "jl", "ab", "bl", "al"])
        {
            bool hasMass = kinds is "jj" or "bb" or "aa";
            Skip(hasMass ? [$"dr{kinds}", $"dr{kinds}max", $"mm{kinds}", $"mm{kinds}max"] : [$"dr{kinds}", $"dr{kinds}max"]);
            foreach ((string a, string b) in
                from a in Words(kinds[0], cutDecays)
                from b in Words(kinds[1], cutDecays)
                where finals.Have(cutDecays, a, b) && (kinds[0] != kinds[1] || string.CompareOrdinal(a, b) <= 0)
                select (a, b))
            {
                // MadGraph's distance is in the true rapidity.
                string distance = Rapidity(a) == "eta" && Rapidity(b) == "eta"
                    ? $"dr({a}, {b})" : $"sqrt(dy({a}, {b})^2 + dphi({a}, {b})^2)";
                bool isOff = kinds == "aj" && Least("ptgmin") > 0;
                Range(a + b is "jj" or "aj" or "al" || isOff ? null : $"dr{kinds}", $"dr{kinds}max", [Plain(distance, a, b)]);
                Range(a + b == "jj" ? null : $"mm{kinds}", $"mm{kinds}max", hasMass ? [Plain($"m({a} {b})", a, b)] : []);
            }
        }
    }

    private void LeptonSums()
    {
        (int? charged, int? neutrinos) = (finals.Always("l"), finals.Always("v"));
        if (Least("mmll") is var mass && finals.Have(cutDecays, "l", "l"))
        {
            card.Set("mll-min", mass);
        }

        // Two charged leptons with no neutrino are of one flavour and opposite charge.
        Range(null, "mmllmax", !finals.Have(cutDecays, "l", "l")
            ? [] : [(charged, neutrinos) == (2, 0) ? Plain("m(l l)", "l") : null]);
        string? Sum(int? leptons, int? invisible) => leptons + invisible is null ? null
            : string.Join(' ', Enumerable.Repeat("l", leptons!.Value).Concat(Enumerable.Repeat("v", invisible!.Value)));
        bool hasPair = finals.Have(true, "l", "l") || finals.Have(true, "l", "v") || finals.Have(true, "v", "v");
        Range("mmnl", "mmnlmax", hasPair ? [Sum(charged, neutrinos) is { } all ? $"m({all})" : null] : []);
        Range("ptllmin", "ptllmax", hasPair ? [charged + neutrinos == 2 ? $"pt({Sum(charged, neutrinos)})" : null] : []);

        // MadGraph's missing pT has the neutrinos alone, and Jetwise's also new particles that escape.
        bool hasNew = finals.Codes(true).Any(code => !StandardModel.Default.Has(code));
        Range("misset", "missetmax",
            !finals.Have(true, "v") ? [] : [!hasNew ? "met" : neutrinos is null ? null : $"pt({Sum(0, neutrinos)})"]);
    }

    private void Ranks()
    {
        foreach (char kind in "jbal")
        {
            Range($"xpt{kind}", null, Hardest(Words(kind, true)));
        }

        string[] heavy = [.. finals.Codes(true).Where(code => finals.Model.Mass(code) > 10).Select(finals.WordOf).Distinct()];
        Range("ptheavy", null, Hardest(heavy));
        bool anyJet = values.Number("cutuse", 0) != 0;
        for (int rank = 1; rank <= 4; rank++)
        {
            // An event with too few jets passes MadGraph's upper limits, and would fail them here.
            bool always = !process.HasJetRange || Most($"ptj{rank}max") is null;
            Range($"ptj{rank}min", $"ptj{rank}max", OfJets(rank, jet => always && !anyJet ? $"pt({jet}{rank})" : null));
            Range($"ptl{rank}min", $"ptl{rank}max", finals.Have(true, [.. Enumerable.Repeat("l", rank)]) ? [$"pt(l{rank})"] : []);
            FewestJets = Least($"ptj{rank}min") > 0 && !anyJet && AreJetsPlain ? rank : FewestJets;
            if (rank > 1)
            {
                Range($"ht{rank}min", $"ht{rank}max", OfJets(rank, jet => process.HasJetRange ? null
                    : string.Join(" + ", Enumerable.Range(1, rank).Select(one => $"pt({jet}{one})"))));
            }
        }

        // The two hardest jets lie in opposite halves. An event with fewer passes.
        IEnumerable<string?> Tagging(Func<string, string, string> write) =>
            OfJets(2, jet => process.HasJetRange ? null : write(jet, Rapidity(jet)));
        Range("deltaeta", null, Tagging((jet, y) => $"d{y}({jet}1, {jet}2)"));
        Range("xetamin", null, Tagging((jet, y) => $"min(abs({y}({jet}1)), abs({y}({jet}2)))"));
        if (Least("deltaeta") + Least("xetamin") > 0
            && Tagging((jet, y) => $"{y}({jet}1)*{y}({jet}2)").FirstOrDefault() is { } sides)
        {
            card.Add("cut", $"{sides} < 0");
        }
    }

    private void JetSums()
    {
        string? Sum(string[] words) => words.All(word => ReachesAll(word) && (word == "j" || finals.Always(word) is not null))
            ? string.Join(" + ", words.SelectMany(
                word => word == "j" ? ["ht(j)"] : Ranked(word, finals.Always(word)!.Value).Select(one => $"pt({one})")))
            : null;
        (string[] jets, string[] bottoms) = (Words('j', true), Words('b', true));
        double low = Math.Max(Least("htjmin"), bottoms is [] ? Least("ihtmin") : 0);
        double? high = ((double?[])[Most("htjmax"), bottoms is [] ? Most("ihtmax") : null]).Min();
        FewestJets = Math.Max(FewestJets, low > 0 && AreJetsPlain ? 1 : 0);
        if (finals.AreOnlyJets)
        {
            SetIfAny("ht-min", low > 0 ? low : null);
            SetIfAny("ht-max", high);
        }
        else if (jets is not [])
        {
            Add("htjmin, htjmax", low, high, Sum(jets));
        }

        Range("ihtmin", "ihtmax", bottoms is [] ? [] : [Sum([.. jets, .. bottoms])]);
    }

    private void ByCode(bool isAtRest)
    {
        Dictionary<string, string> Table(string name) => values.Text(name, "").Trim('{', '}', ' ')
            .Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split(':', 2, StringSplitOptions.TrimEntries))
            .GroupBy(entry => entry[0].Trim('\'', '"'))
            .ToDictionary(same => same.Key, same => same.Last()[^1].ToLowerInvariant());
        Dictionary<string, string> opposite = Table("mxx_only_part_antipart");
        foreach (string name in (string[])["pt_min_pdg", "pt_max_pdg",
            "e_min_pdg", "e_max_pdg", "eta_min_pdg", "eta_max_pdg", "mxx_min_pdg"])
        {
            foreach ((string key, string text) in Table(name))
            {
                if (!int.TryParse(key, out int code) || code <= 0 || !Quantity.TryTabulated(text, out double limit))
                {
                    values.Lose(name, "this is not a table of PDG codes and numbers, such as {6: 100}.");
                    continue;
                }

                string word = finals.Model.Has(code) ? finals.WordOf(code) : "";
                ParticleKind? kind = finals.Have(cutDecays, name[0] == 'm' ? [word, word] : [word]) ? finals.Model[code] : null;
                bool isOpposite =
                    name[0] == 'm' && (opposite.GetValueOrDefault(key) ?? opposite.GetValueOrDefault("default")) is "true" or "t";
                if (kind is null || limit < 0
                    || (isOpposite && !(finals.Codes(cutDecays).Contains(code) && finals.Codes(cutDecays).Contains(-code))))
                {
                    continue;
                }

                string? observable = word is "j" or "l" or "v" ? null : Plain(name.Split('_')[0] switch
                {
                    "pt" => $"pt({word})",
                    "e" => isAtRest ? $"e({word})" : null,
                    "eta" => $"abs(y({word}))",
                    _ => isOpposite ? $"m({kind.Name} {kind.AntiName})" : $"m({word} {word})",
                }, word);
                Add(name, name.Contains("min") ? limit : 0, name.Contains("max") ? limit : null, observable);
            }
        }
    }

    /// <summary>Whether MadGraph's jets are the j of the hard process.</summary>
    private bool AreJetsPlain => Words('j', true) is ["j"] && !finals.IsProduct("j");

    private char KindOf(int code) => code == Pdg.Gluon || (Pdg.IsQuark(code) && Math.Abs(code) <= lastJet) ? 'j'
        : Math.Abs(code) <= Pdg.Bottom ? 'b' : code == Pdg.Photon ? 'a' : Pdg.IsChargedLepton(code) ? 'l' : ' ';

    /// <summary>The words for the particles of one of MadGraph's kinds. A massless quark is always a jet here.</summary>
    private string[] Words(char kind, bool withProducts) =>
        [.. finals.Codes(withProducts).Where(code => (finals.Model.IsJet(code) ? 'j' : KindOf(code)) == kind)
            .Select(finals.WordOf).Distinct()];

    /// <summary>Null if a word of an expression reaches more particles than MadGraph's plain cuts do.</summary>
    private string? Plain(string? observable, params string[] words) =>
        words.All(word => word == "j" || (!finals.Decays(word) && (cutDecays || !finals.IsProduct(word)))) ? observable : null;

    /// <summary>Whether a word reaches all stable particles of its kind, and no others.</summary>
    private bool ReachesAll(string word) => word == "j" ? cutDecays || !finals.IsProduct(word) : !finals.Decays(word);

    /// <summary>The largest pT among some particles.</summary>
    private string?[] Hardest(string[] words) => words switch
    {
        [] => [],
        _ when !words.All(word => ReachesAll(word) && (words.Length == 1 || finals.Always(word) is not null)) => [null],
        _ => [words.Select(word => $"pt({word}{(word.Length > 1 ? "_" : "")}1)").Aggregate((a, b) => $"max({a}, {b})")],
    };

    /// <summary>An observable of so many of MadGraph's hardest jets, which must all go by one word.</summary>
    private string?[] OfJets(int count, Func<string, string?> observable) => Words('j', true) switch
    {
        [] => [],
        [string word] =>
            finals.Have(true, [.. Enumerable.Repeat(word, count)]) ? [ReachesAll(word) ? observable(word) : null] : [],
        _ => [null],
    };

    private double Least(string name) => Math.Max(0, values.Number(name, Defaults.GetValueOrDefault(name))) switch
    {
        _ when xqcut is { } merging && name is "ptj" or "mmjj" => merging,
        _ when xqcut is not null && name is "drjj" or "drjl" => 0,
        var least => least,
    };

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

    /// <summary>Counts entries as read, which may have nothing to act on.</summary>
    private void Skip(params string[] names) => Array.ForEach(names, name => values.Text(name, ""));

    /// <summary>Carries over a pair of limits.</summary>
    /// <param name="least">The name of the lower one, if there is any.</param>
    /// <param name="most">That of the upper one.</param>
    /// <param name="observables">What they limit, with null for what the language cannot say; none if they do nothing.</param>
    private void Range(string? least, string? most, IEnumerable<string?> observables)
    {
        (double low, double? high) = (least is null ? 0 : Least(least), most is null ? null : Most(most));
        foreach (string? observable in observables)
        {
            Add((low > 0 ? least : most)!, low, high, observable);
        }
    }

    private void Add(string name, double low, double? high, string? observable)
    {
        if (low <= 0 && high is null)
        {
            return;
        }

        if (observable is null || high < low)
        {
            values.Lose(name, "no cut means just the same for this process. Write the nearest one with cut.");
            return;
        }

        card.Add("cut", (low > 0, high) switch
        {
            (true, null) => $"{observable} > {low}",
            (false, _) => $"{observable} < {high}",
            _ => (FormattableString)$"{low} < {observable} < {high}",
        });
    }
}
