using Jetwise.Models;
using static Jetwise.Ufo.TensorExpansion;

namespace Jetwise.Ufo;

/// <summary>
/// Reads Lorentz structures, colour structures and propagators, and checks their indices against the legs. Kernels are kept by
/// their structure, so one text gives one object.
/// </summary>
internal sealed class UfoStructures(FormulaFunctions functions, Func<string, ModelFormula?> named)
{
    private static readonly Dictionary<string, TensorShape> LorentzShapes = new()
    {
        ["Metric"] = new((int)LorentzTensor.Metric, "vv"),
        ["P"] = new((int)LorentzTensor.P, "vl"),
        ["Epsilon"] = new((int)LorentzTensor.Epsilon, "vvvv"),
        ["Identity"] = new((int)LorentzTensor.Identity, "ss"),
        ["Gamma"] = new((int)LorentzTensor.Gamma, "vss"),
        ["Gamma5"] = new((int)LorentzTensor.Gamma5, "ss"),
        ["ProjM"] = new((int)LorentzTensor.ProjM, "ss"),
        ["ProjP"] = new((int)LorentzTensor.ProjP, "ss"),
        ["Sigma"] = new((int)LorentzTensor.Sigma, "vvss"),
        ["C"] = new((int)LorentzTensor.C, "ss"),
    };

    private static readonly Dictionary<string, TensorShape> ColourShapes = new()
    {
        ["Identity"] = new((int)ColourTensor.Identity, "cc"),
        ["T"] = new((int)ColourTensor.T, "ccc"),
        ["f"] = new((int)ColourTensor.F, "ccc"),
        ["d"] = new((int)ColourTensor.D, "ccc"),
        ["K6"] = new((int)ColourTensor.K6, "ccc"),
        ["K6Bar"] = new((int)ColourTensor.K6Bar, "ccc"),
        ["T6"] = new((int)ColourTensor.T6, "ccc"),
        ["Epsilon"] = new((int)ColourTensor.Epsilon, "ccc"),
        ["EpsilonBar"] = new((int)ColourTensor.EpsilonBar, "ccc"),
    };

    private readonly Dictionary<string, ColourStructure> colours = new() { ["1"] = ColourStructure.One };
    private readonly Dictionary<string, string?> colourFaults = [];
    private readonly Dictionary<string, Dictionary<string, LorentzStructure>> lorentzBySpins = [];

    /// <summary>The structure, and a clause that says what is wrong with it on legs of these colours, if anything is.</summary>
    public (ColourStructure Structure, string? Fault) Colour(string text, int[] legs)
    {
        text = text.Replace(" ", "", StringComparison.Ordinal);
        string key = $"{string.Join(',', legs)} {text}";
        if (!colourFaults.TryGetValue(key, out string? fault))
        {
            try
            {
                ColourStructure structure = colours[text] = colours.GetValueOrDefault(text) ?? ReadColour(text);
                Array.ForEach(structure.Terms, term => CheckColours(term, legs));
            }
            catch (InputException error)
            {
                fault = error.Message.TrimEnd('.');
            }

            colourFaults[key] = fault;
        }

        return (colours.GetValueOrDefault(text, ColourStructure.One), fault);
    }

    public LorentzStructure Lorentz(Declaration declaration, Spin[] legs)
    {
        string spins = string.Concat(Array.ConvertAll(legs, spin => (char)spin));
        Dictionary<string, LorentzStructure> known = lorentzBySpins[spins] = lorentzBySpins.GetValueOrDefault(spins) ?? [];
        Declaration[] formFactors = declaration["formfactors"] is null ? []
            : Array.ConvertAll(declaration.List("formfactors"), one => declaration.Reference(one, "formfactors", "FormFactor"));
        string key = declaration.Text("structure").Replace(" ", "", StringComparison.Ordinal)
            + string.Concat(formFactors.Select(one => $" {one.Text("name")}={one["value"]}"));
        return known[key] =
            known.GetValueOrDefault(key) ?? new(() => Read(declaration, "structure", legs, new(LorentzShapes, functions, named)
            {
                Legs = legs.Length,
                FormFactor = name => Array.Find(formFactors, one => one.Text("name") == name) is { } found
                    ? found.Reading("value", () => found.Parsed("value")) : null,
            }));
    }

    /// <summary>It holds masses and widths, and so takes the card's α_s as those do.</summary>
    public CustomPropagator Propagator(Declaration declaration, Spin spin, Func<string, ModelFormula?> atCardCoupling)
    {
        TensorExpansion Expansion() => new(LorentzShapes, functions, atCardCoupling) { Legs = 1, IsPropagator = true };
        LorentzStructure.Content numerator = Read(declaration, "numerator", [spin, spin], Expansion());
        ModelFormula? denominator = declaration["denominator"] is null ? null
            : declaration.Reading("denominator", () => Expansion().Scalar(declaration.Parsed("denominator")));
        return new(new(() => numerator), denominator)
        {
            Fault = numerator.Fault ?? (numerator.Terms is [] ? declaration.Error("numerator", "is zero.").Message : null),
        };
    }

    private static ModelFormula NotRunning(ModelFormula formula) => formula.DependsOn(Qcd.Coupling)
        ? throw new InputException("the strong coupling stands outside a coupling, where it cannot run") : formula;

