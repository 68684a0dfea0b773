namespace Jetwise.Cli;

/// <summary>
/// The PDFs of a job as sets under <c>pdfs/</c>, each by its name. A set has only the members that the job reads as text, and the
/// others as one table. The built-in sets are in the engine.
/// </summary>
internal sealed class PackedPdfs
{
    private readonly Dictionary<string, PackFile> files = [];
    private readonly Dictionary<string, PdfSet> sets = new(StringComparer.OrdinalIgnoreCase);

    public PackedPdfs(Job job, IEnumerable<MemberGrid> grids)
    {
        Settings = job.Settings with
        {
            Pdf = job.Pdf is { } own ? Add(own) : job.Settings.Pdf,
            OtherPdfs =
            [
                .. job.Settings.OtherPdfs.Select(spec => MemberRange.Of(spec, PdfCatalogue.Default))
                    .Select(range => Add(range.Set) + (range.Count == range.Set.MemberCount ? "" : $"/{range.First}")),
            ],
        };
        foreach (MemberGrid grid in grids.Where(grid => grid.Range.Set.Folder is not null))
        {
            foreach (Pdf pdf in grid.Apart.Select(one => one.Pdf).Prepend(grid.Reference))
            {
                Add(pdf);
            }

            if (grid.Range.Count > 1)
            {
                Add(new PackFile($"pdfs/{grid.Range.Set.Name}/{grid.StoredName}", grid.OpenStored));
            }
        }

        // An id may have come from this machine's index, and not from the set.
        Add(PackFile.Of("pdfs/pdfsets.index", string.Concat(
            sets.Values.Where(set => set is { FirstId: not null, Folder: not null } && !set.Name.Any(char.IsWhiteSpace))
                .Select(set => $"{set.FirstId} {set.Name}\n"))));
    }

    /// <summary>Those of the job, with the names that its PDFs have in the pack.</summary>
    public Settings Settings { get; }

    public IEnumerable<PackFile> Files => files.Values;

    private void Add(PackFile file) => files[file.Name] = file;

    private string Add(Pdf pdf)
    {
        string name = Add(pdf.Set);
        if (pdf.Set.PathOf(pdf.Member) is { } path)
        {
            Add(PackFile.Copy($"pdfs/{name}/{pdf.Set.MemberFile(pdf.Member)}", path));
        }

        return pdf.Member == 0 ? name : $"{name}/{pdf.Member}";
    }

    private string Add(PdfSet set)
    {
        if (!sets.TryAdd(set.Name, set) && !sets[set.Name].IsSame(set))
        {
            throw new InputException($"two PDF sets are called {set.Name}, and a pack knows them by their names. Rename one.");
        }

        if (set.Folder is not null)
        {
            // The members cannot be counted in the pack.
            string info = set.Info is null ? "" : File.ReadAllText(PdfSet.FindEntry(set.Folder, $"{set.Name}.info")!);
            string count = set.Info?.Has("NumMembers") == true ? "" : $"\nNumMembers: {set.MemberCount}\n";
            Add(PackFile.Of($"pdfs/{set.Name}/{set.Name}.info", info + count));
        }

        return set.Name;
    }
}
