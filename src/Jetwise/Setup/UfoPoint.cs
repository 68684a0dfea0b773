using System.Collections.Concurrent;
using Jetwise.Models;
using Jetwise.Ufo;

namespace Jetwise.Setup;

/// <summary>A UFO model at the parameters of some settings: its defaults, then the parameter card, then single values.</summary>
internal sealed class UfoPoint
{
    /// <summary>A scan makes many points, and each keeps its compiled amplitudes alive.</summary>
    private const int MostRemembered = 16;

    /// <summary>By the model itself, since another reading of the same files has parameters of its own.</summary>
    private static readonly ConcurrentDictionary<(UfoModel Model, string Values), UfoPoint> Known = new();

    private readonly Dictionary<int, List<SlhaDecay>> tables;

    private UfoPoint(UfoModel defaults, Settings settings, int[] atLowestOrder)
    {
        AppliedCard? card = settings.ParameterFile is { } file ? AppliedCard.Of(defaults, file.Card) : null;
        UfoModel before = card?.Result ?? defaults;
        Given = GivenIn(settings, defaults);
        (tables, Warnings) = (card?.Decays ?? [], [.. defaults.Warnings, .. card?.Warnings ?? []]);
        UfoModel values = before.With(Given.Select(one => (one.Input, one.Value)));
        var rules = new DecayRules(values.AlphaS ?? 0.118) { FixedAlphaS = settings.DecayAlphaS, AtLowestOrder = atLowestOrder };
        Widths = new(before, values, rules)
        {
            Stated = [.. Given.Where(one => one.Value is not null).Select(one => one.Input)],
            HasCard = card is not null,
            Follow = settings.WidthsFollow,
        };
        (Values, Theory) = Widths.Attach();
    }

    /// <summary>The values of all parameters, but for the widths that <see cref="Theory"/> computes when it is asked.</summary>
    public UfoModel Values { get; }

    /// <summary>Without the masses of the <see cref="LightQuarks"/>, if the process of the settings neglects those.</summary>
    public Model Theory { get; private set; }

    public UfoWidths Widths { get; }

    /// <summary>
    /// The single values, each with its flag, such as "mass t". Null stands for a width that is to be computed.
    /// </summary>
    public (string Flag, Parameter Input, double? Value)[] Given { get; }

    /// <summary>On the model's files and on the card.</summary>
    public string[] Warnings { get; }

    /// <exception cref="InputException">The model, its card or a value cannot be taken.</exception>
    public static UfoPoint Of(Settings settings)
    {
        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        UfoModel model = settings.ModelChoice.Loaded!;
        static string List<T>(IReadOnlyDictionary<string, T> all) =>
            string.Join('\n', all.Select(one => FormattableString.Invariant($"{one.Key}={one.Value}")));
        string key = string.Join(
            '\0', settings.ParameterCard, settings.ParameterFile?.Fingerprint,
            List(settings.Parameters), List(settings.ParticleMasses), List(settings.ParticleWidths),
            FormattableString.Invariant($"{settings.WidthsFollow} {settings.DecayAlphaS}"));
        return ForProcess(Known.GetOrAdd((model, key), _ => new(model, settings, [])), settings);
    }

    /// <summary>The same, but not remembered.</summary>
    public static UfoPoint New(Settings settings) => ForProcess(new(settings.ModelChoice.Loaded!, settings, []), settings);

    /// <summary>The electromagnetic coupling, if the model has its inverse where the accord puts it.</summary>
    public double? Alpha =>
        1 / Array.Find(Values.Parameters, one => one is { Block: "SMINPUTS", Indices: [1] })?.Value.At(Values.Values()).Real;

    /// <summary>
    /// The decay tables of some particles and of their descendants. A table of the user's card is kept unless a value on which it
    /// depends has been moved. A shower knows the decays of the Standard Model better, so a top or a Higgs boson has a table only
    /// if the card gives it one, or if it can decay to a new particle.
    /// </summary>
    public Dictionary<int, List<SlhaDecay>> DecayTables(IEnumerable<int> needed)
    {
        Dictionary<int, List<SlhaDecay>> written = [];
        Queue<int> waiting = new(needed);
        while (waiting.TryDequeue(out int code))
        {
            if (Theory.Has(code = Math.Abs(code)) && !written.ContainsKey(code) && (UfoWidths.IsNew(code)
                || (code is Pdg.Top or Pdg.Higgs && Theory.Width(code) > 0 && (KeptTable(code) is [_, ..] || DecaysToNew(code)))))
            {
                written[code] = Theory.Width(code) == 0 ? [] : KeptTable(code) ?? ComputedTable(code);
                written[code].SelectMany(decay => decay.Daughters).ToList().ForEach(waiting.Enqueue);
            }
        }

        return written;
    }

