using System.Text.Json;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>Shows a sample, what it suggests, and the command to run.</summary>
internal sealed class InspectionPrinter(TextWriter output, Sample sample, InputOptions options)
{
    private const int FieldsShown = 40, EventsShown = 5, AlertsShown = 5, LongestText = 48;

    /// <summary>A command line that a POSIX shell reads back as these words.</summary>
    public static string CommandLine(IEnumerable<string> words) => string.Join(' ', words.Select(word =>
        word.Length > 0
            && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./:,=+@".Contains(letter, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'"));

    public void PrintFields()
    {
        output.WriteLine(PlainText.Escape(sample.Description));
        if (sample.Fields.Count > 0)
        {
            output.WriteLine();
            var shown = sample.Fields.Where((field, index) => index < FieldsShown || RoleOf(field.Name) != "");
            TextTable.Print(
                output,
                shown.Select(field => new[] { Short(field.Name), RoleOf(field.Name), Example(field.Name, field.Example) })
                    .Prepend(["field", "read as", "example"]),
                textColumns: 3);
        }

        foreach (var refused in sample.Refused.GroupBy(refusal => refusal.Reason).OrderByDescending(group => group.Count()))
        {
            output.WriteLine();
            var fate = refused.First().IsSkip ? "would only be counted," : "would be refused";
            output.WriteLine(PlainText.Escape(options.Privacy.Shown(
                $"{Readable.Count(refused.Count(), "message")} {fate} as {refused.Key}: {refused.First().Detail}.")));
        }
    }

    public void Print(Suggestion suggestion, string command)
    {
        var (findings, trial) = (suggestion.Findings, suggestion.Trial);
        output.WriteLine();
        TextTable.Print(
            output,
            sample.Edges.Take(EventsShown)
                .Select(edge => new[] { Time(edge.Time), Short(edge.Stream), Id(edge.Source), Id(edge.Target), $"{edge.Weight}" })
                .Prepend([$"time ({options.Zone?.Id ?? "UTC"})", "stream", "source", "target", "weight"]),
            textColumns: 4);
        output.WriteLine();
        string[][] rows =
        [
            ["Covers", $"{Time(findings.First)} to {Time(findings.Last)}, "
                + $"{Readable.Count(findings.Nodes, "node")} in {Readable.Count(findings.Streams, "stream")}"
                + (findings.Strays > 0 ? $"; {Readable.Count(findings.Strays, "event")} far outside that" : "")],
            ["Rate", Rate(findings.PerSecond)],
            ["Lateness", findings.Lateness.Of(1) == 0
                ? "none; the events are in order"
                : $"99% within {Length(findings.Lateness.Of(0.99))}, all within {Length(findings.Lateness.Of(1))}"],
            ["Interval", $"{trial.Every}, about {Rounded(findings.EventsIn(trial.Every))} events in a snapshot"],
            ["Period", Period(findings.Cycles, trial)],
            ["Grace", Grace(suggestion)],
            ["Trial", $"{(trial.Alerts.Count == 0 ? "no alert" : Readable.Count(trial.Alerts.Count, "alert"))} in "
                + (trial.Snapshots == Trial.MostSnapshots ? "the first " : "") + Readable.Count(trial.Snapshots, "snapshot")
                + " with these settings"
                + (trial.Rejected is { } shorter ? $"; --every {shorter.Every} gave {shorter.Alerts.Count:N0}" : "")],
        ];
        TextTable.Print(output, rows, textColumns: 2);
        PrintTrial(suggestion);
        output.WriteLine();
        if (sample.Edges.TrueForAll(edge => edge.Weight == 1))
        {
            output.WriteLine("Add --weighted to watch each pair's number of events, or with weight=FIELD its bytes or latency.");
        }

        if (trial.Period > 1 && options.Zone is null)
        {
            output.WriteLine("Add --zone, as in --zone Europe/Berlin, if these days follow a local clock.");
        }

        output.WriteLine("Add --directed to watch who sends and who receives. To run:");
        output.WriteLine();
        output.WriteLine($"  {PlainText.Escape(command)}");
    }

    public void PrintJson(Suggestion suggestion, string command) => output.WriteLine(JsonSerializer.Serialize(new
    {
        fields = sample.Fields.Select(field => field.Name),
        columns = sample.Columns,
        edges = sample.Edges.Count,
        refused = sample.Refused.Where(refusal => !refusal.IsSkip).CountBy(refusal => refusal.Reason).ToDictionary(),
        skipped = sample.Refused.Where(refusal => refusal.IsSkip).CountBy(refusal => refusal.Reason).ToDictionary(),
        streams = suggestion.Findings.Streams,
        nodes = suggestion.Findings.Nodes,
        perSecond = suggestion.Findings.PerSecond,
        maxLatenessSeconds = TimeSpan.FromTicks(suggestion.Findings.Lateness.Of(1)).TotalSeconds,
        every = suggestion.Trial.Every.ToString(),
        period = suggestion.Trial.Period,
        dailyCycle = suggestion.Findings.Cycles.Daily,
        weeklyCycle = suggestion.Findings.Cycles.Weekly,
        grace = Duration.Spell(suggestion.Grace),
        snapshots = suggestion.Trial.Snapshots,
        alerts = suggestion.Trial.Alerts.Select(result =>
            new { stream = result.Stream, time = result.Time, summary = Summary(result) }),
        notes = suggestion.Trial.Notes.Select(options.Privacy.Shown),
        tooThin = suggestion.TooThin,
        command,
    }));

