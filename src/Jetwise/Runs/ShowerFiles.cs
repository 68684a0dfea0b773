using System.Text;
using Jetwise.Formats;
using static System.FormattableString;

namespace Jetwise.Runs;

/// <summary>
/// Writes NAME.cmnd and NAME.pdf.dat beside the events of a merged sample. People edit such a card, so it opens with a checksum,
/// and one that no longer matches it is replaced only with <c>--force</c>.
/// </summary>
internal sealed class ShowerFiles(string stem, bool force, List<string> warnings)
{
    /// <summary>Returns the card's path. The <paramref name="events"/> are null unless they are a Les Houches file.</summary>
    public string Write(PythiaCard card, string? events, long count)
    {
        string grid = Path.GetFullPath(Save(".pdf.dat", "#", card.Grid()));
        string? named = events is null ? null : Array.Find([Path.GetFullPath(events), events], PythiaCard.CanName);
        string path = Save(".cmnd", "!", card.Text(named, count, PythiaCard.CanName(grid) ? grid : null));
        if (!PythiaCard.CanName(grid))
        {
            warnings.Add($"Pythia cannot read a path with a blank, = or braces, so {path} is incomplete. Move the events and "
                + $"{Path.GetFileName(grid)} to a plain path, and name them in that card.");
        }

        return path;
    }

    private static string Heading(string comment, string body) =>
        Invariant($"{comment} Written by Jetwise for Pythia 8.3 [{Crc32C.Of(Encoding.UTF8.GetBytes(body)):x8}]\n");

    private static bool IsUnedited(string path, string comment)
    {
        try
        {
            return !Posix.IsPipeOrDevice(path) && new FileInfo(path).Length < Pdfs.PdfText.MaxBytes
                && File.ReadAllText(path).Split('\n', 2) is [string first, string body] && first + "\n" == Heading(comment, body);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string Save(string ending, string comment, string body)
    {
        string wanted = stem + ending;
        string path = new Cards.EventName(stem, ending, false, false).Marked("new").Prepend(wanted)
            .First(name => !Directory.Exists(name) && (force || !Path.Exists(name) || IsUnedited(name, comment)));
        AtomicFile.Write(AtomicFile.Target(path), Heading(comment, body) + body);
        if (path != wanted)
        {
            warnings.Add($"{wanted} was edited, or is not Jetwise's, so it was kept. The file for these events is {path}.");
        }

        return path;
    }
}
