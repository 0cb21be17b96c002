using MultiRdpg.Formats.Json;
using MultiRdpg.Monitor.Tests.Formats;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Join;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>
/// A damaged record is refused, which blocks its partition, or it reads as another record. Nothing else may happen.
/// </summary>
public sealed class DamagedPiecesTests
{
    private const int Trials = 2000;

    private readonly SimulatedCluster _cluster =
        new(partitions: 2, "Events:Columns=source-community=target", "Events:MaxEmpty=20");
    private readonly Random _random = new(25);

    public DamagedPiecesTests()
    {
        _cluster.Send(0, 3 * 3600);
        foreach (var second in Enumerable.Range(0, 30))
        {
            _cluster.Events[second % 2].Append(SimulatedCluster.Event(second, $"n{second % 7}"));
            _cluster.Run(1);
        }
    }

    private List<byte[]> Joined => _cluster.Pieces[PiecesFormat.PartitionOf("calls", SimulatedCluster.PiecesPartitions)];

    [Fact]
    public void Join_OneRecordDamaged_IsRefusedOrGoesOn() => Fuzz(() => Join(Damaged(Joined), saved: null));

    [Fact]
    public void Join_ADamagedCheckpoint_IsRefusedOrGoesOn()
    {
        // After an hour the checkpoint holds the open intervals too.
        var sound = Join(Joined, null).Save(2 * TimeSpan.TicksPerHour)!.Write(int.MaxValue).Single();
        Assert.Equal("b", JoinCheckpoint.Latest([(1000, sound)])!.Intervals.Values.Last().CommunitiesOf("calls")!["a"]);

        Fuzz(() => Join(Joined, JoinCheckpoint.Latest([(1000, sound with { Bytes = Damaged([sound.Bytes])[0] })])));
    }

    [Fact]
    public void Cut_ADamagedRound_IsRefusedOrGoesOn()
    {
        var (rules, now) = (CutRules.Of(_cluster.Settings), new Moment(_cluster.Clock.UtcTicks, _cluster.Elapsed.Ticks));
        using var sorter = new EventSorter(_cluster.Settings);
        Fuzz(() =>
        {
            var log = new RoundLog(rules.Grid.Grace);
            Damaged(_cluster.Pieces[PiecesFormat.LogPartition][^3..]).Select(_cluster.Format.Read).OfType<Round>().ToList()
                .ForEach(round => log.Add(round, 0, now.Uptime));
            var cutter = new PartitionCutter(0, rules, log, log.LatestOf(0), new(0, _cluster.Events[0].High, null), now);
            while (cutter.Offset < _cluster.Events[0].High && cutter.CanTake(cutter.Offset))
            {
                cutter.Take(new(cutter.Offset, 0, null, _cluster.Events[0][cutter.Offset]), sorter);
            }

            cutter.Propose(now, new(now, cutter.Offset, 0), log.NextLayout(2, 3, now.Utc));
        });
    }

    private static void Fuzz(Action read)
    {
        var failures = Enumerable.Range(0, Trials).Select(_ => Record.Exception(read)).OfType<Exception>().ToList();

        Assert.All(failures, failure => Assert.True(failure is InvalidDataException, failure.ToString()));
        Assert.InRange(failures.Count, Trials / 10, Trials - 1);
    }

    private List<byte[]> Damaged(List<byte[]> records)
    {
        var (copy, place) = (records.ToList(), _random.Next(records.Count));
        copy[place] = _random.Next(2) == 0 ? Mutation.Of(copy[place], _random) : [.. copy[place]];
        if (copy[place].Length > 0)
        {
            copy[place][_random.Next(copy[place].Length)] ^= (byte)(1 << _random.Next(8));
        }

        return copy;
    }

    private Joiner Join(List<byte[]> records, JoinCheckpoint? saved)
    {
        var joiner = new Joiner(JoinRules.Of(_cluster.Settings), saved, low: 0, committed: null, uptime: 0);
        foreach (var (offset, value) in records.Index())
        {
            joiner.Take(_cluster.Format.Read(value), offset, uptime: 0);
            while (joiner.CloseNext() is { } closed)
            {
                closed.Snapshots.ForEach(snapshot => SnapshotJson.Write(snapshot));
            }
        }

        return joiner;
    }
}
