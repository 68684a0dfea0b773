using Jetwise.Clustering;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>MLM and the scale <c>clustered</c> cluster each point once it has its flavours.</summary>
internal sealed partial class Job
{
    /// <summary>One for a thread; null if the points need none.</summary>
    public KtClustering? NewClustering() => !Observables.IsClustered ? null : new(
        Process,
        new(Process.Model, Settings.Merging?.Scheme == MergingScheme.Mlm ? Settings.Merging : null)
        {
            JetFlavours = Settings.ClusteringFlavours ?? 0,
            IsLongitudinal = Collider?.LosesEnergy ?? HasHadrons,
            HasDensity = (Collider?.First.HasRemnant ?? HasHadrons, Collider?.Second.HasRemnant ?? HasHadrons),
            HasMirrors = Collider is null && HasHadrons && Process.HasMirrors,
            MuFFactor = Observables.MuF.IsClustered ? Settings.MuF.Factor : null,
            Widths = Process.Window > 0 ? Process.Window.Value : ProcessDiagrams.UsualWidths,
            Energy = MakesEvents ? Collision.Energy : null,
        });
}
