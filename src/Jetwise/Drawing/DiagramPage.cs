using System.Numerics;
using System.Xml.Linq;
using Jetwise.Processes;
using Jetwise.Skeletons;
using static Jetwise.Drawing.Svg;

namespace Jetwise.Drawing;

/// <summary>
/// A page of diagrams in the shape of a slide, which grows downwards once it is as wide as a screen. Each subprocess is a block
/// under its heading, and small blocks stand side by side.
/// </summary>
internal static class DiagramPage
{
    private const float Margin = 28, WidestPage = 1500, HeadingHeight = 44, CaptionSize = 12, CaptionLine = 15;
    private static readonly Vector2 Gap = new(40, 26);

    public static string Of(string process, DiagramGroup[] groups, BigInteger count, int mostDrawn)
    {
        List<Block> blocks = [];
        for (int drawn = 0; blocks.Count < groups.Length && drawn < mostDrawn; drawn += blocks[^1].Cells.Length)
        {
            blocks.Add(new(groups[blocks.Count], drawn, mostDrawn - drawn));
        }

        float area = blocks.Sum(block => block.Cells.Length * block.Cell.X * block.Cell.Y);
        float cell = blocks.Max(block => block.Cell.X);
        float room =
            cell * Math.Max(blocks.Count == 1 ? 3 : 4, MathF.Round(Math.Min(WidestPage, MathF.Sqrt(area * 16 / 9)) / cell));
        List<XElement> content = [];
        Vector2 next = new(Margin, Margin + 26), corner = next;
        foreach (Block block in blocks)
        {
            (XElement element, Vector2 size) = block.Draw(room, showsCount: groups.Length > 1, isAlone: blocks.Count == 1);
            next = next.X + size.X > Margin + room + 1 ? new(Margin, corner.Y) : next;
            element.Add(MovedTo(next));
            content.Add(element);
            corner = Vector2.Max(corner, next + size);
            next.X += size.X;
        }

        BigInteger rest = count - blocks.Sum(block => block.Cells.Length);
        string title = $"{Shortened(process)}  ·  {Counted(count, "diagram")}"
            + (groups.Length > 1 ? $" in {Counted(groups.Length, "subprocess", "es")}" : "");
        content.Insert(0, Remark(title, new(Margin, Margin + 6)));
        if (rest > 0)
        {
            content.Add(Remark($"… and {Counted(rest, "more diagram")}, not drawn", new(Margin, corner.Y + 8)));
            corner.Y += 36;
        }

        Vector2 page =
            new(MathF.Ceiling(Math.Max(corner.X - Gap.X, Margin + (7.4f * title.Length)) + Margin), MathF.Ceiling(corner.Y));
        return Element(
            "svg", With("viewBox", $"0 0 {Pair(page)}"), With("width", page.X), With("height", page.Y), With("fill", Ink),
            With("font-family", Serif), With("font-size", ParticleSymbol.Size), With("stroke-linejoin", "round"),
            With("style", "max-width:100%;height:auto"),
            Element("title", Printable($"Feynman diagrams of {process}")),
            Element("rect", With("width", "100%"), With("height", "100%"), With("fill", "white")), content) + "\n";
    }

    private static string Shortened(string text) => text.Length > 160 ? text[..159] + "…" : text;

