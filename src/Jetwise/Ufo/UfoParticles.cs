using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>Reads particles.py in the unitary gauge, which has neither ghosts nor Goldstone bosons.</summary>
internal sealed class UfoParticles
{
    /// <summary>The names by which MadGraph calls particles of the MSSM in any model.</summary>
    private const string SusyNames = "35 h2,36 h3,37 h+,1000001 dl,2000001 dr,1000002 ul,2000002 ur,1000003 sl,2000003 sr,"
        + "1000004 cl,2000004 cr,1000005 b1,2000005 b2,1000006 t1,2000006 t2,1000011 el-,2000011 er-,1000012 sve,1000013 mul-,"
        + "2000013 mur-,1000014 svm,1000015 ta1-,2000015 ta2-,1000016 svt,1000021 go,1000022 n1,1000023 n2,1000025 n3,1000035 n4,"
        + "1000024 x1+,1000037 x2+";

    private readonly Dictionary<Declaration, ParticleKind> kinds = [];

    public UfoParticles(Declaration[] declared, UfoParameters parameters, UfoStructures structures)
    {
        Dictionary<int, ParticleKind> species = [];
        foreach (Declaration particle in declared.Where(IsPhysical))
        {
            ParticleKind kind = kinds[particle] = Read(particle, parameters, structures);
            ParticleKind positive = kind.Code < 0 ? kind.Anti() : kind;
            if (!species.TryAdd(Math.Abs(kind.Code), positive) && !species[Math.Abs(kind.Code)].Equals(positive))
            {
                throw particle.Error("pdg_code", $"has the PDG code of {species[Math.Abs(kind.Code)].Name}.");
            }
        }

        species.TryAdd(Pdg.Gluon, Qcd.Gluon);
        Kinds = Renamed([.. species.Values]);
        Unphysical = [.. declared.Where(particle => !IsPhysical(particle)).Select(one => Math.Abs(one.Integer("pdg_code")))];
    }

    /// <summary>One of each particle and its antiparticle.</summary>
    public ParticleKind[] Kinds { get; }

