using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Events;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// One subprocess of <see cref="EventSquares"/>: how an event becomes its point, and what its square is made of.
/// </summary>
internal sealed class EventAmplitude
{
    public const int Summed = 9;

    /// <summary>
    /// MadGraph draws a peak that is narrower than this share of its mass with this width, and corrects the rate.
    /// </summary>
    private const double NarrowestPeak = 1e-6;

    private readonly Model[] models;
    private readonly int[] codes, parents, narrow;
    private readonly int[][] leptons;
    private readonly double[][] leptonMasses;
    private readonly (int Hypothesis, int Leg, double Least, double Most)[] windows;
    private readonly RestFrame? frame;
    private readonly MassShift? toPoles;
    private readonly double[] poleMasses;

    /// <param name="all">The settings and the kind of square.</param>
    /// <param name="parts">Each part that has the subprocess. Their squares add up, as their cross sections do.</param>
    /// <param name="subprocess">The subprocess.</param>
    /// <param name="helicities">Those of its legs, or <see cref="Summed"/>.</param>
    public EventAmplitude(EventSquares all, Process[] parts, Subprocess subprocess, int[] helicities)
    {
        (Process first, NonJets final, Model model) = (parts[0], subprocess.NonJets, parts[0].Model);
        (codes, parents, models) =
            (SubprocessMatcher.LegsOf(subprocess), final.ParentsOfLegs(first.Jets), all.Hypotheses?.Models ?? [model]);
        Stable = [.. Enumerable.Range(0, codes.Length).Where(leg => !parents.Contains(leg))];
        leptons = LeptonMasses.Groups([0, 0, .. codes[2..]], parents);
        leptonMasses = Array.ConvertAll(leptons, group => Array.ConvertAll(group, leg => model.Mass(codes[leg])));

        // A run gives leptons their masses afterwards, and MadGraph keeps that of a light quark which a run neglects.
        double Other(int leg) => model.Mass(codes[leg]) > 0 ? model.Mass(codes[leg])
            : all.Kind != SquareKind.MadGraph && leptons.Any(group => group.Contains(leg)) ? model[codes[leg]].ShowerMass
            : all.Settings.UfoPoint?.Values.Model.Mass(codes[leg]) ?? 0;
        Shape = new(
            Array.ConvertAll(Stable, leg => codes[leg]), 2, Array.ConvertAll(Stable, leg => model.Mass(codes[leg])),
            Array.ConvertAll(Stable, Other));

        // MadGraph's helicities are those in the frame of the partons, and a run's those in the laboratory.
        frame = first.Frame ?? (all.Kind == SquareKind.MadGraph && all.KeepsHelicities ? new(2, []) : null);
        int start = 2 + first.Jets;
        int[] decaying = [.. Enumerable.Range(0, codes.Length).Except(Stable)];

        // Only a run's own decay chains have their on-shell particles exactly at the poles. MadSpin's scheme moved them
        // from there after the event was weighed, which is undone.
        bool isAsDrawn = all.Kind == SquareKind.Run;
        toPoles = isAsDrawn && first.DecaysLater && decaying is not [] ? new(parents) : null;
        poleMasses = Array.ConvertAll(codes, models[0].Mass);
        narrow = isAsDrawn ? [] : Array.FindAll(decaying, leg =>
            first.Slots[leg - 2].IsOnShell || model.Width(codes[leg]) < NarrowestPeak * model.Mass(codes[leg]));
        windows = !isAsDrawn || all.Hypotheses is null ? [] :
        [
            .. from own in WindowsOf(all.Settings, first).Index().Skip(1)
               from leg in decaying
               where !first.Slots[leg - 2].IsOnShell
               select (own.Index, leg, own.Item.Least(leg - 2), own.Item.Most(leg - 2)),
        ];
        Terms =
        [
            .. from part in parts
               from beams in BeamStates(all, part, helicities)
               let legs = External.Of(codes.AsSpan(0, start), final, part.Diagrams.Skeleton).Select((leg, i) =>
                   i < 2 ? leg with { Polarisation = (i == 0 ? beams.First : beams.Second).Reversed }
                   : helicities[i] == Summed ? leg : leg with { Polarisation = Polarisation.Of(helicities[i]) }).ToArray()
               let symmetry = final.Symmetry * Combinatorics.Symmetry<int>(codes.AsSpan(2, part.Jets))
               select new SquareTerm(
                   new(part.Diagrams.Orders, ValuesOf(all.Kind, part), legs, incoming: 2),
                   part.Diagrams.Orders.Strong[0] + (isAsDrawn ? 0 : final.Decays.Sum(part.Diagrams.StrongOrderOf)),
                   Array.ConvertAll(models, at =>
                       beams.Weight / symmetry * (isAsDrawn ? ClusterBuilder.ChainFactor(part, final, at) : 1))),
        ];
    }

