using Jetwise.Kinematics;
using Jetwise.Models;

namespace Jetwise.Observables;

/// <summary>A slot that can hold an object of some kind.</summary>
/// <param name="Slot">Its index.</param>
/// <param name="Codes">The PDG codes with which it does.</param>
/// <param name="Always">Whether those are all its codes.</param>
internal sealed record KindMember(int Slot, int[] Codes, bool Always);

/// <summary>Which slots of a process the words <c>j</c>, <c>l+</c>, <c>b</c> and so on stand for.</summary>
/// <param name="Slots">The outgoing momenta.</param>
/// <param name="Named">The PDG codes that the hard process names. Only those are told apart among the jets.</param>
/// <param name="CutDecays">Whether massless partons from a decay chain are jets.</param>
internal sealed record ObjectKinds(Slot[] Slots, int[] Named, bool CutDecays = false)
{
    private static readonly Dictionary<string, int[]> Codes = CodesByName();

    /// <summary>Where the particles of the slots are from.</summary>
    public Model Model { get; init; } = StandardModel.Default;

    /// <summary>Whether no word reaches the products of a chain, as for the cut flags.</summary>
    public bool SkipsProducts { get; init; }

    /// <summary>Whether these are the slots of a lower multiplicity, for which an expression may name more jets.</summary>
    public bool MayLackJets { get; init; }

    public static bool Exists(string kind) => kind is "j" or "all" or "heavy" || Codes.ContainsKey(kind);

    public static string Suggest(string typed)
    {
        string? meant = typed.TrimEnd('s') switch
        {
            "jet" => "j",
            "lepton" or "lep" => "l",
            "neutrino" or "nu" => "v",
            "gamma" => "a",
            "ll" => "l+ l-",
            "tt" or "ttbar" => "t t~",
            "bb" => "b b~",
            var word when StandardModel.Default.Species.FirstOrDefault(kind => kind.Words.Contains(word)) is { } kind =>
                kind.Species,
            _ when typed.Length <= 4 && typed.All(letter => letter == 'j') => string.Join(' ', typed.ToCharArray()),
            _ => Spelling.Closest(typed, ["j", "l", .. Codes.Keys, "all", "heavy"]),
        };
        return (meant is null ? "" : $" Did you mean \"{meant}\"?") + " Objects are j, l, a, v, and particles such as t or e+.";
    }

    /// <summary>The kinds that this process has, for a message.</summary>
    public string Present() => string.Join(", ", ((string[])["j", "l", "v", "a", "c", "b", "t", "z", "w", "h"])
        .Where(kind => Members(kind).Length > 0));

    public string NameOf(int slot) =>
        Slots[slot].Role == SlotRole.Jet ? "j" : string.Join('/', Slots[slot].Codes.Take(2).Select(code => Model[code].Name));

    /// <summary>The narrowest word that reaches a slot in every subprocess, for a cut to advise; null if there is none.</summary>
    public string? WordFor(int slot) =>
        ((string[])[Model[Slots[slot].Codes[0]].Name, "l+", "l-", "vl", "vl~", "l", "v", "w", "t", "b", "c", "j"])
        .FirstOrDefault(word => Members(word).Any(member => member.Slot == slot && member.Always));

    public bool IsHard(int slot) => Slots[slot].Role is SlotRole.Jet or SlotRole.Stable or SlotRole.Decayed;

    public bool IsHardLepton(int slot) => IsHard(slot) && Slots[slot].Codes.All(Pdg.IsLepton);

    /// <summary>The mass of a slot, unless it may be off its shell.</summary>
    public double? MassOf(int slot) => Slots[slot].Role is SlotRole.Decayed or SlotRole.DecayedProduct ? null : Slots[slot].Mass;

    /// <param name="kind">A word for which <see cref="Exists"/> holds.</param>
    /// <param name="quarkOnly">Whether <c>t</c> leaves out the antiquark, because <c>t~</c> is used beside it.</param>
    public KindMember[] Members(string kind, bool quarkOnly = false)
    {
        List<KindMember> members = [];
        for (int i = 0; i < Slots.Length; i++)
        {
            Slot slot = Slots[i];
            bool isParton = slot.Role == SlotRole.Jet
                || (slot is { Role: SlotRole.Product, Mass: 0 } && slot.Codes.All(Pdg.IsParton));
            bool isAnyParton = slot.Role == SlotRole.Jet || (isParton && slot.Codes.DistinctBy(Math.Abs).Count() > 1);
            int[] codes = Array.FindAll(slot.Codes, code => (IsHard(i) || !SkipsProducts) && kind switch
            {
                "j" => isParton && (IsHard(i) || CutDecays),
                "all" => IsHard(i),
                "heavy" => IsHard(i) && slot.Mass > 0 && Model[code].IsColoured,
                _ => (Codes[kind].Contains(code) || (!quarkOnly && Codes[kind] is [> 0 and <= 6 and int quark] && code == -quark))
                    && (!isAnyParton || Named.Contains(code) || Named.Contains(-code)),
            });
            if (codes.Length > 0)
            {
                members.Add(new(i, codes, codes.Length == slot.Codes.Length));
            }
        }

        return [.. members];
    }

    private static Dictionary<string, int[]> CodesByName()
    {
        Dictionary<string, int[]> names =
            StandardModel.Default.Particles.ToDictionary(kind => kind.Name, kind => new[] { kind.Code });
        (names["l-"], names["l+"], names["vl"], names["vl~"]) = ([11, 13, 15], [-11, -13, -15], [12, 14, 16], [-12, -14, -16]);
        names["v"] = [.. names["vl"], .. names["vl~"]];
        foreach (string charged in (string[])["l", "e", "mu", "ta", "w"])
        {
            names[charged] = [.. names[charged + "+"], .. names[charged + "-"]];
        }

        return names;
    }
}
