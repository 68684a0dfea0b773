using System.Text;
using Jetwise.Cards;
using Jetwise.Files;

namespace Jetwise.Runs;

/// <summary>Puts the copies of <see cref="ModelCopies"/> into a folder, before any card there names them.</summary>
internal static class KeptModel
{
    /// <summary>In the folder of a run or a shard, in the one that the shards share, and in that of its scan.</summary>
    public static void Keep(RunRequest request, string folder)
    {
        Settings settings = request.Settings;
        if (request.ScanFolder is { } scan)
        {
            Keep(settings with { ParameterFile = settings.ParameterFile?.Whole ?? settings.ParameterFile }, scan);
        }

        Keep(settings, folder, request.ScanFolder);
        Keep(settings, request.Folder!, request.ScanFolder);
    }

    /// <summary>A file that is there already stays. The runs of a scan share the bytes of its model.</summary>
    public static void Keep(Settings settings, string folder, string? scan = null)
    {
        if (scan is not null && ModelCopies.Named(settings).Model is { } model)
        {
            Directory.CreateDirectory(folder);
            Posix.TryLink(Path.Combine(scan, model), Path.Combine(folder, model));
        }

        (string Name, Func<byte[]> Content)[] copies = Copies(settings);
        foreach ((string name, Func<byte[]> content) in
            copies is [] ? [] : copies.Append((ModelCopies.RecordName, () => ModelCopies.Record(settings))))
        {
            if (!File.Exists(Path.Combine(folder, name)))
            {
                RunFolder.Offer(Path.Combine(folder, name), own => AtomicFile.Write(own, content()));
            }
        }
    }

    /// <summary>The files that a stored card names.</summary>
    public static (string Name, Func<byte[]> Content)[] Copies(Settings settings)
    {
        Settings named = ModelCopies.Named(settings);
        (string? Name, Func<byte[]> Content)[] all =
        [
            (named.Model, () => settings.ModelChoice.Loaded!.Files.Zip()),
            (named.ParameterCard, () => Encoding.UTF8.GetBytes(settings.ParameterFile!.Text)),
        ];
        return [.. all.Where(file => file.Name is not null).Select(file => (file.Name!, file.Content))];
    }
}
