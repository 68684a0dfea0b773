using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Jetwise.Cli.Tests;

/// <summary>What a finished command printed.</summary>
internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    /// <summary>The whole standard output of a command that must have succeeded, as one JSON value.</summary>
    public JsonElement Json => JsonElement.Parse(Succeeded().Out);

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts a refusal of bad input whose message has all these words.</summary>
    public void Refused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.Equal("", Out);
        Assert.StartsWith("error: ", Error);
        Assert.DoesNotContain("   at ", Error);
        Assert.All(words, word => Assert.Contains(word, Error));
    }
}

/// <summary>A temporary folder in which to run the real <c>jetwise</c> binary.</summary>
internal sealed class Sandbox : IDisposable
{
    /// <summary>
    /// Tests that a script starts with <c>&amp;</c> inherit SIGINT as ignored. They would hand that on, and no shell can undo it.
    /// </summary>
    static Sandbox()
    {
        const int Interrupt = 2, Terminate = 15;
        string[] status = OperatingSystem.IsLinux() ? File.ReadAllLines("/proc/self/status") : [];
        ulong ignored = Convert.ToUInt64(status.FirstOrDefault(line => line.Split(':')[0] == "SigIgn")?[8..], 16);
        foreach (int signal in ((int[])[Interrupt, Terminate]).Where(signal => (ignored >> (signal - 1) & 1) != 0))
        {
            SetHandler(signal, handler: 0);
        }
    }

    public static string Binary { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "jetwise.exe" : "jetwise");

    public string Folder { get; } = Directory.CreateTempSubdirectory("jetwise-test-").FullName;

    /// <summary>Variables to add to the environment of every command.</summary>
    public Dictionary<string, string> Environment { get; } = new()
    {
        // The binary finds a runtime outside the standard places only through this.
        ["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..")),
    };

    public string PathOf(params string[] parts) => Path.Combine([Folder, .. parts]);

    /// <summary>The path of something that a release has made.</summary>
    public static string Stored(params string[] parts) => Repository.PathOf(["tests", "Jetwise.Cli.Tests", "Stored", .. parts]);

    /// <summary>Copies in all that is stored of a release.</summary>
    public void Restore(string release)
    {
        foreach (string file in Directory.GetFiles(Stored(release), "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.GetRelativePath(Stored(release), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    /// <summary>Writes a file and returns its name.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    public Outcome Run(params string[] arguments) => Finish(Start(arguments));

    public System.Diagnostics.Process Start(params string[] arguments) => StartProgram(Binary, arguments);

    public System.Diagnostics.Process StartProgram(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in Environment)
        {
            start.Environment[name] = value;
        }

        return System.Diagnostics.Process.Start(start)!;
    }

    /// <summary>Feeds a started command its input, waits for it and disposes of it. One that hangs is killed.</summary>
    public static Outcome Finish(System.Diagnostics.Process process, string input = "")
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> error = process.StandardError.ReadToEndAsync();
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"The command did not end: {error.Result}");
            }

            return new(process.ExitCode, output.Result, error.Result);
        }
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetHandler(int signal, nint handler);
}
