using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Channels;

/// <summary>
/// The paper's class (i, m): the subprocesses with the same kinds of incoming parton and the same number of outgoing quarks. They
/// also have the same heavy coloured particles, and the same charge on their colourless particles.
/// </summary>
internal sealed class SubprocessClass
{
    private readonly bool antiproton, isColourlessA, isColourlessB;

    private SubprocessClass(int index, int variant, Subprocess[] members, Process process, bool antiproton)
    {
        Subprocess first = members[0];
        (Index, Members, Model, Heavy) = (index, members, process.Model, first.NonJets.Heavy);
        this.antiproton = antiproton;
        (KindA, KindB) = (KindOf(first.A), KindOf(first.B));
        (isColourlessA, isColourlessB) = (process.ColourlessBeams.Contains(0), process.ColourlessBeams.Contains(1));
        Name = NameOf(members, process);
        int[] jets = Array.FindAll(first.Outgoing, Model.IsJet);
        Jets = [.. jets.Select(parton => Leg.KindOf(parton, incoming: false)).Order()];

        // A quark is mostly a valence quark, and so much harder than an antiquark.
        Group = (9 * variant) + (3 * (int)KindA) + (int)KindB;
    }

    public int Index { get; }

    /// <summary>Such as <c>q g &gt; q 3g</c>.</summary>
    public string Name { get; }

    public Subprocess[] Members { get; }

    /// <summary>
    /// The incoming partons, counted as outgoing: an incoming quark is an antiquark. A lepton or a photon has one density and no
    /// line, as a gluon does.
    /// </summary>
    public LegKind KindA { get; }

    public LegKind KindB { get; }

    /// <summary>The kinds of the massless outgoing partons, sorted.</summary>
    public LegKind[] Jets { get; }

    /// <summary>The coloured particles that are not jets.</summary>
    public int[] Heavy { get; }

    public Model Model { get; }

    /// <summary>The same for classes whose beams and final states are alike enough to share phase-space tables.</summary>
    public int Group { get; }

    /// <summary>The classes of a process, whose beam 2 may be an antiproton.</summary>
    public static SubprocessClass[] Of(Process process, bool antiproton)
    {
        string[] names = Array.ConvertAll(
            process.Finals, final =>
                string.Join(' ', [.. final.Heavy, final.Colourless.ToArray().Sum(code => process.Model[code].ThreeCharge)]));
        Dictionary<NonJets, int> variants =
            process.Finals.Zip(names).ToDictionary(pair => pair.First, pair => Array.IndexOf(names, pair.Second));
        static int Kind(int parton) => (int)KindOf(parton);
        SubprocessClass[] classes =
        [
            .. process.Subprocesses
                .GroupBy(s => ((((Kind(s.A) * 1000L) + Kind(s.B)) * 100) + s.Outgoing.AsSpan().Count(Pdg.Gluon))
                    * names.Length + variants[s.NonJets])
                .Select((members, index) =>
                    new SubprocessClass(index, variants[members.First().NonJets], [.. members], process, antiproton)),
        ];
        return classes;
    }

    public bool IsLightQuark(int parton) => parton != Pdg.Gluon && Model.IsJet(parton);

    /// <summary>The densities that its members take from each beam.</summary>
    public SlotRange[] Slots => field ??=
    [
        new(Members.Min(one => SlotA(one.A)), Members.Max(one => SlotA(one.A)) + 1),
        new(Members.Min(one => SlotB(one.B)), Members.Max(one => SlotB(one.B)) + 1),
    ];

    /// <summary>Where the density of a parton from beam 1 stands among a proton's.</summary>
    public int SlotA(int parton) => isColourlessA ? Pdf.GluonSlot : Pdf.Slot(parton);

    public int SlotB(int parton) => isColourlessB ? Pdf.GluonSlot : Pdf.Slot(antiproton ? Pdg.AntiParton(parton) : parton);

    private static LegKind KindOf(int beam) => Pdg.IsQuark(beam) ? Leg.KindOf(beam, incoming: true) : LegKind.Gluon;

    /// <summary>A particle keeps its own name if every member has it.</summary>
    private static string NameOf(Subprocess[] members, Process process)
    {
        (Subprocess first, Model model) = (members[0], process.Model);
        int Common(int code) => code == Pdg.Gluon || process.Model.Mass(code) > 0
            ? int.MaxValue
            : members.Min(member => member.Outgoing.AsSpan().Count(code) + member.NonJets.Colourless.Count(code));
        IEnumerable<ParticleKind> outgoing =
            ((int[])[.. first.Outgoing, .. first.NonJets.Colourless]).CountBy(code => code).SelectMany(same =>
        {
            int named = Math.Min(same.Value, Common(same.Key));
            return Enumerable.Range(0, same.Value).Select(i => i < named ? model[same.Key] : Labels.Generic(model[same.Key]));
        });
        ParticleKind a = members.All(member => member.A == first.A) ? model[first.A] : Labels.Generic(model[first.A]);
        ParticleKind b = members.All(member => member.B == first.B) ? model[first.B] : Labels.Generic(model[first.B]);
        return $"{a.Name} {b.Name} > {Labels.Spell(outgoing)}";
    }
}
