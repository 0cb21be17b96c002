namespace MultiRdpg.Streaming;

/// <summary>
/// One entry of <see cref="DetectorOptions.Mute"/>: <c>SIGNAL=PATTERN</c>. The signal may be <c>*</c>, for all.
/// </summary>
internal static class MuteRule
{
    /// <summary>The signals that name nodes. A test holds this list to the signals themselves.</summary>
    public static readonly string[] Signals =
    [
        "degree", "new partners", "other partners", "new group", "new pair", "node weight", "pair weight",
        "share sent", "share received", "coordination",
    ];

    /// <summary>What is wrong with a rule; null if nothing is.</summary>
    public static string? Mistake(string? rule) => rule?.Split('=', 2) switch
    {
        [var signal, { Length: > 0 }] when Signals.Any(name => Names(signal, name)) => null,
        [var signal, { Length: > 0 }] => $"\"{signal}\" is no signal of nodes; use * or one of {string.Join(", ", Signals)}",
        _ => "must be SIGNAL=PATTERN, such as degree=bot-*",
    };

    public static bool Covers(string rule, string signal, string node) =>
        rule.Split('=', 2) is [var name, var pattern] && Names(name, signal) && Wildcard.Matches(pattern, node);

    // A dash may stand for the space, which spares quotes in a shell.
    private static bool Names(string given, string signal) => Wildcard.Matches(given.Replace('-', ' '), signal);
}
