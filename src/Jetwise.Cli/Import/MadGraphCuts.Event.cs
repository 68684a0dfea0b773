namespace Jetwise.Cli;

/// <summary>The cuts on the whole event: on ranks, sums, the isolation of photons and the kT measure.</summary>
internal sealed partial class MadGraphCuts
{
    private const int MostRanks = 4;

    private (double Radius, double Exponent, double Epsilon) Cone =>
        (values.Number("r0gamma", 0.4), Math.Abs(values.Number("xn", 1)), values.Number("epsgamma", 1));

    private bool IsIsolating => values.Number("ptgmin", 0) != 0;

    /// <summary>Whether the flag's cone has only jets that MadGraph's has too, and takes these numbers.</summary>
    private bool HasConeFlag => IsIsolating && Plain(code => code == Pdg.Photon).Meet(FlaggedJets)
        && PartsOf('j').Any(FlaggedJets.AreSameAs) && Cone is ( >= 1e-3 and <= 3, >= 0.1 and <= 100, >= 0 and <= 100);

    /// <summary>Carries over limits that an event fails if it has fewer than so many objects and there is a lower one.</summary>
    private void AddNeeding(int count, Limit limit, string observable, FinalObjects objects)
    {
        if (objects.Most >= count)
        {
            Add(limit, observable, objects, condition: limit.Low > 0 ? "" : objects.IfAtLeast(count));
        }
        else if (limit.Low > 0 && finals.Parts is not [])
        {
            NoEvent(limit.Name, "the process has too few such particles");
        }
    }

    /// <summary>Carries over limits that an event passes if it has fewer than so many objects.</summary>
    private void AddIf(int count, Limit limit, string observable, FinalObjects objects) =>
        Add(objects.Most >= count ? limit : limit with { Low = 0, High = null },
            observable, objects, null, objects.IfAtLeast(count));

    private void LeptonSums()
    {
        FinalObjects charged = All(Pdg.IsChargedLepton), neutrinos = All(Pdg.IsNeutrino), leptons = All(Pdg.IsLepton);
        Limit mass = Limits("mmnl", "mmnlmax"), pt = Limits("ptllmin", "ptllmax");
        if (leptons.Most > 1)
        {
            Add(mass, $"mass({leptons.Word})", leptons);
        }
        else
        {
            AddNeeding(2, mass, "", leptons);
        }

        foreach ((FinalObjects a, FinalObjects b) in
            OppositeLeptons(withProducts: true).Select(pair => (pair.A, pair.B))
                .Concat([(charged, neutrinos), (neutrinos, neutrinos)]))
        {
            Add(pt, $"pt({a.Word} {b.Word})", a, b);
        }

        // MadGraph's missing pT has the neutrinos alone, and Jetwise's also new particles that escape.
        bool hasNew = finals.Codes(withProducts: true).Any(code => !StandardModel.Default.Has(code));
        AddIf(1, Limits("misset", "missetmax"), hasNew ? $"met({neutrinos.Word})" : "met", neutrinos);
    }

    private void Ranks()
    {
        foreach (char kind in "jbal")
        {
            FinalObjects objects = All(code => KindOf(code) == kind);
            AddIf(1, Limits($"xpt{kind}", null), $"pt({objects.Ranked(1)})", objects);
        }

        FinalObjects heavy = All(code => finals.Model.Mass(code) > 10), leptons = All(Pdg.IsChargedLepton);
        AddIf(1, Limits("ptheavy", null), $"pt({heavy.Ranked(1)})", heavy);
        Limit[] ofJets = [.. Enumerable.Range(1, MostRanks).Select(rank => Limits($"ptj{rank}min", $"ptj{rank}max"))];
        bool isOneEnough = values.Number("cutuse", 0) != 0;
        for (int rank = 1; rank <= MostRanks; rank++)
        {
            Limit own = ofJets[rank - 1];
            AddNeeding(rank, Limits($"ptl{rank}min", $"ptl{rank}max"), $"pt({leptons.Ranked(rank)})", leptons);
            NeedJets(own.Low > 0 ? rank : 0);
            if (!isOneEnough)
            {
                AddNeeding(rank, own, $"pt({Jets.Ranked(rank)})", Jets);
                continue;
            }

            AddNeeding(
                rank, new(own.Name, own.Low > 0 && Jets.Fewest < rank ? rank - 0.5 : 0, null), $"count({Jets.Word})", Jets);
            if (ofJets[..rank].All(limit => !limit.IsOpen) && rank <= Jets.Most && (rank >= Jets.Fewest || rank == MostRanks))
            {
                AnyOfHardest(ofJets[..rank]);
            }
        }
    }

