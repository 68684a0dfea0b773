using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// The paper's class (i, m): the subprocesses with the same kinds of incoming parton and the same number of outgoing quarks. They
/// also have the same massive quarks, and the same charge on their colourless particles.
/// </summary>
internal sealed class SubprocessClass
{
    private readonly bool antiproton;

    private SubprocessClass(int index, int variant, Subprocess[] members, Process process, Settings settings)
    {
        Subprocess first = members[0];
        (Index, Members, Masses, MassiveQuarks) = (index, members, settings.Masses, first.NonJets.MassiveQuarks);
        antiproton = settings.Beams == Beams.ProtonAntiproton;
        (KindA, KindB) = (Leg.KindOf(first.A, incoming: true), Leg.KindOf(first.B, incoming: true));
        Name = NameOf(members, process);
        int[] jets = Array.FindAll(first.Outgoing, parton => Masses.Of(parton) == 0);
        Jets = [.. jets.Select(parton => Leg.KindOf(parton, incoming: false)).Order()];

        // A quark is mostly a valence quark, and so much harder than an antiquark.
        Group = (9 * variant) + (3 * (int)KindA) + (int)KindB;
    }

    public int Index { get; }

    /// <summary>Such as <c>q g &gt; q 3g</c>.</summary>
    public string Name { get; }

    public Subprocess[] Members { get; }

    /// <summary>The incoming partons, counted as outgoing: an incoming quark is an antiquark.</summary>
    public LegKind KindA { get; }

    public LegKind KindB { get; }

    /// <summary>The kinds of the massless outgoing partons, sorted.</summary>
    public LegKind[] Jets { get; }

    public int[] MassiveQuarks { get; }

    public QuarkMasses Masses { get; }

    /// <summary>The same for classes whose beams and final states are alike enough to share phase-space tables.</summary>
    public int Group { get; }

    public static SubprocessClass[] Of(Process process, Settings settings)
    {
        string[] names = Array.ConvertAll(
            process.Finals, final => string.Join(' ', [.. final.MassiveQuarks, FlavourChange.Charge([.. final.Colourless])]));
        Dictionary<NonJets, int> variants =
            process.Finals.Zip(names).ToDictionary(pair => pair.First, pair => Array.IndexOf(names, pair.Second));
        SubprocessClass[] classes =
        [
            .. process.Subprocesses
                .GroupBy(s => ((((Generic(s.A) * 1000L) + Generic(s.B)) * 100) + s.Outgoing.AsSpan().Count(Parton.Gluon))
                    * names.Length + variants[s.NonJets])
                .Select((members, index) =>
                    new SubprocessClass(index, variants[members.First().NonJets], [.. members], process, settings)),
        ];
        return classes;
    }

    public bool IsLightQuark(int parton) => parton != Parton.Gluon && Masses.Of(parton) == 0;

    /// <summary>Where the density of a parton from beam 2 stands among a proton's.</summary>
    public int SlotB(int parton) => Pdf.Slot(antiproton ? Parton.Anti(parton) : parton);

    private static int Generic(int code) => Math.Sign(code) * (code switch
    {
        _ when ParticleTable.IsQuark(code) => Parton.AnyQuark,
        _ when ParticleTable.IsLepton(code) => code % 2 == 0 ? Parton.AnyNeutrino : Parton.AnyLepton,
        _ => Math.Abs(code),
    });

    /// <summary>A particle keeps its own name if every member has it.</summary>
    private static string NameOf(Subprocess[] members, Process process)
    {
        Subprocess first = members[0];
        int Common(int code) => code == Parton.Gluon || process.Model.Mass(code) > 0
            ? int.MaxValue
            : members.Min(member => member.Outgoing.AsSpan().Count(code) + member.NonJets.Colourless.Count(code));
        IEnumerable<int> outgoing =
            ((int[])[.. first.Outgoing, .. first.NonJets.Colourless]).CountBy(code => code).SelectMany(same =>
        {
            int named = Math.Min(same.Value, Common(same.Key));
            return Enumerable.Range(0, same.Value).Select(i => i < named ? same.Key : Generic(same.Key));
        });
        int a = members.All(member => member.A == first.A) ? first.A : Generic(first.A);
        int b = members.All(member => member.B == first.B) ? first.B : Generic(first.B);
        return $"{Parton.Name(a)} {Parton.Name(b)} > {Parton.Spell(outgoing)}";
    }
}
