using Jetwise.Models;

namespace Jetwise.Amplitudes;

/// <summary>What the couplings of a line to colourless vector bosons say about its size and its helicities.</summary>
internal sealed class LineCouplings
{
    private readonly Dictionary<int, double> toMassless = [];

    public LineCouplings(LineType line, ModelValues values)
    {
        bool Has(Interaction vertex, int code) => Array.Exists(vertex.Legs, leg => leg.Code == code);
        bool KeepsFlavour(Interaction vertex) => vertex.Legs.Where(leg => leg.IsTriplet).Sum(leg => leg.Code) == 0;
        IsChanged = line.Triplet != -line.Antitriplet;
        IsLeftHanded = IsChanged && line.KeepsHelicity
            && line.Vertices.All(vertex => KeepsFlavour(vertex) || Chirality.SquaredCouplings(vertex, values).Right == 0);
        foreach (Interaction vertex in line.Vertices.Where(vertex => Has(vertex, line.Triplet) && Has(vertex, line.Antitriplet)))
        {
            if (Array.FindAll(vertex.Legs, leg => !leg.IsTriplet) is [{ Spin: Spin.Vector, IsColoured: false, Code: int boson }])
            {
                (double left, double right) = Chirality.SquaredCouplings(vertex, values);
                if (values.Model.Mass(boson) > 0)
                {
                    (Left, Right) = (Left + left, Right + right);
                }
                else
                {
                    toMassless[boson] = left + right;
                }
            }
        }
    }

    /// <summary>Whether its two ends differ in flavour.</summary>
    public bool IsChanged { get; }

    /// <summary>Whether it has no amplitude unless its quark has negative helicity.</summary>
    public bool IsLeftHanded { get; }

    /// <summary>The sum of the squared couplings to the massive bosons that join its two ends in one vertex.</summary>
    public double Left { get; }

    /// <inheritdoc cref="Left"/>
    public double Right { get; }

    /// <summary>The same for one massless boson, and both helicities.</summary>
    public double ToMassless(int boson) => toMassless.GetValueOrDefault(boson);
}
