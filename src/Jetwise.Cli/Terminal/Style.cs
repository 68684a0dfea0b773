namespace Jetwise.Cli;

/// <summary>Colours for one of the two output streams: none in a file or a pipe, on a dumb terminal, or with NO_COLOR.</summary>
internal sealed class Style(bool redirected)
{
    public static Style StandardOutput { get; } = new(Console.IsOutputRedirected);

    public static Style StandardError { get; } = new(Console.IsErrorRedirected);

    /// <summary>Whether a line can be drawn again in place.</summary>
    public bool IsTerminal { get; } = !redirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public string Bold(string text) => Paint("1", text);

    public string Dim(string text) => Paint("2", text);

    public string Red(string text) => Paint("1;31", text);

    public string Yellow(string text) => Paint("1;33", text);

    public string Cyan(string text) => Paint("36", text);

    private string Paint(string code, string text) =>
        IsTerminal && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")) ? $"\e[{code}m{text}\e[0m" : text;
}
