using System.Numerics;

namespace Jetwise.Models;

/// <summary>A complex function of the parameters of a model, such as a coupling.</summary>
internal abstract class ModelFormula
{
    /// <summary>The parameters that are given as numbers and on which it depends, some of them several times.</summary>
    public abstract IEnumerable<Parameter> Inputs { get; }

    public static implicit operator ModelFormula(double value) => new Number(value);

    public static implicit operator ModelFormula(Complex value) => new Number(value);

    public static ModelFormula operator +(ModelFormula a, ModelFormula b) => new Function(x => x[0] + x[1], a, b);

    public static ModelFormula operator -(ModelFormula a, ModelFormula b) => new Function(x => x[0] - x[1], a, b);

    public static ModelFormula operator *(ModelFormula a, ModelFormula b) => new Function(x => x[0] * x[1], a, b);

    public static ModelFormula operator /(ModelFormula a, ModelFormula b) => new Function(x => x[0] / x[1], a, b);

    public static ModelFormula operator -(ModelFormula a) => new Function(x => -x[0], a);

    public static ModelFormula Sqrt(ModelFormula a) => new Function(x => Complex.Sqrt(x[0]), a);

    public static ModelFormula Exp(ModelFormula a) => new Function(x => Complex.Exp(x[0]), a);

    public static ModelFormula Re(ModelFormula a) => new Function(x => x[0].Real, a);

    public static ModelFormula Conjugate(ModelFormula a) => new Function(x => Complex.Conjugate(x[0]), a);

    /// <summary>The value, given those of some parameters. The others follow from their definitions, and are added.</summary>
    public abstract Complex At(Dictionary<Parameter, Complex> values);

    private sealed class Number(Complex value) : ModelFormula
    {
        public override IEnumerable<Parameter> Inputs => [];

        public override Complex At(Dictionary<Parameter, Complex> values) => value;
    }

    private sealed class Function(Func<Complex[], Complex> apply, params ModelFormula[] arguments) : ModelFormula
    {
        public override IEnumerable<Parameter> Inputs => arguments.SelectMany(argument => argument.Inputs);

        public override Complex At(Dictionary<Parameter, Complex> values) =>
            apply(Array.ConvertAll(arguments, argument => argument.At(values)));
    }
}

/// <summary>A named number of a model: an input with its default, or a quantity that is derived from others.</summary>
internal sealed class Parameter(string name, ModelFormula definition) : ModelFormula
{
    private Parameter[]? inputs;

    public string Name => name;

    public override IEnumerable<Parameter> Inputs =>
        inputs ??= definition.Inputs.Distinct().ToArray() is [_, ..] others ? others : [this];

    public override Complex At(Dictionary<Parameter, Complex> values) =>
        values.TryGetValue(this, out Complex known) ? known : values[this] = definition.At(values);

    public override string ToString() => name;
}
