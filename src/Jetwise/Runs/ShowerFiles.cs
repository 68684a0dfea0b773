using System.Text;
using Jetwise.Cards;
using Jetwise.Files;
using Jetwise.Formats;
using static System.FormattableString;

namespace Jetwise.Runs;

/// <summary>
/// Writes NAME.cmnd beside a Les Houches file, NAME.pdf.dat too for a merged sample, and NAME.herwig.in for one with new
/// particles. People edit such a card or write their
/// own, so it opens with a checksum, and a file that does not match it is never replaced.
/// </summary>
internal sealed class ShowerFiles(EventName name, List<string> warnings)
{
    private const string Ending = "! For events that end in ";

    private const string Pythia = "! Written by Jetwise for Pythia 8.3", Grid = "# Written by Jetwise for Pythia 8.3",
        Herwig = "# Written by Jetwise for Herwig 7.3";

    /// <summary>Returns the card's path. The <paramref name="events"/> may have a mark such as "partial".</summary>
    public string Write(PythiaCard card, string events, long count)
    {
        string stem = ServesAnotherFile(name.Stem + ".cmnd") ? name.Path : name.Stem, file = Path.GetFileName(events);
        string? grid = card.NeedsGrid ? Path.GetFileName(Save(stem, ".pdf.dat", Grid, card.Grid())) : null;
        if (card.Others.ForHerwig is { } lines && !name.Hdf5)
        {
            Save(stem, ".herwig.in", Herwig, lines);
        }

        bool canName = PythiaCard.CanName(file);
        string text = card.Text(canName && !name.Hdf5 ? file : null, count, canName ? grid : null);
        string path = Save(stem, ".cmnd", Pythia, $"{Ending}{name.Ending}\n{text}");
        if (!canName && (grid is not null || !name.Hdf5))
        {
            warnings.Add($"A card for Pythia cannot name a file with a blank, = or braces, so {path} is incomplete. "
                + "Choose a plain name for the events.");
        }

        return path;
    }

    private static string Heading(string opening, string body) =>
        Invariant($"{opening} [{Crc32C.Of(Encoding.UTF8.GetBytes(body)):x8}]\n");

    /// <summary>What follows the checksum, or null for a file that Jetwise did not write as it is.</summary>
    private static string? UneditedBody(string path, string opening)
    {
        try
        {
            return !Posix.IsPipeOrDevice(path) && File.Exists(path) && new FileInfo(path).Length < Pdfs.PdfText.MaxBytes
                && File.ReadAllText(path).Split('\n', 2) is [string first, string body] && first + "\n" == Heading(opening, body)
                ? body
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>As z.cmnd may serve z.lhe.gz when z.lhe is written, whose card is then z.lhe.cmnd.</summary>
    private bool ServesAnotherFile(string path) =>
        UneditedBody(path, Pythia)?.Split('\n')[0].Split(Ending) is ["", string ending]
        && ending != name.Ending && Path.Exists(name.Stem + ending);

    private string Save(string stem, string ending, string opening, string body)
    {
        string wanted = stem + ending;
        string path = new EventName(stem, ending, false, false).Marked("new").Prepend(wanted)
            .First(free => !Path.Exists(free) || UneditedBody(free, opening) is not null);
        AtomicFile.Write(AtomicFile.Target(path), Heading(opening, body) + body);
        if (path != wanted)
        {
            warnings.Add($"{wanted} was edited, or is not Jetwise's, so it was kept. The file for these events is {path}.");
        }

        return path;
    }
}
