namespace Jetwise.Tests;

/// <summary>A made-up final state, on which expressions are evaluated with no process behind them.</summary>
internal sealed record Toy(params (Slot Slot, int Code, FourMomentum Momentum)[] Particles)
{
    public static Slot AnyJet { get; } = new([21, 1, -1, 5, -5], 0, SlotRole.Jet);

    public bool CutDecays { get; init; }

    public ObjectKinds Kinds =>
        new(StandardModel.Default, [.. Particles.Select(particle => particle.Slot)], Named: [5, -5], CutDecays);

    public static FourMomentum Massless(double pt, double eta, double phi) =>
        new(pt * Math.Cosh(eta), pt * Math.Cos(phi), pt * Math.Sin(phi), pt * Math.Sinh(eta));

    public static (Slot, int, FourMomentum) Jet(double pt, double eta, double phi, int code = 21) =>
        (AnyJet, code, Massless(pt, eta, phi));

    public static (Slot, int, FourMomentum) Stable(
        int code, double pt, double eta, double phi, SlotRole role = SlotRole.Stable) =>
        (new([code], 0, role), code, Massless(pt, eta, phi));

    /// <summary>What a histogram of the expression is filled with, in rising order.</summary>
    public double[] Fills(string expression) =>
        [.. new HistogramSet([new(expression, 1, 0, 1)], Kinds).Formulae.SelectMany(Run).Where(x => !double.IsNaN(x)).Order()];

    public bool Passes(Cuts cuts) =>
        new Selection(cuts with { CutDecays = CutDecays }, Kinds).Formulae.SelectMany(Run).All(truth => truth > 0);

    /// <summary>In the last lane, beside lanes that hold nothing.</summary>
    private IEnumerable<double> Run(Formula formula)
    {
        var lanes = new FormulaLanes(formula);
        int lane = System.Numerics.Vector<double>.Count - 1;
        lanes.Load(lane, [.. Particles.Select(one => one.Momentum)], [.. Particles.Select(one => one.Code)]);
        lanes.Run();
        return formula.Outputs.Select((_, i) => lanes.Output(i, lane));
    }
}
