using System.Text;
using MultiRdpg.Formats.Json;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Join;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>
/// Kafka as lists, a clock that moves when told to, and both stages as coroutines that pause before each effect. A test
/// interleaves them as it likes, and kills one by dropping it.
/// </summary>
internal sealed class SimulatedCluster
{
    public const int PiecesPartitions = 3;

    public static readonly DateTimeOffset Start = new(2024, 5, 1, 12, 0, 0, TimeSpan.Zero);

    // Small, so that pieces and checkpoints come in several chunks.
    private const int ChunkBytes = 60;

    private readonly Dictionary<(bool IsEvents, int Partition), long> _committed = [];
    private readonly List<IEnumerator<int>> _steady = [];
    private readonly List<Round> _parsedRounds = [];
    private readonly CutRules _rules;

    /// <param name="partitions">Of the events topic.</param>
    /// <param name="settings">Beyond intervals of 10 s with a grace of 5 s, such as <c>Events:Every=1m</c>.</param>
    public SimulatedCluster(int partitions, params string[] settings)
    {
        Settings = TestStreams.WorkerWith(
            ["Events:Topic=calls", "Events:Every=10s", "Events:Grace=5s", "Detector:Weighted=true", .. settings]);
        _rules = CutRules.Of(Settings);
        Events = [.. Enumerable.Range(0, partitions).Select(_ => new SimulatedPartition())];
    }

    public WorkerSettings Settings { get; }

    public Grid Grid => _rules.Grid;

    public PiecesFormat Format { get; } = new("multirdpg", "calls");

    public List<SimulatedPartition> Events { get; }

    public List<byte[]>[] Pieces { get; } = [.. Enumerable.Range(0, PiecesPartitions).Select(_ => new List<byte[]>())];

    /// <summary>The first offset that the partitions of the join stage retain.</summary>
    public Dictionary<int, long> PiecesLow { get; } = [];

    public List<(Snapshot Snapshot, bool IsBackfill)> Sent { get; } = [];

    public HashSet<(int Partition, long Offset, string Reason)> DeadLetters { get; } = [];

    /// <summary>The sources whose time was found to be off, and by how much.</summary>
    public Dictionary<string, TimeSpan> Skewed { get; } = [];

    public List<EventLoss> Losses { get; } = [];

    /// <summary>Why each events partition is blocked, or null.</summary>
    public Dictionary<int, string?> Blocked { get; } = [];

    public TimeSpan Elapsed { get; set; } = TimeSpan.FromMinutes(1);

    public DateTimeOffset Clock => Start + Elapsed - TimeSpan.FromMinutes(1);

    /// <summary>The most messages that a cutter reads in one step.</summary>
    public Func<int> ReadLength { get; set; } = () => int.MaxValue;

    /// <summary>Each snapshot once, in the order of its first copy.</summary>
    public List<Snapshot> Snapshots =>
        [.. Sent.Select(sent => sent.Snapshot).DistinctBy(snapshot => Encoding.UTF8.GetString(SnapshotJson.Write(snapshot)))];

    /// <summary>Each snapshot's start in seconds, and its number of events.</summary>
    public (double Start, double Events)[] Counts =>
    [
        .. Snapshots.Select(snapshot =>
            ((snapshot.Time - Start).TotalSeconds, snapshot.Graph.WeightedEdges.Sum(edge => edge.Weight))),
    ];

    private Moment Now => new(Clock.UtcTicks, Elapsed.Ticks);

    /// <summary>An event to b, so many seconds after <see cref="Start"/>.</summary>
    public static string Event(double second, string source = "a") =>
        $$"""{"time": "{{Start.AddSeconds(second):O}}", "source": "{{source}}", "target": "b"}""";

    public void Send(int partition, params IEnumerable<double> seconds) =>
        seconds.ToList().ForEach(second => Events[partition].Append(Event(second)));

    /// <summary>Lets one worker run undisturbed.</summary>
    public void Run(double seconds)
    {
        for (var next = _steady.Count; next < PiecesPartitions - 1 + Events.Count; next++)
        {
            _steady.Add(next < PiecesPartitions - 1 ? Join(next + 1) : Cut(next - PiecesPartitions + 1));
        }

        for (var end = Elapsed + TimeSpan.FromSeconds(seconds); Elapsed < end; Elapsed += TimeSpan.FromSeconds(0.5))
        {
            foreach (var stage in Enumerable.Reverse(_steady))
            {
                while (stage.MoveNext() && stage.Current > 0)
                {
                }
            }
        }
    }

    public void Restart() => _steady.Clear();

    /// <summary>Yields 1 before an effect, and 0 when it would wait for time to pass.</summary>
    public IEnumerator<int> Cut(int partition)
    {
        using var sorter = new EventSorter(Settings);
        var (log, progress) = (new RoundLog(Grid.Grace), new ReadProgress(null, SilenceTimer.MaxProofAge));
        while (true)
        {
            Follow(log);
            var cutter = Load(partition, log);
            progress.Moved(cutter.Offset);
            for (var hasLost = false; !hasLost;)
            {
                Fetch(cutter, sorter, progress);
                Follow(log);
                var round = cutter.Propose(Now, progress.Proof, Layout(log));
                if (round is not null && cutter.Repeating is null)
                {
                    yield return 1;
                    var offset = Pieces[PiecesFormat.LogPartition].Count;
                    Pieces[PiecesFormat.LogPartition].Add(Format.Write(round));
                    yield return 1;
                    Follow(log);
                    hasLost = !log.IsLatest(partition, offset);
                }

                foreach (var effect in round is null || hasLost ? [] : Effects(cutter, round, Layout(log)))
                {
                    yield return 1;
                    effect();
                }

                yield return 0;
            }
        }
    }