    /// <summary>The legs that an event has.</summary>
    public int[] Stable { get; }

    /// <summary>That of the <see cref="Stable"/> legs.</summary>
    public PointShape Shape { get; }

    public int Legs => codes.Length;

    public SquareTerm[] Terms { get; }

    /// <summary>The masses that decay chains may have, at the central values and under each hypothesis.</summary>
    public static MassWindows[] WindowsOf(Settings settings, Process part) =>
        new MassWindows(part, settings.Energy, Colliders.Of(settings, part)?.IsFixed ?? settings.Beams == Beams.Partons).Covered;

    /// <summary>Makes a point of an event's exact momenta, with the amplitude's masses and in its frame.</summary>
    /// <param name="stable">The momenta, which it may change.</param>
    /// <param name="masses">Their masses, likewise.</param>
    /// <param name="point">Gets all <see cref="Legs"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Complete(Span<FourMomentum> stable, Span<double> masses, Span<FourMomentum> point)
    {
        (bool movesQuarks, bool movesLeptons) = (false, false);
        for (int i = 0; i < masses.Length; i++)
        {
            bool differs = masses[i] != Shape.Masses[i], isLepton = Pdg.IsLepton(Shape.Codes[i]);
            (movesQuarks, movesLeptons) = (movesQuarks || (differs && !isLepton), movesLeptons || (differs && isLepton));
            masses[i] = isLepton ? masses[i] : Shape.Masses[i];
        }

        _ = movesQuarks && MassShell.TryProject(stable, masses);
        point.Clear();
        for (int i = 0; i < stable.Length; i++)
        {
            point[Stable[i]] = stable[i];
        }

        for (int group = 0; movesLeptons && group < leptons.Length; group++)
        {
            LeptonMasses.TryChange(point, leptons[group], leptonMasses[group]);
        }

        for (int leg = parents.Length - 1; leg >= 0 && parents[leg] >= 0; leg--)
        {
            point[parents[leg]] += point[leg];
        }

        toPoles?.Apply([.. point], poleMasses).CopyTo(point);
        frame?.Enter(point);
    }

    /// <summary>Multiplies the squares of a point by what its masses do under each hypothesis, beside the amplitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyMasses(ReadOnlySpan<FourMomentum> point, Span<double> squares)
    {
        foreach ((int hypothesis, int leg, double least, double most) in windows)
        {
            squares[hypothesis] = point[leg].Mass is var mass && (mass < least || mass > most) ? 0 : squares[hypothesis];
        }

        // Such a peak was not drawn with its own shape. So its propagator is taken out, and its area π/(m Γ) put in.
        foreach (int leg in narrow)
        {
            double mass = models[0].Mass(codes[leg]), off = point[leg].MassSquared - (mass * mass);
            double Area(double width) => (off * off / width) + (mass * mass * width);
            for (int i = 1; i < models.Length; i++)
            {
                squares[i] *= Area(models[i].Width(codes[leg])) / Area(models[0].Width(codes[leg]));
            }
        }
    }

    private static ModelValues ValuesOf(SquareKind kind, Process part) => kind switch
    {
        SquareKind.Me2 => part.Diagrams.ValuesOfMe2,
        SquareKind.Run => part.Diagrams.Values,
        _ => ModelValues.Of(part.Model, [], part.Diagrams.Scheme == WidthScheme.ComplexMass),
    };

    /// <summary>The helicities of the beams in each term, with its share of the average over their states.</summary>
    private IEnumerable<(Polarisation First, Polarisation Second, double Weight)> BeamStates(
        EventSquares all, Process part, int[] helicities)
    {
        IEnumerable<(Polarisation Helicities, double Weight)> States(int beam, double degree)
        {
            Polarisation written = part.Incoming[beam].Polarisation;
            int[] allowed = written.Of(part.Model, codes[beam]);
            double average = 1.0 / (Math.Abs(part.Model[codes[beam]].Colour) * allowed.Length);
            return helicities[beam] != Summed
                ? [(Polarisation.Of(helicities[beam]), allowed.Contains(helicities[beam]) ? average : 0)]
                : degree == 0 || written.IsSet || all.Kind == SquareKind.Me2 ? [(written, average)]
                : allowed.Select(helicity => (Polarisation.Of(helicity), average * (1 + (degree * helicity))));
        }

        return from first in States(0, all.Settings.BeamPolarisation.First)
               from second in States(1, all.Settings.BeamPolarisation.Second)
               where first.Weight * second.Weight > 0
               select (first.Helicities, second.Helicities, first.Weight * second.Weight);
    }
}

/// <summary>A term in the square of an event.</summary>
/// <param name="Process">Its amplitude.</param>
/// <param name="StrongOrder">The power of the event's α_s that this leaves out.</param>
/// <param name="Factors">At the central values, and under each hypothesis.</param>
internal sealed record SquareTerm(DefiniteProcess Process, int StrongOrder, double[] Factors);
