using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Tables;

/// <summary>What people call their columns.</summary>
internal static partial class ColumnNames
{
    private const string TimeWords = "(valid|time|stamp|date|day|week|month|year|step|at|on|ts?|utc){0,2}";

    private static readonly (string Source, string Target)[] PlainEnds =
    [
        ("source", "target"), ("src", "dst"), ("from", "to"), ("sender", "recipient"), ("sender", "receiver"),
        ("source", "destination"), ("src", "dest"), ("src", "tgt"), ("src", "trg"), ("origin", "destination"),
        ("sender", "recipients"),
    ];

    // The names after the plain ones count only when both of a pair are present.
    private static readonly (string Source, string Target)[] Ends =
    [
        .. PlainEnds, ("origin", "dest"), ("orig", "dest"), ("orig", "resp"), ("caller", "callee"), ("payer", "payee"),
        ("follower", "followee"), ("client", "server"), ("parent", "child"), ("ego", "alter"), ("head", "tail"),
        ("pre", "post"), ("citing", "cited"), ("i", "j"), ("u", "v"), ("local", "remote"),
    ];

    // Words that may stand around such a name, as in FromNodeId and src_ip.
    private static readonly string[] GenericWords =
    [
        "id", "node", "vertex", "name", "label", "key", "user", "account",
        "ip", "addr", "address", "host", "email", "number", "service", "h",
    ];

    private static readonly string[] Nodes =
        [.. GenericWords, "person", "friend", "actor", "author", "member", "contact", "protein", "gene", "item", "post", "page"];

    private static readonly string[] Times =
        ["time", "timestamp", "datetime", "date", "ts", "t", "unixtime", "epoch", "when", "timeset"];

    private static readonly string[] Steps =
    [
        "year", "month", "week", "day", "hour", "minute", "second", "seconds",
        "step", "timestep", "snapshot", "period", "round", "wave",
    ];

    private static readonly string[] Weights =
        ["weight", "weights", "w", "wt", "count", "value", "strength", "frequency", "freq"];

    private static readonly string[] People = ["user", "customer", "person", "member", "author", "student", "reviewer", "owner"];

    private static readonly string[] Things =
    [
        "item", "product", "movie", "film", "book", "song", "track", "artist", "album", "video", "game", "app", "page", "article",
        "paper", "post", "thread", "topic", "tag", "category", "subreddit", "group", "course", "project", "repo", "business",
        "merchant", "store", "venue", "location", "place", "device", "resource", "document", "ad",
    ];

    /// <summary>The lower-case words of <c>FromNodeId</c>, <c>src_ip</c> or <c>Node 1</c>.</summary>
    public static string[] Words(string name) =>
        WordBreak().Replace(name, " ").ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The one word of a name that is not generic, if there is just one.</summary>
    public static string? Stem(string name)
    {
        return name.Length <= 40 && Words(name).Where(word => !GenericWords.Contains(word)).ToArray() is [var only]
            ? GenericWords.Aggregate(only, Without)
            : null;

        // As in srcip and fromid.
        static string Without(string word, string end) =>
            word.Length > end.Length + 1 && word.EndsWith(end, StringComparison.Ordinal) ? word[..^end.Length] : word;
    }

    public static bool IsSource(string name) => Stem(name) is { } stem && Array.Exists(Ends, ends => ends.Source == stem);

    public static bool IsUsualSource(string name) => Stem(name) is "source" or "src" or "from";

    public static bool IsTarget(string name) => Stem(name) is { } stem && Array.Exists(Ends, ends => ends.Target == stem);

    public static bool IsPlainEnd(string name) =>
        Stem(name) is { } stem && Array.Exists(PlainEnds, ends => ends.Source == stem || ends.Target == stem);

    /// <summary>Whether two names differ in one word only, as <c>start_station</c> and <c>end_station</c> do.</summary>
    public static bool DifferOnlyInEnd(string source, string target) =>
        (Words(source), Words(target)) is ([_, _, ..] ones, var others) && ones.Length == others.Length
        && ones.Zip(others).Where(words => words.First != words.Second).ToArray() is [var pair]
        && (Ends.Contains(pair) || pair is ("start", "end"));