    private static LorentzStructure.Content Read(Declaration declaration, string key, Spin[] legs, TensorExpansion expansion)
    {
        try
        {
            return declaration.Reading(key, () =>
            {
                List<Summand> terms = expansion.Terms(declaration.Parsed(key));
                if (expansion.IsPropagator && legs[0] == Spin.Tensor)
                {
                    terms = terms.ConvertAll(WithTensorIndices);
                }

                terms.ForEach(term => CheckSpins(term, legs));
                terms = terms.ConvertAll(DiracChains.Straightened);
                return new LorentzStructure.Content(
                    [.. terms.Select(term => new Monomial<LorentzTensor>(term.Factor, Array.ConvertAll(
                        term.Atoms, atom => new Indexed<LorentzTensor>((LorentzTensor)atom.Shape.Tensor, atom.Indices))))],
                    terms.Exists(term => term.Scalar is not null) ? [.. terms.Select(term => NotRunning(term.Scalar ?? 1))] : [],
                    null);
            });
        }
        catch (InputException error)
        {
            return new([], [], error.Message);
        }
    }

    /// <summary>The propagator of spin 2 is written with the indices 1 and 51 at one end, and 2 and 52 at the other.</summary>
    private static Summand WithTensorIndices(Summand term) => term with
    {
        Atoms = Array.ConvertAll(term.Atoms, atom => atom with
        {
            Indices = [.. atom.Indices.Select((index, i) => atom.Shape.Indices[i] != 'v' ? index
                : index switch { 1 or 2 => 1000 + index, 51 or 52 => 1950 + index, _ => index })],
        }),
    };

    /// <summary>Each index of each leg must stand once.</summary>
    private static void CheckSpins(Summand term, Spin[] legs)
    {
        List<(int Index, char Kind)> open = [];
        for (int leg = 1; leg <= legs.Length; leg++)
        {
            open.AddRange(legs[leg - 1] switch
            {
                Spin.Scalar => [],
                Spin.Fermion => [(leg, 's')],
                Spin.Vector => [(leg, 'v')],
                Spin.RaritaSchwinger => [(leg, 'v'), (leg, 's')],
                _ => [(1000 + leg, 'v'), (2000 + leg, 'v')],
            });
        }

        foreach (Atom atom in term.Atoms)
        {
            for (int i = 0; i < atom.Indices.Length; i++)
            {
                (int index, char kind) = (atom.Indices[i], atom.Shape.Indices[i]);
                if (index > 0 && kind != 'l' && !open.Remove((index, kind)))
                {
                    string which = kind == 's' ? "spinor" : "Lorentz";
                    throw InputException.Of($"the {which} index {index} stands twice or does not fit the spins of the legs");
                }
            }
        }

        if (open is [var (missing, _), ..])
        {
            throw InputException.Of($"a term lacks the index {missing}, which the spin of that leg asks for");
        }
    }

    /// <summary>Each coloured leg must stand once where its representation belongs, and a sum must join conjugate ones.</summary>
    private static void CheckColours(Monomial<ColourTensor> term, int[] legs)
    {
        static int Conjugate(int colour) => colour == 8 ? 8 : -colour;
        InputException Misfit() => new($"the indices do not fit the colours of the legs, which are {string.Join(", ", legs)}");
        var open = legs.Index().Where(leg => leg.Item != 1).ToDictionary(leg => leg.Index + 1, leg => leg.Item);
        foreach ((ColourTensor tensor, int[] at) in term.Tensors)
        {
            int first = at[0] > 0 ? open.GetValueOrDefault(at[0]) : at[1] > 0 ? Conjugate(open.GetValueOrDefault(at[1])) : 3;
            int[] wanted = tensor switch
            {
                ColourTensor.Identity => [first, Conjugate(first)],
                ColourTensor.T => [8, 3, -3],
                ColourTensor.T6 => [8, 6, -6],
                ColourTensor.K6 => [6, -3, -3],
                ColourTensor.K6Bar => [-6, 3, 3],
                ColourTensor.Epsilon => [3, 3, 3],
                ColourTensor.EpsilonBar => [-3, -3, -3],
                _ => [8, 8, 8],
            };
            foreach ((int index, int colour) in at.Zip(wanted))
            {
                if (open.Remove(index, out int has) ? has != colour : index > 0 || !open.TryAdd(index, Conjugate(colour)))
                {
                    throw Misfit();
                }
            }
        }

        if (open.Count > 0)
        {
            throw Misfit();
        }

        if (term.Tensors.Count(one => one.Tensor is ColourTensor.Epsilon or ColourTensor.EpsilonBar) > ModelLimits.Legs / 2)
        {
            throw InputException.Of($"a term has the tensor ε more than {ModelLimits.Legs / 2} times");
        }
    }

    private ColourStructure ReadColour(string text) => new([..
        from term in new TensorExpansion(ColourShapes, functions, _ => null).Terms(PythonParser.Parse(text))
        select term.Scalar is null
            ? new Monomial<ColourTensor>(term.Factor, Array.ConvertAll(
                term.Atoms, atom => new Indexed<ColourTensor>((ColourTensor)atom.Shape.Tensor, atom.Indices)))
            : throw new InputException("a factor divides by zero or is too large")]);
}
