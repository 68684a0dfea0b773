using Jetwise.Models;
using Jetwise.Pdfs;
using Jetwise.Processes;
using Jetwise.Sampling;
using static System.FormattableString;

namespace Jetwise.Setup;

/// <summary>Finds the beams that a process with an incoming lepton or photon names, and the defaults that suit them.</summary>
internal static class Colliders
{
    /// <summary>In GeV.</summary>
    private const double UsualDurham = 5;

    /// <summary>In GeV. With a proton at a lower energy, the usual cuts on jets would leave little or nothing.</summary>
    private const double LeastForUsualJets = 100;

    private const double MostSpread = 0.05;

    /// <summary>The same settings, with the beams named and each cut and scale that was left open set for them.</summary>
    public static Settings WithDefaults(Settings settings, Process[] parts)
    {
        Process process = parts[0];
        if (process.ColourlessBeams is [])
        {
            return settings.Beams != Beams.Named ? settings
                : settings with { Beams = process.SumsBeams ? Beams.ProtonProton : Beams.Partons };
        }

        if (settings.Beams == Beams.ProtonAntiproton || (settings.Beams == Beams.Partons && process.SumsBeams))
        {
            throw new InputException($"The incoming particles of \"{process.Text}\" choose its beams. Leave out --beams.");
        }

        settings = settings with { Beams = Beams.Named, AlphaS = settings.AlphaS };
        (Cuts cuts, bool[] protons) =
            (settings.Cuts, [.. Enumerable.Range(0, 2).Select(beam => BeamOf(settings, process, beam).HasPdf)]);
        if (protons is [true, true])
        {
            return settings;
        }

        bool hasProton = protons.Contains(true);
        bool hasJets = parts.Any(
            part => part.Jets > 1 || (cuts.CutDecays && part.Slots.Count(slot => slot.Codes.All(part.Model.IsJet)) > 1));
        cuts = cuts with { MllMin = cuts.GivenMllMin ?? 0, PhotonPtMin = cuts.GivenPhotonPtMin ?? 0 };
        cuts = hasProton && settings.Energy > LeastForUsualJets ? cuts : cuts with
        {
            PtMin = cuts.GivenPtMin ?? 0,
            EtaMax = cuts.GivenEtaMax ?? double.PositiveInfinity,
            DrMin = cuts.GivenDrMin ?? 0,
            DurhamMin = cuts.GivenDurhamMin
                ?? (hasJets && !hasProton && settings.Merging is null && settings.Energy > UsualDurham ? UsualDurham : 0),
        };
        Scale Own(Scale scale) =>
            !hasProton && (scale.Kind == ScaleKind.Auto || (scale.Kind == ScaleKind.Core && settings.Merging is not null))
                ? scale.Factor * Scale.SqrtSHat : scale;
        return settings with { Cuts = cuts, MuR = Own(settings.MuR), MuF = Own(settings.MuF) };
    }

    /// <summary>Null if both incoming particles are partons.</summary>
    public static Collider? Of(Settings settings, Process process)
    {
        Check(settings, process);
        if (process.ColourlessBeams is [])
        {
            return null;
        }

        var collider = new Collider(BeamOf(settings, process, 0), BeamOf(settings, process, 1));
        foreach (IncomingBeam beam in (IncomingBeam[])[collider.First, collider.Second])
        {
            double mass = beam.Kind == BeamKind.Whole ? beam.Mass : beam.LeptonMass;
            if (beam.Energy * (1 - (2 * Collider.Deviations * beam.Spread)) <= mass
                || (beam.Kind == BeamKind.Radiating && settings.Energy < 4 * mass))
            {
                throw InputException.Of(
                    $"{beam.Energy} GeV is too little for a beam of {process.Model[beam.Code].Name}. Raise --energy.");
            }
        }

        return collider;
    }

    public static void CheckPhotons(Collider? collider, Pdf? pdf)
    {
        if ((collider?.First.Kind == BeamKind.PhotonsOfProton || collider?.Second.Kind == BeamKind.PhotonsOfProton)
            && pdf!.Xf(Pdg.Photon, 0.01, 100) <= 1e-9)
        {
            throw new InputException($"--photons-from p needs a PDF set with a photon, and {pdf.Name} has none. "
                + "Give --pdf one such as NNPDF31_nlo_as_0118_luxqed.");
        }
    }

    /// <summary>Whether the process of some settings in effect has a charged lepton beam that does not radiate.</summary>
    public static bool LacksRadiation(Settings settings) => settings is { Beams: Beams.Named, Isr: false }
        && settings.Process.Split(' ', 3)[..2].Any(word => settings.Vocabulary.CodeOf(word.Split('{')[0]) is { } code
            && settings.Vocabulary.Sums.Members(code).All(Pdg.IsChargedLepton));

