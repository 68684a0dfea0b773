using System.Collections.ObjectModel;
using Jetwise.Models;
using Jetwise.Ufo;

namespace Jetwise.Setup;

/// <summary>Reads one value of the model: a mass, a width, a parameter or the CKM matrix.</summary>
internal static class ParameterText
{
    public const string Unset = "default";

    /// <summary>Changes the one mass that text such as <c>b=4.75</c> names.</summary>
    public static Settings ReadMass(Settings s, string text) => Named(text, "mass", "t=173 or b=4.75") switch
    {
        var (_, value, name) when s.ModelChoice.Loaded is { } model && Without(s, model, model.MassOf(name)) is var rest =>
            rest with { ParticleMasses = With(rest.ParticleMasses, model.Species(name).Name, Quantity.Energy(value)) },
        (Pdg.Charm, var value, _) => s with { Masses = s.Masses with { Charm = Quantity.Energy(value) } },
        (Pdg.Bottom, var value, _) => s with { Masses = s.Masses with { Bottom = Quantity.Energy(value) } },
        (Pdg.Top, var value, _) => s with { Masses = s.Masses with { Top = Quantity.Energy(value) } },
        (Pdg.Z, var value, _) => s with { Electroweak = s.Electroweak with { ZMass = Quantity.Energy(value) } },
        (Pdg.W, var value, _) => s with { Electroweak = s.Electroweak with { WMass = Quantity.Energy(value) } },
        (Pdg.Higgs, var value, _) => s with { Electroweak = s.Electroweak with { HiggsMass = Quantity.Energy(value) } },
        var (code, value, _) when Pdg.IsChargedLepton(code) =>
            s with { ParticleMasses = With(s.ParticleMasses, NameOf(code), Quantity.Energy(value)) },
        var (_, _, name) =>
            throw new InputException($"{Quantity.Quote(name)} cannot be given a mass; c, b, t, e, mu, ta, z, w and h can."),
    };

    /// <summary>Changes the one width that text such as <c>t=1.5</c> or <c>h=auto</c> names.</summary>
    public static Settings ReadWidth(Settings s, string text)
    {
        (int code, string value, string name) = Named(text, "width", "z=2.4952 or h=auto");
        if (s.ModelChoice.Loaded is { } model)
        {
            s = Without(s, model, model.WidthOf(name));
            double? width = Spelling.Fold(value) is "auto" or Unset ? null : Quantity.Energy(value);
            return Spelling.Fold(value) == Unset
                ? s : s with { ParticleWidths = With(s.ParticleWidths, model.Species(name).Name, width) };
        }

        if (!Electroweak.Unstable.Contains(code))
        {
            throw new InputException($"{Quantity.Quote(name)} cannot be given a width; t, z, w and h can.");
        }

        Dictionary<string, double?> computed = new(s.ParticleWidths) { [NameOf(code)] = null };
        _ = Spelling.Fold(value) == "auto" || computed.Remove(NameOf(code));
        return s with
        {
            Electroweak = s.Electroweak.WithWidth(code, Spelling.Fold(value) is "auto" or Unset ? null : Quantity.Energy(value)),
            ParticleWidths = computed.Count == 0 ? ReadOnlyDictionary<string, double?>.Empty : computed,
        };
    }

    /// <summary>Changes the one parameter that text such as <c>ymb=4.7</c> or <c>MASS 6=175</c> names.</summary>
    public static Settings ReadParameter(Settings s, string text)
    {
        if (Spelling.Fold(text) is "none" or "off")
        {
            return s with { Parameters = ReadOnlyDictionary<string, double>.Empty };
        }

        if (text.Split('=') is not [string name, string value])
        {
            throw new InputException($"{Quantity.Quote(text)} does not set a parameter. Write one at a time, like ymb=4.7.");
        }

        if (s.ModelChoice.Loaded is not { } model)
        {
            return StandardCard.Find(name) switch
            {
                { Name: "Gf" } => s with { Electroweak = s.Electroweak with { FermiConstant = Quantity.Number(value) } },
                { Block: SlhaCard.Masses } row => ReadMass(s, $"{NameOf(row.Index)}={value}"),
                { Block: SlhaCard.Widths } row => ReadWidth(s, $"{NameOf(row.Index)}={value}"),
                var row => s with
                {
                    Parameters = With(s.Parameters, StandardSettings.Parameter(row?.Name ?? name), Quantity.Number(value)),
                },
            };
        }

        Parameter input = model.InputOf(name);
        if (Spelling.Fold(value) == "auto" && Array.Find(model.Kinds, kind => kind.Width == input) is { } unstable)
        {
            return ReadWidth(s, $"{Quantity.Text(unstable.Code)}=auto");
        }

        s = Without(s, model, input);
        bool hasUnit = value.TrimEnd().EndsWith("eV", StringComparison.OrdinalIgnoreCase);
        return s with { Parameters = With(s.Parameters, input.Name, hasUnit ? Quantity.Energy(value) : Quantity.Number(value)) };
    }

    /// <param name="text">As it was typed.</param>
    /// <param name="items">The same as a list.</param>
    public static Ckm ReadCkm(string text, string[] items) => Spelling.Fold(text) switch
    {
        "unit" or "diagonal" or "none" => default,
        "standard" => Ckm.Standard,
        _ when items is [string s12, string s23, string s13, string delta] =>
            new(Quantity.Number(s12), Quantity.Number(s23), Quantity.Number(s13), Quantity.Number(delta)),
        _ => throw new InputException(
            $"{Quantity.Quote(text)} is not a CKM matrix. Write unit, standard, or the four numbers s12,s23,s13,delta."),
    };

    public static string NameOf(int code) => StandardModel.Default[code].Species;

    private static Dictionary<string, T> With<T>(IReadOnlyDictionary<string, T> all, string name, T value) =>
        new(all) { [name] = value };

    /// <summary>The settings without any earlier value of an input, under whichever of its names.</summary>
    private static Settings Without(Settings s, UfoModel model, Parameter input) => s with
    {
        Parameters = s.Parameters.Where(one => model.InputOf(one.Key) != input).ToDictionary(),
        ParticleMasses = s.ParticleMasses.Where(one => model.MassOf(one.Key) != input).ToDictionary(),
        ParticleWidths = s.ParticleWidths.Where(one => model.WidthOf(one.Key) != input).ToDictionary(),
    };

    /// <summary>The code is 0 for a word that names no particle.</summary>
    private static (int Code, string Value, string Name) Named(string text, string what, string example)
    {
        if (text.Split('=') is not [string name, string value])
        {
            throw new InputException($"{Quantity.Quote(text)} is not a {what}. Write one particle at a time, like {example}.");
        }

        return (StandardSettings.Species(Spelling.Fold(name))?.Code ?? 0, value, name.Trim());
    }
}
