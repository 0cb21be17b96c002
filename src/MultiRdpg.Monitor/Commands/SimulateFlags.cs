using System.CommandLine;
using System.Globalization;
using MultiRdpg.Formats;
using MultiRdpg.Simulation;

namespace MultiRdpg.Monitor.Commands;

/// <summary>The options that describe a simulated stream.</summary>
internal sealed class SimulateFlags
{
    private static readonly StreamPlan Defaults = new();

    private readonly Option<string[]> _changes = new("--change")
    {
        HelpName = "KIND@ONSET[:SIZE]",
        Description = """
            A change to plant, from snapshot ONSET (counting from 0) to the end; repeat it for more, or give none.
            volume: all traffic is multiplied by SIZE (1.5)
            migration: SIZE nodes change community (a fifth)
            clique: SIZE nodes become a tight group
            hubs: SIZE nodes gain edges everywhere
            weakening: communities lose this share of their contrast (0.6)
            redraw: this share of persistent pairs is drawn anew (1)
            [default: migration after a third, volume after two thirds]
            """,
    };

    private readonly Option<int?> _length = Count(
        "--length", $"Snapshots of each stream, a day apart. [default: {Defaults.Length}]");
    private readonly Option<int?> _nodes = Count("--nodes", $"Nodes of each stream. [default: {Defaults.Nodes}]");
    private readonly Option<double?> _degree = Flag.Number("--degree", $"The mean degree. [default: {Defaults.Degree}]");
    private readonly Option<int?> _communities = Count(
        "--communities", $"Communities of equal size. [default: {Defaults.Communities}]");
    private readonly Option<double?> _skew = Flag.Number(
        "--skew", "How unequal the degrees are, 0 to 1; 0.5 is heavy-tailed. [default: 0]");
    private readonly Option<double?> _bursts = Flag.Number(
        "--bursts", "Noise: how much nodes' activity swings, 0 to 2; try 0.5. [default: 0]");
    private readonly Option<double?> _absence = Flag.Number(
        "--absence", "Noise: the chance that a node misses a snapshot. [default: 0]");
    private readonly Option<double?> _persistence = Flag.Number(
        "--persistence", "Noise: the chance that a pair stays as it was. [default: 0]");
    private readonly Option<double?> _wander = Flag.Number(
        "--wander", "Noise: how far all traffic strays in busy and quiet spells, 0 to 0.5; try 0.15. [default: 0]");
    private readonly Option<int?> _period = Count("--period", "Noise: a cycle this long; 7 gives quiet weekends. [default: 1]");
    private readonly Option<long> _seed = ComputeFlags.SeedOption();

    public static Option<int?> Count(string name, string description) => new(name) { Description = description, HelpName = "N" };

    public void AddTo(Command command) => Array.ForEach<Option>(
        [_changes, _length, _nodes, _degree, _communities, _skew, _bursts, _absence, _persistence, _wander, _period, _seed],
        command.Add);

    /// <exception cref="UsageException">One line for each mistake.</exception>
    public StreamPlan Read(ParseResult parsed)
    {
        var length = parsed.GetValue(_length) ?? Defaults.Length;
        var nodes = parsed.GetValue(_nodes) ?? Defaults.Nodes;
        var communities = parsed.GetValue(_communities) ?? Defaults.Communities;
        var plan = new StreamPlan
        {
            Length = length,
            Nodes = nodes,
            Communities = communities,
            Degree = parsed.GetValue(_degree) ?? Math.Clamp(nodes / 4.0, 0, Defaults.Degree),
            Skew = parsed.GetValue(_skew) ?? 0,
            Bursts = parsed.GetValue(_bursts) ?? 0,
            Absence = parsed.GetValue(_absence) ?? 0,
            Persistence = parsed.GetValue(_persistence) ?? 0,
            Wander = parsed.GetValue(_wander) ?? 0,
            Period = parsed.GetValue(_period) ?? Defaults.Period,
            Seed = parsed.GetValue(_seed),
            Changes = parsed.GetValue(_changes) switch
            {
                ["none"] => [],
                [_, ..] given => [.. given.Select(ParseChange)],
                _ when length < 3 || nodes < 2 => [],
                _ =>
                [
                    new(communities > 1 ? ChangeKind.Migration : ChangeKind.Clique, length / 3),
                    new(ChangeKind.Volume, length / 3 * 2),
                ],
            },
        };
        Flag.ThrowIfAny(plan.Mistakes());
        return plan;
    }

    private static PlannedChange ParseChange(string text)
    {
        var size = 0.0;
        return text.Split('@', ':') is [var name, var start, .. { Length: <= 1 } rest]
            && KebabCase.Member<ChangeKind>(name) is { } kind
            && int.TryParse(start, CultureInfo.InvariantCulture, out var onset)
            && (rest is [] || double.TryParse(rest[0], NumberStyles.Float, CultureInfo.InvariantCulture, out size))
            ? new PlannedChange(kind, onset, rest is [] ? null : size)
            : throw new UsageException(
                $"--change: cannot read \"{text}\"; write it like volume@40 or volume@40:1.5, "
                + $"with {KebabCase.Choices<ChangeKind>()}");
    }
}
