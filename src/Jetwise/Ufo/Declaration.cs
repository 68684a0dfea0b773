using System.Numerics;

namespace Jetwise.Ufo;

/// <summary>The value of something that cannot be known without running the model. Only its use is an error.</summary>
internal sealed record Unreadable(string Message);

/// <summary>
/// One object of a model's files, such as <c>Coupling(name = …)</c>. A value is a Complex, a string, null, an array of values, an
/// array of key and value pairs, a declaration or <see cref="Unreadable"/>.
/// </summary>
internal sealed class Declaration(string kind, SourcePlace place)
{
    private readonly Dictionary<string, (object? Value, SourcePlace Place)> fields = [];

    /// <summary>The classes of the format, each with the order of its arguments.</summary>
    public static Dictionary<string, string[]> Classes { get; } = new()
    {
        ["Particle"] = ["pdg_code", "name", "antiname", "spin", "color", "mass", "width", "texname", "antitexname", "charge"],
        ["Parameter"] = ["name", "nature", "type", "value", "texname", "lhablock", "lhacode"],
        ["Vertex"] = ["name", "particles", "color", "lorentz", "couplings"],
        ["Coupling"] = ["name", "value", "order"],
        ["Lorentz"] = ["name", "spins", "structure"],
        ["CouplingOrder"] = ["name", "expansion_order", "hierarchy", "perturbative_expansion"],
        ["Function"] = ["name", "arguments", "expression"],
        ["FormFactor"] = ["name", "type", "value"],
        ["Propagator"] = ["name", "numerator", "denominator"],
    };

    public string Kind => kind;

    /// <summary>The particle of which this is the <c>anti()</c>.</summary>
    public Declaration? Conjugate { get; init; }

    /// <summary>Such as <c>the coupling "GC_1"</c>.</summary>
    public string Title => "the " + kind switch
    {
        "Lorentz" => "Lorentz structure",
        "FormFactor" => "form factor",
        "CouplingOrder" => "order",
        _ => kind.ToLowerInvariant(),
    } + (Name is null ? "" : $" {SourcePlace.Quote(Name)}");

    public string? Name => fields.GetValueOrDefault("name").Value as string;

    /// <summary>Null if it is not given.</summary>
    public object? this[string key] => Readable(fields.GetValueOrDefault(key).Value);

    public static object? Readable(object? value) => value is Unreadable bad ? throw new InputException(bad.Message) : value;

    public void Set(string key, object? value, SourcePlace where) => fields[key] = (value, where);

    public SourcePlace PlaceOf(string key) => fields.TryGetValue(key, out var given) ? given.Place : place;

    /// <summary>An error at one of its arguments, in a sentence of which it is the subject.</summary>
    public InputException Error(string key, string predicate) => PlaceOf(key).Error($"{Title} {predicate}");

    public string Text(string key) => this[key] as string ?? throw Needs(key, "a string");

    /// <summary>A string, or a number where a formula is wanted.</summary>
    public PythonNode Parsed(string key) =>
        this[key] is Complex number ? new(PythonForm.Number, "", 0, 0, "", []) { Value = number } : PythonParser.Parse(Text(key));

    public double Number(string key) => this[key] is Complex { Imaginary: 0 } number ? number.Real : throw Needs(key, "a number");

    public int Integer(string key) => Integer(this[key], key);

    /// <summary>A part of an argument as a whole number.</summary>
    public int Integer(object? value, string key) =>
        Readable(value) is Complex { Imaginary: 0 } x && double.IsInteger(x.Real) && x.Magnitude < 2e9 ? (int)x.Real
        : throw Needs(key, "whole numbers");

    public bool IsSet(string key) => this[key] is Complex flag && flag != 0;

    public object?[] List(string key) => this[key] as object?[] ?? throw Needs(key, "a list");

    public (object? Key, object? Value)[] Pairs(string key) =>
        this[key] as (object?, object?)[] ?? throw Needs(key, "a dictionary");

    /// <summary>A part of an argument as an object of some class.</summary>
    public Declaration Reference(object? value, string key, string wanted) =>
        Readable(value) is Declaration other && other.Kind == wanted ? other : throw Needs(key, $"objects of the class {wanted}");

    /// <summary>Reads an argument, and adds the place to a message that has none.</summary>
    public T Reading<T>(string key, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (!error.Message.EndsWith('.'))
        {
            throw PlaceOf(key).Error($"in {Title}, {error.Message}.");
        }
    }

    /// <summary>An argument that could not be parsed may have swallowed the one that is missing, and is then the cause.</summary>
    private InputException Needs(string key, string what) =>
        !fields.ContainsKey(key) && fields.Values.Select(given => given.Value).OfType<Unreadable>().FirstOrDefault() is { } bad
            ? new(bad.Message) : Error(key, $"needs {what} for \"{key}\".");
}
