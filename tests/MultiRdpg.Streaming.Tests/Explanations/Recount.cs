using System.Globalization;
using System.Text.RegularExpressions;

namespace MultiRdpg.Streaming.Tests.Explanations;

/// <summary>
/// Reads an alert's summary as a person would, and counts each figure and verb of it again from the raw edges of the periods that
/// the alert states. It shares no code with the detector. A sentence that it does not know is a failure.
/// </summary>
internal sealed partial class Recount
{
    private const string N = @"([\d,.]+(?:e-?\d+)?)";
    private const string Moved = $@"(?<verb>rose|fell)(?: (?<size>[\d,.]+(?:%|-fold)),)? from (?<was>{N}) to (?<now>{N})";
    private const string Now = $"(?<now>{N})";
    private const string Was = $"(?<was>{N})";
    private const string Who = "(?<who>.+?)";
    private const string Team = @"(?:\S+'s community(?: \(\d+ members\))?|\w+)";
    private const string Where =
        $"(?<where>(?:within|of) {Team}|between {Team} and (?:everyone else|{Team})|from {Team} to {Team})";

    private static readonly (string Name, string Pattern, Action<Recount> Check)[] Rules =
    [
        ("recovery",
            $@"{Who} (is|are) back( to normal|, and above normal,) after (?<days>\d+) days?\. It began with: (?<quote>.*)",
            it => it.Recovery()),
        ("total",
            $@"(?<what>Edges|The total weight) ({Moved} a day|(?<verb>rose) from none to {Now} a day|(?<verb>fell) 100%, "
            + $@"from {Was} a day to none: the network fell silent)(, at this time of the (week|cycle))?\."
            + @"(?<silent> The network is now silent\.)?",
            it => it.Total()),
        ("rewiring", $@"The network was rewired: {Now}% of its edges are new, against {Was}% usually\.", it => it.Rewiring()),
        ("replacement",
            @"(?<silent>\S+) fell silent, and ((?<moved>\d+) of )?its (?<all>\d+) (partner|caller)s? now "
            + @"(talks? to|calls?) (?<heir>\S+)\.",
            it => it.Replacement()),
        ("partners",
            $@"{Who} ((?<verb>fell) silent, after {Was}|(?<verb>appeared), with {Now}|went from {Was} to {Now}) partners? "
            + @"a day( on average)?\.",
            it => it.Partners()),
        ("partners one way",
            $@"{Who} (?<way>contacted|(was|were) contacted by) {Now} partners? a day( on average)?, against {Was} before\.",
            it => it.Partners()),
        ("new partners",
            $@"{Who} (had|(?<way>contacted|(was|were) contacted by)) {Now} new partners? a day( on average)?, against "
            + $@"{Was} usually\.",
            it => it.NewPartners()),
        ("other partners",
            $@"{Who} changed partners: {Now}% of (its|their) edges (?<what>.+), against {Was}% usually\.",
            it => it.OtherPartners()),
        ("direction",
            $@"{Who} now (?<way>sends? to|receives? from) {Now}% of (its|their) partners, against {Was}% before\.",
            it => it.Direction()),
        ("group",
            $@"(?<count>\d+) nodes that (did not talk|talked less) before now form a group: {Who}\. They have {Now} edges? "
            + $@"a day among them(, against {Was})?\.",
            it => it.Among()),
        ("coordination",
            $@"(?<count>\d+) accounts \({Who}\) (acted on|got) the same (?<targets>\d+) (targets|new partners) "
            + $@"\((?<named>.+)\): {Now} contacts? a day, against {Was} before\.",
            it => it.Coordination()),
        ("new pair",
            @"(?<source>\S+) now (calls|talks to) (?<target>\S+), for the first time in (?<days>\d+) days?\."
            + @"( (?<more>\d+) other pairs? (is|are) new too\.)?",
            it => it.NewPair()),
        ("node weight", $@"The mean weight of the edges of {Who} {Moved}\.", it => it.NodeWeight()),
        ("community", $@"The (?<what>edges|weight) {Where} {Moved} a day\.", it => it.Community()),
        ("", $@"The edges among {Who} {Moved} a day\.", it => it.Among()),
        ("pair weight",
            $@"The weight (?<way>between|into|from) (?<node>\S+) (and its partners|and|from|to) (?<others>.+) {Moved}\."
            + @"( It (?<also>rose|fell) on (?<more>\d+) other pairs? too\.)?",
            it => it.PairWeight()),
        ("flow",
            $@"(?<where>{Team} wrote (?<less>less )?to {Team}): {Now} contacts? a day, against {Was} usually\.",
            it => it.Community()),
        ("merge",
            $@"(?<where>{Team} and {Team}) merged: {Now}% of their edges now run between them, against {Was}% before\.",
            it => it.Merge()),
        ("split",
            $@"{Team} split in two: parts of (?<one>\d+) and (?<other>\d+) members, who now share {Now}% of their edges, "
            + $@"against {Was}%\.",
            it => it.Split()),
    ];

