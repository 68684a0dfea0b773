namespace Jetwise.Cli;

/// <summary>
/// The cuts of MadGraph's run card, as flags where there is one and as expressions otherwise. MadGraph sorts the stable particles
/// into the kinds j, b, a and l. Its plain cuts, on one particle or two, reach the products of decays only with cut_decays, and
/// those on the whole event always do. Its η is the true rapidity, and its energies are in the rest frame of the partons.
/// </summary>
/// <param name="values">The run card.</param>
/// <param name="process">The processes.</param>
/// <param name="card">The card to fill.</param>
/// <param name="beams">What collides.</param>
/// <param name="merging">The merging, which changes some cuts on jets.</param>
internal sealed partial class MadGraphCuts(
    MadGraphValues values, MadGraphProcess process, ImportedCard card, MadGraphBeams beams, MadGraphMerging merging)
{
    private readonly MadGraphFinals finals = process.Finals;
    private readonly bool cutDecays = values.Switch("cut_decays", false) && process.Finals.HasDecays;

    /// <summary>The jets that an event needs to pass.</summary>
    public int FewestJets { get; private set; }

    /// <summary>MadGraph's jets, those from decays included.</summary>
    public FinalObjects Jets => field ??= All(code => KindOf(code) == 'j');

    /// <summary>What the flags for jets act on.</summary>
    private FinalObjects FlaggedJets => field ??= Plain(finals.Model.IsJet);

    public void Import()
    {
        if (cutDecays)
        {
            card.Set("cut-decays", true);
        }

        if (values.Number("bwcutoff", 15) is var widths && process.HasWindow)
        {
            card.Set("resonance-window", widths);
        }

        OpenFlags();
        Singles();
        Distances();
        Masses();
        MassesByCode();
        Add(Limits("dsqrt_shat", "dsqrt_shatmax"), "sqrt-s-hat");
        LeptonSums();
        Ranks();
        JetSums();
        Tagging();
        Isolation();
        Durham();
        Floor();
    }

    /// <summary>The flags have defaults of their own, which must not act.</summary>
    private void OpenFlags()
    {
        FinalObjects photons = Plain(code => code == Pdg.Photon), leptons = Plain(Pdg.IsChargedLepton);
        bool leptonsDecay = finals.Decay(Pdg.IsChargedLepton);
        (string Key, bool Acts)[] flags =
        [
            ("pt-min", FlaggedJets.Most > 0 && !IsLeftToMerging), ("dr-min", FlaggedJets.Most > 1 && !IsLeftToMerging),
            ("mll-min", leptons.Most > 1 || leptonsDecay), ("photon-pt-min", photons.Most > 0),
            ("photon-dr-min", photons.Most > 0 && (leptons.Most + FlaggedJets.Most > 0 || leptonsDecay)),
        ];
        Array.ForEach(Array.FindAll(flags, flag => flag.Acts), flag => card.Set(flag.Key, 0.0));
        if (FlaggedJets.Most > 0)
        {
            card.Set("eta-max", null);
        }
    }

    /// <summary>Whether the merging cuts the pT and the masses of all jets that the flags reach, as MadGraph does.</summary>
    private bool IsLeftToMerging => merging is { Scheme: "mlm", SetsJetCuts: true }
        && FlaggedJets.AreSameAs(finals.Of(finals.Model.IsJet, withProducts: false, cutDecays));

    private char KindOf(int code) => code == Pdg.Gluon || (Pdg.IsQuark(code) && Math.Abs(code) <= merging.LastJet) ? 'j'
        : Math.Abs(code) <= Pdg.Bottom ? 'b' : code == Pdg.Photon ? 'a' : Pdg.IsChargedLepton(code) ? 'l' : ' ';

    /// <summary>No plain cut acts on a particle above 20 GeV.</summary>
    private char PlainKindOf(int code) => finals.Model.Mass(code) > 20 ? ' ' : KindOf(code);

    private FinalObjects Plain(Func<int, bool> isOne) => finals.Of(isOne, withProducts: cutDecays, cutDecays);

    private FinalObjects All(Func<int, bool> isOne) => finals.Of(isOne, withProducts: true, cutDecays);

    private Limit Limits(string? least, string? most)
    {
        (double low, double? high) = (least is null ? 0 : Least(least), most is null ? null : Most(most));
        return new((low > 0 ? least : most ?? least)!, low, high);
    }

    /// <summary>A lower limit, after MadGraph has let the merging and the photons' isolation overrule it.</summary>
    private double Least(string name)
    {
        double least = values.Number(name, MadGraphEntries.CutDefault(name) ?? 0);
        return Math.Max(0, name switch
        {
            "ptj" or "mmjj" when merging.Xqcut > 0 => merging.JetCut(name, least),
            "drjj" or "drjl" when merging.Xqcut > 0 => 0,
            "pta" when Least("ptgmin") > 0 => Least("ptgmin"),
            "draj" when Least("ptgmin") > 0 => 0,
            _ => least,
        });
    }

    private double? Most(string name) => Open(name, values.Number(name, MadGraphEntries.CutDefault(name) ?? -1));

    /// <summary>Old cards leave a cut open with a large number, and new ones with −1.</summary>
    private double? Open(string name, double most) => most >= 0
        && most < (name.StartsWith("eta", StringComparison.Ordinal) || name.StartsWith("dr", StringComparison.Ordinal)
            ? 100 : beams.Energy)
        ? most : null;

    /// <summary>Carries over the limits of an observable of some objects, if there are any.</summary>
    private void Add(Limit limit, string observable, FinalObjects objects, FinalObjects? others = null, string condition = "")
    {
        if (limit.IsOpen || (others is null ? objects.Most == 0 : !objects.Meet(others)))
        {
            return;
        }

        if (objects.Word is null || others is { Word: null })
        {
            values.Lose(limit.Name, FormattableString.Invariant($"with maxjetflavor = {merging.LastJet} it cuts only some ")
                + "flavours of the jets, and these are all cut alike here. Let maxjetflavor take in every massless quark.");
            return;
        }

        Add(limit, observable, condition);
    }

    private void Add(Limit limit, string observable, string condition = "")
    {
        if (limit.Low >= limit.High)
        {
            NoEvent(limit.Name, "its upper limit is not above its lower one");
        }
        else if (!limit.IsOpen)
        {
            card.Add("cut", limit switch
            {
                { High: null } => $"{observable} > {limit.Low}{condition}",
                { Low: 0 } => $"{observable} < {limit.High}{condition}",
                _ => (FormattableString)$"{limit.Low} < {observable} < {limit.High}{condition}",
            });
        }
    }

    private void NoEvent(string name, string cause) => values.Lose(name, $"no event can pass it, since {cause}.");

    /// <summary>A range, under the name of the entry to blame for it.</summary>
    private sealed record Limit(string Name, double Low, double? High)
    {
        public bool IsOpen => Low <= 0 && High is null;
    }
}
