using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>Reads vertices.py, with the couplings and orders that the vertices of the unitary gauge need.</summary>
internal sealed class UfoVertices
{
    private readonly Dictionary<string, CouplingOrder> orders = new() { ["QCD"] = Qcd.Order, ["QED"] = new("QED", 2) };
    private readonly Dictionary<Declaration, (Coupling Coupling, int Power, string? Fault)[]> couplings = [];
    private readonly StrongPowers powers = new();
    private readonly Func<PythonNode, ModelFormula> formulaOf;
    private readonly UfoStructures structures;

    public UfoVertices(
        PythonModules modules, UfoParticles particles, UfoStructures structures, Func<PythonNode, ModelFormula> formulaOf,
        Restriction? restriction)
    {
        (this.structures, this.formulaOf) = (structures, formulaOf);
        foreach (Declaration order in modules.All("CouplingOrder", "coupling_orders"))
        {
            (string name, int most) =
                (order.Text("name"), order["expansion_order"] is null ? 0 : order.Integer("expansion_order"));
            orders[name] = new(name, order["hierarchy"] is null ? 1 : order.Integer("hierarchy"))
            {
                Limit = most is > 0 and < 99
                    ? (most, $"needs more than {name}={most}, which is the most that the model allows.") : null,
            };
        }

        List<Vertex> vertices = [];
        foreach (Declaration vertex in modules.All("Vertex", "vertices", ModelLimits.Vertices))
        {
            ParticleKind?[] legs = Array.ConvertAll(
                vertex.List("particles"), leg => particles.KindOf(vertex.Reference(leg, "particles", "Particle")));
            if (Array.TrueForAll(legs, leg => leg is not null))
            {
                if (legs.Length < 3)
                {
                    Warnings.Add(vertex.Error("particles", "has fewer than three legs, and is left out.").Message);
                    continue;
                }

                vertices.Add(new(Array.ConvertAll(legs, leg => leg!.Code), [.. Terms(vertex, legs!)]));
            }
        }

        if (restriction is not null)
        {
            Dictionary<Coupling, Coupling?> simplified = restriction.Simplified([..
                from coupling in couplings.OrderBy(one => one.Key.Name, StringComparer.Ordinal)
                from part in coupling.Value
                where part.Fault is null
                select (part.Coupling, part.Power)]);
            vertices = vertices.ConvertAll(vertex => vertex with
            {
                Terms = [.. from term in vertex.Terms
                            let coupling = simplified.GetValueOrDefault(term.Coupling, term.Coupling)
                            where coupling is not null
                            select term with { Coupling = coupling }],
            });
            foreach ((Coupling original, Coupling? kept) in simplified.Where(pair => pair.Value is not null))
            {
                Sources.TryAdd(kept!, Sources[original]);
            }
        }

        All = [.. vertices.Where(vertex => vertex.Terms is not [])];
    }

    public Vertex[] All { get; }

    /// <summary>QCD is the first and QED the second, whether or not the model declares them.</summary>
    public CouplingOrder[] Orders => [.. orders.Values];

    /// <summary>The declaration of each coupling that has one.</summary>
    public Dictionary<Coupling, Declaration> Sources { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>What stands for a coupling without a value, so that the diagrams which need it are still found.</summary>
    public static Coupling StandIn(params (CouplingOrder Order, int Power)[] orders) => new(
        Complex.ImaginaryOne * StrongPowers.Power(Array.Find(orders, own => own.Order.Name == Qcd.Order.Name).Power), orders);

    private List<VertexTerm> Terms(Declaration vertex, ParticleKind[] legs)
    {
        (int[] colours, Spin[] spins) = (Array.ConvertAll(legs, leg => leg.Colour), Array.ConvertAll(legs, leg => leg.Spin));
        List<VertexTerm> terms = [];
        VertexTerm Faulty(Coupling coupling, string fault) => new(ColourStructure.One, new(), coupling) { Fault = fault };
        try
        {
            foreach ((object? key, object? value) in vertex.Pairs("couplings"))
            {
                (Coupling Coupling, int Power, string? Fault)[] parts =
                    [.. (value as object?[] ?? [value])
                        .SelectMany(one => Couplings(vertex.Reference(one, "couplings", "Coupling")))];
                try
                {
                    (ColourStructure colour, LorentzStructure lorentz, string? fault) = Structures(vertex, key, colours, spins);
                    foreach ((Coupling coupling, _, string? ownFault) in parts)
                    {
                        terms.Add(new(colour, lorentz, coupling) { Fault = ownFault ?? fault });
                    }
                }
                catch (InputException error)
                {
                    terms.AddRange(parts.Select(part => Faulty(part.Coupling, error.Message)));
                }
            }
        }
        catch (InputException error)
        {
            terms.Add(Faulty(StandIn(), error.Message));
        }

        return terms;
    }

    private (ColourStructure, LorentzStructure, string? Fault) Structures(
        Declaration vertex, object? key, int[] colours, Spin[] spins)
    {
        if (spins.Length > ModelLimits.Legs)
        {
            throw vertex.Error("particles", $"has more than {ModelLimits.Legs} legs.");
        }

        object? Item(string list, int part) =>
            key is object?[] { Length: 2 } pair && vertex.Integer(pair[part], "couplings") is >= 0 and int index
            && index < vertex.List(list).Length ? Declaration.Readable(vertex.List(list)[index])
            : throw vertex.Error("couplings", $"has a coupling whose key names no entry of \"{list}\".");
        string text = Item("color", 0) as string ?? throw vertex.Error("color", "needs strings for \"color\".");
        (ColourStructure colour, string? fault) = structures.Colour(text, colours);
        return (colour, structures.Lorentz(vertex.Reference(Item("lorentz", 1), "lorentz", "Lorentz"), spins),
            fault is null ? null : vertex.Error("color", $"has the colour {SourcePlace.Quote(text)}, where {fault}.").Message);
    }

    /// <summary>One for each power of g_s.</summary>
    private (Coupling Coupling, int Power, string? Fault)[] Couplings(Declaration declaration)
    {
        if (couplings.TryGetValue(declaration, out var parts))
        {
            return parts;
        }

        (CouplingOrder, int)[] own = [];
        try
        {
            own = OrdersOf(declaration);
            parts = Array.ConvertAll(
                declaration.Reading("value", () => powers.Split(formulaOf(declaration.Parsed("value")))),
                part => (new Coupling(part.Value, own), part.Power, (string?)null));
        }
        catch (InputException error)
        {
            parts = [(StandIn(own), 0, error.Message)];
        }

        Array.ForEach(parts, part => Sources[part.Coupling] = declaration);
        return couplings[declaration] = parts;
    }

    private (CouplingOrder, int)[] OrdersOf(Declaration coupling)
    {
        List<(CouplingOrder, int)> own = [];
        foreach ((object? key, object? value) in coupling.Pairs("order"))
        {
            string name = key as string ?? throw coupling.Error("order", "needs strings for the names of its orders.");
            int power = coupling.Integer(value, "order") is > -100 and < 100 and int small ? small
                : throw coupling.Error("order", "has an order beyond 99.");

            // The oldest models declare no orders.
            orders.TryAdd(name, new(name, 1));
            if (power != 0)
            {
                own.Add((orders[name], power));
            }
        }

        return [.. own];
    }
}
