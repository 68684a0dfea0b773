namespace Jetwise.Models;

/// <summary>A propagator of a model's own, which is i × numerator / denominator.</summary>
/// <param name="Numerator">
/// A structure of two legs, as those of <see cref="Propagators"/> are, with the momentum, the mass and the width of leg 1. A
/// fermion has its row on leg 1. The masses and parameters are in its <see cref="LorentzStructure.FormFactors"/>.
/// </param>
/// <param name="Denominator">
/// A formula of the parameters and of the <see cref="LegSymbol"/>s of leg 1; null for the usual one.
/// </param>
internal sealed record CustomPropagator(LorentzStructure Numerator, ModelFormula? Denominator)
{
    /// <summary>The message for a process that has the particle as an inner line; null if it may be one.</summary>
    public string? Fault { get; init; }

    /// <summary>The <see cref="LorentzStructure.Pieces"/> of the numerator, over the denominator if it has one.</summary>
    public LorentzStructure[] Pieces => field ??= Denominator is not { } denominator ? Numerator.Pieces :
    [
        .. from piece in Numerator.Pieces
           let factor = piece.FormFactors.FirstOrDefault(1) / denominator
           select new LorentzStructure(() => new(piece.Terms, [.. piece.Terms.Select(_ => factor)], null)),
    ];
}
