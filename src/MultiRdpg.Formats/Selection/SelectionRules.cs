namespace MultiRdpg.Formats.Selection;

/// <summary>Which events are kept, and which parts of their values are read. Thread-safe.</summary>
internal sealed record SelectionRules(IReadOnlyList<Condition> Where, IReadOnlyList<Extraction> Extract)
{
    public static SelectionRules None { get; } = new([], []);

    public Extraction[] PatternsFor(string role) => [.. Extract.Where(extraction => extraction.Role == role)];

    /// <summary>For a role with one value: the first match, or nothing. Without patterns it is the text itself.</summary>
    public static string FirstMatch(Extraction[] patterns, string text) =>
        patterns.Length == 0 ? text : patterns.SelectMany(pattern => pattern.Matches(text)).FirstOrDefault("");

    /// <summary>The options that give these rules, each after a space.</summary>
    public override string ToString() =>
        string.Concat(Where.Select(where => $" --where {where}").Concat(Extract.Select(extract => $" --extract {extract}")));
}