    private static readonly Regex[] Patterns =
        Array.ConvertAll(Rules, rule => new Regex($"^(?:{rule.Pattern})$", RegexOptions.ExplicitCapture));

    private readonly Alert _alert;
    private readonly CommunityMap? _map;
    private readonly Dictionary<string, Alert> _raised;
    private readonly Call[][] _before;
    private readonly Call[][] _after;
    private Match _match = Match.Empty;

    public Recount(
        Alert alert, SortedList<DateTimeOffset, Call[]> snapshots, CommunityMap? map, Dictionary<string, Alert> raised)
    {
        (_alert, _map, _raised) = (alert, map, raised);
        (_before, _after) = (Of(alert.Before!), Of(alert.After!));
        Assert.Equal((alert.OnsetTime, snapshots.Keys[^1]), (alert.After!.From, alert.After.To));
        Assert.Equal(snapshots.IndexOfKey(alert.OnsetTime), alert.OnsetSequence);
        Assert.True(alert.Before!.To < alert.After.From);

        Call[][] Of(ComparedPeriod period)
        {
            Call[][] found = [.. snapshots
                .Where(each => each.Key >= period.From && each.Key <= period.To && !period.LeftOut.Contains(each.Key))
                .Select(each => each.Value)];
            Assert.Equal(period.Snapshots, found.Length);
            return found;
        }
    }

    /// <summary>The kinds of sentence that a test should have met.</summary>
    public static IEnumerable<string> Sentences => Rules.Select(rule => rule.Name).Where(name => name != "");

    private bool Directed => _alert.Evidence!.Directed;

    private string this[string group] => _match.Groups[group].Value;

    /// <summary>The nodes of the sentence. Those that it only counts are the next of the subjects.</summary>
    private HashSet<string> Nodes
    {
        get
        {
            var (listed, more) = Names(this["who"]);
            string[] nodes = [.. _alert.Subjects.Take(listed.Length + more).Select(subject => subject.Id)];
            Assert.Equal(listed, nodes.Take(listed.Length));
            Assert.True(this["count"] == "" || Number(this["count"]) == nodes.Length);
            return [.. nodes];
        }
    }

    /// <summary>Gives the kind of sentence.</summary>
    public string Check()
    {
        try
        {
            var rule = Array.FindIndex(Patterns, pattern => (_match = pattern.Match(_alert.Summary)).Success);
            Assert.NotEqual(-1, rule);
            Rules[rule].Check(this);
            Assert.All(
                _alert.TopNodes,
                node => Equal((node.Before, node.After), Mean(calls => Pairs(calls).Count(pair => Has(pair, node.Id)))));
            Assert.All(_alert.TopEdges, edge => Equal((edge.Before, edge.After), Weight(edge.Source, edge.Target)));
            return Rules[rule].Name;
        }
        catch (Xunit.Sdk.XunitException failure)
        {
            throw new InvalidOperationException($"At {_alert.After}, against {_alert.Before}: {_alert.Summary}", failure);
        }

        static void Equal((double Before, double After) told, (double Before, double After) counted)
        {
            Assert.Equal(counted.Before, told.Before, 1e-4 * (1 + counted.Before));
            Assert.Equal(counted.After, told.After, 1e-4 * (1 + counted.After));
        }
    }