    public IEnumerator<int> Join(int partition)
    {
        var (records, low) = (Pieces[partition], PiecesLow.GetValueOrDefault(partition));
        var saved = JoinCheckpoint.Latest(records.Select((value, offset) => ((long)offset, Format.Read(value))).Skip((int)low));
        var joiner = new Joiner(JoinRules.Of(Settings), saved, low, Committed(false, partition), Now.Uptime);
        while (true)
        {
            if (joiner.CloseNext() is { } closed)
            {
                foreach (var snapshot in closed.Snapshots)
                {
                    yield return 1;
                    Sent.Add((snapshot, closed.IsBackfill));
                }
            }
            else if (joiner.Offset < records.Count)
            {
                var hadLost = joiner.LostPieces;
                joiner.Take(Format.Read(records[(int)joiner.Offset]), joiner.Offset, Now.Uptime);
                Losses.AddRange(joiner.LostPieces && !hadLost ? [EventLoss.PiecesExpired] : []);
            }
            else
            {
                _committed[(false, partition)] = joiner.Offset;
                yield return 0;
            }

            foreach (var part in joiner.Save(Now.Uptime)?.Write(4 * ChunkBytes) ?? [])
            {
                yield return 1;
                records.Add(Format.Write(part));
            }
        }
    }

    public long? Committed(bool isEvents, int partition) =>
        _committed.TryGetValue((isEvents, partition), out var offset) ? offset : null;

    private PartitionCutter Load(int partition, RoundLog log)
    {
        var (events, last) = (Events[partition], log.LatestOf(partition));
        var offsets = new PartitionOffsets(events.Low, events.LastStableOffset, Committed(true, partition))
        {
            Found = last?.After.LastMessage?.Offset is { } offset && offset >= events.Low && offset < events.High
                ? MessageMark.Of(offset, events[offset])
                : null,
        };
        var cutter = new PartitionCutter(partition, _rules, log, last, offsets, Now);
        Losses.AddRange(cutter.Loss is { } loss ? [loss] : []);
        return cutter;
    }

    private void Fetch(PartitionCutter cutter, EventSorter sorter, ReadProgress progress)
    {
        var events = Events[cutter.Partition];
        var end = events.IsReachable ? events.LastStableOffset : 0;
        for (var count = ReadLength(); count > 0 && cutter.Offset < end && cutter.CanTake(cutter.Offset); count--)
        {
            progress.Received(cutter.Offset, isEnd: false);
            if (events[cutter.Offset] is { } value)
            {
                cutter.Take(new(cutter.Offset, 0, null, value), sorter);
            }
            else
            {
                cutter.Reach(cutter.Offset + 1);
            }
        }

        if (!events.IsReachable)
        {
            progress.NoWatermarks(Now, "its leader does not answer");
        }
        else
        {
            progress.Received(cutter.Offset == end ? end : cutter.Offset - 1, isEnd: cutter.Offset == end);
            progress.Watermarks(Now, events.Low, events.High, isPaused: false);
        }

        Blocked[cutter.Partition] = progress.Failure;
    }

    private IEnumerable<Action> Effects(PartitionCutter cutter, Round round, EventsLayout layout)
    {
        // A round's pieces may arrive in any order.
        var pieces = cutter.Batch.Pieces(round.Partition, round.Number, ChunkBytes).Index();
        foreach (var (_, piece) in pieces.OrderBy(piece => (piece.Index + Elapsed.Seconds) % 3))
        {
            yield return () => Pieces[PiecesFormat.PartitionOf(piece.Stream, PiecesPartitions)].Add(Format.Write(piece));
        }

        foreach (var (message, refusal) in cutter.Batch.Refused)
        {
            yield return () => DeadLetters.Add((round.Partition, message.Offset, refusal.Reason));
        }

        foreach (var partition in PiecesFormat.JoinPartitions(PiecesPartitions))
        {
            yield return () => Pieces[partition].Add(Format.Write(round.ToProgress(layout)));
        }

        yield return () =>
        {
            _committed[(true, round.Partition)] = round.After.Offset;
            cutter.Batch.Skewed.ToList().ForEach(source => Skewed[source.Key] = new(source.Value.Latest.Ticks));
            cutter.Finish(round, Now);
        };
    }

    private EventsLayout Layout(RoundLog log) => log.NextLayout(Events.Count, PiecesPartitions, Now.Utc);

    private void Follow(RoundLog log)
    {
        for (var rounds = Pieces[PiecesFormat.LogPartition]; log.Offset < rounds.Count; log.Offset++)
        {
            _parsedRounds.AddRange(rounds.Skip(_parsedRounds.Count).Select(value => (Round)Format.Read(value)!));
            log.Add(_parsedRounds[(int)log.Offset], log.Offset, Now.Uptime);
        }
    }
}
