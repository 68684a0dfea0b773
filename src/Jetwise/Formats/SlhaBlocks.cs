using System.Globalization;
using System.Text;
using Jetwise.Models;

namespace Jetwise.Formats;

/// <summary>
/// Declares the particles that the Standard Model lacks to a shower, as the header of a Les Houches file does it
/// (Alwall et al., arXiv:0712.3311).
/// </summary>
internal static class SlhaBlocks
{
    /// <summary>Null if the model has no such particle.</summary>
    public static string? Of(Model model)
    {
        ParticleKind[] others = [.. model.Species.Where(kind => !StandardModel.Default.Has(kind.Code))];
        var text = new StringBuilder("BLOCK MASS\n");
        Array.ForEach(others, kind => text.Append(CultureInfo.InvariantCulture, $" {kind.Code} {model.Mass(kind.Code):e9}\n"));
        foreach (ParticleKind kind in others)
        {
            bool hasAntiparticle = kind.AntiCode != kind.Code;
            text.Append(CultureInfo.InvariantCulture, $"""
                BLOCK QNUMBERS {kind.Code} # {kind.Name} {(hasAntiparticle ? kind.AntiName : "")}
                 1 {kind.ThreeCharge} # three times the electric charge
                 2 {(int)kind.Spin} # 2S + 1
                 3 {kind.Colour} # colour
                 4 {(hasAntiparticle ? 1 : 0)} # whether its antiparticle is another
                DECAY {kind.Code} {model.Width(kind.Code):e9}

                """);
        }

        return others.Length > 0 ? text.ToString() : null;
    }
}
