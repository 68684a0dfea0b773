using System.Diagnostics;

namespace Jetwise.Cli;

/// <summary>
/// Progress on standard error: a bar that is drawn again in place on a terminal, and in a log plain lines that grow rarer.
/// Python draws its own.
/// </summary>
internal sealed class ProgressLine(bool quiet, Link? python = null) : IProgress<RunProgress>, IDisposable
{
    private const int BarWidth = 16;
    private const double Refresh = 0.1, FirstLogLine = 2, LongestSilence = 600;

    private readonly Style style = Style.StandardError;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private (string Name, double Began, double Fraction) stage = ("", 0, 0);
    private double due = python is not null ? Refresh : Style.StandardError.IsTerminal ? 0 : FirstLogLine;
    private bool drawn;

    public void Report(RunProgress value) => Show(value.WarmingUp ? "warming up" : "running", value.Fraction, () => value switch
    {
        { WarmingUp: true } => "warming up",
        { Events: > 0 } => $"{value.Events:N0} events, {Readable.Sigma(value.Sigma, value.Error)}",
        { Sigma: not 0 } =>
            $"{Readable.Sigma(value.Sigma, value.Error)} ({Readable.Percent(value.Error / Math.Abs(value.Sigma))})",
        _ => $"{value.Points:N0} points",
    });

    /// <param name="name">The stage of the work; the time left is that of this stage.</param>
    /// <param name="fraction">How much of it is done.</param>
    /// <param name="detail">What to say beside the bar; asked for only when a line is due.</param>
    public void Show(string name, double fraction, Func<string> detail)
    {
        lock (gate)
        {
            double now = clock.Elapsed.TotalSeconds;
            fraction = double.IsNaN(fraction) ? 0 : Math.Clamp(fraction, 0, 1);
            stage = name == stage.Name ? stage : (name, now, fraction);
            if (quiet || now < due)
            {
                return;
            }

            // A resumed run starts part of the way along, so the speed is that since the first report.
            double left = (now - stage.Began) * (1 - fraction) / (fraction - stage.Fraction);
            string text = $"{Math.Floor(100 * fraction),3}%  {detail()}"
                + (left > 0 && double.IsFinite(left) && now - stage.Began > 0.3 ? $", {Readable.Duration(left)} left" : "");
            if (python is not null)
            {
                due = now + Refresh;
                python.SendProgress(fraction, text);
                return;
            }

            due = now + (style.IsTerminal ? Refresh : Math.Min(now, LongestSilence));
            drawn = style.IsTerminal;
            Failure.TryWrite(drawn ? $"\r{Bar(fraction, text)}\e[K" : $"[{clock.Elapsed.TotalSeconds,6:F0} s] {text}\n");
        }
    }

    /// <summary>Writes a sentence that stays, even in a quiet run.</summary>
    public void Say(string sentence)
    {
        lock (gate)
        {
            Erase();
            python?.SendText("notice", sentence);
            Failure.TryWrite(sentence + "\n");
        }
    }

    public void Erase()
    {
        lock (gate)
        {
            Failure.TryWrite(drawn ? "\r\e[K" : "");
            drawn = false;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            due = double.PositiveInfinity;
            Erase();
        }
    }

    /// <summary>
    /// A line that wraps cannot be drawn over, so on a narrow terminal the bar goes first, then the end of the text.
    /// </summary>
    private string Bar(double fraction, string text)
    {
        int room = (Console.WindowWidth is > 0 and var columns ? columns : 80) - 1, filled = (int)(BarWidth * fraction);
        return room < BarWidth + 1 + text.Length
            ? text[..Math.Min(room, text.Length)]
            : $"{style.Cyan(new('█', filled))}{style.Dim(new('░', BarWidth - filled))} {text}";
    }
}
