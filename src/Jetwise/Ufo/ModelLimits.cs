namespace Jetwise.Ufo;

/// <summary>The largest model that is read. Each limit is far above any published model, and keeps a wrong file cheap.</summary>
internal static class ModelLimits
{
    public const int Megabyte = 1 << 20;

    /// <summary>Of an archive, packed or unpacked.</summary>
    public const int ArchiveBytes = 256 * Megabyte;

    public const int ArchiveEntries = 10_000;

    /// <summary>Of the files that are read, together, and of a parameter card.</summary>
    public const int TextBytes = 64 * Megabyte;

    public const int Particles = 2000, Parameters = 50_000, Vertices = 200_000, Legs = 8;

    /// <summary>Of brackets, signs and powers in one expression.</summary>
    public const int Nesting = 100;

    /// <summary>The same with every parameter and function written out.</summary>
    public const int FormulaDepth = 500;

    /// <summary>Of all formulae together, with every function written out.</summary>
    public const int FormulaSteps = 50_000_000;

    /// <summary>The tensors that are written in multiplying out one Lorentz or colour structure.</summary>
    public const int StructureSteps = 2_000_000;
}
