namespace Jetwise.Cli;

/// <summary>The plain cuts: those on each particle and each pair, by their kind or by their PDG code.</summary>
internal sealed partial class MadGraphCuts
{
    private static readonly int[] LeptonFlavours = [Pdg.Electron, Pdg.Muon, Pdg.Tau];

    /// <summary>The entries such as pt_min_pdg, each with its text for a PDG code, or for 0 in place of "default".</summary>
    private Dictionary<string, Dictionary<int, string>> Tables =>
        field ??= MadGraphEntries.ByCode.ToDictionary(name => name, Table);

    /// <summary>A code that any table names loses the cuts of its kind, for those of the tables.</summary>
    private bool HasOwnCuts(int code) => Tables.Values.Any(table => table.ContainsKey(Math.Abs(code)));

    private Dictionary<int, string> Table(string name)
    {
        Dictionary<int, string> table = [];
        foreach (string entry in values.Text(name, "").Trim('{', '}', ' ').Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] words = [.. entry.Split(':', 2).Select(word => word.Trim(' ', '\'', '"', '.').ToLowerInvariant())];
            bool isSwitch = name == "mxx_only_part_antipart";
            int code = 0;
            if (words is [string key, string text]
                && ((int.TryParse(key, out code) && code > 0) || (isSwitch && key == "default"))
                && (isSwitch ? text is "t" or "true" or "f" or "false"
                    : Quantity.TryTabulated(text = entry.Split(':')[1].Trim(), out _)))
            {
                table[code] = text;
            }
            else
            {
                values.Lose(name, "this is not a table of positive PDG codes and their values, such as {6: 100}.");
            }
        }

