using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>Finds the charged leptons whose mass matters with some cuts. The others are massless, which is faster.</summary>
internal static class LeptonThresholds
{
    /// <summary>A mass m changes the rate of a pair of mass Q by up to 6 m²/Q², which is 1% at so many masses.</summary>
    public const double Reach = 25;

    /// <summary>A photon sees the mass within the angle m/E. Without a cut, a lepton has about this E.</summary>
    private const double UsualPt = 20;

    /// <summary>
    /// The settings of a matrix element or a width. If a lepton decays, all have their masses unless they are given.
    /// </summary>
    public static Settings ForDecayOf(Settings settings) =>
        settings.IsBuiltIn
            && settings.Vocabulary.CodeOf(ProcessText.Plain(settings.Process).Split('>', '{')[0].Trim()) is { } parent
        && Pdg.IsChargedLepton(parent)
            ? settings.WithMassesOf(StandardModel.Default.Species.Where(kind => Pdg.IsChargedLepton(kind.Code))) : settings;

    /// <summary>Whether the mass of a lepton is left to these rules.</summary>
    public static bool MayGainMass(Settings settings, int lepton) => settings is { AutoLeptonMasses: true, IsBuiltIn: true }
        && !settings.ParticleMasses.Keys.Any(name => StandardSettings.Species(name)?.Code == Math.Abs(lepton));

    /// <summary>Their positive codes.</summary>
    public static IEnumerable<int> In(Process process, Selection selection, Settings settings)
    {
        (CutBounds bounds, Model model) = (selection.Bounds, process.Model);
        var windows = new MassWindows(
            process, settings.Energy, Colliders.Of(settings, process)?.IsFixed ?? settings.Beams == Beams.Partons);
        return (from final in process.Finals
                from lepton in final.Codes.Index()
                where Pdg.IsChargedLepton(lepton.Item) && model.Mass(lepton.Item) == 0
                where final.Codes.Index().Any(other => other.Index != lepton.Index && Matters(final, lepton.Index, other.Index))
                select Math.Abs(lepton.Item)).Distinct();

        bool Matters(NonJets final, int i, int j)
        {
            (int lepton, int other, int parent) = (final.Codes[i], final.Codes[j], final.Parents[i]);
            (int own, int partner, double mass) = (process.Jets + i, process.Jets + j, model[lepton].ShowerMass);

            // With no cut at all, e and μ stay massless, and the process is refused if it then diverges.
            bool IsBelow(double least, double limit) => least < limit && (least > 0 || Math.Abs(lepton) == Pdg.Tau);
            if (other == Pdg.Photon && final.Parents[j] == parent)
            {
                return IsBelow(bounds.LeastDr(own, partner), 10 * mass / Math.Max(UsualPt, bounds.LeastPt(own)));
            }

            int pair = (1 << own) | (1 << partner);
            bool isAlone = parent >= 0 && final.All[parent].Products.Length == 2;
            double lightest = Math.Max(bounds.LeastMass(pair), isAlone ? windows.Least(process.Jets + parent) : 0);
            double heaviest = Math.Min(bounds.MostMass(pair), parent < 0 ? settings.Energy : windows.Most(process.Jets + parent));

            // A photon makes light pairs, and so does a W or Z that a Higgs boson forces off its shell.
            bool favoursLight = other == -lepton || (parent >= 0 && (isAlone || final.Codes[parent] == Pdg.Higgs));
            return Pdg.IsLepton(other) && final.Parents[j] == parent
                && (heaviest < Reach * mass || (favoursLight && IsBelow(lightest, Reach * mass)));
        }
    }
}
