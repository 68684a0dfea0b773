namespace Jetwise.Ufo;

/// <summary>Cuts a Python file into statements, by its brackets, strings, comments and indentation.</summary>
internal static class PythonStatements
{
    /// <summary>The span of each statement, its first word, and the indentation of its line.</summary>
    public static IEnumerable<Statement> Of(string file, string text)
    {
        for (int at = 0, indent = 0, lineStart = 0; at < text.Length;)
        {
            int start = at;
            while (start < text.Length && text[start] is ' ' or '\t' or '\f')
            {
                start++;
            }

            indent = at == lineStart ? start - at : indent;
            int wordEnd = start;
            while (wordEnd < text.Length && PythonParser.IsInName(text[wordEnd]))
            {
                wordEnd++;
            }

            string word = text[start..wordEnd];
            bool opensBlock = word is "try" or "except" or "finally" or "else" or "elif" or "if" or "for" or "while" or "with"
                or "def" or "class";
            int end = Skip(text, start, text.Length, opensBlock ? "\n#:" : "\n#;");
            if (end < 0)
            {
                throw new SourcePlace(file, text, start).Error(
                    $"a bracket or a quote is not closed in {SourcePlace.Quote(text.AsSpan(start))}.");
            }

            if (end > start)
            {
                yield return new(start, end, word, indent);
            }

            // What follows a colon on its line is the block.
            indent += opensBlock ? 1 : 0;
            end = end < text.Length && text[end] == '#' ? text.IndexOf('\n', end) : end;
            at = end < 0 ? text.Length : end + 1;
            lineStart = at <= text.Length && text[at - 1] == '\n' ? at : lineStart;
        }
    }

    /// <summary>The first of some signs outside brackets and strings, or else the end; −1 if one of those stays open.</summary>
    public static int Skip(string text, int at, int end, string signs)
    {
        int depth = 0;
        for (; at < end; at++)
        {
            char c = text[at];
            if (depth == 0 && signs.Contains(c))
            {
                return at;
            }

            switch (c)
            {
                case '(' or '[' or '{':
                    depth++;
                    break;
                case ')' or ']' or '}':
                    depth = Math.Max(0, depth - 1);
                    break;
                case '\\':
                    at++;
                    break;
                case '#':
                    at = text.IndexOf('\n', at, end - at) is >= 0 and int line ? line : end;
                    break;
                case '\'' or '"':
                    at = SkipText(text, at, end).End - 1;
                    if (at < 0)
                    {
                        return -1;
                    }

                    break;
            }
        }

        return depth == 0 ? end : -1;
    }

    /// <summary>The number of quotes that open a string, and its end, which is −1 if it has none.</summary>
    public static (int Quotes, int End) SkipText(string text, int at, int end)
    {
        char quote = text[at];
        bool IsTriple(int i) => i + 2 < end && text[i + 1] == quote && text[i + 2] == quote;
        int quotes = IsTriple(at) ? 3 : 1;
        for (at += quotes; at < end && text.AsSpan(at, end - at).IndexOfAny(quote, '\\', '\n') is >= 0 and int plain; at++)
        {
            at += plain;
            if (text[at] == '\\')
            {
                at++;
            }
            else if (text[at] == quote ? quotes == 1 || IsTriple(at) : quotes == 1)
            {
                return (quotes, text[at] == quote ? at + quotes : -1);
            }
        }

        return (quotes, -1);
    }

    internal sealed record Statement(int Start, int End, string Word, int Indent);
}
