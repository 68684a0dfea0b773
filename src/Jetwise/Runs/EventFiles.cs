using System.Globalization;
using System.Text;
using Jetwise.Cards;
using Jetwise.Events;
using Jetwise.Files;
using Jetwise.Formats;
using Jetwise.Models;
using Jetwise.Setup;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>What the event files of a job have in common, whether a run or a join writes them.</summary>
internal static class EventFiles
{
    private const int Proton = 2212;

    public static EventLayout LayoutOf(Job job) =>
        new(2 + job.Process.Outgoing, job.Variations.All.Count, job.Settings.Masses.Of);

    /// <summary>A digest of the settings, which the header shows.</summary>
    public static string MarkOf(Settings settings, string kind)
    {
        string text = string.Join('\n', CardVersion1.Describe(settings).Select(setting => $"{setting.Key}={setting.Value}"));
        return string.Create(CultureInfo.InvariantCulture, $"[{kind} of {Crc32C.Of(Encoding.UTF8.GetBytes(text)):x8}]");
    }

    /// <summary>That of a job, or of the sum of several, which takes its beams and its card from the first.</summary>
    public static EventHeader HeaderOf(Job[] jobs, CrossSection result, RunOptions options, string mark)
    {
        Job job = jobs[0];
        (int beam1, int beam2) = job.Settings.Beams switch
        {
            Beams.Named => (job.Collider!.First.Code, job.Collider.Second.Code),
            Beams.Partons => (job.Process.Subprocesses[0].A, job.Process.Subprocesses[0].B),
            Beams.ProtonAntiproton => (Proton, -Proton),
            _ => (Proton, Proton),
        };
        string card = RunCard.Write(result.Settings, new() { Events = options.Events, Shard = options.Shard });
        return new(result, card, beam1, beam2, job.Collider is { HasPdf: false } ? null : job.Pdf?.LhapdfId, job.Variations)
        {
            Mark = mark,
            Lifetimes = Lifetimes.Of(jobs),
            NewParticles = new NewParticles(jobs).Slha,
            HasRemnants = job.Collider?.HasRemnants ?? job.HasHadrons,
            Shower = Pdg.IsParton(beam1) || Pdg.IsParton(beam2) ? null : new(jobs),
        };
    }
}
