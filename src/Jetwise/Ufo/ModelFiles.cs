using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace Jetwise.Ufo;

/// <summary>The text of those files of a UFO model that matter at tree level. Immutable.</summary>
internal sealed class ModelFiles
{
    /// <summary>The restriction that stands for none.</summary>
    public const string Full = "full";

    private static readonly string[] Needed = ["particles.py", "parameters.py", "couplings.py", "lorentz.py", "vertices.py"],
        Optional = ["coupling_orders.py", "function_library.py", "propagators.py", "form_factors.py"];

    private readonly SortedDictionary<string, string> texts = new(StringComparer.Ordinal);

    /// <param name="name">The model's name.</param>
    /// <param name="files">The text of each file by its name.</param>
    public ModelFiles(string name, IEnumerable<KeyValuePair<string, string>> files)
    {
        Name = Plain(name);
        foreach ((string file, string text) in files)
        {
            texts[file] = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        }

        if (Array.FindAll(Needed, file => !texts.ContainsKey(file)) is [_, ..] missing)
        {
            throw new InputException($"{Name} is not a whole UFO model: it lacks {Spelling.List(missing)}.");
        }
    }

    /// <summary>That of its folder.</summary>
    public string Name { get; }

    /// <summary>The SHA-256 of the files' names and texts, whatever the model's name, its packing and its line ends.</summary>
    public string Fingerprint => field ??= Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Concat(texts.Select(file => FormattableString.Invariant($"{file.Key} {file.Value.Length}\n{file.Value}"))))));

    /// <summary>The NAME of each restrict_NAME.dat.</summary>
    public string[] Restrictions => [.. texts.Keys.Select(file => CardName(file, "restrict_")).OfType<string>()];

    public string? this[string file] => texts.GetValueOrDefault(file);

    public static bool Matters(string file) =>
        Needed.Contains(file) || Optional.Contains(file) || (CardName(file, "restrict_") ?? CardName(file, "param_")) is not null;

    /// <summary>Reads a folder or an archive.</summary>
    public static ModelFiles Read(string path) => Guarded(path, () =>
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (!Directory.Exists(path))
        {
            (string folder, Dictionary<string, string> packed) = ModelArchive.Read(path);
            return new ModelFiles(folder != "" ? folder : name.Split('.')[0], packed);
        }

        long room = ModelLimits.TextBytes;
        Dictionary<string, string> files = [];
        foreach (string file in Directory.EnumerateFiles(path).Where(file => Matters(Path.GetFileName(file))))
        {
            using FileStream stream = File.OpenRead(file);
            files[Path.GetFileName(file)] = ReadText(stream, path, ref room);
        }

        return new ModelFiles(name, files);
    });

    /// <summary>Reads a card, in UTF-8 or in whatever its byte-order mark says.</summary>
    public static string ReadText(string path) => Guarded(path, () =>
    {
        long room = ModelLimits.TextBytes;
        using FileStream stream = Directory.Exists(path)
            ? throw new InputException($"{path} is a folder, and a card is needed. Name the file in it.") : File.OpenRead(path);
        return ReadText(stream, path, ref room);
    });

    /// <summary>The same from a stream, which uses up some of the room that is left.</summary>
    public static string ReadText(Stream stream, string owner, ref long room)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        var text = new StringBuilder();
        char[] buffer = new char[1 << 14];
        while (reader.Read(buffer) is > 0 and int count)
        {
            if ((room -= count) < 0)
            {
                throw new InputException(
                    $"{owner} is too large: "
                    + $"a model or a card may have {ModelLimits.TextBytes / ModelLimits.Megabyte} MB of text.");
            }

            text.Append(buffer, 0, count);
        }

        return text.ToString();
    }

    /// <summary>The name of one of its files in a message.</summary>
    public string PathOf(string file) => $"{Name}/{file}";

    /// <summary>The same model with the cards of one restriction alone, and the name by which they then go.</summary>
    /// <param name="choice">
    /// A restriction's name, the path of a card, <see cref="Full"/>, or null for the model's default.
    /// </param>
    public (ModelFiles Files, string Restriction) Choose(string? choice)
    {
        string name = choice ?? (Restrictions.Contains("default") ? "default" : Full);
        (string? card, string? defaults) = (this[$"restrict_{name}.dat"], this[$"param_{name}.dat"]);
        if (name == Full)
        {
            (card, defaults) = (null, null);
        }
        else if (card is null && File.Exists(name))
        {
            string? own = CardName(Path.GetFileName(name), "restrict_");
            string beside = Path.Combine(Path.GetDirectoryName(name) ?? "", $"param_{own}.dat");
            (card, defaults) = (ReadText(name), own is not null && File.Exists(beside) ? ReadText(beside) : null);
            name = Plain(own ?? Path.GetFileNameWithoutExtension(name)) is not Full and var plain ? plain : "file";
        }
        else if (card is null)
        {
            throw new InputException(
                $"{Name} has no restriction {SourcePlace.Quote(name)}, and there is no such file."
                + $"{Spelling.Suggest(name, Restrictions)} "
                + (Restrictions is []
                    ? "It has none at all." : $"It has {Spelling.List(Restrictions)}; \"{Full}\" applies none."));
        }

        var kept = texts.Where(file => file.Key.EndsWith(".py", StringComparison.Ordinal)).ToDictionary();
        foreach ((string start, string? text) in new[] { ("restrict", card), ("param", defaults) })
        {
            if (text is not null)
            {
                kept[$"{start}_{name}.dat"] = text;
            }
        }

        return (new(Name, kept), name);
    }

    /// <summary>The bytes of a .zip that <see cref="Read"/> takes.</summary>
    public byte[] Zip()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string file, string text) in texts)
            {
                ZipArchiveEntry entry = zip.CreateEntry(PathOf(file), CompressionLevel.Optimal);
                entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using Stream stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    private static string? CardName(string file, string start) =>
        file.StartsWith(start, StringComparison.Ordinal) && file.EndsWith(".dat", StringComparison.Ordinal)
        && file[start.Length..^4] is var name && name == Plain(name) ? name : null;

    /// <summary>A name that is safe as a part of a path and in a comment.</summary>
    private static string Plain(string name) => name.Trim('.') == "" ? "model"
        : string.Concat(name.Select(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '+' ? c : '_'));

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error
            is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new InputException(
                error is FileNotFoundException or DirectoryNotFoundException && !Path.Exists(path) ? $"There is no file {path}."
                : $"{path} cannot be read. {error.Message}");
        }
    }
}
