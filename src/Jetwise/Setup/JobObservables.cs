using Jetwise.Integrand;
using Jetwise.Kinematics;
using Jetwise.Observables;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>The cuts, scales and histograms of a job, checked and compiled once for its outgoing particles.</summary>
internal sealed class JobObservables
{
    private readonly Func<int>? coreJets;
    private readonly bool isMlm;

    public JobObservables(Settings settings, Slot[] slots, int[] named,
        Func<int>? coreJets = null, bool mayLackJets = false, FourMomentum? beamMomentum = null)
    {
        Kinds = new(settings.Theory, slots, named, settings.Cuts.CutDecays, settings.Vocabulary.Defined())
        {
            MayLackJets = mayLackJets,
            BeamMomentum = beamMomentum,
            SkipsProducts = settings.DecayScheme == DecayScheme.MadSpin && !settings.Cuts.CutDecays,
        };
        Leptons = Enumerable.Range(0, slots.Length).Where(Kinds.IsHardLepton).Sum(slot => 1 << slot);
        Selection = new(settings.Cuts, Kinds, settings.Merging);
        (isMlm, this.coreJets) = (settings.Merging?.Scheme == MergingScheme.Mlm, coreJets);
        Histograms = new(settings.Histograms, Kinds with { SkipsProducts = false });
        bool oneScale = settings.MuR == settings.MuF;
        MuF = new(settings.MuF, ScaleOf(oneScale ? "--scale" : "--mu-f", settings.MuF));
        MuR = oneScale && !MuF.IsClustered ? null : new(settings.MuR, ScaleOf("--mu-r", settings.MuR));
        OtherScales = [.. settings.OtherScales.Select(scale => OtherScale(scale, settings))];
        settings.Flatten?.Check();
        (Bias, Flattened) = (OfMomenta("--bias", settings.Bias), OfMomenta("--flatten", settings.Flatten?.Observable));
    }

    public ObjectKinds Kinds { get; }

    /// <summary>A bit for each slot that holds a lepton or a neutrino of the hard process.</summary>
    public int Leptons { get; }

    public Selection Selection { get; }

    public HistogramSet Histograms { get; }

    public ScaleRule MuF { get; }

    /// <summary>Null if it is μ_F at every point.</summary>
    public ScaleRule? MuR { get; }

    /// <summary>Those of <c>--vary-scale</c>.</summary>
    public ScaleRule[] OtherScales { get; }

    /// <summary>Whether each point is clustered once it has flavours.</summary>
    public bool IsClustered => isMlm || MuF.IsClustered || MuR?.IsClustered == true;

    public NumberFormula? Bias { get; }

    /// <summary>The observable of <c>--flatten</c>.</summary>
    public NumberFormula? Flattened { get; }

    /// <summary>Whether something can be evaluated only once the flavours of a point are drawn.</summary>
    public bool NeedsFlavours => ScalesNeedFlavours || Selection.Formulae.Exists(formula => formula.NeedsFlavours)
        || Histograms.Formulae.Exists(formula => formula.NeedsFlavours) || Array.Exists(OtherScales, rule => rule.NeedsFlavours);

    public bool ScalesNeedFlavours => MuF.NeedsFlavours || MuR?.NeedsFlavours == true || IsClustered;

    /// <summary>Compiles what was given to a flag such as <c>--bias</c>.</summary>
    public NumberFormula Number(string flag, string text, bool isScale = false)
    {
        Expression expression = ExpressionParser.Value(flag, text, Kinds.Names, isScale);
        return new(expression, ExpressionCompiler.OneNumber(expression, Kinds, mayBeMissing: flag == "--flatten"), Kinds);
    }

    /// <summary>A bias steers the choice of flavours too, so it must be known before them.</summary>
    private NumberFormula? OfMomenta(string flag, string? text)
    {
        NumberFormula? number = text is null ? null : Number(flag, text);
        return number?.Formula.NeedsFlavours != true ? number : throw new InputException(
            $"{number.Expression} depends on which flavour a jet or a lepton has, and may depend on the momenta only. "
                + "Write j or l in place of the flavour.");
    }

    private ScaleRule OtherScale(Scale scale, Settings settings)
    {
        var rule = new ScaleRule(scale, ScaleOf("--vary-scale", scale));
        string? fault = !(scale.Factor > 0 && double.IsFinite(scale.Factor)) ? "must be positive"
            : scale.Kind == ScaleKind.Core && settings.Merging is null ? "is a scale of merged samples, and needs --merging"
            : rule.IsClustered && (settings.MuR.Kind != scale.Kind || settings.MuF.Kind != scale.Kind)
                ? "needs a clustering that only the run's own --scale can ask for. Swap the two"
            : null;
        return fault is null ? rule : throw new InputException($"--vary-scale {ScaleText.Of(scale)} {fault}.");
    }

    private NumberFormula? ScaleOf(string flag, Scale scale) => scale.Kind switch
    {
        ScaleKind.Expression =>
            Number(flag, scale.Factor == 1 ? scale.Text : $"{Quantity.Text(scale.Factor)}*({scale.Text})", isScale: true),
        ScaleKind.Core when !isMlm =>
            new(new(flag, "core"), CoreScale.Of(Kinds, coreJets?.Invoke() ?? 0, scale.Factor), Kinds),
        _ => null,
    };
}
