using System.Numerics;
using Jetwise.Models;
using Statement = Jetwise.Ufo.PythonStatements.Statement;

namespace Jetwise.Ufo;

/// <summary>
/// Collects what the files of a model declare. Nothing is executed: a statement either gives a name a value, or has no bearing
/// on the model, or is refused.
/// </summary>
internal sealed class PythonModules(ModelFiles files)
{
    /// <summary>A vertex that was left out would go unnoticed, so this file may hold nothing that is not understood.</summary>
    private const string Strict = "vertices";

    private const string NeverRun = "Jetwise reads a model and never runs it";

    private readonly Dictionary<string, Module> modules = [];
    private readonly List<Declaration> declared = [];
    private long room = ModelLimits.TextBytes;

    /// <summary>The objects of a class in the order of their making, once the file that should hold them has been read.</summary>
    public Declaration[] All(string kind, string module, int most = int.MaxValue)
    {
        Import(module);
        Declaration[] all = [.. declared.Where(one => one.Kind == kind)];
        return all.Length <= most ? all
            : throw InputException.Of($"{files.PathOf(module)}.py declares {all.Length} {module}, and the limit is {most}.");
    }

    private Module Import(string name)
    {
        if (modules.TryGetValue(name, out Module? module))
        {
            return module;
        }

        string? text = files[name + ".py"];
        modules[name] = module = new(name, files.PathOf(name + ".py"), text ?? "");
        module.Fault = text is null ? new($"Jetwise has no {module.File} among the files that it reads.") : null;
        try
        {
            Read(module);
        }
        catch (InputException error) when (name is "propagators" or "form_factors")
        {
            module.Fault = new(error.Message);
        }

        return module;
    }

    private void Read(Module module)
    {
        int skippedBeyond = int.MaxValue;
        foreach (Statement statement in PythonStatements.Of(module.File, module.Text))
        {
            if (statement.Indent > skippedBeyond)
            {
                continue;
            }

            skippedBeyond = int.MaxValue;
            ReadOnlySpan<char> text = module.Text.AsSpan(statement.Start, statement.End - statement.Start);
            switch (statement.Word)
            {
                case "try" or "finally" or "pass" or "print" or "assert":
                    break;
                case "except" or "def" or "class":
                case "if" when text.Contains("__main__", StringComparison.Ordinal):
                    skippedBeyond = statement.Indent;
                    break;
                case "import" or "from":
                    Import(module, statement, text.ToString());
                    break;
                case "if" or "elif" or "else" or "for" or "while" or "with" or "del" or "exec" or "raise":
                    throw Refusal(module, statement);
                default:
                    Assign(module, statement);
                    break;
            }
        }
    }

    private static InputException Refusal(Module module, Statement statement) => module.At(statement.Start).Error(
        $"{NeverRun}, so it cannot take "
        + $"{SourcePlace.Quote(module.Text.AsSpan(statement.Start, statement.End - statement.Start))}. "
        + "Write out the declarations that it stands for, or remove it.");

    private void Import(Module module, Statement statement, string text)
    {
        string plain = string.Join(' ', text.Split('\n').Select(line => line.Split('#')[0]));
        string[][] items = [.. plain.Split(',').Select(
            item => item.Split([' ', '\t', '(', ')', '\\'], StringSplitOptions.RemoveEmptyEntries)).Where(item =>
                item is not [])];
        (string? origin, items[0]) = items[0] switch
        {
            ["import", .. var first] => (null, first),
            ["from", string name, "import", .. var first] => (name, first),
            _ => throw Refusal(module, statement),
        };
        Module Named(string dotted)
        {
            string name = dotted[(dotted.LastIndexOf('.') + 1)..];
            return module.Name != Strict || ModelFiles.Matters(name + ".py") || name.StartsWith("CT_", StringComparison.Ordinal)
                || name is "object_library" or "__future__" or "cmath" or "math" or "os" or "sys"
                ? Import(name) : throw Refusal(module, statement);
        }

        foreach (string[] item in items)
        {
            string alias = item is [_] or [_, "as", _] ? item[^1] : throw Refusal(module, statement);
            if (origin is null || origin.EndsWith('.') || ModelFiles.Matters(item[0] + ".py"))
            {
                module.Names[alias] = Named(item[0]);
            }
            else if (alias == "*")
            {
                Array.ForEach(Named(origin).Names.ToArray(), name => module.Names[name.Key] = name.Value);
            }
            else if (Named(origin).Names.TryGetValue(item[0], out object? value))
            {
                module.Names[alias] = value;
            }
        }
    }

    private void Assign(Module module, Statement statement)
    {
        string text = module.Text;
        int equals = PythonStatements.Skip(text, statement.Start, statement.End, "=");
        if (equals == statement.End)
        {
            if (Value(module, statement.Start, statement.End) is Unreadable)
            {
                throw Refusal(module, statement);
            }

            return;
        }

        char change = equals > statement.Start && text[equals - 1] is '+' or '-' or '*' or '/' ? text[equals - 1] : ' ';
        string[] target = text[statement.Start..(change == ' ' ? equals : equals - 1)].Trim().Split('.');
        object? value = Value(module, equals + 1, statement.End);
        if (!target.All(name => name != "" && name.All(PythonParser.IsInName)) || (target.Length > 1 && change != ' '))
        {
            throw Refusal(module, statement);
        }

        if (change != ' ')
        {
            value = (module.Names.GetValueOrDefault(target[0]), value) switch
            {
                (Complex a, Complex b) when change switch { '+' => a + b, '-' => a - b, '*' => a * b, _ => a / b } is var result
                    && Complex.IsFinite(result) => result,
                (string a, string b) when change == '+' => Joined([a, b], module.At(statement.Start)),
                _ => throw Refusal(module, statement),
            };
        }

        if (value is Unreadable bad && module.Name == Strict)
        {
            throw new InputException(bad.Message);
        }

        object? owner = module;
        foreach (string name in target[..^1])
        {
            owner = (owner as Module)?.Names.GetValueOrDefault(name);
        }

        if (owner is Declaration declaration)
        {
            (declaration.Conjugate ?? declaration).Set(target[^1], value, module.At(statement.Start));
        }
        else
        {
            (owner as Module ?? throw Refusal(module, statement)).Names[target[^1]] = value;
        }
    }

