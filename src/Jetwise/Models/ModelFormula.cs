using System.Numerics;

namespace Jetwise.Models;

/// <summary>
/// What a <see cref="ModelFormula.Applied"/> does. The cuts of the complex functions are those of Python's cmath.
/// </summary>
internal enum ModelFunction
{
    /// <summary>Of any number of terms.</summary>
    Sum,
    Product,
    Negative,
    Inverse,
    Power,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Re,
    Im,
    Abs,
    Conjugate,

    /// <summary>1 or 0, by the real parts.</summary>
    Less,
    Equal,

    /// <summary>The second argument unless the first is 0, and else the third.</summary>
    If,
}

/// <summary>A complex function of the parameters of a model, such as a coupling.</summary>
internal abstract class ModelFormula(int depth, long size)
{
    /// <summary>The parameters that are given as numbers and on which it depends, some of them several times.</summary>
    public abstract IEnumerable<Parameter> Inputs { get; }

    /// <summary>How deeply its evaluation nests, through the definitions of parameters too.</summary>
    public int Depth => depth;

    /// <summary>The steps of its evaluation, once the parameters are known.</summary>
    public long Size => size;

    public static implicit operator ModelFormula(double value) => new Constant(value);

    public static implicit operator ModelFormula(Complex value) => new Constant(value);

    public static ModelFormula operator +(ModelFormula a, ModelFormula b) => Apply(ModelFunction.Sum, a, b);

    public static ModelFormula operator -(ModelFormula a, ModelFormula b) => a + (-b);

    public static ModelFormula operator *(ModelFormula a, ModelFormula b) => Apply(ModelFunction.Product, a, b);

    public static ModelFormula operator /(ModelFormula a, ModelFormula b) => a * Apply(ModelFunction.Inverse, b);

    public static ModelFormula operator -(ModelFormula a) => Apply(ModelFunction.Negative, a);

    public static ModelFormula Sqrt(ModelFormula a) => Apply(ModelFunction.Sqrt, a);

    public static ModelFormula Exp(ModelFormula a) => Apply(ModelFunction.Exp, a);

    public static ModelFormula Re(ModelFormula a) => Apply(ModelFunction.Re, a);

    public static ModelFormula Conjugate(ModelFormula a) => Apply(ModelFunction.Conjugate, a);

    /// <summary>
    /// A function of some formulae, or its value if no parameter can change that. An inverse is kept as it is, so that a product
    /// can divide.
    /// </summary>
    public static ModelFormula Apply(ModelFunction function, params ModelFormula[] arguments)
    {
        if (function == ModelFunction.If && arguments[0] is Constant condition && Complex.IsFinite(condition.Value))
        {
            return arguments[condition.Value != 0 ? 1 : 2];
        }

        (int deepest, long steps, bool isConstant, bool hasZero, bool dividesByZero) = (0, 1, true, false, false);
        foreach (ModelFormula argument in arguments)
        {
            Constant? divisor = argument is Applied { Function: ModelFunction.Inverse } inverse
                ? inverse.Arguments[0] as Constant : null;
            (deepest, steps) = (Math.Max(deepest, argument.Depth), Math.Min(steps + argument.Size, int.MaxValue));
            isConstant &= argument is Constant || divisor is not null;
            hasZero |= argument is Constant constant && constant.Value == 0;
            dividesByZero |= divisor?.Value == 0;
        }

        var applied = new Applied(function, arguments, deepest + 1, steps);
        return function == ModelFunction.Product && hasZero && !dividesByZero ? 0
            : isConstant && function != ModelFunction.Inverse && applied.At([]) is var value && Complex.IsFinite(value) ? value
            : applied;
    }

    /// <summary>The value, given those of some parameters. The others follow from their definitions, and are added.</summary>
    public abstract Complex At(Dictionary<Parameter, Complex> values);

    /// <summary>Whether this is among its <see cref="Inputs"/>.</summary>
    public abstract bool DependsOn(Parameter input);

    internal sealed class Constant(Complex value) : ModelFormula(0, 1)
    {
        public Complex Value => value;

        public override IEnumerable<Parameter> Inputs => [];

        public override Complex At(Dictionary<Parameter, Complex> values) => value;

        public override bool DependsOn(Parameter input) => false;
    }

