using System.Globalization;
using System.Runtime.CompilerServices;

namespace Jetwise.Pdfs;

/// <summary>One member of an LHAPDF6 set, giving what LHAPDF gives. It is immutable, so any thread may use it.</summary>
internal sealed class Pdf
{
    /// <summary>The length of what <see cref="Evaluate"/> fills: eleven flavours and a zero, which make three vectors.</summary>
    public const int Slots = 12;

    public const int GluonSlot = 5;

    private static readonly Dictionary<string, Pdf> BuiltInMembers = [];

    private readonly PdfSet set;
    private readonly PdfInfo info;
    private readonly PdfGrid grid;
    private readonly RunningCoupling? coupling;
    private readonly string extrapolator;
    private readonly bool linear;
    private readonly double floor;
    private readonly double[] floors = new double[Slots];

    private Pdf(PdfSet set, int member)
    {
        (this.set, Member) = (set, member);
        PdfText text = set.OpenMember(member);
        info = PdfInfo.ReadHeader(text, builtIn: set.Folder is null, set.Info);
        linear = Choice("Interpolator", "logcubic", "log") == "log";
        extrapolator = Choice("Extrapolator", "continuation", "nearest", "error");
        floor = Choice("ForcePositive", "0", "1", "2", "false", "true") switch
        {
            "1" or "true" => 0,
            "2" => 1e-10,
            _ => double.NegativeInfinity,
        };
        if (info.Number("Particle") is not (null or 2212) and var particle)
        {
            throw info.Error(
                "Particle", $"is {particle}, but the set must describe a proton (2212). Antiprotons are derived from it.");
        }

        coupling = RunningCoupling.Of(info);
        grid = new(GridFile.Read(text, info), linear);
        for (int slot = 0; slot < Slots - 1; slot++)
        {
            floors[slot] = grid.Has(CodeOf(slot)) ? floor : 0;
        }
    }

    /// <summary>The name of the set.</summary>
    public string Name => set.Name;

    public PdfSet Set => set;

    public PdfGrid Grid => grid;

    /// <summary>The least x f that the set allows.</summary>
    public double Floor => floor;

    public int Member { get; }

    public int MemberCount => set.MemberCount;

    /// <summary>The LHAPDF id of this member.</summary>
    public int? LhapdfId => set.FirstId + Member;

    /// <summary>Which copy of the set this is.</summary>
    public string Source => set.Source(Member);

    /// <summary>False for a loose grid, which comes without the <c>.info</c> that defines α_s.</summary>
    public bool HasAlphaS => coupling is not null;

    /// <summary>A hash of the grid, its options and α_s, to notice a set that has changed.</summary>
    public string Fingerprint => field ??= Hash();

    /// <summary>Loads <c>NAME</c>, <c>NAME/MEMBER</c>, an LHAPDF id or a path.</summary>
    public static Pdf Load(string spec) => Load(spec, PdfCatalogue.Default);

    public static Pdf Load(string spec, PdfCatalogue catalogue)
    {
        (PdfSet set, int member) = catalogue.Find(spec);
        return Load(set, member);
    }

    public static Pdf Load(PdfSet set, int member)
    {
        if (set.Folder is not null)
        {
            return new(set, member);
        }

        string key = set.Name + "/" + member.ToString(CultureInfo.InvariantCulture);
        lock (BuiltInMembers)
        {
            return BuiltInMembers.TryGetValue(key, out Pdf? loaded) ? loaded : BuiltInMembers[key] = new(set, member);
        }
    }

    /// <summary>Where <see cref="Evaluate"/> puts a flavour from −5 to 5, or the gluon (21 or 0).</summary>
    public static int Slot(int pdg) => pdg == PdfGrid.GluonCode ? GluonSlot : pdg + GluonSlot;

    public static int CodeOf(int slot) => slot == GluonSlot ? PdfGrid.GluonCode : slot - GluonSlot;

    /// <summary>Whether a quark is a parton of this set. Some grids of four flavours have a column of zeros for the b.</summary>
    public bool Has(int quark) => grid.Has(quark) && quark <= (info.Integer("NumFlavors", 0, 6) ?? 6);

    public PdfText OpenFile() => set.OpenMember(Member);

    public Pdf OtherMember(int member) => member == Member ? this : Load(set, member);

    public double AlphaS(double logQ2) => coupling is null ? throw NoAlphaS() : coupling.At(logQ2);

    public Lanes AlphaS(in Lanes logQ2) => coupling is null ? throw NoAlphaS() : coupling.At(logQ2);

    /// <summary>Finds ln x of two beams and ln Q² in the grid, in every lane.</summary>
    public unsafe void Locate(Lanes* logarithms, Stencil* stencils)
    {
        grid.X.Locate(logarithms[0], stencils);
        grid.X.Locate(logarithms[1], stencils + 1);
        grid.Q.Locate(logarithms[2], stencils + 2);
    }

