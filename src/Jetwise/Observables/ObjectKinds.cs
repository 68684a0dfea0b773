using Jetwise.Kinematics;
using Jetwise.Models;

namespace Jetwise.Observables;

/// <summary>A slot that can hold an object of some kind.</summary>
/// <param name="Slot">Its index.</param>
/// <param name="Codes">The PDG codes with which it does.</param>
/// <param name="Always">Whether those are all its codes.</param>
internal sealed record KindMember(int Slot, int[] Codes, bool Always);

/// <summary>Which slots of a process the words <c>j</c>, <c>l+</c>, <c>b</c> and so on stand for.</summary>
/// <param name="Model">Where the particles are from.</param>
/// <param name="Slots">The outgoing momenta.</param>
/// <param name="Named">The PDG codes that the hard process names. Only those are told apart among the jets.</param>
/// <param name="CutDecays">Whether massless partons from a decay chain are jets.</param>
/// <param name="Defined">The user's labels, with their members.</param>
internal sealed record ObjectKinds(
    Model Model, Slot[] Slots, int[] Named, bool CutDecays = false, (string Name, int[] Codes)[]? Defined = null)
{
    /// <summary>The width in GeV of a particle that flies 10 m, and so leaves a detector.</summary>
    private const double Escaping = 2e-17;

    public ObjectNames Names { get; } = new(Model, Named, Defined ?? []);

    /// <summary>The nominal momentum of both beams together; null if a part of one flies on, as that of a proton does.</summary>
    public FourMomentum? BeamMomentum { get; init; }

    /// <summary>Whether no word reaches the products of a chain, as for the cut flags.</summary>
    public bool SkipsProducts { get; init; }

    /// <summary>Whether these are the slots of a lower multiplicity, for which an expression may name more jets.</summary>
    public bool MayLackJets { get; init; }

    /// <summary>The kinds that this process has, for a message.</summary>
    public string Present() => string.Join(", ", ((string[])["j", "l", "v", "a", "c", "b", "t", "z", "w", "h", .. Names.New])
        .Where(kind => Members(kind).Length > 0));

    public string NameOf(int slot) =>
        Slots[slot].Role == SlotRole.Jet ? "j" : string.Join('/', Slots[slot].Codes.Take(2).Select(code => Model[code].Name));

    /// <summary>The narrowest word that reaches a slot in every subprocess, for a cut to advise; null if there is none.</summary>
    public string? WordFor(int slot) =>
        ((string[])[Model[Slots[slot].Codes[0]].Name, "l+", "l-", "vl", "vl~", "l", "v", "w", "t", "b", "c", "j", .. Names.New])
        .FirstOrDefault(word => Names.WordAt(word) == word && Members(word).Any(member => member.Slot == slot && member.Always));

    public bool IsHard(int slot) => Slots[slot].Role is SlotRole.Jet or SlotRole.Stable or SlotRole.Decayed;

    public bool IsStable(int slot) => Slots[slot].Role is not (SlotRole.Decayed or SlotRole.DecayedProduct);

    public bool IsHardLepton(int slot) => IsHard(slot) && Slots[slot].Codes.All(Pdg.IsLepton);

    /// <summary>The mass of a slot, unless it may be off its shell.</summary>
    public double? MassOf(int slot) => IsStable(slot) ? Slots[slot].Mass : null;

    /// <param name="kind">Some of the <see cref="Names"/> with | between them, after any of "hard." and "stable.".</param>
    /// <param name="quarkOnly">Whether <c>t</c> leaves out the antiquark, because <c>t~</c> is used beside it.</param>
    public KindMember[] Members(string kind, bool quarkOnly = false)
    {
        string[] steps = kind.Split('.'), words = steps[^1].Split('|');
        (bool onlyHard, bool onlyStable) = (steps.AsSpan(..^1).Contains("hard"), steps.AsSpan(..^1).Contains("stable"));
        List<KindMember> members = [];
        for (int i = 0; i < Slots.Length; i++)
        {
            Slot slot = Slots[i];
            if ((!IsHard(i) && (onlyHard || SkipsProducts)) || (onlyStable && !IsStable(i)))
            {
                continue;
            }

            bool isParton = slot.Role == SlotRole.Jet
                || (slot is { Role: SlotRole.Product, Mass: 0 } && slot.Codes.All(Pdg.IsParton));
            bool isAnyParton = slot.Role == SlotRole.Jet || (isParton && slot.Codes.DistinctBy(Math.Abs).Count() > 1);
            int[] codes = Array.FindAll(slot.Codes, code => words.Any(word => word switch
            {
                "j" => isParton && (IsHard(i) || CutDecays || onlyStable),
                "all" => IsHard(i) || onlyStable,
                "heavy" => (IsHard(i) || onlyStable) && slot.Mass > 0 && Model[code].IsColoured,
                "invisible" => slot.Role is SlotRole.Stable or SlotRole.Product && IsInvisible(code),
                _ => (Names.CodesOf(word).Contains(code)
                        || (!quarkOnly && Names.HasBar(word) && Names.CodesOf(word).Contains(-code)))
                    && (!isAnyParton || Named.Contains(code) || Named.Contains(-code)),
            }));
            if (codes.Length > 0)
            {
                members.Add(new(i, codes, codes.Length == slot.Codes.Length));
            }
        }

        return [.. members];
    }

    /// <summary>A neutrino, or a new particle that has neither charge nor colour and does not decay in a detector.</summary>
    private bool IsInvisible(int code) => Model[code] is { ThreeCharge: 0, IsColoured: false }
        && (Pdg.IsLepton(code) || (!StandardModel.Default.Has(code) && Model.Width(code) < Escaping));
}
