using System.Text.Json;

namespace Jetwise.Observables;

/// <summary>A scale as it would be typed.</summary>
internal static class ScaleText
{
    public static string Of(Scale scale)
    {
        string factor = Quantity.Text(scale.Factor), name = JsonNamingPolicy.KebabCaseLower.ConvertName($"{scale.Kind}");
        double divisor = Math.Round(1 / scale.Factor);
        return scale.Kind switch
        {
            ScaleKind.Fixed => factor,
            ScaleKind.Expression => scale.Factor == 1 ? scale.Text : $"{factor}*({scale.Text})",
            _ when scale.Factor == 1 => name,
            _ => divisor is > 1 and < 1000 && 1 / divisor == scale.Factor
                ? $"{name}/{Quantity.Text(divisor)}" : $"{factor}*{name}",
        };
    }
}