    /// <summary>Fills some slots for one located lane, and may spoil others. False if it needs <see cref="Evaluate"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEvaluate(ref Stencil x, ref Stencil q, int lane, SlotRange slots, Span<double> xf) =>
        grid.TryInterpolate(ref x, ref q, lane, slots, floors, xf);

    /// <summary>x f of every slot, from ln x and ln(Q²/GeV²). Beyond the last x knot it is zero.</summary>
    public void Evaluate(double logX, double logQ2, Span<double> xf)
    {
        if (grid.Covers(logX, logQ2))
        {
            grid.Interpolate(logX, logQ2, floors, xf);
        }
        else
        {
            EvaluateOutside(logX, logQ2, xf);
        }
    }

    /// <summary>The gluon's slot of <see cref="Evaluate"/> alone, which is cheaper.</summary>
    public double Gluon(double logX, double logQ2) => grid.Covers(logX, logQ2)
        ? double.MaxNative(floors[GluonSlot], grid.InterpolateGluon(logX, logQ2))
        : Anywhere(PdfGrid.GluonCode, logX, logQ2);

    /// <summary>x f of any flavour at Q in GeV; zero for a flavour that the set lacks.</summary>
    public double Xf(int pdg, double x, double q)
    {
        if (!(x > 0 && x <= 1))
        {
            throw InputException.Of($"x is {x}, but a momentum fraction must be above 0 and at most 1.");
        }

        return Anywhere(pdg == 0 ? PdfGrid.GluonCode : pdg, Math.Log(x), LogSquare(q));
    }

    /// <summary>ln Q² of a scale that a user gives.</summary>
    public static double LogSquare(double q) => q > 0 && double.IsNormal(q * q) ? Math.Log(q * q)
        : throw InputException.Of($"Q is {q}, but must be a positive scale in GeV, from 1e-150 to 1e150.");

    /// <summary>The same from ln x and ln Q². A function for the values inside the knots replaces those of the grid.</summary>
    public double Anywhere(int pdg, double logX, double logQ2, Func<double, double, double>? inside = null)
    {
        if (!grid.Has(pdg) || logX > grid.X.Last)
        {
            return 0;
        }

        if (double.IsNaN(logX) || double.IsNaN(logQ2))
        {
            return double.NaN;
        }

        if (extrapolator == "nearest")
        {
            (logX, logQ2) = (Math.Max(logX, grid.X.First), Math.Clamp(logQ2, grid.Q.First, grid.Q.Last));
        }

        return extrapolator == "error" && !grid.Covers(logX, logQ2)
            ? throw info.Error(
                "Extrapolator", $"forbids x = {Math.Exp(logX):G4}, Q = {Math.Exp(logQ2 / 2):G4} GeV, which is outside the grid.")
            : Math.Max(floor, Continuation.Extrapolate(grid, pdg, logX, logQ2, inside));
    }

    /// <summary>Whether another member differs only in the values on the knots.</summary>
    public bool IsLike(Pdf other) => (linear, extrapolator, floor) == (other.linear, other.extrapolator, other.floor)
        && grid.HasShapeOf(other.grid) && Alphas().SequenceEqual(other.Alphas());

    /// <summary>Turns the values of an observable for every member, in order, into its uncertainty.</summary>
    public Func<double[], Band> Uncertainty() => MemberCount > 1
        ? new PdfErrors(set.Info!, MemberCount).Combine
        : throw new InputException($"PDF variations need a set with error members, but {Name} has only one member."
            + (set.HowToGetMembers is { Length: > 0 } advice ? advice : " Choose another set, or leave out --pdf-variations."));

    /// <summary>One of a few words, the first by default.</summary>
    private string Choice(string key, params string[] allowed) => info.Word(key) switch
    {
        null => allowed[0],
        string word when Array.IndexOf(allowed, word) >= 0 => word,
        string word => throw info.Error(key, $"is {Quantity.Quote(word)}, but must be one of {string.Join(", ", allowed)}."),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EvaluateOutside(double logX, double logQ2, Span<double> xf)
    {
        for (int slot = 0; slot < Slots - 1; slot++)
        {
            xf[slot] = Anywhere(CodeOf(slot), logX, logQ2);
        }

        xf[Slots - 1] = 0;
    }

    private InputException NoAlphaS() =>
        new($"The PDF {Name} does not define alpha_s. Give a fixed value, such as --alpha-s 0.118, "
            + "or use the whole set with its .info.");

    private double[] Alphas() => [.. Enumerable.Range(0, HasAlphaS ? 240 : 0).Select(i => AlphaS(0.1 * i))];

    private string Hash()
    {
        // Single precision keeps the hash the same on systems whose logarithms differ in the last bit.
        ulong hash = 14695981039346656037;
        foreach (double number in (double[])[.. grid.Numbers(), .. Alphas(), floor, linear ? 1 : 0, extrapolator[0]])
        {
            hash = (hash ^ BitConverter.SingleToUInt32Bits((float)number)) * 1099511628211;
            hash ^= hash >> 32;
        }

        return hash.ToString("x16", CultureInfo.InvariantCulture);
    }
}
