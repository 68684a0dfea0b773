using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>Answers Python with the squares of a sample's events, or with their weights under a hypothesis.</summary>
internal sealed class SampleService(Link link)
{
    // A large sample comes in several requests.
    private (string Key, EventSquares Squares)? last;

    /// <summary>
    /// Each row is an event: α_s, then the code, the helicity and the momentum of each particle. Zeros pad the shorter.
    /// </summary>
    public static double[] Squares(JsonElement request, double[] rows, EventSquares squares, int threads)
    {
        (int particles, long first) = (request.GetProperty("columns").GetInt32() / 6, request.GetProperty("first").GetInt64());
        void Add(int index, EventQueue queue)
        {
            ReadOnlySpan<double> row = rows.AsSpan(index * (1 + (6 * particles)), 1 + (6 * particles));
            (int[] codes, int[] helicities, var momenta, int count) =
                (new int[particles], new int[particles], new FourMomentum[particles], 0);
            for (ReadOnlySpan<double> rest = row[1..]; !rest.IsEmpty; rest = rest[6..])
            {
                (codes[count], helicities[count], momenta[count]) =
                    ((int)rest[0], (int)rest[1], new(rest[2], rest[3], rest[4], rest[5]));
                count += rest[0] == 0 ? 0 : 1;
            }

            queue.Add(codes.AsSpan(0, count), helicities, momenta, [], row[0]);
        }

        return squares.Evaluate(
            request.GetProperty("rows").GetInt32(), Add, index => $"event {first + index}", threads, Signals.Token);
    }

    /// <summary>Answers with the ratio of each event's weight under one hypothesis to its central weight.</summary>
    public void Ratios(JsonElement request)
    {
        double[] rows = link.ReadRows(request);
        string Text(string name) => request.GetProperty(name).GetString()!;
        (string card, string hypothesis) = (Text("card"), Text("hypothesis"));
        string key = card + hypothesis;
        string[] warnings = [];
        if (last?.Key != key || request.GetProperty("first").GetInt64() == 0)
        {
            Settings settings = FileOrigin.OfRun(
                card, Text("fingerprint"), Text("parameters"), "the sample",
                [new(SettingTable.Find("reweight")!, hypothesis, "weight_at")]);
            last = (key, new(settings, SquareKind.Run));
            warnings = ReweightingReach.Warnings(last.Value.Squares);
        }

        double[] squares = Squares(request, rows, last.Value.Squares, Environment.ProcessorCount);
        var sums = new ReweightedSums(2);
        double[] ratios = new double[squares.Length / 2];
        for (int i = 0; i < ratios.Length; i++)
        {
            sums.Add(1, squares.AsSpan(2 * i, 2));
            ratios[i] = squares[(2 * i) + 1];
        }

        link.SendValues([.. warnings, .. sums.Warnings], [.. ratios]);
    }
}
