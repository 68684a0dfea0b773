namespace Jetwise.Cli;

/// <summary>Turns whatever went wrong into one message and an exit code.</summary>
internal static class Failure
{
    public static int Report(Exception problem)
    {
        (int code, string message) = Explain(problem);
        Say("error", Style.StandardError.Red, message);
        return code;
    }

    public static (int Code, string Message) Explain(Exception problem)
    {
        while (problem is AggregateException or TypeInitializationException && problem.InnerException is { } cause)
        {
            problem = cause;
        }

        (int code, string message) = problem switch
        {
            InputException => (ExitCode.BadInput, problem.Message),
            OperationCanceledException => (Signals.ExitCode, "stopped before the work was done."),

            // .NET puts the name of a file into its message, in quotes. Standard output has none.
            IOException when AtomicFile.IsDiskFull(problem) && !problem.Message.Contains('\'') => (ExitCode.Failed,
                $"cannot write standard output: {FullDevice.Cause("standard output", problem) ?? AtomicFile.Cause(problem)}"),
            IOException or UnauthorizedAccessException => (ExitCode.Failed, problem.Message),
            OutOfMemoryException => (ExitCode.Failed, "out of memory. Fewer --threads need less."),
            _ => (ExitCode.Failed, $"{problem.Message} ({problem.GetType().Name})\n"
                + "This is a fault in Jetwise. Please report it, with what the command prints when JETWISE_TRACE=1 is set."),
        };
        bool trace = Environment.GetEnvironmentVariable("JETWISE_TRACE") is not null;
        return (code, trace ? problem.ToString() : message);
    }

    public static void Warn(string message) => Say("warning", Style.StandardError.Yellow, message);

    /// <summary>Writes to standard error. A log on a disk that has filled up is no reason to end a run.</summary>
    public static void TryWrite(string text)
    {
        try
        {
            Console.Error.Write(text);
        }
        catch (IOException)
        {
            // There is nowhere left to say so. The exit code still tells how the run went.
        }
    }

    private static void Say(string kind, Func<string, string> colour, string message)
    {
        // A message quotes what was typed or read, which must not steer the terminal.
        string plain = string.Concat(message.Select(c => c != '\n' && char.IsControl(c) ? '?' : c));
        TryWrite($"{colour(kind + ":")} {plain.Replace("\n", "\n" + new string(' ', kind.Length + 2))}\n");
    }
}
