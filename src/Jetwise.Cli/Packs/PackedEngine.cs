using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>This very program, with the .NET runtime on which it is running, as files under <c>engine/</c>.</summary>
internal sealed class PackedEngine
{
    private static readonly string[] Notices = ["LICENSE", "PDF-NOTICE.md", "THIRD-PARTY.md"];

    private readonly string program = Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory);
    private readonly string runtime = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
    private readonly Dictionary<string, PackFile> files = [];

    public PackedEngine()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new InputException("a pack holds this machine's own engine, and is for Linux. Make it on a Linux machine.");
        }

        // The program's folder may hold anything else besides.
        Add("engine", program, [.. Libraries(), "jetwise.deps.json", "jetwise.runtimeconfig.json"]);
        Add("engine", program, Notices.Where(name => File.Exists(Path.Combine(program, name))));
        if (runtime == program)
        {
            Command = "\"$pack/engine/jetwise\"";
            Add("engine", program, ["jetwise", .. NamesIn(program, "lib*.so")]);
            Add("engine/dotnet-notices", Path.Combine(program, "dotnet-notices"));
            return;
        }

        // The runtime lies in ROOT/shared/Microsoft.NETCore.App/VERSION, and is found by ROOT/host/fxr/VERSION/libhostfxr.so.
        using var self = System.Diagnostics.Process.GetCurrentProcess();
        string finder = Path.GetDirectoryName(
            self.Modules.Cast<ProcessModule>().First(module => module.ModuleName == "libhostfxr.so").FileName)!;
        string root = Path.GetFullPath(Path.Combine(finder, "..", "..", ".."));
        Command = "\"$pack/engine/dotnet/dotnet\" \"$pack/engine/jetwise.dll\"";
        Add("engine/dotnet", root, ["dotnet", .. NamesIn(root, "*.txt")]);
        Add($"engine/dotnet/host/fxr/{Path.GetFileName(finder)}", finder);
        Add($"engine/dotnet/shared/Microsoft.NETCore.App/{Path.GetFileName(runtime)}", runtime);
    }

    /// <summary>How a shell starts it, given the pack's folder in <c>$pack</c>.</summary>
    public string Command { get; }

    public IEnumerable<PackFile> Files => files.Values;

    private static IEnumerable<string> NamesIn(string folder, string pattern) => Directory.Exists(folder)
        ? Directory.GetFiles(folder, pattern).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)
        : [];

    private void Add(string target, string folder, IEnumerable<string>? names = null)
    {
        foreach (string name in names ?? NamesIn(folder, "*"))
        {
            string path = Path.Combine(folder, name);
            files[$"{target}/{name}"] = File.Exists(path)
                ? PackFile.Copy($"{target}/{name}", path) with { IsProgram = name is "jetwise" or "dotnet" }
                : throw new InputException($"the engine cannot be packed, since {path} is missing. Install Jetwise again.");
        }
    }

    /// <summary>The assemblies that .NET was told to load with the program.</summary>
    private string[] Libraries()
    {
        using JsonDocument list = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(program, "jetwise.deps.json")));
        return
        [
            .. from target in list.RootElement.GetProperty("targets").EnumerateObject()
               from package in target.Value.EnumerateObject()
               from kind in package.Value.EnumerateObject()
               where kind.Name == "runtime"
               from asset in kind.Value.EnumerateObject()
               select Path.GetFileName(asset.Name),
        ];
    }
}
