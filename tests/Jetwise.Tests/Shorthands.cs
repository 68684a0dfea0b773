namespace Jetwise.Tests;

/// <summary>Processes and matrix elements from the few settings that most tests vary.</summary>
internal static class Shorthands
{
    extension(Process)
    {
        public static Process Parse(string text, int flavours, QuarkMasses masses) =>
            Process.Parse(text, new Settings(text) { Flavours = flavours, Masses = masses }.ProcessOptions);
    }

    extension(MatrixElement element)
    {
        public double[] Masses => element.Shape.Masses;

        public static MatrixElement In(
            string process, double alphaS, Model model, WidthScheme scheme = WidthScheme.Auto, FastPaths? paths = null)
        {
            var settings = new Settings(process) { AlphaS = alphaS, GivenModel = model, FastPaths = paths };
            return new(settings with { Electroweak = new() { WidthScheme = scheme } }) { Threads = 1 };
        }
    }

    extension(Model model)
    {
        public ProcessOptions Options => new(Vocabulary.Of(model));
    }
}