    private static string Period(Cycles cycles, Trial trial) => (trial.Period * trial.Every.Length.Ticks) switch
    {
        > TimeSpan.TicksPerDay when trial.Period > 1 => $"{trial.Period}, since the volume follows a weekly cycle",
        _ when trial.Period > 1 => $"{trial.Period}, since the volume follows a daily cycle"
            + (cycles.Weekly is null
                ? $"; the sample is too short to show a week, so if weekends differ pass {7 * trial.Period}"
                : ""),
        _ when cycles.Weekly == true => $"none; the volume follows a weekly cycle, which snapshots of {trial.Every} do not show",
        _ when cycles.Daily == true => $"none; the volume follows a daily cycle, which snapshots of {trial.Every} do not show",
        _ when cycles is { Daily: false, Weekly: false } => "none; the volume shows no daily or weekly cycle",
        _ => $"unknown; the sample is too short to show a {(cycles.Daily is null ? "daily or " : "")}weekly cycle",
    };

    private static string Grace(Suggestion suggestion) => suggestion.Findings.Lateness.ShareLaterThan(suggestion.Grace) switch
    {
        > 0.1 when !suggestion.IsLive => "unknown; the rows are not in the order of time, which a replay does not need",
        var late =>
            Duration.Spell(suggestion.Grace) + (suggestion.IsLive ? "" : ", if these events came from a topic in this order")
            + (late > 0 ? $"; {100 * late:0.##}% of the events are later still, and would be dead letters" : ""),
    };

    private void PrintTrial(Suggestion suggestion)
    {
        var trial = suggestion.Trial;
        string[] lines =
        [
            .. trial.Alerts.Take(AlertsShown).Select(result =>
                $"  {Time(result.Time.UtcTicks)}  "
                + $"{(suggestion.Findings.Streams > 1 ? $"{Short(result.Stream)}: " : "")}{Summary(result)}"),
            .. trial.Alerts.Skip(AlertsShown).Take(1).Select(_ => $"  and {trial.Alerts.Count - AlertsShown:N0} more"),
            .. trial.Notes.Select(options.Privacy.Shown),
            .. suggestion.TooThin is { } why
                ? [$"The sample is too thin to judge these settings: {why}."]
                : Array.Empty<string>(),
        ];
        output.WriteLine();
        Array.ForEach(lines, line => output.WriteLine(PlainText.Escape(line)));
    }

    private string Summary(Result result) => options.Privacy.Shown(result).Alert!.Summary;

    private string Time(long ticks) => TimeRange.Show(options.Zone.ToClock(ticks));

    private string Id(string id) =>
        options.Privacy.Stored(id) is var stored && options.Privacy.MayName(stored) ? Short(stored) : "…";

    private string Example(string field, string value) =>
        options.Privacy.HidesInput && RoleOf(field) is not ("time" or "weight") ? "…" : Short(value);

    private static string Short(string text) => PlainText.Shorten(text, LongestText);

    private static string Rounded(double count) => count >= 10 ? $"{count:N0}" : $"{count:0.#}";

    private static string Rate(double? perSecond) => perSecond switch
    {
        null => "unknown; all events have the same time",
        >= 10 => $"{perSecond:N0} events a second",
        >= 10 / 60.0 => $"{perSecond * 60:N0} events a minute",
        >= 10 / 3600.0 => $"{perSecond * 3600:N0} events an hour",
        _ => $"{Rounded(perSecond.Value * 86400)} events a day",
    };

    private static string Length(long ticks) => TimeSpan.FromTicks(ticks) switch
    {
        { TotalDays: >= 2 } length => $"{length.TotalDays:0.#} days",
        { TotalHours: >= 2 } length => $"{length.TotalHours:0.#} hours",
        { TotalMinutes: >= 2 } length => $"{length.TotalMinutes:0.#} minutes",
        var length => $"{length.TotalSeconds:0.###} s",
    };

    private string RoleOf(string field) => string.Join(", ",
        from role in (sample.Columns?.Split(',').Append("weight=weight") ?? []).Select(item => item.Split('=', 2))
            .DistinctBy(role => role[0])
        where role is [_, var names] && ColumnChoice.WholeAndParts(names).Contains(field)
        select role[0]);
}