    private static string Counted(BigInteger count, string noun, string plural = "s") =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : plural)}");

    private static XElement Remark(string text, Vector2 baseline, float size = 13, params object[] more) =>
        Text(text, baseline, With("font-family", Sans), With("font-size", size), With("fill", Grey), more);

    /// <summary>The first diagrams of a subprocess, in cells of one size.</summary>
    private sealed class Block
    {
        private readonly DiagramGroup group;
        private readonly Vector2 least, most;

        /// <param name="group">The subprocess.</param>
        /// <param name="before">The number of diagrams before it.</param>
        /// <param name="limit">The most that it may draw.</param>
        public Block(DiagramGroup group, int before, int limit)
        {
            this.group = group;

            // By orders; then s channels before t channels, and contact terms last.
            Subtree[] diagrams = [.. group.Diagrams().Take(limit).OrderBy(one => DiagramOrders.Rank(group.Model, one.Orders))
                .ThenByDescending(one => one.Lines.Count()).ThenBy(one => one.Lines.Count(line => line.HasBeam))];
            DiagramPicture[] pictures = Array.ConvertAll(diagrams, diagram => new DiagramPicture(diagram));
            least = pictures.Select(picture => picture.Bounds.Least).Append(new(-30, -14)).Aggregate(Vector2.Min);
            most = pictures.Select(picture => picture.Bounds.Most).Append(pictures[0].Layout.Size + new Vector2(30, 12))
                .Aggregate(Vector2.Max);
            Cells = [.. diagrams.Select((diagram, i) => (pictures[i], Wrapped(FormattableString.Invariant(
                $"({before + i + 1}) {DiagramOrders.Spell(DiagramOrders.Powers(group.Model, diagram.Orders))}")
                + (DiagramOrders.Vanishes(diagram.Orders) ? " (vanishes)" : ""))))];
            Cell = most - least + Gap + new Vector2(0, 6 + (CaptionLine * Cells.Max(cell => cell.Caption.Count)));
        }

        public (DiagramPicture Picture, List<string> Caption)[] Cells { get; }

        public Vector2 Cell { get; }

        public (XElement Element, Vector2 Size) Draw(float room, bool showsCount, bool isAlone)
        {
            // A lone block evens out its rows.
            int columns = Math.Clamp((int)((room + 1) / Cell.X), 1, Cells.Length), rows = (Cells.Length + columns - 1) / columns;
            columns = isAlone ? (Cells.Length + rows - 1) / rows : columns;
            XElement block = Element("g", With("class", "subprocess"));
            float x = 0;
            foreach (object word in Heading(group.Subprocess))
            {
                const float Baseline = 18;
                ParticleSymbol symbol = word as ParticleSymbol ?? new((string)word);
                x -= word is ")" ? 4 : 0;
                block.Add(
                    word is string sign ? Text(sign, new(x + (symbol.Extent.X / 2), Baseline), With("text-anchor", "middle"))
                    : symbol.Draw(new(x, Baseline)));
                x += symbol.Extent.X + (word is "(" ? 0 : 6);
            }

            block.Add(showsCount ? Remark(Counted(group.Counts.Total, "diagram"), new(x + 10, 18), CaptionSize) : null);
            float width = Math.Max(columns * Cell.X, x + (showsCount ? 110 : 0) + Gap.X);
            block.Add(Element("path", With("d", $"M0 29h{Number(width - Gap.X)}"), With("stroke", "#d7dbe2")));
            foreach ((int i, (DiagramPicture picture, List<string> caption)) in Cells.Index())
            {
                XElement diagram = picture.Draw();
                diagram.Add(
                    With("class", "diagram"),
                    MovedTo((Cell * new Vector2(i % columns, i / columns)) - least + new Vector2(0, HeadingHeight)),
                    caption.Select((text, line) => Remark(
                        text, new(picture.Layout.Size.X / 2, most.Y + 3 + (CaptionLine * (line + 1))), CaptionSize,
                        With("text-anchor", "middle"))));
                block.Add(diagram);
            }

            return (block, new(width, HeadingHeight + (rows * Cell.Y)));
        }

        /// <summary>The symbols and signs of "g g → t (→ b W⁺) t̄".</summary>
        private static IEnumerable<object> Heading(ProcessPattern process)
        {
            static IEnumerable<object> Words(Chain particle) =>
            [
                ParticleSymbol.Of(particle.Kind) with { Note = particle.Polarisation.ToString() },
                .. particle.IsStable ? [] : (object[])["(", "→", .. particle.Products.SelectMany(Words), ")"],
            ];
            return [.. process.Incoming.SelectMany(Words), "→", .. process.Particles.SelectMany(Words)];
        }

        private List<string> Wrapped(string text)
        {
            List<string> lines = [];
            foreach (string word in text.Split(' '))
            {
                if (lines is [.., var last] && 0.66f * CaptionSize * (last.Length + word.Length) < most.X - least.X)
                {
                    lines[^1] += " " + word;
                }
                else
                {
                    lines.Add(word);
                }
            }

            return lines;
        }
    }
}
