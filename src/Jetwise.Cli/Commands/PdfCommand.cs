using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise pdf</c>: parton densities and α_s at a point, or the sets that can be used.</summary>
internal static class PdfCommand
{
    private const int Photon = 22;

    public static Command Create()
    {
        var set = new Argument<string>("SET")
        {
            Description = "NAME, NAME/MEMBER or a path. Without it, the sets found are listed.",
            HelpName = "[SET]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> x = Flags.Valued("--x", "NUMBER", "The momentum fraction.", "-x");
        Option<string> q = Flags.Valued("--q", "ENERGY", "The scale Q (not its square), in GeV.", "-q", "--Q");
        Option<bool> json = Flags.Json();
        var command = new DocumentedCommand("pdf", "Show x f(x, Q) and alpha_s of a PDF set, or list the sets.")
        {
            Examples = ["jetwise pdf", "jetwise pdf MRST99 --x 0.01 --q 100", "jetwise pdf install CT18NLO"],
            Subcommands = { Install() },
            Arguments = { set },
            Options = { x, q, json },
        };
        command.SetAction(parsed =>
        {
            string? name = parsed.GetValue(set);
            Pdf Load() => Pdf.Load(name ?? RunPlan.Default.Settings.Pdf);
            Console.Out.Write((parsed.Read(x, Quantity.Number), parsed.Read(q, Quantity.Energy)) switch
            {
                (null, null) when name is null => Sets(PdfCatalogue.Default, parsed.GetValue(json)),
                (double fraction, double scale) => Values(Load(), fraction, scale, parsed.GetValue(json)),
                _ => throw new InputException($"the values of {Load().Name} need both --x and --q, as in --x 0.01 --q 100."),
            });
        });
        return command;
    }

    private static DocumentedCommand Install()
    {
        var name = new Argument<string>("NAME") { Description = "An LHAPDF set by name or id, such as CT18NLO or 325300." };
        Option<string> from = Flags.Valued(
            "--from", "URL|FILE", $"The set's .tar.gz archive, or a folder (ending in /) that holds it. [{PdfInstaller.Site}]");
        var force = new Option<bool>("--force") { Description = "Replace the set if it is already installed." };
        var command = new DocumentedCommand("install", "Fetch an LHAPDF set into your data folder.")
        {
            Examples = ["jetwise pdf install CT18NLO", "jetwise pdf install CT18NLO --from CT18NLO.tar.gz"],
            Arguments = { name },
            Options = { from, force },
        };
        command.SetAction(parsed =>
        {
            PdfCatalogue catalogue = PdfCatalogue.Default;
            string folder = catalogue.UserFolder
                ?? throw new InputException("there is no data folder to install into. Set HOME or XDG_DATA_HOME.");
            PdfSet set;
            using (var progress = new ProgressLine(quiet: false))
            {
                string wanted = parsed.GetRequiredValue(name);
                set = new PdfInstaller(wanted, folder, (stage, share) => progress.Show(stage, share, () => wanted), Signals.Token)
                    .Install(parsed.GetValue(from) ?? PdfInstaller.Site, parsed.GetValue(force));
            }

            Console.Out.WriteLine($"Installed {set.Name}, with {set.MemberCount} member{(set.MemberCount > 1 ? "s" : "")}, "
                + $"in {set.Folder}. Use it with --pdf {set.Name}");
            string? used = catalogue.List().FirstOrDefault(found => found.Name == set.Name)?.Folder;
            if (used != set.Folder)
            {
                Failure.Warn((used is null ? "LHAPDF_DATA_PATH ends in ::, which hides that folder." : $"{used} comes first.")
                    + $" To use the new copy, give --pdf {set.Folder}");
            }
        });
        return command;
    }

    private static string Values(Pdf pdf, double x, double q, bool asJson)
    {
        int[] codes = [Pdg.Gluon, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, Photon];
        (int Code, double Xf)[] values =
            [.. codes.Select(code => (Code: code, Xf: pdf.Xf(code, x, q))).Where(value => value.Code != Photon || value.Xf != 0)];
        double? alphaS = pdf.HasAlphaS ? pdf.AlphaS(Math.Log(q * q)) : null;
        if (asJson)
        {
            return ResultJson.Object(json =>
            {
                json.WriteString("pdf", pdf.Name);
                json.WriteNumber("member", pdf.Member);
                json.WriteString("pdf_source", pdf.Source);
                json.WriteNumber("x", x);
                json.WriteNumber("q", q);
                json.WriteStartObject("xf");
                Array.ForEach(values, value => ResultJson.Field(json, $"{value.Code}", value.Xf));
                json.WriteEndObject();
                ResultJson.Field(json, "alpha_s", alphaS);
            });
        }

        IEnumerable<string[]> rows = values.Select(value =>
            new[] { value.Code == Photon ? "photon" : StandardModel.Default[value.Code].Name,
                $"{value.Code}", $"{value.Xf:G7}" });
        return $"{pdf.Name}, member {pdf.Member} ({pdf.Source}), at x = {Quantity.Text(x)} and Q = {Quantity.Text(q)} GeV\n\n"
            + Table.Of("<><", [["parton", "PDG", "x f(x, Q)"], .. rows])
            + (alphaS is null ? "\nThe set does not define alpha_s.\n" : $"\nalpha_s = {alphaS:G7}\n");
    }

    private static string Sets(PdfCatalogue catalogue, bool asJson)
    {
        IReadOnlyList<PdfListing> sets = catalogue.List();
        if (asJson)
        {
            return ResultJson.Object(json =>
            {
                ResultJson.Objects(json, "sets", sets, set =>
                {
                    json.WriteString("name", set.Name);
                    json.WriteNumber("members", set.Members);
                    ResultJson.Field(json, "lhapdf_id", set.LhapdfId);
                    json.WriteString("folder", set.Folder);
                    json.WriteString("description", set.Description);
                });
                ResultJson.Field(json, "search_path", catalogue.SearchPath());
            });
        }

        IEnumerable<string[]> rows = sets.Select(set => new[]
        {
            set.Name, $"{set.Members}", $"{set.LhapdfId}", set.Members == 0 ? set.Description : set.Folder ?? "built in"
        });
        return Table.Of("<>><", [["set", "members", "LHAPDF id", "where"], .. rows])
            + "\nSets are looked for in these folders; LHAPDF_DATA_PATH adds more.\n"
            + string.Concat(catalogue.SearchPath().Select(folder => $"  {folder}\n"));
    }
}
