namespace Jetwise.Observables;

/// <summary>A number that a formula will compute. Arithmetic on it adds steps, so a formula is written as it reads.</summary>
internal sealed class Register(FormulaBuilder builder, int index, double? constant = null)
{
    public FormulaBuilder Builder => builder;

    public int Index => index;

    /// <summary>Its value, if that is the same at every point.</summary>
    public double? Constant => constant;

    public Register Sqrt => Apply(Operation.Sqrt);

    public Register Abs => Apply(Operation.Abs);

    public Register Log => Apply(Operation.Log);

    public Register Squared => this * this;

    public Register Not => builder.Number(1) - this;

    public static Register operator +(Register a, Register b) => a.Apply(Operation.Add, b);

    public static Register operator -(Register a, Register b) => a.Apply(Operation.Subtract, b);

    public static Register operator *(Register a, Register b) => a.Apply(Operation.Multiply, b);

    public static Register operator *(double a, Register b) => b.Builder.Number(a) * b;

    public static Register operator /(Register a, Register b) => a.Apply(Operation.Divide, b);

    public static Register operator &(Register a, Register b) => a.Join(Operation.Min, b);

    public static Register operator |(Register a, Register b) => a.Join(Operation.Max, b);

    public Register Apply(Operation operation, Register? other = null) => builder.Step(operation, this, other ?? this);

    public Register Apply(Operation operation, double other) => builder.Step(operation, this, builder.Number(other));

    /// <summary>"And" or "or". A truth that is known decides it or drops out, and what it made needless is never run.</summary>
    private Register Join(Operation operation, Register other)
    {
        double decisive = operation == Operation.Min ? 0 : 1;
        return Constant is { } mine ? (mine == decisive ? this : other)
            : other.Constant is { } theirs ? (theirs == decisive ? other : this)
            : Apply(operation, other);
    }
}

/// <summary>Collects the steps of a <see cref="Formula"/>. A step that was taken before is not taken again.</summary>
internal sealed class FormulaBuilder
{
    /// <summary>Keeps the registers of a thread within a few megabytes.</summary>
    public const int MaxSteps = 50_000;

    private readonly int slots;
    private readonly List<Register> registers = [];
    private readonly List<FormulaStep> steps = [];
    private readonly Dictionary<long, Register> numbers = [], taken = [];

    public FormulaBuilder(int slots)
    {
        this.slots = slots;
        while (registers.Count < slots * Formula.InputsPerSlot)
        {
            New();
        }
    }

    /// <summary>E, px, py, pz or the PDG code of a slot.</summary>
    public Register Input(int slot, int component) => registers[(slot * Formula.InputsPerSlot) + component];

    public Register Code(int slot) => Input(slot, Formula.InputsPerSlot - 1);

    public Register Number(double value) =>
        numbers.TryGetValue(BitConverter.DoubleToInt64Bits(value), out Register? known)
            ? known
            : numbers[BitConverter.DoubleToInt64Bits(value)] = New(value);

    public Register Sum(IEnumerable<Register> terms) => terms.Aggregate(Number(0), (sum, term) => sum + term);

    public Register All(IEnumerable<Register> truths) => truths.Aggregate(Number(1), (all, truth) => all & truth);

    public Register Step(Operation operation, Register a, Register b)
    {
        if (a.Constant is { } x && b.Constant is { } y)
        {
            return Number(FormulaLanes.Apply(operation, new(x), new(y))[0]);
        }

        // In one order, so that the choices (1, 2) and (2, 1) of a symmetric expression are seen to be the same.
        bool commutes = operation is Operation.Add or Operation.Multiply or Operation.Min or Operation.Max;
        (a, b) = commutes && (a.Constant is not null || (b.Constant is null && a.Index > b.Index)) ? (b, a) : (a, b);
        switch (operation, b.Constant)
        {
            case (Operation.Add, 0) or (Operation.Multiply or Operation.Where, 1):
                return a;
            case (Operation.Power, 2):
                return a * a;
        }

        long key = ((((long)a.Index * MaxSteps) + b.Index) * 31) + (int)operation;
        if (!taken.TryGetValue(key, out Register? result))
        {
            taken[key] = result = New();
            steps.Add(new(operation, result.Index, a.Index, b.Index));
        }

        return result;
    }

    /// <summary>The formula of these results, without the steps that none of them needs.</summary>
    public Formula Build(IEnumerable<Register> results)
    {
        int[] outputs = [.. results.Select(result => result.Index)];
        bool[] needed = new bool[registers.Count];
        Array.ForEach(outputs, output => needed[output] = true);
        for (int i = steps.Count - 1; i >= 0; i--)
        {
            needed[steps[i].Left] |= needed[steps[i].Result];
            needed[steps[i].Right] |= needed[steps[i].Result];
        }

        return new(
            slots, [.. registers.Select(register => register.Constant ?? 0)], [.. steps.FindAll(step => needed[step.Result])],
            outputs, Enumerable.Range(0, slots).Any(slot => needed[Code(slot).Index]));
    }

    private Register New(double? constant = null)
    {
        registers.Add(new(this, registers.Count, constant));
        return registers.Count <= MaxSteps ? registers[^1] : throw InputException.Of(
            $"The expressions need over {MaxSteps:N0} steps a point, which is the limit. Use fewer, or rank their objects: j1.");
    }
}