    private object? Value(Module module, int start, int end)
    {
        PythonNode node;
        try
        {
            node = PythonParser.Parse(module.Text, start, end);
        }
        catch (InputException error)
        {
            return new Unreadable($"{module.At(start)}: {error.Message}.");
        }

        return Value(module, node);
    }

    private object? Value(Module module, PythonNode node)
    {
        PythonNode[] parts = node.Parts;
        switch (node.Form)
        {
            case PythonForm.Number:
                return node.Value;
            case PythonForm.Text:
                return node.Text;
            case PythonForm.Unparsed:
                return new Unreadable($"{module.At(node.Start)}: {node.Text}.");
            case PythonForm.List:
                return Values(module, parts);
            case PythonForm.Dictionary:
                var pairs = new (object?, object?)[parts.Length / 2];
                for (int i = 0; i < pairs.Length; i++)
                {
                    pairs[i] = (Value(module, parts[2 * i]), Value(module, parts[(2 * i) + 1]));
                }

                return pairs;
            case PythonForm.Name when module.Names.TryGetValue(node.Text, out object? known):
                return known;
            case PythonForm.Name when node.Text == "None":
                return null;
            case PythonForm.Attribute when !FormulaFunctions.IsMathModule(parts[0]):
                return Member(module, node, Value(module, parts[0]));
            case PythonForm.Call when Declaration.Classes.TryGetValue(parts[0].Text, out string[]? keys):
                return Declare(module, node, keys);
            case PythonForm.Call when parts is [{ Form: PythonForm.Attribute, Text: "anti" } method]:
                return Value(module, method.Parts[0]) switch
                {
                    Declaration { Kind: "Particle" } particle =>
                        particle.Conjugate ?? new Declaration("Particle", module.At(node.Start)) { Conjugate = particle },
                    var other => other as Unreadable ?? Beyond(module, node),
                };
            default:
                return Computed(module, node);
        }
    }

    private object?[] Values(Module module, PythonNode[] nodes) => Array.ConvertAll(nodes, node => Value(module, node));

    private static object? Member(Module module, PythonNode node, object? owner) => owner switch
    {
        Module other when other.Names.TryGetValue(node.Text, out object? value) => value,
        Module other => new Unreadable($"{module.At(node.Start)}: {node.Quoted} is not defined."
            + (other.Fault is { } fault ? $" {fault.Message}" : Spelling.Suggest(node.Text, other.Names.Keys))),
        Declaration { Conjugate: null } declaration when node.Text is "name" or "value" or "structure" => declaration[node.Text],
        _ => owner as Unreadable ?? Beyond(module, node),
    };

    private Declaration Declare(Module module, PythonNode call, string[] keys)
    {
        var declaration = new Declaration(call.Parts[0].Text, module.At(call.Start));
        for (int i = 1; i < call.Parts.Length; i++)
        {
            PythonNode argument = call.Parts[i];
            if (argument.Form == PythonForm.Keyword || i <= keys.Length)
            {
                (string key, PythonNode value) =
                    argument.Form == PythonForm.Keyword ? (argument.Text, argument.Parts[0]) : (keys[i - 1], argument);
                declaration.Set(key, Value(module, value), module.At(argument.Start));
            }
        }

        declared.Add(declaration);
        return declaration;
    }

    /// <summary>Arithmetic on numbers, and the joining of strings.</summary>
    private object Computed(Module module, PythonNode node)
    {
        object?[]? terms = node.Form == PythonForm.Sum ? Values(module, node.Parts) : null;
        if (terms is not null && Array.TrueForAll(terms, term => term is string))
        {
            return Joined([.. terms.Cast<string>()], module.At(node.Start));
        }

        int next = 0;
        ModelFormula Operand(PythonNode part) =>
            part.Form == PythonForm.Inverse ? ModelFormula.Apply(ModelFunction.Inverse, Operand(part.Parts[0]))
            : Declaration.Readable(terms is null ? Value(module, part) : terms[next++]) is Complex number ? number
            : throw new InputException(Beyond(module, node).Message);
        try
        {
            return new FormulaFunctions([]).Combine(node, Operand) is ModelFormula.Constant constant ? constant.Value
                : new Unreadable($"{module.At(node.Start)}: {node.Quoted} divides by zero or is too large.");
        }
        catch (InputException error)
        {
            return error.Message.EndsWith('.') ? new Unreadable(error.Message)
                : node.Form == PythonForm.Name ? new($"{module.At(node.Start)}: {error.Message}.") : Beyond(module, node);
        }
    }

    private string Joined(string[] texts, SourcePlace place) => (room -= texts.Sum(text => (long)text.Length)) >= 0
        ? string.Concat(texts) : throw place.Error("the strings that are joined here are too long.");

    private static Unreadable Beyond(Module module, PythonNode node) =>
        new($"{module.At(node.Start)}: {NeverRun}, so it cannot take {node.Quoted}.");

    private sealed record Module(string Name, string File, string Text)
    {
        public Dictionary<string, object?> Names { get; } = [];

        /// <summary>Why some of its names may be missing.</summary>
        public Unreadable? Fault { get; set; }

        public SourcePlace At(int offset) => new(File, Text, offset);
    }
}