    /// <summary>Whether two names belong together, as <c>src_ip</c> and <c>dst_ip</c> do.</summary>
    public static bool ArePartners(string source, string target) => Ends.Contains((Stem(source) ?? "", Stem(target) ?? ""));

    /// <summary>Whether a column has more recipients of a mail, as <c>Cc</c> beside <c>To</c>, or <c>bccRecipients</c>.</summary>
    public static bool IsCopyOf(string target, string name) =>
        Words(name) is var words && words.Any(word => word is "cc" or "bcc")
        && (words.Length == 1 || words.Select(word => word is "cc" or "bcc" ? "to" : word).SequenceEqual(Words(target))
            || words.Where(word => word is not ("cc" or "bcc")).SequenceEqual(Words(target)));

    /// <summary>Whether a name is like <c>in_reply_to_user_id</c> or <c>mentions.name</c>.</summary>
    public static bool IsAddressee(string name) =>
        Words(name).Any(word => word is "to" or "reply" or "mention" or "mentions" or "recipient" or "recipients" or "parent");

    public static bool NameBothEnds(string[] names) => names.Length < 500 && names.Any(IsSource) && names.Any(IsTarget);

    /// <summary>Whether two names differ only in a last 1 and 2, or A and B.</summary>
    public static bool AreNumbered(string first, string second) =>
        (Words(first), Words(second)) is ([_, .., var one] ones, [_, .., var other] others)
        && (one, other) is ("1", "2") or ("a", "b") && ones.SkipLast(1).SequenceEqual(others.SkipLast(1));

    public static bool IsNode(string name) => Words(name).Any(Nodes.Contains);

    /// <summary>
    /// Whether a name says what kind of node it has, as <c>user_id</c> does and <c>id</c> or <c>real_name</c> do not.
    /// </summary>
    public static bool IsEntity(string name) => !name.Contains('.') && (IsPlainEnd(name) || Words(name) is var words
        && !words.Contains("name") && (Entity(name) is not null || words.Except(GenericWords[3..]).Intersect(Nodes[1..]).Any()));

    /// <summary>What a column's name says its ids are: <c>user</c> for any person, or a thing such as <c>movie</c>.</summary>
    public static string? Entity(string name) => Words(name).Select(word => word is [.. var noun, 'i', 'd'] ? noun : word)
        .Select(word => People.Contains(word) ? "user" : Things.Contains(word) ? word : null).OfType<string>().LastOrDefault();

    public static bool IsStart(string name) => Start().IsMatch(string.Concat(Words(name)));

    public static bool IsEnd(string name) => End().IsMatch(string.Concat(Words(name)));

    /// <summary>3 for a usual name of the time, 2 for a name that holds one, 1 for a unit or a step, else 0.</summary>
    public static int TimeRank(string name) => Words(name) is var words && Times.Contains(string.Concat(words)) ? 3
        : words.Any(Times.Contains) ? 2
        : words is [var word] && Steps.Contains(word) ? 1
        : 0;

    /// <summary>0 for <c>weight</c> itself, more for less certain names, and -1 for all others.</summary>
    public static int WeightRank(string name) =>
        Words(name) is var words && words.Contains("weight") ? 0 : Array.IndexOf(Weights, string.Concat(words));

    // Punctuation, a capital after a small letter, and either end of a number.
    [GeneratedRegex(@"[^\p{L}\d]|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})")]
    private static partial Regex WordBreak();

    [GeneratedRegex($"^{TimeWords}(start(ed)?|begin|onset|since|from|formed|created|added){TimeWords}$")]
    private static partial Regex Start();

    [GeneratedRegex($"^(te|{TimeWords}(end(ed)?|stop|finish|terminus|until|to|dissolved|deleted|removed){TimeWords})$")]
    private static partial Regex End();
}