    /// <summary>
    /// With cutuse = 1, an event of so many jets passes if one of its four hardest is in the range of its rank.
    /// </summary>
    private void AnyOfHardest(Limit[] limits)
    {
        string Margin(Limit limit, int index) => (limit, $"pt({Jets.Ranked(index + 1)})") switch
        {
            ({ High: double high, Low: > 0 }, string pt) =>
                $"min({pt} - {Quantity.Text(limit.Low)}, {Quantity.Text(high)} - {pt})",
            ({ High: double high }, string pt) => $"{Quantity.Text(high)} - {pt}",
            (_, string pt) => $"{pt} - {Quantity.Text(limit.Low)}",
        };
        int count = limits.Length;
        string condition = count == MostRanks || count == Jets.Most ? Jets.IfAtLeast(count)
            : $" if {count - 1} < count({Jets.Word}) < {count + 1}";

        // One more than the largest margin, since a limit of zero is none.
        Add(new("cutuse", 1, null), $"1 + max(-1, {string.Join(", ", limits.Select(Margin))})", Jets, null, condition);
    }

    /// <summary>Notes that the lines with fewer j can be left out.</summary>
    private void NeedJets(int count)
    {
        bool areWrittenAsJ = Jets.Word == "j" && !cutDecays && !finals.Parts.Any(part => part.NamesAJet);
        FewestJets = Math.Max(FewestJets, areWrittenAsJ ? count : 0);
    }

    private void JetSums()
    {
        foreach ((string name, FinalObjects objects) in new[] { ("htj", Jets), ("iht", All(code => KindOf(code) is 'j' or 'b')) })
        {
            Limit limit = Limits($"{name}min", $"{name}max");
            NeedJets(limit.Low > 0 && objects.AreSameAs(Jets) ? 1 : 0);
            AddNeeding(1, limit, $"{(objects.IsMassless ? "ht" : "sumpt")}({objects.Word})", objects with { Fewest = 1 });
        }

        for (int count = 2; count <= MostRanks; count++)
        {
            string sum = string.Join(" + ", Enumerable.Range(1, count).Select(rank => $"pt({Jets.Ranked(rank)})"));
            AddIf(count, Limits($"ht{count}min", $"ht{count}max"), sum, Jets);
        }
    }

    /// <summary>The two hardest jets lie in opposite halves of the detector.</summary>
    private void Tagging()
    {
        (Limit gap, Limit forward) = (Limits("deltaeta", null), Limits("xetamin", null));
        if (gap.IsOpen && forward.IsOpen)
        {
            return;
        }

        (string first, string second, string y) = (Jets.Ranked(1), Jets.Ranked(2), Jets.IsMassless ? "eta" : "y");
        AddIf(2, gap, $"d{y}({first}, {second})", Jets);
        AddIf(2, forward, $"min(abs({y}({first})), abs({y}({second})))", Jets);
        if (Jets is { Most: > 1, Word: not null })
        {
            card.Add("cut", $"{y}({first})*{y}({second}) < 0{Jets.IfAtLeast(2)}");
        }

        if (gap.IsOpen != forward.IsOpen && Jets.Fewest < 2 && IsIsolating && All(code => code == Pdg.Photon).Most > 0)
        {
            values.Lose(gap.IsOpen ? forward.Name : gap.Name, "it makes MadEvent skip the isolation of photons in events with "
                + "fewer than two jets. Set it to 0.");
        }
    }

