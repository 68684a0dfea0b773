namespace Jetwise.Ufo;

/// <summary>A model as a user names it. Its files are read when they are first needed, and never again.</summary>
internal sealed record ModelChoice
{
    private readonly Lazy<UfoModel> loaded;

    /// <param name="path">As for <see cref="UfoModel.Load(string, string)"/>; null for the built-in model.</param>
    /// <param name="restriction">Null for the model's default.</param>
    /// <param name="model">What they stand for, if that is known already.</param>
    public ModelChoice(string? path, string? restriction, UfoModel? model = null) =>
        (Path, RestrictionName, loaded) = (path, restriction, new(() => model ?? UfoModel.Load(path!, restriction)));

    public static ModelChoice BuiltIn { get; } = new(null, null);

    public string? Path { get; }

    public string? RestrictionName { get; }

    /// <summary>Why a stored copy stands in for the files at the path; else null.</summary>
    public string? Warning { get; init; }

    /// <summary>At its defaults; null for the built-in model.</summary>
    public UfoModel? Loaded => Path is null ? null : loaded.Value;

    public bool Equals(ModelChoice? other) => other is not null && (Path, RestrictionName) == (other.Path, other.RestrictionName);

    public override int GetHashCode() => HashCode.Combine(Path, RestrictionName);
}
