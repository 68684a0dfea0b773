using static System.FormattableString;

namespace Jetwise.Cli;

/// <summary>The beams of MadGraph's run card, with their PDF set, their polarisation and the strong coupling.</summary>
internal sealed class MadGraphBeams
{
    /// <summary>The sets that come with MadGraph: LHAPDF's name for each, and the α_s(m_Z) from which MadGraph runs it.</summary>
    private static readonly Dictionary<string, (string Name, double AlphaS)> BundledPdfs = new()
    {
        ["nn23lo1"] = ("NNPDF23_lo_as_0130_qed", 0.13),
        ["nn23lo"] = ("NNPDF23_lo_as_0119_qed", 0.119),
        ["nn23nlo"] = ("NNPDF23_nlo_as_0119_qed", 0.119),
        ["cteq6l1"] = ("cteq6l1", 0.13),
    };

    private readonly MadGraphValues values;
    private readonly MadGraphProcess process;
    private readonly ImportedCard card;
    private readonly Beam first, second;

    public MadGraphBeams(MadGraphValues values, MadGraphProcess process, ImportedCard card)
    {
        (this.values, this.process, this.card) = (values, process, card);
        (first, second) = (Read(1), Read(2));
    }

    /// <summary>√s.</summary>
    public double Energy => 2 * Math.Sqrt(first.Energy * second.Energy);

    /// <summary>Whether a beam gives only a part of its energy to the collision.</summary>
    public bool HasDensities => first.Kind != 0 || second.Kind != 0;

    public bool HasProton => first.IsProton || second.IsProton;

    /// <summary>Whether the laboratory is the rest frame of the partons.</summary>
    public bool IsAtRest => !HasDensities && first.Energy == second.Energy;

    /// <summary>The numbers of the beams whose densities need a scale.</summary>
    public int[] Factorised => [.. Both.Where(beam => beam.Kind != 0).Select(beam => beam.Number)];

    private Beam[] Both => [first, second];

    /// <param name="alphaS">α_s(m_Z) of the parameter card.</param>
    public void Import(double alphaS)
    {
        card.Set(
            first.Energy == second.Energy ? "energy" : "beam-energies",
            first.Energy == second.Energy ? 2 * first.Energy : Invariant($"{first.Energy},{second.Energy}"));
        if (Both.All(beam => Pdg.IsParton(beam.Code)))
        {
            Partons();
        }
        else
        {
            Named();
        }

        Array.ForEach(Both, CheckMass);
        Polarisations();
        string id = values.Text("lhaid", "230000");
        if (HasProton)
        {
            Densities(id);
        }
        else
        {
            Coupling(alphaS);
        }
    }

    /// <summary>Without a run card, a lepton has 500 GeV against another, and 1 TeV against a proton.</summary>
    private Beam Read(int number)
    {
        int code = process.Finals.Parts is [var part, ..] ? part.IncomingCode(number - 1) : Pdg.Gluon;
        bool isLepton = Pdg.IsLepton(code);
        return new(
            number, code, values.Number($"lpp{number}", isLepton ? 0 : 1),
            values.Number($"ebeam{number}", !isLepton ? 6500 : process.HasLeptonBeams ? 500 : 1000),
            values.Text($"pdlabel{number}", values.Text("pdlabel", process.HasLeptonBeams ? "none" : "nn23lo1"))
                .ToLowerInvariant());
    }

    private void Partons()
    {
        string? beams = (first.Kind, second.Kind) switch { (1, 1) => "pp", (1, -1) => "ppbar", (0, 0) => "partons", _ => null };
        card.Set("beams", beams ?? "pp");
        if (beams is null)
        {
            values.Lose(first.Kind == 1 ? "lpp2" : "lpp1",
                "partons come from two protons, from a proton and then an antiproton, or are the beams themselves.");
        }
    }

    /// <summary>The beams of a process with an incoming lepton or photon.</summary>
    private void Named()
    {
        card.Set("beams", "named");
        card.Set("durham-min", null);
        string?[] sources = [.. Both.Where(beam => beam.Code == Pdg.Photon).Select(beam => (beam.Kind, beam.Label) switch
        {
            (0, _) => "none",
            (1, _) => "p",
            (3 or -3, "iww") => "e",
            (4 or -4, "iww") => "mu",
            _ => null,
        }).Distinct()];
        if (sources is [not (null or "none") and string source])
        {
            card.Set("photons-from", source);
        }

        bool hasProtons = sources is [not "none"] || process.Finals.Parts[0].SumsBeams;
        foreach (Beam beam in Both)
        {
            string? fault = beam switch
            {
                { Code: Pdg.Photon } => sources is [not null] ? null : "photons are beams themselves, or come from protons, "
                    + "or with pdlabel = iww from electrons or muons, and both from the same kind.",
                _ when Pdg.IsLepton(beam.Code) => beam.Kind == 0 ? null
                    : "a lepton is a beam by itself. Set this to 0, and add isr = true to the card for its radiation.",
                _ => beam.Kind == (hasProtons ? 1 : 0) ? null
                    : "against a lepton or a photon, p comes from a proton, and one parton that is named is a beam by itself.",
            };
            if (fault is not null)
            {
                values.Lose($"lpp{beam.Number}", fault);
            }
        }
    }