    internal sealed class Applied(ModelFunction function, ModelFormula[] arguments, int depth, long size)
        : ModelFormula(depth, size)
    {
        public ModelFunction Function => function;

        public ModelFormula[] Arguments => arguments;

        public override IEnumerable<Parameter> Inputs => arguments.SelectMany(argument => argument.Inputs);

        public override Complex At(Dictionary<Parameter, Complex> values)
        {
            Complex x = arguments[0].At(values);
            if (function is not (ModelFunction.Sum or ModelFunction.Product))
            {
                return !Complex.IsFinite(x) ? Complex.NaN
                    : function == ModelFunction.If ? arguments[x != 0 ? 1 : 2].At(values)
                    : arguments.Length == 1 ? OfOne(x) : OfTwo(x, arguments[1].At(values));
            }

            for (int i = 1; i < arguments.Length; i++)
            {
                x = function == ModelFunction.Sum ? x + arguments[i].At(values)
                    : arguments[i] is Applied { Function: ModelFunction.Inverse } inverse ? x / inverse.Arguments[0].At(values)
                    : x * arguments[i].At(values);
            }

            return x;
        }

        public override bool DependsOn(Parameter input)
        {
            foreach (ModelFormula argument in arguments)
            {
                if (argument.DependsOn(input))
                {
                    return true;
                }
            }

            return false;
        }

        /// <summary>A real number lies above the cut, whatever the sign of its zero.</summary>
        private static Complex Logarithm(Complex x) => Complex.Log(x.Imaginary == 0 ? x.Real : x);

        private static Complex Power(Complex x, Complex y)
        {
            if (x.Imaginary == 0 && y.Imaginary == 0 && (x.Real >= 0 || double.IsInteger(y.Real)))
            {
                return Math.Pow(x.Real, y.Real);
            }

            // Products keep a power of i exactly real or imaginary.
            if (y.Imaginary == 0 && double.IsInteger(y.Real) && Math.Abs(y.Real) <= 100)
            {
                Complex product = 1;
                for (int i = 0; i < Math.Abs(y.Real); i++)
                {
                    product *= x;
                }

                return y.Real < 0 ? 1 / product : product;
            }

            return Complex.Exp(y * Logarithm(x));
        }

        public Complex OfOne(Complex x) => function switch
        {
            ModelFunction.Negative => -x,
            ModelFunction.Inverse => Complex.One / x,
            ModelFunction.Sqrt => Complex.Sqrt(x),
            ModelFunction.Exp => Complex.Exp(x),
            ModelFunction.Log => Logarithm(x),
            ModelFunction.Sin => Complex.Sin(x),
            ModelFunction.Cos => Complex.Cos(x),
            ModelFunction.Tan => x.Imaginary == 0 ? Math.Tan(x.Real) : Complex.Tan(x),
            ModelFunction.Asin => x.Imaginary == 0 && Math.Abs(x.Real) <= 1 ? Math.Asin(x.Real) : Complex.Asin(x),
            ModelFunction.Acos =>
                x.Imaginary == 0 && Math.Abs(x.Real) <= 1 ? Math.Acos(x.Real) : (Math.PI / 2) - Complex.Asin(x),
            ModelFunction.Atan => x.Imaginary == 0 ? Math.Atan(x.Real) : Complex.Atan(x),
            ModelFunction.Re => x.Real,
            ModelFunction.Im => x.Imaginary,
            ModelFunction.Abs => x.Magnitude,
            _ => Complex.Conjugate(x),
        };

        public Complex OfTwo(Complex x, Complex y) => !Complex.IsFinite(y) ? Complex.NaN
            : function == ModelFunction.Power ? Power(x, y)
            : (function == ModelFunction.Less ? x.Real < y.Real : x == y) ? 1 : 0;
    }
}

/// <summary>A named number of a model: an input with its default, or a quantity that is derived from others.</summary>
internal class Parameter(string name, ModelFormula definition) : ModelFormula(definition.Depth + 1, 1)
{
    private Parameter[]? inputs;

    public string Name => name;

    public ModelFormula Definition => definition;

    /// <summary>
    /// Whether it takes the real part of its definition. Once one such parameter is given a complex value, as a mass is in the
    /// complex-mass scheme, the others keep their imaginary parts too.
    /// </summary>
    public bool IsReal { get; init; }

    public override IEnumerable<Parameter> Inputs => OwnInputs;

    private Parameter[] OwnInputs => inputs ??= definition.Inputs.Distinct().ToArray() is [_, ..] others ? others : [this];

    public override Complex At(Dictionary<Parameter, Complex> values)
    {
        if (values.TryGetValue(this, out Complex value))
        {
            return value;
        }

        value = definition.At(values);
        return values[this] = IsReal && value.Imaginary != 0 && Complex.IsFinite(value) && !HasComplexMasses(values)
            ? value.Real : value;
    }

    public override bool DependsOn(Parameter input) => Array.IndexOf(OwnInputs, input) >= 0;

    public override string ToString() => name;

    private static bool HasComplexMasses(Dictionary<Parameter, Complex> values) =>
        values.Any(known => known.Key.IsReal && known.Value.Imaginary != 0 && Complex.IsFinite(known.Value));
}
