using Jetwise.Kinematics;
using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>All that a process needs beside its text.</summary>
/// <param name="Vocabulary">The model, and the names that the text may use.</param>
internal sealed record ProcessOptions(Vocabulary Vocabulary)
{
    public const string Partons = "partons", Lab = "lab";

    public WidthScheme Scheme { get; init; } = WidthScheme.Auto;

    /// <summary>See <see cref="Settings.ResonanceWindow"/>.</summary>
    public double? Window { get; init; }

    /// <summary>That for the masses of a chain. In MadSpin's scheme they are on their shells until an event is made.</summary>
    public double? ChainWindow => Vocabulary.Sums.DecaysLater ? 0 : Window;

    /// <summary>See <see cref="Settings.AddMultiplicities"/>.</summary>
    public bool AddsMultiplicities { get; init; }

    /// <summary>See <see cref="Settings.PolarisationFrame"/>.</summary>
    public string Frame { get; init; } = Partons;

    /// <summary>Whether the species of the external particles have their widths too, as in a partial width.</summary>
    public bool KeepsAllWidths { get; init; }

    /// <inheritdoc cref="Skeletons.DiagramChoice.MostExcess"/>
    public int MostExcess { get; init; } = int.MaxValue;

    public Model Model => Vocabulary.Sums.Model;

    /// <summary>The <see cref="Frame"/> among some legs; null for the laboratory.</summary>
    /// <param name="incoming">How many of the first legs come in.</param>
    /// <param name="legs">The codes that each leg can have; none for one that cannot be named.</param>
    public RestFrame? FrameOf(int incoming, int[][] legs)
    {
        List<int> chosen = [];
        foreach (string word in Frame is Partons or Lab ? [] : Frame.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries))
        {
            int[] members = Vocabulary.CodeOf(word) is { } code ? Vocabulary.Sums.Members(code) : [];
            chosen.Add(Enumerable.Range(incoming, legs.Length - incoming)
                .FirstOrDefault(leg => !chosen.Contains(leg) && legs[leg] is [_, ..] own && own.All(members.Contains), -1));
            if (chosen[^1] < 0)
            {
                throw new InputException(
                    $"--polarisation-frame names {Quantity.Quote(word)}, and the process has no such outgoing "
                    + "particle left, or only among its jets. Write partons, lab, or particles as in \"w+ z\".");
            }
        }

        return chosen is [int only] && Model.Mass(legs[only][0]) == 0
            ? throw new InputException(
                $"--polarisation-frame {Frame} has no rest frame, since it is massless. Name more particles.")
            : Frame == Lab ? null : new(incoming, [.. chosen]);
    }
}
