using System.Collections.Concurrent;
using System.Numerics;
using Jetwise.Decays;
using Jetwise.Models;
using Jetwise.Ufo;

namespace Jetwise.Setup;

/// <summary>
/// Decides which widths of a UFO model are computed, and computes each when it is first needed. Those are the widths given as
/// Auto, those of new particles if there is no card, and those that depend on a parameter which has been moved.
/// </summary>
/// <param name="before">The model at its card, or at its defaults.</param>
/// <param name="after">The same with the single values that were given.</param>
/// <param name="rules">The strong coupling in decays.</param>
internal sealed class UfoWidths(UfoModel before, UfoModel after, DecayRules rules)
{
    private readonly ConcurrentDictionary<int, bool> hasMoved = new();
    private Model? plain;

    /// <summary>The parameters that were given as numbers. A width among them is kept.</summary>
    public required HashSet<Parameter> Stated { get; init; }

    public required bool HasCard { get; init; }

    /// <inheritdoc cref="Settings.WidthsFollow"/>
    public required bool Follow { get; init; }

    /// <summary>
    /// For each particle whose width may have to be computed, the particle whose decays give it. They differ only where several
    /// have one parameter for their width.
    /// </summary>
    private Dictionary<int, int> Open => field ??= (
        from kind in after.Kinds.OrderBy(kind => IsNew(kind.Code))
        where kind.Width is not null && !Stated.Contains(kind.Width)
        group kind.Code by kind.Width into sharing
        let leader = sharing.First()
        where IsAuto(leader) || (Follow && IsInput(sharing.Key) && MayDepend(leader, IsMoved))
        from code in sharing
        select (code, leader)).ToDictionary();

    private Parameter[] Moved => field ??= FindMoved();

    private Model Now => field ??= ForDecays(after, rules);

    private Model Formerly => field ??= ForDecays(before, rules with { AlphaSAtZ = before.AlphaS ?? rules.AlphaSAtZ });

    /// <summary>The products of each vertex by which a particle turns into two or three others.</summary>
    private ILookup<int, (Vertex Vertex, int[] Products)> Splittings => field ??= (
        from vertex in after.Model.Vertices
        where vertex.Particles.Length <= 4
        from leg in vertex.Particles.Index()
        select (Parent: after.Model.Anti(leg.Item), vertex, vertex.Particles.Where((_, other) => other != leg.Index).ToArray()))
        .ToLookup(one => one.Parent, one => (one.vertex, one.Item3));

    public static bool IsNew(int code) => !StandardModel.Default.Has(code);

    /// <summary>
    /// The model that has these widths. One on which a coupling or another parameter depends is computed at once.
    /// </summary>
    public (UfoModel Values, Model Theory) Attach()
    {
        HashSet<Parameter> used = Open.Count == 0 ? [] :
        [
            .. after.Parameters.Where(one => one.Input is null).Select(one => one.Value)
                .Concat(after.Model.Vertices.SelectMany(vertex => vertex.Terms).Select(term => term.Coupling.Value).Distinct())
                .SelectMany(formula => formula.Inputs),
        ];
        Dictionary<int, Lazy<double>> widths = Open.ToDictionary(open => open.Key, open => new Lazy<double>(
            () => IsComputed(open.Key) ? Total(open.Value) : after.Model.Width(open.Key)));
        (Parameter, double?)[] early =
        [
            .. from code in Open.Keys
               where used.Contains(after.Model[code].Width!)
               select (after.Model[code].Width!, (double?)widths[code].Value),
        ];
        UfoModel values = early is [] ? after : after.With(early);
        return (values, values.Model.With(rules, widths));
    }

    /// <summary>Whether <see cref="IsComputed"/> may hold, which is known without computing anything.</summary>
    public bool MayBeComputed(int code) => !HasCard || Open.ContainsKey(code);

    /// <summary>Whether the width of a species is the sum of its partial widths.</summary>
    public bool IsComputed(int code) => Open.TryGetValue(code, out int leader) && (IsAuto(leader) || HasMoved(leader));

    /// <summary>
    /// Whether the width of a species is computed only because there is no card, with all its decays at their defaults.
    /// </summary>
    public bool IsUntouched(int code) => Open.TryGetValue(code, out int leader) && IsAuto(leader)
        && !after.AutoWidths.Contains(leader) && (Moved is [] || !MayDepend(leader, IsMoved));

    /// <summary>Whether the card's decay table of a species still holds.</summary>
    public bool KeepsTable(int code) => !IsComputed(code) && !(Follow && HasMoved(code));

    /// <summary>The open channels of a particle, the largest first.</summary>
    public DecayChannel[] Channels(int code) => Explained(code, () => DecayTable.Of(Now, code));

    public double Total(int code) => Channels(code).Sum(channel => channel.Width);

