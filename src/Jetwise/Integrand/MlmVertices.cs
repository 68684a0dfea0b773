using Jetwise.Model;
using Jetwise.Processes;
using static Jetwise.Model.ParticleTable;

namespace Jetwise.Integrand;

/// <summary>
/// Which steps of an <see cref="MlmClustering"/> some diagram has: those at a vertex, after which the other legs can still be
/// joined. Colour plays no part. Flavours count as outgoing, and the boson, while there is one, is the last leg.
/// </summary>
internal sealed class MlmVertices(Process process)
{
    /// <summary>Stands for colourless particles that no single vertex takes, such as two W bosons of one sign.</summary>
    private const int Inert = 99;

    private readonly StandardModel model = process.Model;
    private readonly CouplingOrders orders = process.Orders;

    public static bool IsParton(int flavour) => flavour == Gluon || IsQuark(flavour);

    /// <summary>The outgoing parton that an incoming one counts as, and the reverse.</summary>
    public static int Crossed(int parton) => parton == Gluon ? Gluon : -parton;

    /// <summary>The one boson that the colourless particles of the hard process count as.</summary>
    public int BosonOf(ReadOnlySpan<int> colourless)
    {
        int charge = 0;
        foreach (int code in colourless)
        {
            charge += ThreeCharge(code);
        }

        return orders.Exchanges > 0 || Math.Abs(charge) > 3 ? Inert
            : charge != 0 ? Math.Sign(charge) * W
            : orders.IsEffective ? Higgs
            : colourless is [int only] ? only
            : Z;
    }

    /// <summary>The flavour that takes the place of legs i &lt; j, or 0 if they cannot be merged.</summary>
    public int Mother(ReadOnlySpan<int> flavours, int i, int j)
    {
        (int a, int b) = (flavours[i], flavours[j]);
        int mother = b switch
        {
            Inert => 0,
            Z or Photon or Higgs => Emits(a, b) ? a : 0,
            _ when Math.Abs(b) == W => IsQuark(a) ? AfterW(flavours, i, b) : 0,
            _ => a == Gluon ? b : b == Gluon ? a : a == -b ? Gluon : 0,
        };
        bool leavesPartonsAlone = !IsParton(b) || IsParton(flavours[^1]);
        return mother == 0 || (leavesPartonsAlone && orders.Exchanges == 0) || CanBeJoined(flavours, i, j, mother) ? mother : 0;
    }

    private bool Emits(int parton, int boson) => boson != Higgs ? IsQuark(parton)
        : orders.IsEffective ? parton == Gluon
        : model.Mass(parton) > 0;

    /// <summary>Whether the legs after a QCD step still have the quark lines that the bosons need.</summary>
    private bool CanBeJoined(ReadOnlySpan<int> flavours, int i, int j, int mother)
    {
        int boson = flavours[^1], quarks = 0, emitters = 0;
        for (int leg = 0; leg < flavours.Length; leg++)
        {
            int flavour = leg == j ? 0 : leg == i ? mother : flavours[leg];
            quarks += IsQuark(flavour) ? 1 : 0;
            emitters += IsParton(flavour) && Emits(flavour, boson) ? 1 : 0;
        }

        // Four quarks exchange a gluon, which the effective vertex can take.
        return orders.Exchanges > 0 ? quarks >= 2 * (orders.Exchanges + 1) : emitters > 0 || (orders.IsEffective && quarks > 2);
    }

    /// <summary>The quark that leg i and a W make, if every flavour is then conserved among the partons.</summary>
    private int AfterW(ReadOnlySpan<int> flavours, int i, int w)
    {
        Span<int> net = stackalloc int[Top + 1];
        for (int leg = 0; leg < flavours.Length; leg++)
        {
            if (leg != i && IsQuark(flavours[leg]))
            {
                net[Math.Abs(flavours[leg])] += Math.Sign(flavours[leg]);
            }
        }

        int open = net.IndexOfAnyExcept(0), mother = open < 0 ? 0 : -open * net[open];
        return open > 0 && open == net.LastIndexOfAnyExcept(0) && Math.Abs(net[open]) == 1
            && ThreeCharge(mother) == ThreeCharge(flavours[i]) + ThreeCharge(w) && model.Mixing(mother, flavours[i]) != 0
            ? mother
            : 0;
    }
}
