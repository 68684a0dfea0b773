using Jetwise.Kinematics;
using Jetwise.Observables;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>Finds the cut flags that were changed but have nothing to act on, and gives one warning for each cause.</summary>
internal static class IdleCuts
{
    /// <summary>The particles that a cut on jets was likely meant for, the likeliest first.</summary>
    private static readonly string[] Meant = ["l", "a", "b", "c", "t", "w", "z", "h"];

    public static IEnumerable<string> Warnings(Cuts cuts, Process process, CutFlags flags)
    {
        bool hasChain = process.Slots.Any(slot => slot.Role == SlotRole.Product);
        string decays = hasChain && !cuts.CutDecays ? " The products of a decay are cut only with --cut-decays." : "";
        foreach (IGrouping<string, (string Flag, string? Cause, string? Instead)> idle in
            Flags(cuts, process, flags).Where(row => row.Cause is not null).GroupBy(row => row.Cause!))
        {
            string instead = string.Concat(idle.Where(row => row.Instead is not null).Select(row => $" --cut \"{row.Instead}\""));
            yield return $"{Spelling.Subject(idle.Select(row => row.Flag), "acts", "act")} on nothing: \"{process.Text}\" has "
                + $"{idle.Key}.{decays} Use --cut for other particles{(instead == "" ? "" : ", as in" + instead)}.";
        }

        if (cuts.CutDecays && !hasChain)
        {
            yield return $"--cut-decays acts on nothing: \"{process.Text}\" has no decay chain.";
        }
    }

    /// <summary>Each flag that was changed, what the process lacks for it if anything, and a cut to put in its place.</summary>
    private static IEnumerable<(string Flag, string? Cause, string? Instead)> Flags(Cuts cuts, Process process, CutFlags flags)
    {
        Cuts paper = Settings.Paper("").Cuts;
        Cuts usual = (cuts.AngleMin, cuts.DrMin) == (paper.AngleMin, paper.DrMin) ? paper : new();
        const string WhatJetsAre = ", and only massless quarks and gluons are jets";
        int jets = flags.Jets.Length;
        string? noJet = jets > 0 ? null : "no jet" + WhatJetsAre;
        string? oneJet = noJet ?? (jets > 1 ? null : "no two jets" + WhatJetsAre);
        string? noPair = flags.LeptonPairs.Count > 0 ? null : "no two leptons of one flavour and opposite charge";
        string? noPhoton = flags.Photons.Length > 0 ? null : "no photon";
        (string? one, string? other, bool areHard) = Objects(process, cuts.CutDecays, jets > 0);
        (string Flag, Func<Cuts, double> Value, string? Cause, string? Instead)[] table =
        [
            ("pt-min", c => c.PtMin, noJet, one is null ? null : $"pt({one}) >"),
            ("pt-max", c => c.PtMax, noJet, one is null ? null : $"pt({one}) <"),
            ("lead-pt-max", c => c.LeadPtMax, noJet, one is null ? null : $"pt({one}1) <"),
            ("eta-max", c => c.EtaMax, noJet, one is null ? null : $"abs(eta({one})) <"),
            ("dr-min", c => c.DrMin, oneJet, other is null ? null : $"dr({one}, {other}) >"),
            ("mjj-min", c => c.MjjMin, oneJet, other is null || !areHard ? null : $"m({one} {other}) >"),
            ("angle-min", c => c.AngleMin, oneJet, null),
            ("durham-min", c => c.DurhamMin, oneJet, null),
            ("mll-min", c => c.MllMin, noPair, null),
            ("photon-pt-min", c => c.PhotonPtMin, noPhoton, null),
            ("photon-dr-min", c => c.PhotonDrMin, noPhoton ?? (flags.PhotonNeighbours.Length > 0 ? null
                : "no photon beside a charged lepton, or beside a jet without --photon-isolation"), null),
        ];
        foreach ((string flag, Func<Cuts, double> get, string? cause, string? instead) in table)
        {
            if (get(cuts) != get(usual) && double.IsNormal(get(cuts)))
            {
                string value = Quantity.Text(get(cuts));
                yield return ($"--{flag} {value}", cause, instead is null ? null : $"{instead} {value}");
            }
        }

        if (cuts.PhotonIsolation is not null)
        {
            yield return ("--photon-isolation", noPhoton ?? noJet, null);
        }
    }

    /// <summary>
    /// A kind of object that every event has, with a pT, and a second object that it has beside it. The mass of the two is free
    /// only if they are of the hard process.
    /// </summary>
    private static (string? One, string? Other, bool AreHard) Objects(Process process, bool cutDecays, bool hasJet)
    {
        var kinds = new ObjectKinds(process.Model, process.Slots, process.Named, cutDecays);

        // A lone particle has no recoil, so only its products have a pT.
        (string Kind, bool IsHard)[] objects =
        [
            .. from kind in Meant
               from member in kinds.Members(kind)
               where member.Always && process.Slots[member.Slot].Role != SlotRole.Jet
                   && (process.Outgoing > 1 || !kinds.IsHard(member.Slot))
               select (kind, kinds.IsHard(member.Slot)),
        ];
        return objects switch
        {
            [] => (null, null, false),
            [var first, ..] when hasJet => (first.Kind, "j", first.IsHard),
            [var first, var second, ..] when first.Kind == second.Kind || (first.IsHard && second.IsHard) =>
                (first.Kind, second.Kind, objects.All(any => any.IsHard)),
            [var first, ..] => (first.Kind, null, false),
        };
    }
}