    /// <summary>
    /// The parameter card with quantum numbers and those <see cref="DecayTables"/>. Amplitudes often neglect a light mass or a
    /// width of the Standard Model, which would make a shower take a τ or a top as stable, so those are left out.
    /// </summary>
    public string CardForShower(IEnumerable<int> needed)
    {
        Dictionary<int, List<SlhaDecay>> written = DecayTables(needed);
        return Write(
            written, code => written.ContainsKey(code) ? Theory.Width(code) : null, null,
            omits: (block, code) => !Theory.Has(code) || (block == SlhaCard.Widths ? !written.ContainsKey(code)
                : StandardModel.Default.Has(code) && StandardModel.Default.Mass(code) == 0));
    }

    /// <summary>
    /// The card with the computed widths and decay tables of some particles. Other widths that a run would compute are Auto.
    /// </summary>
    public string CardWithDecaysOf(int[] codes)
    {
        Dictionary<int, List<SlhaDecay>> written = Theory.Species.Select(kind => kind.Code)
            .Select(code => (code, Table: codes.Contains(code) ? ComputedTable(code) : KeptTable(code)))
            .Where(one => one.Table is not null).ToDictionary(one => one.code, one => one.Table!);
        return Write(
            written,
            code => codes.Contains(code) ? Widths.Total(code) : Widths.IsComputed(code)
                ? null : Theory.Width(code), "Auto", codes);
    }

    private static UfoPoint ForProcess(UfoPoint point, Settings settings)
    {
        UfoModel model = settings.ModelChoice.Loaded!;
        if (Array.FindAll(ChainOrders.AtLowest(settings, point.Theory), point.Widths.MayBeComputed) is [_, ..] parents)
        {
            point = point.Theory.Remembered($"lowest {string.Join(' ', parents)}", () => new UfoPoint(model, settings, parents));
        }

        int[] quarks = LightQuarks.Neglected(settings, point.Theory, point.Widths.Stated);
        return quarks is [] ? point : point.Theory.Remembered($"massless {string.Join(' ', quarks)}", () =>
        {
            var forPartons = (UfoPoint)point.MemberwiseClone();
            forPartons.Theory = LightQuarks.Massless(point.Theory, quarks);
            return forPartons;
        });
    }

    private static (string, Parameter, double?)[] GivenIn(Settings settings, UfoModel model)
    {
        (string Flag, Parameter Input, double? Value)[] given =
        [
            .. settings.Parameters.Select(one => ($"set {one.Key}", model.InputOf(one.Key), (double?)one.Value)),
            .. settings.ParticleMasses.Select(one => ($"mass {one.Key}", model.MassOf(one.Key), (double?)one.Value)),
            .. settings.ParticleWidths.Select(one => ($"width {one.Key}", model.WidthOf(one.Key), one.Value)),
        ];
        return Array.Find(given, one => !double.IsFinite(one.Value ?? 0)).Flag is { } infinite
            ? throw new InputException($"--{infinite} needs a finite value.")
            : given.GroupBy(one => one.Input).FirstOrDefault(same => same.DistinctBy(one => one.Value).Count() > 1) is { } twice
            ? throw new InputException($"{Spelling.List(twice.Select(one => "--" + one.Flag))} all set {twice.Key}. Keep one.")
            : given;
    }

    /// <param name="decays">The tables.</param>
    /// <param name="widthOf">The width of a particle, or null to leave it open.</param>
    /// <param name="open">What to write for an open width; null leaves its line out.</param>
    /// <param name="also">Particles whose width is asked for, though the run would not compute it.</param>
    /// <param name="omits">See <see cref="SlhaWriter.Write"/>.</param>
    private string Write(
        Dictionary<int, List<SlhaDecay>> decays, Func<int, double?> widthOf, string? open, int[]? also = null,
        Func<string, int, bool>? omits = null)
    {
        (Parameter Input, double? Value)[] widths =
        [
            .. from kind in Theory.Species
               where kind.Width is not null && (Theory.ComputedWidths.ContainsKey(kind.Code) || (also ?? []).Contains(kind.Code))
               group kind.Code by kind.Width into sharing
               select (sharing.Key, sharing.Select(widthOf).FirstOrDefault(width => width is not null)),
        ];
        return SlhaWriter.Write(
            Values.With(widths), decays,
            widths.Where(one => one.Value is null).ToDictionary(ModelFormula (one) => one.Input, _ => open), omits);
    }

    private bool DecaysToNew(int code) => Widths.TwoBodyChannels(code).Any(channel => channel.Daughters.Any(UfoWidths.IsNew));

    private List<SlhaDecay>? KeptTable(int code) =>
        !(tables.ContainsKey(code) || tables.ContainsKey(-code)) || !Widths.KeepsTable(code) ? null
        : tables.GetValueOrDefault(code) ?? tables[-code].ConvertAll(decay => decay with
        {
            Daughters = Array.ConvertAll(decay.Daughters, daughter => Theory.Has(daughter) ? Theory.Anti(daughter) : -daughter),
        });

    private List<SlhaDecay> ComputedTable(int code) =>
        [.. Widths.Channels(code).Select(channel => new SlhaDecay(channel.Width / Widths.Total(code), channel.Daughters))];
}
