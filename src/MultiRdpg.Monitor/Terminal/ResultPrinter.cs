using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using Spectre.Console;

namespace MultiRdpg.Monitor.Terminal;

/// <summary>
/// Prints results for a person as they come: one aligned row each, findings explained, and a summary. Not thread-safe.
/// </summary>
/// <param name="output">Where to print.</param>
/// <param name="colour">Whether alerts are also coloured.</param>
internal sealed class ResultPrinter(TextWriter output, bool colour = false)
{
    private const int NodesShown = 5;
    private const int PairsShown = 3;
    private const int AlertsRecalled = 20;
    private const int LongestName = 60;

    private readonly HashSet<string> _streams = new(StringComparer.Ordinal);
    private readonly Queue<Result> _lastAlerts = new();
    private readonly long[] _counts = new long[Enum.GetValues<AlertKind>().Length];
    private readonly MajorRates _majorRates = new();
    private long _results;
    private long _tested;
    private int _timeWidth;

    /// <summary>Prints to standard output, in colour if that is a terminal which wants it.</summary>
    public static ResultPrinter ForConsole() => new(
        Console.Out,
        !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities is { Ansi: true, ColorSystem: not ColorSystem.NoColors });

    public void Print(Result result)
    {
        _results++;
        _tested += result.Status == StreamStatus.Warming ? 0 : 1;
        _streams.Add(result.Stream);
        _majorRates.Add(result);

        // The stream comes last, so that no name can push the other columns out of line.
        var time = Readable.Time(result.Time);
        if (time.Length > _timeWidth)
        {
            _timeWidth = Math.Max(time.Length, "yyyy-MM-dd HH:mm".Length);
            output.WriteLine(
                Styled("1", Row("time (UTC)", "status", "nodes", "edges", "change p", "effect", "homog. p", "stream")));
        }

        var row = Row(
            time,
            StatusOf(result),
            $"{result.Nodes:N0}",
            $"{result.Edges:N0}",
            Readable.PValue(result.Change?.PValue),
            result.Change is { } change ? $"{change.Effect:0.00}" : Readable.NotComputed,
            Readable.PValue(result.Homogeneity?.PValue),
            Name(result.Stream));
        output.WriteLine(result.Alert is { } alert ? Styled(StyleOf(alert), row) : row);
        foreach (var finding in new[] { result.Alert, result.Spike }.OfType<Alert>())
        {
            Explain(finding);
            _counts[(int)finding.Kind]++;
        }

        if (result.Alert is not null)
        {
            _lastAlerts.Enqueue(result);
            if (_lastAlerts.Count > AlertsRecalled)
            {
                _lastAlerts.Dequeue();
            }
        }
    }

    /// <summary>The counts, and the alerts once more, since they have scrolled away.</summary>
    public void PrintSummary()
    {
        var (changes, recoveries, spikes) = (Count(AlertKind.Change), Count(AlertKind.Recovery), Count(AlertKind.Spike));
        var alerts = (changes == 0 ? "no alerts" : Readable.Count(changes, "alert"))
            + (recoveries == 0 ? "" : recoveries == 1 ? ", 1 recovery" : $", {recoveries:N0} recoveries")
            + (spikes == 0 ? "" : $", {Readable.Count(spikes, "spike")}");
        var recalled = changes + recoveries > AlertsRecalled ? $" The last {AlertsRecalled} alerts and recoveries:" : "";
        output.WriteLine();
        var counts = $"{Readable.Count(_results, "snapshot")} of {Readable.Count(_streams.Count, "stream")}";
        output.WriteLine(Styled("1", $"{counts}, {alerts}.{recalled}"));
        foreach (var result in _lastAlerts)
        {
            var stream = _streams.Count > 1 ? $"{Name(result.Stream)}: " : "";
            var lead = result.Alert!.Kind == AlertKind.Recovery ? "ended" : "since";
            output.WriteLine(
                $"  {lead} {Readable.Time(result.Alert.OnsetTime)}  {stream}{PlainText.Escape(result.Alert.Summary)}");
        }

        foreach (var line in _majorRates.Lines())
        {
            output.WriteLine(line);
        }

        if (_results > 0 && _tested == 0)
        {
            output.WriteLine(
                "No stream got past its warm-up, so nothing could alert. More snapshots, or shorter ones, are needed.");
        }
    }

    private static string Name(string name) => PlainText.Escape(PlainText.Shorten(name, LongestName));

    private static string Period(ComparedPeriod period) => period.Snapshots == 1
        ? Readable.Time(period.From)
        : $"{Readable.Count(period.Snapshots, "snapshot")} from {Readable.Time(period.From)} to {Readable.Time(period.To)}";

    private static string StyleOf(Alert alert) =>
        alert.Kind switch { AlertKind.Change => "1;31", AlertKind.Recovery => "1;32", _ => "33" };

    private static string StatusOf(Result result) => result.Alert?.Kind switch
    {
        null => Readable.Status(result.Status),
        AlertKind.Recovery => "RECOVERY",
        _ => "CHANGE",
    };

    private long Count(AlertKind kind) => _counts[(int)kind];

    private void Explain(Alert alert)
    {
        var (mark, onset) = (Styled(StyleOf(alert), "  >>"), Readable.Time(alert.OnsetTime));
        var lead = alert.Kind switch
        {
            AlertKind.Change => $"Since {onset}",
            AlertKind.Recovery => $"Recovered at {onset}",
            _ => "Spike",
        };
        output.WriteLine($"{mark} {lead}: {PlainText.Escape(alert.Summary)}");
        if (alert.Kind != AlertKind.Change)
        {
            return;
        }

        if (alert is { Score: { } score, Before: { } before, After: { } after })
        {
            output.WriteLine(
                $"{mark} {(alert.Impact == Impact.Major ? "Major" : "Minor")}, score {score}. "
                + $"It compares {Period(after)} with {Period(before)}.");
        }

        if (alert.TopNodes.Count > 0)
        {
            var nodes = alert.TopNodes.Take(NodesShown)
                .Select(node => $"{Name(node.Id)} ({node.Before:0.0} -> {node.After:0.0})");
            output.WriteLine($"{mark} Most changed, with mean degrees: {string.Join(", ", nodes)}");
        }

        if (alert is { TopEdges.Count: > 0, Evidence: { Weighted: true } evidence })
        {
            var pairs = alert.TopEdges.Take(PairsShown).Select(edge =>
                $"{Name(edge.Source)} {(evidence.Directed ? "to" : "with")} {Name(edge.Target)} "
                + $"({Rounded(edge.Before)} -> {Rounded(edge.After)})");
            output.WriteLine($"{mark} Pairs, with mean weights: {string.Join(", ", pairs)}");
        }

        static string Rounded(double weight) => weight >= 100 ? $"{weight:N0}" : $"{weight:G3}";
    }

    private string Row(
        string time, string status, string nodes, string edges, string p, string effect, string homogeneity, string stream) =>
        $"{time.PadRight(_timeWidth)}  {status,-8} {nodes,8} {edges,10}  {p,8}  {effect,6}  {homogeneity,8}  {stream}";

    private string Styled(string style, string text) => colour ? $"\e[{style}m{text}\e[0m" : text;
}
