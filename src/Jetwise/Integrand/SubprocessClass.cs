using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// The paper's class (i, m): the subprocesses with the same kinds of incoming parton and the same number of outgoing quarks.
/// </summary>
internal sealed class SubprocessClass
{
    /// <summary>Gluon or quark from each beam. The classes of one such group share their phase-space tables.</summary>
    public const int Groups = 4;

    private readonly bool antiproton;

    private SubprocessClass(int index, Subprocess[] members, Process process, Settings settings)
    {
        (Index, Members, Masses, MassiveQuarks) = (index, members, settings.Masses, process.MassiveQuarks);
        antiproton = settings.Beams == Beams.ProtonAntiproton;
        Subprocess first = members[0];
        (KindA, KindB) = (Leg.KindOf(first.A, incoming: true), Leg.KindOf(first.B, incoming: true));
        int[] outgoing = Array.ConvertAll(first.Outgoing, parton => IsLightQuark(parton) ? Generic(parton) : parton);
        Name = new Subprocess(
            members.All(member => member.A == first.A) ? first.A : Generic(first.A),
            members.All(member => member.B == first.B) ? first.B : Generic(first.B),
            members.Length == 1 ? first.Outgoing : outgoing).ToString();
        int[] jets = Array.FindAll(first.Outgoing, parton => Masses.Of(parton) == 0);
        Jets = [.. jets.Select(parton => Leg.KindOf(parton, incoming: false)).Order()];
        Average = 1.0 / (SU3.States(KindA) * SU3.States(KindB) * Combinatorics.Symmetry(MassiveQuarks));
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

    /// <summary>The average over incoming states and the symmetry factor of the massive quarks.</summary>
    public double Average { get; }

    public int Group => (KindA == LegKind.Gluon ? 0 : 2) + (KindB == LegKind.Gluon ? 0 : 1);

    public static SubprocessClass[] Of(Process process, Settings settings) =>
    [
        .. process.Subprocesses
            .GroupBy(s => (((Generic(s.A) * 1000) + Generic(s.B)) * 100) + s.Outgoing.AsSpan().Count(Parton.Gluon))
            .Select((members, index) => new SubprocessClass(index, [.. members], process, settings)),
    ];

    public bool IsLightQuark(int parton) => parton != Parton.Gluon && Masses.Of(parton) == 0;

    /// <summary>Where the density of a parton from beam 2 stands among a proton's.</summary>
    public int SlotB(int parton) => Pdf.Slot(antiproton ? Parton.Anti(parton) : parton);

    private static int Generic(int parton) => parton == Parton.Gluon ? parton : Math.Sign(parton) * Parton.AnyQuark;
}
