using System.Text.RegularExpressions;

namespace MultiRdpg.Streaming.Tests.Explanations;

/// <summary>The check of each kind of sentence.</summary>
internal sealed partial class Recount
{
    private void Recovery()
    {
        var began = _raised[_alert.Resolves!];
        Assert.Equal((_alert.OnsetTime - began.OnsetTime).TotalDays, Number(this["days"]));
        Assert.True(this["quote"] == began.Summary || this["quote"].Contains("withheld"));
        Assert.NotEmpty(_after[^1]);

        // What fell silent has edges again, and a total has moved back.
        Assert.True(!began.Summary.Contains("fell silent") || _alert.TopNodes.Any(node => node.After > 0));
        var (during, since) = Mean(calls => began.Signal == "weight" ? calls.Sum(call => call.Weight) : Pairs(calls).Count);
        Assert.True(began.Signal is not ("edges" or "weight") || since > during == began.Summary.Contains(" fell "));
    }

    private void Total()
    {
        Says(Mean(calls => this["what"] == "Edges" ? Pairs(calls).Count : calls.Sum(call => call.Weight)));
        Assert.True(this["silent"] == "" || _after[^1].Length == 0);
    }

    private void Rewiring()
    {
        double Share(IEnumerable<(Call[] Calls, Call[][] Past)> snapshots) => 100.0
            * snapshots.Sum(each => Pairs(each.Calls).Except(each.Past.SelectMany(calls => Pairs(calls))).Count())
            / Math.Max(1, snapshots.Sum(each => Pairs(each.Calls).Count));
        var before = Share(_before.Select((calls, k) => (calls, _before[..k])).TakeLast(_before.Length / 2));
        Says((before, Share(_after.Select(calls => (calls, _before)))), 1);
    }

    private void Replacement()
    {
        static string[] Of(string node, Call[][] period) =>
            [.. period.SelectMany(calls => Pairs(calls)).Where(pair => Has(pair, node))
                .SelectMany(pair => new[] { pair.Source, pair.Target }).Distinct().Except([node])];
        var (partners, heir) = (Of(this["silent"], _before), this["heir"]);
        Assert.Empty(Of(this["silent"], _after));
        Assert.Equal(partners.Length, Number(this["all"]));
        Assert.Equal(
            Number(this["moved"] + (this["moved"] == "" ? this["all"] : "")),
            partners.Count(each => Edges(pair => Has(pair, each) && Has(pair, heir)) is (0, > 0.5)));
    }

    private void Partners()
    {
        var (nodes, ends) = (Nodes, Ends(Nodes));
        Says(Mean(calls => (double)Pairs(calls, this["way"] != "").Sum(ends) / nodes.Count));
    }

    private void NewPartners()
    {
        var (nodes, ends) = (Nodes, Ends(Nodes));
        Says(Over(New(pair => pair.Source == pair.Target ? 0 : ends(pair), this["way"] != ""), (nodes.Count, nodes.Count)), 1);
    }

    private void OtherPartners()
    {
        var nodes = Nodes;
        bool IsTheirs((string Source, string Target) pair) => nodes.Contains(pair.Source) || nodes.Contains(pair.Target);
        int Home(string node) => _map?.Communities.ToList().FindIndex(each => each.Members.Contains(node)) ?? -1;
        var rare = _after.SelectMany(calls => Pairs(calls)).Where(IsTheirs).Distinct()
            .Where(one => Edges(pair => pair == one) is var (before, after) && after > 2 * before).ToHashSet();
        var part = this["what"] switch
        {
            "are new" => New(pair => IsTheirs(pair) ? 1 : 0),
            "are with other communities" => Edges(pair =>
                IsTheirs(pair) && (Home(pair.Source), Home(pair.Target)) is ( >= 0 and var a, >= 0 and var b) && a != b),
            _ => Edges(rare.Contains),
        };
        Says(Over(part, Edges(IsTheirs), 100), 1);
    }

    private void Direction()
    {
        var (nodes, ends) = (Nodes, Ends(Nodes));
        var all = Mean(calls => nodes.Sum(node => Pairs(calls).Count(pair => Has(pair, node))));
        Says(Over(Mean(calls => Pairs(calls, true).Sum(ends)), all, 100), -1);
    }

    private void Among()
    {
        var nodes = Nodes;
        Says(Edges(pair => pair.Source != pair.Target && nodes.Contains(pair.Source) && nodes.Contains(pair.Target)), 1);
    }