    /// <summary>A warning for each setting of the beams that has nothing to act on.</summary>
    public static IEnumerable<string> Idle(Settings settings, Process process, Collider? collider)
    {
        int[] codes = [process.IncomingCode(0), process.IncomingCode(1)];
        double[] polarisations = [settings.BeamPolarisation.First, settings.BeamPolarisation.Second];
        (bool Idle, string Flag, string Lack)[] table =
        [
            (settings.Isr && collider?.Radiates != true, "isr", "has no incoming charged lepton"),
            (settings.PhotonsFrom != PhotonSource.None && !codes.Contains(Pdg.Photon), "photons-from", "has no incoming photon"),
            (settings.BeamSpread > 0 && !(collider?.Spread > 0), "beam-spread", "has no beam of leptons or photons"),
            (codes.Zip(polarisations)
                .Any(beam => Pdg.IsNeutrino(beam.First) && beam.Second != 0 && beam.Second != -Math.Sign(beam.First)),
                "beam-polarisation of a neutrino", "has a beam of them, which has only one helicity"),
            (collider is { HasPdf: false } && settings.AlphaS is not null && settings.Pdf != new Settings("").Pdf, "pdf",
                "has no proton, and alpha_s is fixed"),
        ];
        return table.Where(row => row.Idle)
            .Select(row => $"--{row.Flag} acts on nothing: \"{process.Text}\" {row.Lack}. Leave it out.");
    }

    private static void Check(Settings settings, Process process)
    {
        double[] polarisations = [settings.BeamPolarisation.First, settings.BeamPolarisation.Second];
        bool CanBePolarised(int beam) => process.ColourlessBeams.Contains(beam) && !BeamOf(settings, process, beam).HasRemnant;
        int[] unpolarisable = [.. Enumerable.Range(0, 2).Where(beam => polarisations[beam] != 0 && !CanBePolarised(beam))];
        string? fault = settings switch
        {
            _ when !Array.TrueForAll(polarisations, one => Math.Abs(one) <= 1) =>
                Invariant($"--beam-polarisation is {polarisations[0]},{polarisations[1]}, but each must be from -1 for left ")
                + "to 1 for right, as in 0.3,-0.8.",
            { BeamSpread: not (>= 0 and <= MostSpread) } =>
                Invariant($"--beam-spread is {100 * settings.BeamSpread:G6}%, but must be at most {100 * MostSpread}%, ")
                + "such as 0.1%.",
            _ when !Enum.IsDefined(settings.PhotonsFrom) => "The source of the photons must be one of its named values.",
            _ when unpolarisable is [int beam, ..] =>
                Invariant($"Beam {beam + 1} of \"{process.Text}\" cannot be polarised: --beam-polarisation is for beams of ")
                + "leptons and photons themselves. Give it 0.",
            _ when polarisations.Index().Any(one => one.Item != 0 && process.Incoming[one.Index].Polarisation.IsSet) =>
                $"\"{process.Text}\" states the helicity of a beam, and so does --beam-polarisation. Keep one.",
            _ when process.ColourlessBeams.Any(beam => process.Incoming[beam].Polarisation.IsSet && !CanBePolarised(beam)) =>
                $"The photons of --photons-from are unpolarised. Write \"{process.Text}\" without braces before the arrow.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private static IncomingBeam BeamOf(Settings settings, Process process, int beam)
    {
        (int code, int other) = (process.IncomingCode(beam), process.IncomingCode(1 - beam));
        double energy = settings.BeamEnergies is var (first, second) ? beam == 0 ? first : second : settings.Energy / 2;
        double MassOf(int lepton) => process.Model.Has(lepton) && process.Model.Mass(lepton) > 0
            ? process.Model.Mass(lepton) : StandardModel.Default[lepton].ShowerMass;

        // A parton that is named is a beam by itself, unless the photon that it meets has a source.
        bool isFromProton = code == Pdg.Photon ? settings.PhotonsFrom == PhotonSource.Proton
            : Pdg.IsParton(code) && (process.SumsBeams || (other == Pdg.Photon && settings.PhotonsFrom != PhotonSource.None));
        if (isFromProton)
        {
            int proton = beam == 1 && process.ImpliesAntiproton ? -Pdg.Proton : Pdg.Proton;
            return new(code == Pdg.Photon ? BeamKind.PhotonsOfProton : BeamKind.Partons, proton, energy);
        }

        if (code == Pdg.Photon && settings.PhotonsFrom is PhotonSource.Electron or PhotonSource.Muon)
        {
            // Two lepton beams have opposite charges, and the first is negative unless the process says otherwise.
            int lepton = (settings.PhotonsFrom == PhotonSource.Electron ? Pdg.Electron : Pdg.Muon)
                * (Pdg.IsChargedLepton(other) ? -Math.Sign(other) : beam == 1 && other == Pdg.Photon ? -1 : 1);
            return new(BeamKind.PhotonsOfLepton, lepton, energy) { LeptonMass = MassOf(lepton), Spread = settings.BeamSpread };
        }

        bool radiates = settings.Isr && Pdg.IsChargedLepton(code);
        return new(radiates ? BeamKind.Radiating : BeamKind.Whole, code, energy)
        {
            Mass = process.Model.Mass(code),
            LeptonMass = radiates ? MassOf(code) : 0,
            Spread = Pdg.IsParton(code) ? 0 : settings.BeamSpread,
        };
    }
}