    /// <summary>The codes of the ghosts and Goldstone bosons, which cards list too.</summary>
    public int[] Unphysical { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The name of the parameter that is the mass or the width of each particle.</summary>
    public Dictionary<(int Code, string Block), string> ParameterNames { get; } = [];

    public static HashSet<string> MassesAndWidths(Declaration[] declared) =>
        [.. declared.Where(IsPhysical).SelectMany(particle => new[] { NameOf(particle, "mass"), NameOf(particle, "width") })];

    /// <summary>A leg of a vertex, still with the model's own name; null if the unitary gauge lacks it.</summary>
    public ParticleKind? KindOf(Declaration particle) =>
        particle.Conjugate is { } other ? KindOf(other)?.Anti() : kinds.GetValueOrDefault(particle);

    private static bool IsPhysical(Declaration particle) => particle.Integer("spin") > 0 && !particle.IsSet("GhostNumber")
        && !particle.IsSet("goldstone") && !particle.IsSet("GoldstoneBoson") && !particle.IsSet("goldstoneboson");

    /// <summary>Old models give a mass by its name.</summary>
    private static string NameOf(Declaration particle, string key) =>
        particle[key] as string ?? particle.Reference(particle[key], key, "Parameter").Text("name");

    private ParticleKind Read(Declaration particle, UfoParameters parameters, UfoStructures structures)
    {
        string Name(string key) => particle.Text(key) is { Length: > 0 and <= 64 } name
            && !name.Any(c => char.IsWhiteSpace(c) || char.IsControl(c)) ? name
            : throw particle.Error(key, $"needs one word for \"{key}\".");
        (int code, int spin, int colour) = (particle.Integer("pdg_code"), particle.Integer("spin"), particle.Integer("color"));
        Parameter? Measure(string key, string block)
        {
            string name = ParameterNames[(Math.Abs(code), block)] = NameOf(particle, key);
            return parameters.AtCardCoupling(name) switch
            {
                null when name.Equals("ZERO", StringComparison.OrdinalIgnoreCase) => null,
                null => throw particle.Error(key, $"has the {key} {SourcePlace.Quote(name)}, which is not a parameter."),
                ModelFormula.Constant { Value.Magnitude: 0 } => null,
                var formula => formula as Parameter ?? new(name, formula) { IsReal = true },
            };
        }

        double charge = 3 * particle.Number("charge");
        var kind =
            new ParticleKind(code, Name("name"), Name("antiname"), (Spin)spin, colour == -8 ? 8 : colour, (int)Math.Round(charge))
            {
                Mass = Measure("mass", SlhaCard.Masses),
                Width = Measure("width", SlhaCard.Widths),
            };
        (string Key, string Predicate)? fault =
            code == 0 ? ("pdg_code", "needs a PDG code other than 0.")
            : spin > (int)Spin.Tensor ? ("spin", "has a spin above 2.")
            : kind.Colour is not (1 or 3 or -3 or 6 or -6 or 8) ? ("color", "must be a singlet, a triplet, a sextet or an octet.")
            : kind.AntiCode == code && kind.Colour is not (1 or 8) ? ("antiname", "has a colour, and needs an antiparticle.")
            : Math.Abs(code) == Pdg.Gluon && !(kind is { Spin: Spin.Vector, Colour: 8, Mass: null } && kind.AntiCode == Pdg.Gluon)
                ? ("pdg_code", "has the code of the gluon, but is not a massless octet of spin 1.")
            : null;
        if (fault is var (key, predicate))
        {
            throw particle.Error(key, predicate);
        }

        if (Math.Abs(charge - kind.ThreeCharge) > 1e-2)
        {
            Warnings.Add(particle.Error("charge", "has a charge that event files can only give to the nearest third.").Message);
        }

        try
        {
            // Of several propagators the first is that of the unitary gauge.
            object? given = particle["propagator"] switch
            {
                object?[] and [var first, ..] => first,
                (object?, object?)[] and [var first, ..] => first.Item2,
                var one => one,
            };
            return given is null or System.Numerics.Complex ? kind
                : kind with
                {
                    Propagator = structures.Propagator(
                        particle.Reference(given, "propagator", "Propagator"), kind.Spin, parameters.AtCardCoupling),
                };
        }
        catch (InputException error)
        {
            return kind with { Propagator = new(new(), null) { Fault = error.Message } };
        }
    }

    /// <summary>With MadGraph's names, unless another particle has that name in the model. Names ignore case.</summary>
    private ParticleKind[] Renamed(ParticleKind[] species)
    {
        Model standard = StandardModel.Default;
        var susy = SusyNames.Split(',').Select(entry => entry.Split(' ')).ToDictionary(entry => entry[0], entry => entry[1]);
        string? Usual(ParticleKind kind) => kind.Code != Pdg.Higgs && kind.Code > 0 && standard.Has(kind.Code)
            ? standard[kind.Code].Name : susy.GetValueOrDefault(FormattableString.Invariant($"{kind.Code}"));
        static string Anti(string name) => name[^1] switch { '+' => name[..^1] + '-', '-' => name[..^1] + '+', _ => name + '~' };
        static string[] Names(ParticleKind kind) => kind.Name == kind.AntiName ? [kind.Name] : [kind.Name, kind.AntiName];

        HashSet<string> taken =
            new(species.Where(kind => Usual(kind) is null).SelectMany(Names), StringComparer.OrdinalIgnoreCase);
        ParticleKind[] renamed = Array.ConvertAll(species, kind =>
            Usual(kind) is { } name && (kind.Code == Pdg.Gluon || !(taken.Contains(name) || taken.Contains(Anti(name))))
                ? kind with { Name = name, AntiName = kind.Name == kind.AntiName ? name : Anti(name) } : kind);
        ILookup<string, string> alike = renamed.SelectMany(Names).ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
        Warnings.AddRange(alike.Where(same => same.Count() > 1).Select(
            same => $"The model's names {Spelling.List(same)} are alike but for case. Give those particles by their PDG codes."));
        string Lower(string name) => alike[name].Count() > 1 ? name : name.ToLowerInvariant();
        string? Further(string name) => alike.Contains(name) ? null : name.ToLowerInvariant();
        return [.. renamed.Zip(species, (kind, own) =>
        {
            ParticleKind? known = kind.Code > 0 && standard.Has(kind.Code) ? standard[kind.Code] : null;
            return kind with
            {
                Name = Lower(kind.Name),
                AntiName = Lower(kind.AntiName),
                OwnName = Further(own.Name),
                OwnAntiName = Further(own.AntiName),
                Words = known?.Words ?? [],
                IsNarrow = known?.IsNarrow ?? false,
                ShowerMass = known?.ShowerMass ?? 0,
            };
        })];
    }
}