    /// <summary>
    /// One smooth cone has the jets, and with isoem a second has the leptons and the other photons. MadEvent allows the nearest
    /// of those only the energy at the photon's own distance, which is none, so that cone must be empty unless xn = 0.
    /// </summary>
    private void Isolation()
    {
        FinalObjects photons = All(code => code == Pdg.Photon);
        ((double radius, double exponent, double epsilon), bool fromAll) = (Cone, values.Switch("isoem", true));
        if (!IsIsolating || photons.Most == 0)
        {
            return;
        }

        bool arePlain = photons.AreSameAs(Plain(code => code == Pdg.Photon)) && !HasOwnCuts(Pdg.Photon);
        Add(Limits(arePlain ? null : "ptgmin", null), $"pt({photons.Word})", photons);
        if (HasConeFlag)
        {
            card.Set("photon-isolation", SettingSyntax.Show([radius, exponent, epsilon]));
        }

        if (fromAll && exponent != 0)
        {
            foreach (FinalObjects others in (FinalObjects[])[All(code => KindOf(code) == 'l'), photons])
            {
                Add(new("r0gamma", radius, null), $"dr({photons.Word}, {others.Word})", photons, others);
            }
        }

        FinalObjects[] cones =
        [
            .. HasConeFlag && arePlain && Jets.AreSameAs(FlaggedJets) ? [] : (FinalObjects[])[Jets],
            .. fromAll && exponent == 0 ? [All(code => KindOf(code) is 'a' or 'l')] : (FinalObjects[])[],
        ];
        foreach (FinalObjects others in radius > 0 ? cones : [])
        {
            Add(new("epsgamma", 0, Math.Max(epsilon, 1e-12)),
                $"isolation({photons.Word}, {others.Word}, {Quantity.Text(radius)}, {Quantity.Text(exponent)})", photons, others);
        }
    }

    /// <summary>
    /// The kT measure has the particles of pdgs_for_merging_cut, tops too. It cuts the events that have a b or one such jet.
    /// </summary>
    private void Durham()
    {
        string[] listed = values.Text("pdgs_for_merging_cut", values.HasRunCard ? "21 1 2 3 4 5 6" : "")
            .Split([',', ' ', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        bool IsListed(int code) =>
            listed is [] ? finals.Model[code].IsColoured : listed.Contains(Quantity.Text(Math.Abs(code)));
        FinalObjects all = Plain(IsListed), jets = Plain(code => IsListed(code) && KindOf(code) == 'j');
        FinalObjects bottoms = All(code => KindOf(code) == 'b'), hardJets = finals.Of(finals.Model.IsJet, false, cutDecays);
        (Limit kt, double radius) = (Limits("ktdurham", null), values.Number("dparameter", 0.4));
        bool acts = all.Most > 0 && jets.Most + bottoms.Most > 0;
        if (Least("ptlund") > 0 && acts)
        {
            values.Lose("ptlund", "there is no cut on the pT of Pythia's shower here. Merge with ktdurham.");
        }

        if (kt.IsOpen)
        {
            return;
        }

        if (!all.AreSameAs(Jets) && MadGraphEntries.OnRankedJets.FirstOrDefault(name =>
            name.EndsWith("min", StringComparison.Ordinal) ? Least(name) > 0 : Most(name) is not null) is { } ranked)
        {
            values.Lose(ranked, "beside ktdurham, MadEvent counts the particles of pdgs_for_merging_cut as jets for this cut, "
                + "and has no pT for those that are none. Leave out one of the two.");
        }

        if (merging.Scheme == "ckkw-l" && !finals.Codes(withProducts: false).Where(finals.Model.IsJet).All(IsListed))
        {
            values.Lose("pdgs_for_merging_cut", "the merging cut acts on every massless parton here.");
        }

        if (!acts || (merging.Scheme == "ckkw-l" && all.AreSameAs(hardJets)))
        {
            return;
        }

        bool isAlways = jets.Fewest + bottoms.Fewest > 0 || all.AreSameAs(jets);
        if ((!isAlways && bottoms.Most > 0) || (!beams.HasDensities && !beams.IsAtRest) || !(radius > 0))
        {
            values.Lose("ktdurham", "it needs a positive dparameter, equal beams if they have no PDF, and b quarks in all events "
                + "or in none.");
            return;
        }

        string condition = isAlways ? "" : jets.IfAtLeast(1);
        if (!beams.HasDensities)
        {
            Add(kt, $"durham({all.Word}, {all.Word})", all, all, condition);
            return;
        }

        Add(kt, $"pt({all.Word})", all, null, condition);
        Add(kt, $"pt({all.Word})*dry({all.Word}, {all.Word})/{Quantity.Text(radius)}", all, all, condition);
        if (merging.Scheme is null && radius <= 2 && Least("drjj") + Least("mmjj") == 0 && jets.Word == "j")
        {
            // This follows from the two, and shows that the process is finite.
            SetFlag("mjj-min", Math.Floor(200 * kt.Low * Math.Sin(radius / 2)) / 100, unless: jets.Most < 2);
        }
    }
}
