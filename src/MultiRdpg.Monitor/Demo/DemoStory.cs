using System.Text;
using System.Text.Json;
using MultiRdpg.Sampling;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Monitor.Demo;

/// <summary>One message between two people, or one call between two services.</summary>
internal sealed record DemoEvent(DateTimeOffset Time, string From, string To)
{
    public byte[] Key => Encoding.UTF8.GetBytes(From);

    public byte[] Json => JsonSerializer.SerializeToUtf8Bytes(new { ts = Time.UtcDateTime, from = From, to = To });
}

/// <summary>Something that a story makes happen, in the snapshot with this number.</summary>
internal sealed record Plant(int Step, AlertKind Kind, string What);

/// <summary>What the demo shows when it is given no file: simulated events in which something happens.</summary>
/// <param name="Topic">The events' topic, and so the stream's name.</param>
/// <param name="Start">The first snapshot's time.</param>
/// <param name="Every">The length of a snapshot, also as <c>--every</c> spells it.</param>
/// <param name="Weighted">Whether weights are watched. Direction always is.</param>
/// <param name="What">What the events are.</param>
/// <param name="Plants">What should be found.</param>
/// <param name="EventsIn">The events of one snapshot, each at its share of the interval.</param>
internal sealed record DemoStory(
    string Topic, DateTimeOffset Start, (TimeSpan Length, string Text) Every, bool Weighted, string What, Plant[] Plants,
    Func<int, SeededRandom, IEnumerable<(double At, string From, string To)>> EventsIn)
{
    public const int Snapshots = 70;
    public const string Columns = "time=ts,source=from,target=to";

    // How many snapshots an alert's onset may be from the planted one, for the two to be taken for the same change.
    private const int Tolerance = 2;

    /// <summary>The settings that read these events, as flags.</summary>
    public string Flags =>
        $"--events {Topic} --every {Every.Text} --columns {Columns} {(Weighted ? "--weighted " : "")}--directed";

    public string Description =>
        $"{Snapshots} {What}, one message each, like {Encoding.UTF8.GetString(Events(seed: 0).First().Json)}";

    public DateTimeOffset End => TimeOf(Snapshots);

    /// <summary>In order of time, without end.</summary>
    public IEnumerable<DemoEvent> Events(long seed) =>
        from step in Enumerable.Range(0, int.MaxValue)
        from each in EventsIn(step, SeededRandom.For(seed, "demo", step))
            .Select(one => new DemoEvent(
                TimeOf(step).AddMilliseconds(Math.Floor(one.At * Every.Length.TotalMilliseconds)), one.From, one.To))
            .OrderBy(one => one.Time)
        select each;

    /// <summary>What was planted, and when each alert came.</summary>
    public IEnumerable<string> Compare(IReadOnlyList<Result> alerts) =>
        from plant in Plants
        let found = alerts.FirstOrDefault(result => result.Stream == Topic && result.Alert!.Kind == plant.Kind
            && Math.Abs((result.Alert.OnsetTime - TimeOf(plant.Step)) / Every.Length) <= Tolerance)
        let outcome = found is null ? "not found" : $"found at {Readable.Time(found.Time)}"
        select $"  {Readable.Time(TimeOf(plant.Step))}  {plant.What}: {outcome}";

    private DateTimeOffset TimeOf(int step) => Start + (Every.Length * step);
}
