using MultiRdpg.Formats;

namespace MultiRdpg.Worker.Settings;

/// <summary>The topics' names, and how those that are missing are made.</summary>
internal sealed record TopicSettings(
    string Snapshots, string Results, string Alerts, string DeadLetters, string State, string Pieces, bool Create,
    int Partitions, short ReplicationFactor)
{
    /// <summary>The topic of events, if one is read. The pieces topic is then needed.</summary>
    public string? Events { get; init; }

    /// <summary>Where the members of each stream's communities go, if anywhere.</summary>
    public string? Communities { get; init; }

    /// <summary>The topics that the worker needs. The events topic is the user's own, and is not among them.</summary>
    public string[] All =>
    [
        Snapshots, Results, Alerts, DeadLetters, State,
        .. new[] { Events is null ? null : Pieces, Communities }.OfType<string>(),
    ];

    public static string? ProblemWithName(string name) =>
        name.Length > 249 || name is "." or ".."
            || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-')
            ? $"{Excerpt.Of(name)} is not a topic's name; use up to 249 letters, digits, dots, hyphens and underscores"
            : null;

    public static TopicSettings Read(SettingReader reader)
    {
        var (taken, prefix) = (new HashSet<string>(), Deployment.Name(reader) ?? "graph");
        var events = reader.Text("Events:Topic", "", _ => null) is { Length: > 0 } topic ? topic : null;
        return new(
            Name(nameof(Snapshots), $"{prefix}.snapshots"),
            Name(nameof(Results), $"{prefix}.results"),
            Name(nameof(Alerts), $"{prefix}.alerts"),
            Name(nameof(DeadLetters), $"{prefix}.dead-letters"),
            Name(nameof(State), $"{prefix}.state"),
            Name(nameof(Pieces), $"{prefix}.pieces"),
            reader.Switch("Topics:Create", true),
            reader.Count("Topics:Partitions", 12, most: 10_000),
            (short)reader.Count("Topics:ReplicationFactor", -1, least: -1, most: 100))
        {
            Events = events,
            Communities = Name(nameof(Communities), "") is { Length: > 0 } communities ? communities : null,
        };

        string Name(string key, string fallback) => reader.Text($"Topics:{key}", fallback, name => ProblemWithName(name)
            ?? (taken.Add(name) || (key == nameof(Pieces) && events is null)
                ? null
                : $"{name} already has another job; give each topic a name of its own"));
    }
}
