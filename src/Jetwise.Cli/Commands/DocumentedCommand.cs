using System.CommandLine;

namespace Jetwise.Cli;

/// <summary>A command whose help shows examples.</summary>
internal sealed class DocumentedCommand(string name, string description) : Command(name, description)
{
    public string[] Examples { get; init; } = [];
}
