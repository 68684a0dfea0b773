using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>Tells the cards that ask for loops, which no tree-level card can stand for.</summary>
internal static partial class MadGraphLoops
{
    /// <summary>Entries that only the run card for next-to-leading order has.</summary>
    private static readonly string[] OfNlo = ["req_acc", "parton_shower", "req_acc_fo", "jetalgo"];

    /// <summary>Null if every process is at tree level.</summary>
    public static (string Process, string Kind)? In(MadGraphRun run)
    {
        if (run.Commands.Select(command => Brackets().Match(command)).FirstOrDefault(match => match.Success) is not { } loops)
        {
            return null;
        }

        // [QCD] gives a loop-induced process where there is no tree, and that runs with the run card for leading order.
        Dictionary<string, string>? runCard = run.Edits.LastOrDefault(edit => edit.RunCard is not null)?.RunCard;
        return (loops.Groups["process"].Value,
            loops.Groups["mode"].Value is "noborn" or "sqrvirt" ? "loop-induced"
            : runCard is null && loops.Groups["mode"].Value == "" ? "at next-to-leading order (NLO) or loop-induced"
            : runCard is null || OfNlo.Any(runCard.ContainsKey) ? "at next-to-leading order (NLO)" : "loop-induced");
    }

    [GeneratedRegex(@"^(generate|add process) (?<process>[^\[]*\[\s*((?<mode>\w+)\s*=)?.*)$", RegexOptions.NonBacktracking)]
    private static partial Regex Brackets();
}
