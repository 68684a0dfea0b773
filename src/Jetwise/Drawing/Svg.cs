using System.Globalization;
using System.Numerics;
using System.Text;
using System.Xml.Linq;

namespace Jetwise.Drawing;

/// <summary>Makes the elements of a drawing. Their text is escaped when it is written, so it cannot turn into markup.</summary>
internal static class Svg
{
    public const string Ink = "#16181d", Grey = "#6b7280";
    public const string Serif = "'STIX Two Text', 'Times New Roman', 'Liberation Serif', Times, serif";
    public const string Sans = "Helvetica, Arial, 'Liberation Sans', sans-serif";

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, params object?[] content) => new(Namespace + name, content);

    public static XAttribute With(string name, string value) => new(name, value);

    public static XAttribute With(string name, float value) => new(name, Number(value));

    public static XAttribute MovedTo(Vector2 origin) => new("transform", $"translate({Pair(origin)})");

    public static XElement Text(string text, Vector2 baseline, params object?[] attributes) =>
        Element("text", With("x", baseline.X), With("y", baseline.Y), attributes, Printable(text));

    /// <summary>Text on one line, without the characters that XML cannot hold.</summary>
    public static string Printable(string text) => string.Concat(
        text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    public static string Number(float value) => (MathF.Round(value, 1) + 0f).ToString("0.#", CultureInfo.InvariantCulture);

    public static string Pair(Vector2 point) => $"{Number(point.X)} {Number(point.Y)}";
}