        return table;
    }

    private Limit LimitsByCode(string quantity, int code)
    {
        double Entry(string name) =>
            Quantity.TryTabulated(Tables.GetValueOrDefault(name)?.GetValueOrDefault(code) ?? "", out double value) ? value : -1;
        (string least, string most) = ($"{quantity}_min_pdg", $"{quantity}_max_pdg");
        return new(Entry(least) > 0 ? least : most, Math.Max(0, Entry(least)), Open(most, Entry(most)));
    }

    /// <summary>The particles of a kind: its massless partons, which the flags may reach, and the others.</summary>
    private FinalObjects[] PartsOf(Func<int, bool> isOne) => Array.FindAll(
        [Plain(code => isOne(code) && finals.Model.IsJet(code)), Plain(code => isOne(code) && !finals.Model.IsJet(code))],
        objects => objects.Most > 0);

    private FinalObjects[] PartsOf(char kind) => PartsOf(code => PlainKindOf(code) == kind);

    private void Singles()
    {
        foreach (char kind in "jbal")
        {
            foreach (FinalObjects objects in PartsOf(code => PlainKindOf(code) == kind && !HasOwnCuts(code)))
            {
                Single(objects, Limits($"pt{kind}", $"pt{kind}max"), Limits($"e{kind}", $"e{kind}max"),
                    Limits($"eta{kind}min", $"eta{kind}"), kind);
            }
        }

        foreach (int code in finals.Codes(cutDecays).Where(HasOwnCuts).Select(Math.Abs).Distinct())
        {
            Single(Plain(one => Math.Abs(one) == code), LimitsByCode("pt", code),
                LimitsByCode("e", code), LimitsByCode("eta", code));
            if (finals.Parts.SelectMany(part => part.Slots).Any(slot => slot.Codes.Any(one => Math.Abs(one) == code)
                && slot.Codes.Any(one => Math.Abs(one) != code && Math.Abs(one) % 2 == code % 2 && KindOf(one) == KindOf(code))))
            {
                values.Lose(Tables.First(table => table.Value.ContainsKey(code)).Key,
                    "the process sums over this flavour and others, and MadEvent then cuts them all as it does the first. "
                    + "Give each flavour a run of its own.");
            }
        }
    }

    private void Single(FinalObjects objects, Limit pt, Limit energy, Limit rapidity, char kind = ' ')
    {
        if (objects.Word == "j" && !(pt.Low >= pt.High || rapidity.High == 0))
        {
            SetFlag("pt-min", pt.Low, unless: kind == 'j' && IsLeftToMerging);
            SetFlag("pt-max", pt.High);
            SetFlag("eta-max", rapidity.High);
            (pt, rapidity) = (pt with { Low = 0, High = null }, rapidity with { High = rapidity.Low > 0 ? rapidity.High : null });
        }
        else if (kind == 'a')
        {
            SetFlag("photon-pt-min", pt.Low);
            pt = pt with { Low = pt.High is null ? 0 : pt.Low };
        }

        Add(pt, $"pt({objects.Word})", objects);
        Add(energy, $"{(beams.IsAtRest ? "e" : "ecm")}({objects.Word})", objects);
        Add(rapidity, $"abs({(objects.IsMassless ? "eta" : "y")}({objects.Word}))", objects);
    }

    private void SetFlag(string key, double? value, bool unless = false)
    {
        if (value > 0 && !unless)
        {
            card.Set(key, value);
        }
    }

    /// <summary>The pairs of two kinds that an event can have.</summary>
    private IEnumerable<(FinalObjects A, FinalObjects B)> Pairs(string kinds) =>
        from a in PartsOf(kinds[0]).Index()
        from b in PartsOf(kinds[1]).Index()
        where a.Item.Meet(b.Item) && (kinds[0] != kinds[1] || a.Index <= b.Index)
        select (a.Item, b.Item);

    private void Distances()
    {
        // One flag keeps a photon from both jets and leptons, in η, and reaches a lepton that decays.
        FinalObjects photons = Plain(code => code == Pdg.Photon), leptons = Plain(Pdg.IsChargedLepton);
        double[] fromPhotons =
        [
            .. !photons.Meet(FlaggedJets) || HasConeFlag ? []
                : (double[])[PartsOf('j').Any(FlaggedJets.AreSameAs) ? Least("draj") : 0],
            .. finals.Decay(Pdg.IsChargedLepton) ? [0] : !photons.Meet(leptons) ? []
                : (double[])[leptons.IsMassless ? Least("dral") : 0],
        ];
        double common = fromPhotons.DefaultIfEmpty().Min();
        SetFlag("photon-dr-min", common);
        foreach (string kinds in MadGraphEntries.Pairs)
        {
            foreach ((FinalObjects a, FinalObjects b) in Pairs(kinds))
            {
                Limit limit = Limits($"dr{kinds}", $"dr{kinds}max");
                bool areJets = a.Word == "j" && b.Word == "j";
                SetFlag("dr-min", limit.Low, unless: !areJets);
                bool isFlagged = areJets || (limit.Low == common && (kinds == "al" || (kinds == "aj" && b.Word == "j")));
                Add(isFlagged && limit.High is null ? limit with { Low = 0 } : limit,
                    $"{(a.IsMassless && b.IsMassless ? "dr" : "dry")}({a.Word}, {b.Word})", a, b);
            }
        }
    }

    private void Masses()
    {
        foreach (char kind in "jba")
        {
            Limit limit = Limits($"mm{kind}{kind}", $"mm{kind}{kind}max");
            foreach ((FinalObjects a, FinalObjects b) in Pairs($"{kind}{kind}"))
            {
                bool isFlagged = a.Word == "j" && b.Word == "j" && !(limit.Low >= limit.High);
                SetFlag("mjj-min", limit.Low, unless: !isFlagged || (kind == 'j' && IsLeftToMerging));
                Mass(isFlagged && limit.High is null ? limit with { Low = 0 } : limit, a, b);
                if (limit.Low > 0 && finals.Codes(cutDecays).Any(code => PlainKindOf(code) == kind && HasOwnCuts(code)))
                {
                    values.Lose(limit.Name, "a cut by PDG code takes it from some of these pairs. Use just one of the two.");
                }
            }
        }

        Limit leptons = Limits("mmll", "mmllmax");
        bool[] haveTwo = [.. finals.States(withProducts: true).Select(state => state.Count(Pdg.IsLepton) == 2).Distinct()];
        if (leptons.High is not null && values.Number("mmnl", 0) != 0
            && values.Number("mmnlmax", -1) < 0 && haveTwo.Contains(true))
        {
            const string Cause = "MadEvent drops it for two leptons if mmnl is set and mmnlmax is not";
            (haveTwo is [true] ? values.Note : (Action<string, string>)values.Lose)("mmllmax",
                $"{Cause}. Set mmnlmax to keep it.");
            leptons = leptons with { High = null };
        }

        bool hasFlag = !finals.Decay(Pdg.IsChargedLepton) && !(leptons.Low >= leptons.High) && !LeptonFlavours.Any(HasOwnCuts);
        foreach ((FinalObjects a, FinalObjects b, int flavour) in OppositeLeptons(cutDecays))
        {
            SetFlag("mll-min", leptons.Low, unless: !hasFlag);
            Mass(HasOwnCuts(flavour) || (hasFlag && leptons.High is null) ? leptons with { Low = 0 } : leptons, a, b);
        }
    }

    /// <summary>With its limits the wrong way round, MadGraph cuts out the masses between them.</summary>
    private void Mass(Limit limit, FinalObjects a, FinalObjects b)
    {
        string mass = $"m({a.Word} {b.Word})";
        if (limit is { High: double high } && limit.Low > high)
        {
            Add(limit with { Low = (limit.Low - high) / 2, High = null },
                $"abs({mass} - {Quantity.Text((limit.Low + high) / 2)})", a, b);
        }
        else
        {
            Add(limit, mass, a, b);
        }
    }

    /// <summary>The leptons of one flavour and opposite charge. If each event has just one such pair, it has one word.</summary>
    private IEnumerable<(FinalObjects A, FinalObjects B, int Flavour)> OppositeLeptons(bool withProducts)
    {
        int[][] states = [.. finals.States(withProducts).Select(state => Array.FindAll(state, Pdg.IsChargedLepton))];
        int[] flavours =
            Array.FindAll(LeptonFlavours, code => states.Any(state => state.Contains(code) && state.Contains(-code)));
        FinalObjects Of(Func<int, bool> isOne) => finals.Of(isOne, withProducts, cutDecays);
        return flavours is [int first, ..] && !flavours.Any(HasOwnCuts)
            && states.All(state => state.Length < 2 || (state is [int one, int other] && one == -other))
            ? [(Of(Pdg.IsChargedLepton), Of(Pdg.IsChargedLepton), first)]
            : flavours.Select(flavour => (Of(code => code == -flavour), Of(code => code == flavour), flavour));
    }

    private void MassesByCode()
    {
        Dictionary<int, string> opposite = Tables["mxx_only_part_antipart"];
        foreach (int code in Tables["mxx_min_pdg"].Keys.Where(finals.Model.Has))
        {
            FinalObjects Exactly(int signed) =>
                finals.Of(one => one == signed, cutDecays, cutDecays, finals.Model[signed].Name.ToLowerInvariant());
            FinalObjects both = Plain(one => Math.Abs(one) == code);
            if ((opposite.GetValueOrDefault(code) ?? opposite.GetValueOrDefault(0)) is not ['t', ..])
            {
                Mass(LimitsByCode("mxx", code), both, both);
            }
            else if (finals.Model.Anti(code) != code)
            {
                Mass(LimitsByCode("mxx", code), Exactly(code), Exactly(-code));
            }
        }
    }
}
