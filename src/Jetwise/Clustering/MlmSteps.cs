using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Clustering;

/// <summary>
/// Which steps of an <see cref="MlmClustering"/> some diagram has: those at a vertex, after which the other legs can still be
/// joined. Flavours count as outgoing, and the colourless particles, while they are left, are the last leg. One instance serves
/// one thread.
/// </summary>
internal sealed class MlmSteps(Process process)
{
    /// <summary>The flavour of the leg that holds all colourless particles.</summary>
    public const int Colourless = int.MaxValue;

    private readonly Skeleton skeleton = process.Diagrams.Skeleton.Unmarked;
    private readonly Dictionary<ulong, int> known = [];
    private readonly int[] colourless = new int[process.Outgoing - process.Partons];

    // For two particles by their places in the model: the one that a gauge vertex makes of them, or 0; null until it is asked
    // for.
    private readonly int?[] radiators = new int?[process.Model.Particles.Length * process.Model.Particles.Length];
    private ulong ofColourless;

    /// <summary>Takes the colourless particles of the next point.</summary>
    public void Start(ReadOnlySpan<int> codes)
    {
        codes.CopyTo(colourless);
        ofColourless = Hash(codes);
    }

    /// <summary>The flavour that takes the place of legs i &lt; j, or 0 if they cannot be merged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Mother(ReadOnlySpan<int> flavours, int i, int j)
    {
        if (flavours[j] != Colourless)
        {
            // Plain QCD has a diagram for any flavours that are conserved.
            Model model = skeleton.Model;
            int place = (model.IndexOf(flavours[i]) * model.Particles.Length) + model.IndexOf(flavours[j]);
            int radiator = radiators[place] ??= Radiator(flavours[i], flavours[j]);
            if (radiator == 0 || process.IsQcd || (flavours[^1] != Colourless && colourless.Length > 0))
            {
                return radiator;
            }
        }

        ulong key = ofColourless + Hash(flavours) + (3 * Hash(flavours[i])) + (17 * Hash(flavours[j]));
        ref int mother = ref CollectionsMarshal.GetValueRefOrAddDefault(known, key, out bool exists);
        return exists ? mother : mother = Search(flavours.ToArray(), i, j);
    }

    /// <summary>The sum of one scrambled number for each particle, which is the same in any order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(params ReadOnlySpan<int> codes)
    {
        ulong sum = 0;
        foreach (int code in codes)
        {
            ulong scrambled = (ulong)code * 0x9E3779B97F4A7C15;
            sum += (scrambled ^ (scrambled >> 29)) * 0xBF58476D1CE4E5B9;
        }

        return sum;
    }

    private int Search(int[] flavours, int i, int j)
    {
        int[] others = [.. flavours.Where((flavour, leg) => leg != i && leg != j && flavour != Colourless)];
        if (flavours[j] == Colourless)
        {
            // Bosons that quark lines exchange stay in the core.
            return process.Diagrams.Singlets > 0 ? 0
                : skeleton.LinesBetween(skeleton.Set(others), skeleton.Set([flavours[i], .. colourless]))
                    .FirstOrDefault(rest => rest.Orders.Excess == 0)?.Kind.AntiCode ?? 0;
        }

        int mother = Radiator(flavours[i], flavours[j]);
        return skeleton.HasDiagram(skeleton.Set([mother, .. others, .. colourless])) ? mother : 0;
    }

    private int Radiator(int one, int other) => skeleton.Table.Junctions(skeleton.Set(one), skeleton.Set(other))
        .FirstOrDefault(meeting => meeting.Junction.Interaction.IsGauge).Junction?.Result.Kind.Code ?? 0;
}
