namespace MultiRdpg.Streaming;

/// <summary>The settings of a <see cref="Detector"/>.</summary>
public sealed record DetectorOptions
{
    internal const int LargestWindow = 256;
    internal const int LargestDimension = 32;

    /// <summary>A week of minutes.</summary>
    internal const int LongestPeriod = 10_080;

    /// <summary>How many snapshots are kept, K. Default 32; 16 to 256, or from 2 when the homogeneity test alerts.</summary>
    public int Window { get; init; } = 32;

    /// <summary>The model's dimension, 1 to 32. The default, null, chooses it from the spectrum.</summary>
    public int? Dimension { get; init; }

    /// <summary>Uses dense eigendecompositions, which only suit small graphs. Default false.</summary>
    public bool Exact { get; init; }

    /// <summary>With the stream's name and the sequence number, fixes every random choice. Default 0.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// A stream that does not change alerts at most about once in this many snapshots. Default 500; 2 to 100,000.
    /// </summary>
    public int FalseAlarmEvery { get; init; } = 500;

    /// <summary>Smaller changes, relative to the network before, do not alert. Default 0.1; 0 or more.</summary>
    public double MinEffect { get; init; } = 0.1;

    /// <summary>
    /// The length of the stream's cycle in snapshots, such as 7 for days of the week. Default 1; at most 10,080.
    /// </summary>
    public int Period { get; init; } = 1;

    /// <summary>
    /// Shuffles for the homogeneity test; 0 turns it off. The default, null, makes up to 99, and fewer on large windows
    /// or once p cannot be small. A number is always honoured in full.
    /// </summary>
    public int? Permutations { get; init; }

    /// <summary>Which test decides alerts. Default <see cref="AlertOn.Change"/>.</summary>
    public AlertOn AlertOn { get; init; } = AlertOn.Change;

    /// <summary>The homogeneity test alerts at this p-value or below. Default 0.01; above 0 and below 1.</summary>
    public double Level { get; init; } = 0.01;

    /// <summary>Watches the edges' weights, none of which may then be negative. Default false.</summary>
    public bool Weighted { get; init; }

    /// <summary>Watches who sends and who receives. Default false.</summary>
    public bool Directed { get; init; }

    /// <summary>Reports one new pair that lasts, in a network where that is rare. Default false.</summary>
    public bool NewEdges { get; init; }

    /// <summary>Nodes to remove before anything is counted. In a pattern, <c>*</c> stands for any text. Default none.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>
    /// About how seldom the stream's ordinary restlessness may be <see cref="Impact.Major"/>. The default, null, is one day
    /// or 150 snapshots, whichever is longer.
    /// </summary>
    public Spacing? MajorEvery { get; init; }

    /// <summary>Its events are expected: they raise nothing, and do not become the baseline. Default none.</summary>
    public EventCalendar? Calendar { get; init; }

    /// <summary>
    /// Signals that raise nothing for some nodes, each as <c>SIGNAL=PATTERN</c>, such as <c>degree=bot-*</c>. Default none.
    /// </summary>
    public IReadOnlyList<string> Mute { get; init; } = [];

    /// <summary>Whether communities are watched. Default <see cref="CommunityMode.Auto"/>.</summary>
    public CommunityMode Communities { get; init; } = CommunityMode.Auto;

    /// <summary>Each listed node's community, by its id. With a table no communities are learnt. Default none.</summary>
    public IReadOnlyDictionary<string, string>? CommunityTable { get; init; }

    /// <summary>The zone of the calendar's days. Default UTC.</summary>
    public TimeZoneInfo Zone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>
    /// Above 0, summaries and the names of communities hold no node's id, and a community with fewer members is none.
    /// </summary>
    internal int SmallestCommunity { get; init; }

    /// <summary>The graph as the detector keeps it: without the nodes, weights and directions that it does not watch.</summary>
    internal Graph Watched(Graph graph) => WatchedGraph.Of(graph, Ignore, Weighted, Directed);

