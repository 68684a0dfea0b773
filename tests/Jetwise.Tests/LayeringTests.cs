using System.Text.RegularExpressions;

namespace Jetwise.Tests;

public partial class LayeringTests
{
    private static readonly string[] Layers =
    [
        "Numerics", "Models", "Ufo", "Kinematics", "Pdfs", "Observables", "Skeletons", "Processes", "Colour", "Kernels",
        "Amplitudes", "Sampling", "Decays", "Channels", "Clustering",
        "Guides", "Integrand", "Paper", "Setup", "Drawing", "Events", "Integration",
        "Cards", "Files", "Input", "Storage", "Formats", "Runs",
    ];

    [Fact]
    public void Each_folder_uses_only_those_before_it()
    {
        string library = Repository.PathOf("src", "Jetwise");
        Assert.Equal(Layers.Order(), Directory.GetDirectories(library).Select(Path.GetFileName).Except(["bin", "obj"]).Order());
        (int Rank, string Name, string Code)[] files =
        [
            .. from layer in Layers.Index()
               from path in Directory.GetFiles(Path.Combine(library, layer.Item), "*.cs")
               select (layer.Index, Path.GetFileName(path), CommentOrText().Replace(File.ReadAllText(path), "")),
        ];
        var rankOf = files
            .SelectMany(file => TopLevelType().Matches(file.Code).Select(match => (match.Groups[1].Value, file.Rank)))
            .Distinct().ToDictionary();
        Assert.True(rankOf.Count > 100);
        IEnumerable<string> upwards =
            from file in files
            let own = Member().Matches(file.Code).Select(match => match.Groups[1].Value + match.Groups[2].Value)
            from name in Name().Matches(file.Code).Select(match => match.Value).Except(own)
            where rankOf.GetValueOrDefault(name) > file.Rank
            select $"{Layers[file.Rank]}/{file.Name} uses {name} of {Layers[rankOf[name]]}";
        Assert.Empty(upwards);
    }

    [Fact]
    public void Each_folder_has_its_own_namespace_but_for_the_public_types()
    {
        IEnumerable<string> misplaced =
            from layer in Layers
            from path in Directory.GetFiles(Repository.PathOf("src", "Jetwise", layer), "*.cs")
            let code = File.ReadAllText(path)
            where !code.Contains(code.Contains("\npublic ") ? "namespace Jetwise;" : $"namespace Jetwise.{layer};")
            select path;
        Assert.Empty(misplaced);
    }

    [GeneratedRegex("""//.*|"(?:[^"\\\n]|\\.)*["]""")]
    private static partial Regex CommentOrText();

    [GeneratedRegex(@"^(?:public|internal) [\w ]*?(?:class|struct|record|interface|enum) ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();

    /// <summary>A member, a value of an enum or a nested type, which hides a type of the same name.</summary>
    [GeneratedRegex(
        @"[\w>\]?)*] (?<!new |return |is |or |in )([A-Z]\w+) ?(?:[({,;)]|=>|= )|^ +([A-Z]\w+),$", RegexOptions.Multiline)]
    private static partial Regex Member();

    [GeneratedRegex(@"(?<![.\w])[A-Z]\w+")]
    private static partial Regex Name();
}