    private static double Number(string text) =>
        text == "" ? 0 : double.Parse(text, NumberStyles.Any, CultureInfo.InvariantCulture);

    private static (string[] Listed, int More) Names(string text) => text.Replace(" and ", ", ").Split(", ") is var names
        && names[^1].EndsWith(" more", StringComparison.Ordinal) ? (names[..^1], (int)Number(names[^1][..^5])) : (names, 0);

    /// <summary>To the last digit that is shown.</summary>
    private static void Shows(string text, double value)
    {
        var shown = Number(text);
        var digit = text.Contains('e') || shown is > 0 and < 1 ? 0.1 * shown
            : shown < 10 && !text.Contains('.') ? 1
            : shown < 10 ? 0.1
            : 1;
        Assert.Equal(value, shown, (digit / 2) + (1e-5 * value) + 1e-9);
    }

    private static bool Has((string Source, string Target) pair, string node) => pair.Source == node || pair.Target == node;

    private static HashSet<(string Source, string Target)> Pairs(Call[] calls, bool directed = false) =>
        [.. calls.Select(call => directed || string.CompareOrdinal(call.Source, call.Target) < 0
            ? (call.Source, call.Target)
            : (call.Target, call.Source))];

    private static (double Before, double After) Over(
        (double Before, double After) part, (double Before, double After) whole, double factor = 1) =>
        (factor * part.Before / Math.Max(1e-12, whole.Before), factor * part.After / Math.Max(1e-12, whole.After));

    private (double Before, double After) Mean(Func<Call[], double> count) => (_before.Average(count), _after.Average(count));

    private (double Before, double After) Edges(Func<(string Source, string Target), bool> holds, bool directed = false) =>
        Mean(calls => Pairs(calls, directed).Count(holds));

    private (double Before, double After) Weight(string source, string target) => Mean(calls =>
        Array.FindAll(calls, call => (call.Source, call.Target) == (source, target)
            || (!Directed && (call.Target, call.Source) == (source, target))) is var own
        && _alert.Evidence!.Weighted ? own.Sum(call => call.Weight) : Math.Min(1, own.Length));

    /// <summary>Pairs that the earlier period never had; or in that period, that no other snapshot of it had.</summary>
    private (double Before, double After) New(Func<(string Source, string Target), int> counts, bool directed = false)
    {
        var seen = _before.SelectMany(calls => Pairs(calls, directed)).CountBy(pair => pair).ToDictionary();
        return (_before.Average(calls => Pairs(calls, directed).Where(pair => seen[pair] == 1).Sum(counts)),
            _after.Average(calls => Pairs(calls, directed).Where(pair => !seen.ContainsKey(pair)).Sum(counts)));
    }

    /// <summary>For how many of the nodes a pair counts, going the sentence's way.</summary>
    private Func<(string Source, string Target), int> Ends(HashSet<string> nodes)
    {
        var (sent, received) = (this["way"] is "" or "contacted" or ['s', ..], this["way"] is not ("contacted" or ['s', ..]));
        return pair => (sent && nodes.Contains(pair.Source) ? 1 : 0)
            + (received && nodes.Contains(pair.Target) && !(sent && pair.Source == pair.Target) ? 1 : 0);
    }

    /// <summary>Both figures, the verb and the size of the change.</summary>
    private void Says((double Before, double After) counted, int sign = 0)
    {
        Shows(this["was"], counted.Before);
        Shows(this["now"], counted.After);
        sign = this["verb"] switch { "" => sign, "fell" => -1, _ => 1 };
        Assert.True(sign == 0 ? counted.After != counted.Before : Math.Sign(counted.After - counted.Before) == sign);
        if (this["size"] is { Length: > 0 } size)
        {
            Shows(
                size.Split('%', '-')[0],
                size.EndsWith('%') ? 100 * Math.Abs((counted.After / counted.Before) - 1) : counted.After / counted.Before);
        }
    }
}
