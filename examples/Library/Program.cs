using Jetwise;

// A cross section.
var settings = new Settings("p p > 3j") { Energy = 13600, Cuts = new() { PtMin = 50 } };
CrossSection result = Generator.CrossSection(settings, new RunOptions { Precision = 0.005 });
Console.WriteLine($"{result.Sigma:G4} ± {result.Error:G2} pb");

// Events, made while you read them.
foreach (Event e in Generator.Events(settings, count: 3))
{
    Console.WriteLine(string.Join(", ", e.Particles.Skip(2).Select(p => $"{p.Pdg} at {p.Momentum.Pt:F0} GeV")));
}

// A matrix element.
var element = new MatrixElement("g g > g g", alphaS: 0.118);
FourMomentum[] point = [new(500, 0, 0, 500), new(500, 0, 0, -500), new(500, 300, 0, 400), new(500, -300, 0, -400)];
Console.WriteLine($"|M|² = {element.Evaluate(point):G6}");

// Another model, and widths. The path counts from the root of the repository.
var dark = new Settings("p p > chi chi~ j")
{
    Model = "examples/dark_mediator",
    Parameters = new Dictionary<string, double> { ["gq"] = 0.1 },
    ParticleMasses = new Dictionary<string, double> { ["zp"] = 1500 },
};
DecayWidth mediator = Generator.Width(dark with { Process = "zp" });
Console.WriteLine($"Γ = {mediator.Width:G4} GeV, with {mediator.Channels[0].BranchingRatio:P0} to {mediator.Channels[0].Names}");

// Your own cut, scale and observable, with progress and cancellation.
static double Gap(FinalState state) => Math.Abs(state.Jets[0].Rapidity - state.Jets[1].Rapidity);
var dijets = new Settings("p p > 2j")
{
    Cuts = new() { Custom = state => Gap(state) > 2 },
    MuR = Scale.Custom(state => state.Jets[0].Pt * Math.Exp(0.15 * Gap(state))),
    Histograms = [new Histogram("gap", Bins: 4, Low: 2, High: 10) { Custom = Gap }],
};
using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
var progress = new Progress<RunProgress>(now => Console.Error.Write(now.WarmingUp ? "." : "o"));
HistogramResult gaps = Generator.CrossSection(dijets, null, progress, timeout.Token).Histograms[0];
Console.WriteLine(string.Join(", ", gaps.Bins.Select(bin => $"{bin.Sigma:G3} pb")));
