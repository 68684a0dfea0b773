using Jetwise.Paper;
using Jetwise.Sampling;

namespace Jetwise.Setup;

/// <summary>Picks the phase-space sampler of a job.</summary>
internal static class Samplers
{
    public static ISampler NewSampler(this Job job) => job.Settings.PhaseSpace switch
    {
        PhaseSpace.Rambo => new RamboSampler(job.Collision),
        PhaseSpace.Sarge => new SargeSampler(job.Collision),
        _ => new ResonanceSampler(job.Collision),
    };
}