    /// <summary>Every mistake: the property's name, and what is wrong with its value.</summary>
    internal IEnumerable<(string Setting, string Problem)> Mistakes()
    {
        var byHomogeneity = AlertOn == AlertOn.Homogeneity;
        var smallestWindow = byHomogeneity ? 2 : 16;
        if (Window < smallestWindow || Window > LargestWindow)
        {
            yield return (nameof(Window), $"must be from {smallestWindow} to {LargestWindow}, not {Window}");
        }

        if (Dimension is < 1 or > LargestDimension)
        {
            yield return (nameof(Dimension), $"must be auto or from 1 to {LargestDimension}, not {Dimension}");
        }

        if (FalseAlarmEvery is < 2 or > 100_000)
        {
            yield return (nameof(FalseAlarmEvery), $"must be from 2 to 100000, not {FalseAlarmEvery}");
        }

        if (!double.IsFinite(MinEffect) || MinEffect < 0)
        {
            yield return (nameof(MinEffect), FormattableString.Invariant($"must be 0 or more, not {MinEffect}"));
        }

        if (Period is < 1 or > LongestPeriod)
        {
            yield return (nameof(Period), $"must be from 1 to {LongestPeriod}, not {Period}");
        }

        if (MajorEvery is { IsValid: false })
        {
            yield return (nameof(MajorEvery), "must be a duration above 0, or 2 snapshots or more");
        }

        if (!Enum.IsDefined(Communities))
        {
            yield return (nameof(Communities), "must be auto or off");
        }

        foreach (var problem in (Mute ?? [""]).Select(MuteRule.Mistake).OfType<string>())
        {
            yield return (nameof(Mute), problem);
        }

        if (Permutations is < 0 or > 1_000_000)
        {
            yield return (nameof(Permutations), $"must be from 0 to 1000000, not {Permutations}");
        }

        if (Ignore is null || Ignore.Any(string.IsNullOrEmpty))
        {
            yield return (nameof(Ignore), "must be a list of patterns, none of them empty");
        }

        if (!Enum.IsDefined(AlertOn))
        {
            yield return (nameof(AlertOn), "must be change or homogeneity");
        }

        if (!(Level > 0 && Level < 1))
        {
            yield return (nameof(Level), FormattableString.Invariant($"must be above 0 and below 1, not {Level}"));
        }
        else if (byHomogeneity && Permutations >= 0 && Permutations < PermutationsForLevel)
        {
            yield return (nameof(Permutations), FormattableString.Invariant(
                $"{Permutations} shuffles can never reach the level {Level}; use at least {PermutationsForLevel}"));
        }
    }

    /// <summary>
    /// Whether the window holds two cycles, and a dozen snapshots beyond the first. If not, the permutation test takes the
    /// cycle out of the volume alone.
    /// </summary>
    internal bool HoldsCycle => Period == 1 || Window >= Period + Math.Max(Period, 12);

    internal bool Ignores(string node) => Ignore.Any(pattern => Wildcard.Matches(pattern, node));

    /// <summary><see cref="MajorEvery"/> in the snapshots of a stream with this interval.</summary>
    internal double SnapshotsBetweenMajors(TimeSpan interval) =>
        MajorEvery?.In(interval) ?? Math.Max(Tuning.MajorEvery, TimeSpan.FromDays(1) / interval);

    /// <summary>The fewest shuffles whose smallest p-value is within <see cref="Level"/>.</summary>
    internal int PermutationsForLevel => (int)Math.Min(1_000_000, Math.Ceiling((1 / Level) - 1 - 1e-9));
}

/// <summary>Whether communities are watched.</summary>
public enum CommunityMode
{
    /// <summary>Those that a table or the snapshots give; otherwise they are learnt from the model.</summary>
    Auto,

    /// <summary>None, even if the snapshots give some.</summary>
    Off,
}

/// <summary>The test that decides alerts.</summary>
public enum AlertOn
{
    /// <summary>The newest snapshots differ from the older ones. It allows for edges that come together.</summary>
    Change,

    /// <summary>The paper's test. It assumes independent edges, and so rejects nearly always on real traffic.</summary>
    Homogeneity,
}
