using System.Numerics;

namespace Jetwise.Ufo;

internal enum PythonForm : byte
{
    Number,
    Text,
    Name,

    /// <summary>The one part, a dot and a name.</summary>
    Attribute,

    /// <summary>The function, and then its arguments.</summary>
    Call,

    /// <summary>An argument with its name.</summary>
    Keyword,

    /// <summary>A list or a tuple.</summary>
    List,

    /// <summary>Keys and values in turn.</summary>
    Dictionary,

    /// <summary>Of any number of terms. One that is subtracted is a <see cref="Negative"/>.</summary>
    Sum,

    /// <summary>Of any number of factors. A divisor is an <see cref="Inverse"/>.</summary>
    Product,
    Negative,
    Inverse,
    Power,

    /// <summary>A comparison, <c>and</c>, <c>or</c> or <c>not</c>.</summary>
    Logic,

    /// <summary>The condition, and the two values.</summary>
    Conditional,

    /// <summary>An argument that could not be parsed, with the message as its text.</summary>
    Unparsed,
}

/// <summary>A part of a Python expression, with the span of the source that it came from.</summary>
internal sealed class PythonNode(PythonForm form, string source, int start, int end, string text, PythonNode[] parts)
{
    public PythonForm Form => form;

    public int Start => start;

    /// <summary>The name, the operator, or the content of a string.</summary>
    public string Text => text;

    public PythonNode[] Parts => parts;

    public Complex Value { get; init; }

    public string Quoted => SourcePlace.Quote(source.AsSpan(start, end - start));
}