    public DecayChannel[] TwoBodyChannels(int code) => Explained(code, () => DecayTable.TwoBody(Now, code));

    /// <summary>The sum of the two-body widths alone, which is quickly found.</summary>
    public double TwoBody(int code) => TwoBody(Now, code);

    /// <summary>
    /// Whether a formula that a test picks out is a mass or a coupling in an open decay of a species to two or three particles.
    /// Without such a decay, any formula may matter.
    /// </summary>
    public bool MayDepend(int code, Func<ModelFormula, bool> picks)
    {
        Model model = after.Model;
        bool HasMass(int one) => model[one].Mass is { } mass && picks(mass);
        bool Touches((Vertex Vertex, int[] Products) step) =>
            step.Products.Any(HasMass) || step.Vertex.Terms.Any(term => picks(term.Coupling.Value));

        // A channel that has just closed counts too.
        Dictionary<Parameter, Complex> former = before.Values();
        double Lighter(int one) => Math.Min(model.Mass(one), Math.Abs(model[one].Mass?.At(former).Real ?? 0));
        bool IsOpen(params int[] products) => !products.Contains(code) && products.Sum(Lighter) < model.Mass(code);
        bool[] paths =
        [
            .. Splittings[code].Where(step => IsOpen(step.Products)).Select(Touches),
            .. from first in Splittings[code]
               where first.Products.Length == 2 && !IsOpen(first.Products)
               from side in Enumerable.Range(0, 2)
               where IsOpen(first.Products[side]) && first.Products[1 - side] != code
               from second in Splittings[first.Products[1 - side]]
               where second.Products.Length == 2 && IsOpen([first.Products[side], .. second.Products])
               select Touches(first) || Touches(second),
        ];
        return HasMass(code) || paths.Contains(true) || (paths is [] && after.Parameters.Any(one => picks(one.Value)));
    }

    private double TwoBody(Model model, int code) =>
        Explained(code, () => DecayTable.TwoBody(model, code)).Sum(channel => channel.Width);

    private bool IsInput(Parameter width) => Array.Exists(after.Parameters, one => one.Input == width);

    private bool IsAuto(int code) => after.AutoWidths.Contains(code)
        || (!HasCard && Follow && IsInput(after.Model[code].Width!) && (IsNew(code) || IsTooNarrow(code)));

    /// <summary>
    /// Whether the model's default would give the decays of a chain branching ratios that add up to more than 1.
    /// </summary>
    private bool IsTooNarrow(int code) => rules.AtLowestOrder.Contains(code)
        && TwoBody(plain ??= after.Model.With(rules), code) > ModelWarnings.MostBranching * after.Model.Width(code);

    private bool IsMoved(ModelFormula formula) => Array.Exists(Moved, formula.DependsOn);

    private Parameter[] FindMoved()
    {
        (Dictionary<Parameter, Complex> former, Dictionary<Parameter, Complex> now) = (before.Values(), after.Values());
        return
        [
            .. Stated.Except(after.Kinds.Select(kind => kind.Width).OfType<Parameter>()).Append(Qcd.Coupling)
                .Where(input => input.At(former) != input.At(now)),
        ];
    }

    /// <summary>The vertices say whether it can have moved, and its partial widths whether it has.</summary>
    private bool HasMoved(int code) => hasMoved.GetOrAdd(code, _ =>
    {
        static bool Differ(double one, double other) => Math.Abs(one - other) > 1e-10 * Math.Abs(one);
        try
        {
            return Moved is not [] && MayDepend(code, IsMoved)
                && (before.Model.Mass(code) != after.Model.Mass(code) || Differ(TwoBody(Now, code), TwoBody(Formerly, code))
                    || Differ(Total(code), DecayTable.Of(Formerly, code).Sum(channel => channel.Width)));
        }
        catch (InputException)
        {
            // The model has no value at the card's own point.
            return true;
        }
    });

    /// <summary>
    /// A decay to three particles needs the widths of its inner lines, which may in turn need its own. Those lines are off their
    /// shells, so their two-body widths will do.
    /// </summary>
    private Model ForDecays(UfoModel values, DecayRules coupling)
    {
        Model bare = values.Model.With(coupling);
        return Open.Count == 0 ? bare
            : bare.With(
                coupling, Open.ToDictionary(open => open.Key, open => new Lazy<double>(() => TwoBody(bare, open.Value))));
    }

    private DecayChannel[] Explained(int code, Func<DecayChannel[]> compute)
    {
        const string Start = "The decays of ";
        try
        {
            return compute();
        }
        catch (InputException problem) when (!problem.Message.StartsWith(Start, StringComparison.Ordinal))
        {
            throw new InputException($"{Start}{after.Model[code].Name} cannot be computed. {problem.Message}\n"
                + "Give its width and its decay table in a parameter card, or its width with --width.");
        }
    }
}