    private void CheckMass(Beam beam)
    {
        foreach ((string name, int usual) in new[] { ($"nb_proton{beam.Number}", 1), ($"nb_neutron{beam.Number}", 0) })
        {
            if (values.Number(name, usual) != usual)
            {
                values.Lose(name, "the beams can be protons, and not neutrons or nuclei.");
            }
        }

        // The mass of a beam changes s by the share m²/4E², unless the other has the same energy.
        string entry = $"mass_ion{beam.Number}";
        double given = values.Number(entry, -1), mass = given >= 0 ? given : beam.IsProton ? SlowBeams.ProtonMass : 0;
        if (mass > 0.02 * beam.Energy && (given >= 0 || first.Energy != second.Energy))
        {
            values.Lose(
                given >= 0 ? entry : $"ebeam{beam.Number}", "a beam is massless here, and this one is too slow for that.");
        }
    }

    /// <summary>A beam of neutrinos has one helicity here, and by MadGraph's default.</summary>
    private void Polarisations()
    {
        double[] shares = Array.ConvertAll(Both, beam =>
        {
            double own = Pdg.IsNeutrino(beam.Code) ? -100 * Math.Sign(beam.Code) : 0;
            double given = values.Number($"polbeam{beam.Number}", values.HasRunCard ? 0 : own);
            bool canBe = beam.Kind == 0 && (Pdg.IsChargedLepton(beam.Code) || beam.Code == Pdg.Photon);
            if (!canBe && given != own)
            {
                values.Lose($"polbeam{beam.Number}", own != 0
                    ? Invariant($"a beam of these neutrinos has one helicity, which is {own}.")
                    : "only a beam of charged leptons or of photons can be polarised.");
            }

            return canBe ? given / 100 : 0;
        });
        if (shares is not [0, 0])
        {
            card.Set("beam-polarisation", SettingSyntax.Show(shares));
        }
    }

    private void Densities(string id)
    {
        Beam proton = first.IsProton ? first : second;
        string entry = values.Text("pdlabel", "") == proton.Label ? "pdlabel" : $"pdlabel{proton.Number}";
        card.Set("negative-pdfs", "keep");
        if (Both.Any(beam => beam.IsProton && beam.Label != proton.Label))
        {
            values.Lose("pdlabel2", "both beams have the same PDF set, as they must in MadGraph.");
        }

        if (proton.Label == "lhapdf" && id.Length > 0 && id.All(char.IsAsciiDigit))
        {
            card.Set("pdf", id);
        }
        else if (!BundledPdfs.TryGetValue(proton.Label, out (string Name, double AlphaS) set))
        {
            values.Lose(proton.Label == "lhapdf" ? "lhaid" : entry,
                $"the card has the default, {RunPlan.Default.Settings.Pdf}. Name an LHAPDF set with pdf.");
        }
        else if (proton.Label == "cteq6l1")
        {
            card.Set("pdf", set.Name);
            values.Note(entry, "both programs run alpha_s at one loop, MadGraph from 0.130 and this set from 0.1298.");
        }
        else
        {
            card.Set("pdf", set.Name);
            card.Set("alpha-s", $"running:{Quantity.Text(set.AlphaS)}");
        }
    }

    /// <summary>With no proton, MadGraph runs α_s from the parameter card, at two loops.</summary>
    private void Coupling(double atZ)
    {
        // While its run card still names a set, MadGraph writes that set's coupling into the parameter card.
        if (BundledPdfs.TryGetValue(first.Label, out (string Name, double AlphaS) set) && set.AlphaS != atZ)
        {
            if (values.ParameterCard is null && !values.Parameters.Keys.Any(name => name is "sminputs 3" or "aS"))
            {
                atZ = set.AlphaS;
            }
            else if (process.MayBeStrong)
            {
                card.Lose($"pdlabel = {first.Label}",
                    Invariant(
                        $"the card starts from aS = {atZ}. MadGraph puts {set.AlphaS} in its place, unless pdlabel is none."));
            }
        }

        card.Set("alpha-s", $"running:{Quantity.Text(atZ)}");
    }

    /// <param name="Number">1 or 2.</param>
    /// <param name="Code">The particle that it brings, or one of its partons.</param>
    /// <param name="Kind">Its lpp.</param>
    /// <param name="Energy">In the laboratory.</param>
    /// <param name="Label">Its pdlabel.</param>
    private sealed record Beam(int Number, int Code, double Kind, double Energy, string Label)
    {
        public bool IsProton => Math.Abs(Kind) == 1;
    }
}
