namespace Jetwise.Tests;

/// <summary>Subprocesses of quarks and gluons alone.</summary>
internal static class Partonic
{
    private static readonly NonJets Nothing = new([]);

    public static Subprocess Of(int a, int b, int[] outgoing) => new(a, b, outgoing, Nothing);

    public static string Spell(this Subprocess subprocess) => subprocess.Spell(StandardModel.Default);
}
