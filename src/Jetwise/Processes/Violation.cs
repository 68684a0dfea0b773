using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>Says why a process has no subprocess.</summary>
internal static class Violation
{
    private static readonly string[] Families = ["electron", "muon", "tau"];

    public static InputException Of(ProcessPattern term, Sums sums, StandardModel model)
    {
        if (Array.Find(term.Particles, particle => !particle.Modes(sums, model).Any()) is { } decay)
        {
            return new($"The decay \"{decay}\" is not possible: it must conserve charge, lepton number and baryon number, "
                + "have no gluon and at most one pair of quarks, and change flavour only as the CKM matrix allows.");
        }

        List<int[]> choices = term.NonJets(sums, model).ConvertAll(others => others.Colourless.ToArray());
        if (choices.TrueForAll(colourless => FlavourChange.BrokenLeptonNumber(colourless) > 0))
        {
            string family = Families[FlavourChange.BrokenLeptonNumber(choices[0]) - 1];
            return new(
                $"\"{term}\" does not conserve lepton number: {family}s and their neutrinos must balance their antiparticles.");
        }

        int[] partons = [Parton.Anti(term.A), Parton.Anti(term.B), .. term.Outgoing.Where(Parton.IsColoured)];
        bool hasSums = !partons.All(Parton.IsDefinite), isQcd = choices[0].Length == 0;
        if (!isQcd && partons.All(parton => parton == Parton.Gluon))
        {
            return NoDiagram(term.ToString());
        }

        int least = partons.Sum(parton => sums.Members(parton).Min(ParticleTable.ThreeCharge));
        int most = partons.Sum(parton => sums.Members(parton).Max(ParticleTable.ThreeCharge));
        if (!isQcd && choices.TrueForAll(
            colourless => -3 * FlavourChange.Charge(colourless) is int left && (left < least || left > most)))
        {
            return new(
                $"\"{term}\" does not conserve electric charge. "
                + $"Check the signs of its particles{(hasSums ? ", or add jets" : "")}.");
        }

        if (term.Orders.Strong is { } strong && strong < term.Partons)
        {
            return InputException.Of(
                $"\"{term}\" has no diagram with so few strong couplings. Each gluon, real or virtual, needs a higher QCD=.");
        }

        int[] surplus = term.Surplus(term.A, term.B);
        string[] unpaired =
        [
            .. Enumerable.Range(1, Parton.Top)
                .Where(flavour => surplus[flavour] != 0 && !(hasSums && sums.Light.Contains(flavour))).Select(Parton.Name),
        ];
        string cause = unpaired.Length > 0
            ? $"quarks minus antiquarks must be the same before and after, and for {string.Join(" and ", unpaired)} it is not"
            : "no choice of flavours pairs up all of its quarks";
        string weak = isQcd || model.MixesQuarks ? "" : " A W stays within a generation unless --ckm is set.";
        string members = !hasSums ? "" : sums.Light.Length == 0 ? " With no massless flavours, p and j hold only gluons."
            : $" The flavours in p, j and q are {string.Join(' ', sums.Light.Select(Parton.Name))}.";
        return new($"\"{term}\" does not conserve flavour: {cause}.{weak}{members}");
    }

    public static InputException NoDiagram(string process) =>
        new($"\"{process}\" has no tree diagram: it starts at one loop, or cannot happen at all. "
        + "Jetwise computes tree diagrams only.");
}
