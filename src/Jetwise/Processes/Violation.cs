using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>Says why a process has no subprocess.</summary>
internal static class Violation
{
    public static InputException Of(ProcessPattern term, Sums sums) => !IsBuiltIn(sums.Model)
        ? new(Cause(term, sums).Message
            + "\nA coupling that it needs may be zero at these parameters, or may have been removed by "
            + "the model's restriction. \"jetwise model\" lists the parameters and the vertices.")
        {
            LeavesNothing = true,
        }
        : sums.Model != StandardModel.Default
        && new SubprocessSearch(term, sums with { Model = StandardModel.Default }).TryRun() is [_, ..]
        ? new($"\"{term}\" has no diagram at these parameters, though it has at the defaults. A coupling that it needs "
            + "is zero, or a "
            + "decay is closed. Check --set and --mass.")
        {
            LeavesNothing = true,
        }
        : Cause(term, sums);

    private static bool IsBuiltIn(Model model) => model.Vertices == StandardModel.Default.Vertices;

    private static InputException Cause(ProcessPattern term, Sums sums)
    {
        Model model = sums.Model;
        if (Array.Find(term.Particles, particle => !particle.Modes(sums).Any()) is { } decay)
        {
            return sums.DecaysLater && decay.Modes(sums with { DecaysLater = false }).Any()
                ? new($"With --decay-scheme madspin each step of \"{decay}\" must have two products, which are lighter than "
                    + "their parent. Write the decay in such steps, or leave out --decay-scheme.")
                : new($"The decay \"{decay}\" is not possible: it must have a tree diagram, and so conserve charge, lepton "
                    + "number and baryon number. It may radiate no gluon, have at most one pair of quarks, and change "
                    + "flavour only as the CKM matrix allows.");
        }

        List<int[]> choices = term.Finals(sums).ConvertAll(
            others => (int[])[.. others.Final.Colourless,
                .. term.Incoming.Where(one => !one.Kind.IsColoured).Select(one => one.Kind.AntiCode)]);
        if (term.Incoming.Concat(term.Particles).Any(particle => sums.Defined.ContainsKey(particle.Code)
            || (Labels.IsDefinite(particle.Code) && !StandardModel.Default.Has(particle.Code))))
        {
            return NoDiagram(term);
        }

        if (choices.TrueForAll(colourless => UnbalancedLepton(colourless) > 0))
        {
            return new($"\"{term}\" does not conserve lepton number: {model[UnbalancedLepton(choices[0])].Words[0]}s and their "
                + "neutrinos must balance their antiparticles.");
        }

        ParticleKind[] partons =
            [.. term.Incoming.Select(one => one.Kind.Anti())
                .Concat(term.Particles.Select(one => one.Kind)).Where(kind => kind.IsColoured)];
        bool hasSums = !partons.All(kind => Labels.IsDefinite(kind.Code)), isQcd = choices[0].Length == 0;
        if (!isQcd && partons is not [] && partons.All(parton => parton.Code == Pdg.Gluon))
        {
            return NoDiagram(term);
        }

        int Charge(int code) => model[code].ThreeCharge;
        int least = partons.Sum(parton => sums.Members(parton.Code).Min(Charge)),
        most = partons.Sum(parton => sums.Members(parton.Code).Max(Charge));
        if (!isQcd && choices.TrueForAll(colourless => -colourless.Sum(Charge) is int left && (left < least || left > most)))
        {
            return new(
                $"\"{term}\" does not conserve electric charge. "
                + $"Check the signs of its particles{(hasSums ? ", or add jets" : "")}.");
        }

        string[] unpaired =
        [
            .. from quark in model.Species
               where Pdg.IsQuark(quark.Code) && !(hasSums && sums.Light.Contains(quark.Code))
               where partons.Count(one => one.Code == quark.Code) != partons.Count(one => one.Code == -quark.Code)
               select quark.Name,
        ];
        if (unpaired is [] && !isQcd && (!hasSums || choices[0].All(code => Charge(code) == 0)))
        {
            return NoDiagram(term);
        }

        string cause = unpaired.Length > 0
            ? $"quarks minus antiquarks must be the same before and after, and for {string.Join(" and ", unpaired)} it is not"
            : "no choice of flavours pairs up all of its quarks";
        string weak = isQcd || !IsBuiltIn(model) || StandardModel.MixesQuarks(model)
            ? "" : " A W stays within a generation unless --ckm is set.";
        string members = !hasSums ? ""
            : sums.Light.Length == 0 ? " With no massless flavours, p and j hold only gluons."
            : $" The flavours in p, j and q are {string.Join(' ', sums.Light.Select(code => model[code].Name))}.";
        return new($"\"{term}\" does not conserve flavour: {cause}.{weak}{members}");
    }

    private static InputException NoDiagram(ProcessPattern term) =>
        new($"\"{term}\" has no tree diagram: it starts at one loop, or cannot happen at all. "
            + "Jetwise computes tree diagrams only.");

    /// <summary>The charged lepton of the first generation whose lepton number does not add up to zero, or 0.</summary>
    private static int UnbalancedLepton(int[] outgoing) => outgoing.Where(Pdg.IsLepton).GroupBy(code => (Math.Abs(code) - 1) | 1)
        .Where(generation => generation.Sum(Math.Sign) != 0).Select(generation => generation.Key).Order().FirstOrDefault();
}
