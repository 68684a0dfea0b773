using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Setup;

/// <summary>Builds the clusters of a process, with its decay chains, its cuts and its mass windows.</summary>
internal sealed class ClusterBuilder(Process process, CutBounds bounds, MassWindows windows)
{
    private readonly Model model = process.Model;

    /// <summary>One slot, with its decay chain if it has one.</summary>
    public Cluster OfSlot(int slot)
    {
        double mass = process.Slots[slot].Mass;
        int index = slot - process.Jets, code = process.Slots[slot].Codes[0];
        int products =
            process.Finals[0].Parents.Select((parent, i) => index >= 0 && parent == index ? 1 << (process.Jets + i) : 0).Sum();
        if (products == 0)
        {
            return new(1 << slot, mass, mass);
        }

        List<Origin> origins =
        [
            .. from final in process.Finals
               select new Origin(
                   [.. new int[process.Jets], .. final.Codes], final.Codes[index], final.All[index].DiagramsIn(model).Skeleton),
        ];
        Chain first = process.Finals[0].All[index];
        Cluster decay = Of(products, origins, inner => first.WidthIn(process.Diagrams.Values, inner));
        string name = first.Kind.Name,
        written = $"{name} > {string.Join(' ', first.Products.Select(product => product.Kind.Name))}";
        double lightest = Cluster.SlotsOf(products).Sum(windows.Least), width = model.Width(code);
        string remedy =
            Cluster.SlotsOf(products).Any(i => process.Slots[i].Role == SlotRole.DecayedProduct && windows.Least(i) > 0)
            ? "Give --resonance-window more widths, or write other products."
            : "Let a W or Z among them decay too, so that it can be off its shell, or write other products.";
        FormattableString? fault = decay switch
        {
            _ when lightest >= mass =>
                $"The decay {written} is closed: {name} has {mass} GeV, and its products at least {lightest:G6}. {remedy}",
            { Splits: [] } => $"The decay {written} has no tree diagram, or the cuts leave it no room. Write other products.",
            _ when width == 0 => $"{name} decays, so it needs a width. Leave out --width {Species(code)}=0.",

            // A product that has radiated a photon has its pole where that is soft, and the photon's cuts keep it away.
            _ when ClusterTrees.BarePoles(decay, Math.Min(decay.MostMass, windows.Most(slot)))
                .Where(pole => pole.Mass > 0 && !(first.ProductCodes.Contains(Pdg.Photon) && Pdg.IsChargedLepton(pole.Code)
                    && first.ProductCodes.Any(product => Math.Abs(product) == Math.Abs(pole.Code))))
                .Select(pole => pole.Code).ToArray() is [int inner, ..] =>
                $"The decay {written} diverges at a resonance {Species(inner)} without a width. {RemedyForPole(inner)}",
            _ => (FormattableString?)null,
        };
        return fault is not null
            ? throw new InputException(FormattableString.Invariant(fault)) { LeavesNothing = lightest >= mass }
            : process.Slots[slot].IsOnShell
                ? new(1 << slot, mass, mass)
                {
                    Splits = decay.Splits,
                    OnShellFactor =
                    OnShellFactor(process, process.Diagrams.Values, code)
                }
            : decay with
            {
                Slots = 1 << slot,
                LeastMass = Math.Max(Math.Max(decay.LeastMass, bounds.LeastMass(1 << slot)), windows.Least(slot)),
                MostMass = Math.Min(Math.Min(decay.MostMass, bounds.MostMass(1 << slot)), windows.Most(slot)),
                Poles = new Resonance(code, mass, model.PeakWidth(code)).Under(model),
            };
    }

    /// <summary>
    /// All that the decays of a final state take from a model beside their amplitudes: the factor of each that is on its shell,
    /// α_s at each parent's mass, and MadSpin's norm.
    /// </summary>
    public static double ChainFactor(Process process, NonJets final, Model model)
    {
        double product = 1;
        foreach ((int i, Chain decay) in final.All.Index().Where(one => !one.Item.IsStable))
        {
            int code = decay.Code;
            if (model.Width(code) == 0)
            {
                return 0;
            }

            product *= StrongCoupling.Power(model.Decays.AlphaSAt(model.Mass(code)), process.Diagrams.StrongOrderOf(decay));
            product *= process.DecaysLater ? model.Width(code) / Decays.DecayTable.TwoBodyWidth(model, code) : 1;
            product *= final.IsOnShell(i, process.Model, process.Window)
                ? OnShellFactor(process, process.Diagrams.Values.At(model), code) : 1;
        }

        return product;
    }

    public Cluster Of(int set, List<Origin> origins) => Of(set, origins, process.Diagrams.Values.Width);

    /// <summary>
    /// ∫ dP²/2π |propagator|² over its square on the shell. A peak that is on its shell only because no point can resolve it
    /// keeps the share (2/π) arctan 2N that a window of N widths holds, so that σ is continuous in the width.
    /// </summary>
    private static double OnShellFactor(Process process, ModelValues values, int code)
    {
        Model model = values.Model;
        double product = model.Mass(code) * model.Width(code);
        double size = model.IsUnresolved(code) ? values.PoleOf(code, keepsWidth: true).Flat.Size : product;
        double window = process.Window ?? (model[code].IsNarrow ? 0 : ProcessDiagrams.UsualWidths);
        return size * size / (2 * product) * (window == 0 ? 1 : 2 / Math.PI * Math.Atan(2 * window));
    }

    private string Species(int code) => model[code].Species;

    private string RemedyForPole(int code) => model.Width(code) == 0
        ? $"Leave out --width {Species(code)}=0."
        : $"Write the products of each {Species(code)} in its place.";

    /// <summary>Of a pole that <c>$</c> leaves out only the tails remain, which are those of a far broader one.</summary>
    private Cluster Of(int set, List<Origin> origins, Func<int, double> width) => new ClusterTrees(
        OfSlot, part => (bounds.LeastMass(part), bounds.MostMass(part)),
        (code, skeleton) => new Resonance(code, model.Mass(code), skeleton.Rule.Filter.NotOnShell.Contains(code)
            ? process.Diagrams.Values.PoleOf(code, keepsWidth: true).Veto
            : width(code) > 0 ? model.PeakWidth(code) : 0).Under(model)).Of(set, origins);
}