    /// <summary>A target is a node that half of the accounts or more turned to.</summary>
    private void Coordination()
    {
        var accounts = Nodes;
        string? Target((string Source, string Target) pair) =>
            accounts.Contains(pair.Source) == accounts.Contains(pair.Target) ? null
            : accounts.Contains(pair.Source) ? pair.Target : Directed ? null : pair.Source;
        var targets = _after.SelectMany(calls => Pairs(calls, Directed))
            .Except(_before.SelectMany(calls => Pairs(calls, Directed)))
            .Select(Target).OfType<string>().CountBy(id => id).Where(each => 2 * each.Value >= accounts.Count)
            .Select(each => each.Key).ToHashSet();
        Assert.Equal(targets.Count, Number(this["targets"]));
        Assert.Subset(targets, Names(this["named"]).Listed.ToHashSet());
        Says(Edges(pair => targets.Contains(Target(pair) ?? ""), Directed), 1);
    }

    private void NewPair()
    {
        Assert.True(Weight(this["source"], this["target"]) is (0, > 0));
        Assert.Equal((_alert.After!.From - _alert.Before!.From).TotalDays, Number(this["days"]));
        var newPairs = _after.SelectMany(calls => Pairs(calls, Directed))
            .Except(_before.SelectMany(calls => Pairs(calls, Directed)));
        Assert.InRange(Number(this["more"]), 0, newPairs.Count() - 1);
    }

    private void NodeWeight()
    {
        var nodes = Nodes;
        Says(Over(
            Mean(calls => calls.Where(call => nodes.Contains(call.Source) || nodes.Contains(call.Target))
                .Sum(call => call.Weight)),
            Edges(pair => nodes.Contains(pair.Source) || nodes.Contains(pair.Target), Directed)));
    }

    /// <summary>
    /// The pairs are the first of the top edges. Where a sentence counts more than those list, its verb is checked.
    /// </summary>
    private void PairWeight()
    {
        var (node, (listed, more)) = (this["node"], Names(this["others"]));
        var pairs = _alert.Evidence!.Neighbourhood.Where(edge => listed.Any(other =>
            (this["way"] != "into" && (edge.Source, edge.Target) == (node, other))
            || (this["way"] != "from" && (edge.Source, edge.Target) == (other, node))))
            .Select(edge => Weight(edge.Source, edge.Target))
            .Where(weight => weight.After > weight.Before == (this["verb"] == "rose")).ToArray();
        Assert.True(this["also"] == "" || this["also"] == this["verb"]);
        if (more == 0 && pairs.Length == listed.Length)
        {
            Says((pairs.Sum(each => each.Before), pairs.Sum(each => each.After)));
        }

        Assert.Equal(this["verb"] == "rose", Number(this["now"]) > Number(this["was"]));
    }

    /// <summary>
    /// The members of the alert's communities. The sentence must name them in that order, with their true sizes.
    /// </summary>
    private HashSet<string>[] Members()
    {
        var communities = _alert.Communities.Select(each => _map!.Communities.Single(other => other.Id == each.Id)).ToArray();
        Assert.Matches(
            string.Join(
                ".*",
                communities.Select(each =>
                    Regex.Escape(each.Name) + (_map!.Learnt ? $@" \({each.Members.Count} members\)" : ""))),
            this["where"]);
        return Array.ConvertAll(communities, each => each.Members.ToHashSet());
    }

    private void Community()
    {
        var (members, where) = (Members(), this["where"]);
        var (one, other) = (members[0], members[^1]);
        var oneWay = where.StartsWith("from ", StringComparison.Ordinal) || where.Contains(" wrote ");
        bool Holds((string Source, string Target) pair) =>
            where.StartsWith("of ", StringComparison.Ordinal) ? one.Contains(pair.Source) || one.Contains(pair.Target)
            : where.EndsWith("everyone else", StringComparison.Ordinal) ? one.Contains(pair.Source) != one.Contains(pair.Target)
            : (one.Contains(pair.Source) && other.Contains(pair.Target))
                || (!oneWay && other.Contains(pair.Source) && one.Contains(pair.Target));
        var counted = this["what"] == "weight"
            ? Mean(calls => calls.Where(call => Holds((call.Source, call.Target))).Sum(call => call.Weight))
            : Edges(Holds, Directed);
        Says(counted, this["less"] == "" ? 1 : -1);
        Assert.EndsWith(counted.After > counted.Before ? "-rose" : "-fell", _alert.Event);
    }

    private void Merge() => Says(Across(Members()), 1);

    private void Split()
    {
        Assert.Equal([Number(this["one"]), Number(this["other"])], _alert.Communities.Select(part => (double)part.Members.Count));
        Says(Across([.. _alert.Communities.Select(part => part.Members.ToHashSet())]), -1);
    }

    private (double Before, double After) Across(HashSet<string>[] parts)
    {
        int Side(string node) => Array.FindIndex(parts, part => part.Contains(node));
        bool IsTheirs((string Source, string Target) pair) => Side(pair.Source) >= 0 && Side(pair.Target) >= 0
            && (pair.Source != pair.Target || _alert.Event == "merge");
        var directed = Directed && _alert.Event == "merge";
        var across = Edges(pair => IsTheirs(pair) && Side(pair.Source) != Side(pair.Target), directed);
        return Over(across, Edges(IsTheirs, directed), 100);
    }
}
