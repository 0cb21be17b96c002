using MultiRdpg.Fitting;
using MultiRdpg.Spectra;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Baselines;

/// <summary>
/// All that a source of findings may look at while one snapshot is judged. Snapshots go by their age: the newest has the age 0,
/// and a run of m is the ages below m. Nodes go by their place in the window, and rows by their slot in <see cref="Active"/>.
/// </summary>
internal sealed class Recent
{
    /// <summary>Signals look at so many graphs at most, so that a set of ages fits into 32 bits.</summary>
    public const int Longest = PairHistory.LongestLag + 1;

    private readonly float[]?[] _degrees;
    private readonly Lazy<FlowTable[]> _flows;

    /// <param name="partition">The communities, on the window that ends in the newest snapshot.</param>
    /// <param name="history">With that snapshot.</param>
    /// <param name="options">The detector's.</param>
    /// <param name="exclusions">One for each incident.</param>
    /// <param name="followed">Nodes whose rows are needed whatever their degree.</param>
    public Recent(
        Partition partition, History history, DetectorOptions options, BaselineExclusion[] exclusions,
        IEnumerable<string> followed)
    {
        (Window, Partition, History, Options, Exclusions) = (partition.Window, partition, history, options, exclusions);
        CountWithTraffic = Count = Math.Min(Window.Count, Longest);
        IsLarge = Window.EdgeCount > Cores.WorkWorthThreads / 4;
        Cycle = new(history, options.Period);
        Active = new(Window, partition.TotalDegrees, followed);
        (Volumes, Rho) = (new(Window), Persistence.Of(Window));
        _degrees = new float[Count][];
        _flows = new(() => [.. Enumerable.Range(0, Count).Select(age => FlowTable.Of(partition, Index(age), options))]);
        Baselines = Array.ConvertAll(Active.NewRow(), _ => uint.MaxValue);
        foreach (var exclusion in exclusions.Where(each => each.Of.Everyone || each.Of.Nodes.Length > 0))
        {
            var kept = Ages(age => !exclusion.Excludes(age));
            var places = exclusion.Of.Everyone ? Active.Places : exclusion.Of.Nodes.Select(Window.PlaceOf);
            foreach (var slot in places.Where(place => place >= 0).Select(Active.SlotOf).Where(slot => slot >= 0))
            {
                Baselines[slot] &= kept;
            }
        }
    }

    public Window Window { get; }

    public Partition Partition { get; }

    public History History { get; }

    public Cycle Cycle { get; }

    public ActiveNodes Active { get; }

    public UsualVolume Volumes { get; }

    /// <inheritdoc cref="Persistence.Of"/>
    public double Rho { get; }

    public DetectorOptions Options { get; }

    public BaselineExclusion[] Exclusions { get; }

    /// <summary>The model of the window.</summary>
    public required Solution Fit { get; init; }

    /// <summary>The newest snapshot's.</summary>
    public required long Sequence { get; init; }

    /// <summary>Those before the newest snapshot.</summary>
    public ExpectedSnapshots Expected { get; init; } = ExpectedSnapshots.None;

    /// <summary>The newest snapshot's number among those that the calendar did not expect.</summary>
    public long Step => Sequence - Expected.Count;

    /// <summary>The graphs that signals look at.</summary>
    public int Count { get; }

    /// <summary>How many of them have the weights and directions that are watched now. Older ones were kept without.</summary>
    public int CountWithTraffic { get; init => field = Math.Min(Count, value); }

    /// <summary>Snapshots of this age or older were counted with other nodes ignored.</summary>
    public int CountWithAllNodes { get; init; } = int.MaxValue;

    /// <summary>For each slot, the ages that may serve as its node's baseline, as bits.</summary>
    public uint[] Baselines { get; }

    /// <summary>Whether a pass over the edges is worth sharing among the cores.</summary>
    public bool IsLarge { get; }

    /// <summary>By age, the edges within and between the communities as they are now.</summary>
    public FlowTable[] Flows => _flows.Value;

    public int NodeCount => Window.NodeCount;

    public KeptGraph Graph(int age) => Window[Index(age)].Graph;

    /// <summary>Where each of that graph's own nodes stands in the window.</summary>
    public int[] Places(int age) => Window[Index(age)].Places;

    /// <summary>A row by slot from a <see cref="KeptGraph.NewRow"/>. Counting on those saves two lookups for each edge.</summary>
    public float[] BySlot(int age, float[] own) => Active.Gather(Index(age), own);

    /// <summary>By slot. Not to be written to.</summary>
    public float[] Degrees(int age)
    {
        if (_degrees[age] is not { } degrees)
        {
            // Signals may run side by side, so a row is filled before it is shared.
            Volatile.Write(ref _degrees[age], degrees = BySlot(age, Graph(age).Degrees));
        }

        return degrees;
    }

    public float Degree(int age, int node) =>
        Array.BinarySearch(Places(age), node) is >= 0 and var own ? Graph(age).Degrees[own] : 0;

    /// <summary>The ages that may serve as the baseline of a node, as bits.</summary>
    public uint BaselineOf(int node) => Active.SlotOf(node) is >= 0 and var slot ? Baselines[slot] : uint.MaxValue;

    /// <summary>The same for a community.</summary>
    public uint BaselineOfCommunity(int community) => Exclusions
        .Where(each => each.Of.Everyone || each.Of.Communities.Contains(Partition.Ids[community]))
        .Aggregate(uint.MaxValue, (ages, each) => ages & Ages(age => !each.Excludes(age)));

    /// <summary>Whether a snapshot has too few edges to say much of any node, as a night has.</summary>
    public bool IsQuiet(int age) => Volumes.IsQuiet(Graph(age));

    /// <summary>Something for each age below the count: on all free cores, if the graphs are large.</summary>
    public T[] ByAge<T>(int count, Func<int, T> of)
    {
        var found = new T[Math.Max(0, count)];
        Cores.For(found.Length, IsLarge, age => found[age] = of(age));
        return found;
    }

    /// <summary>
    /// For each pair of that snapshot, the earlier ones that had it. <see cref="Lags"/> picks the bits of some ages.
    /// </summary>
    public uint[] Seen(int age) => Window[Index(age)].PairHistory.Seen;

    /// <summary>The bits of <see cref="Seen"/> for so many snapshots, from the age <paramref name="from"/> back.</summary>
    public uint Lags(int age, int from, int count = Longest) =>
        (uint)(((1UL << Math.Clamp(Count - from, 0, count)) - 1) << (from - age - 1));

    /// <summary>The ages for which something holds, as bits.</summary>
    public uint Ages(Func<int, bool> holds)
    {
        var ages = 0u;
        for (var age = 0; age < Count; age++)
        {
            ages |= holds(age) ? 1u << age : 0;
        }

        return ages;
    }

    /// <summary>The place of a snapshot in the window, where the oldest comes first.</summary>
    public int Index(int age) => Window.Count - 1 - age;

    public long SequenceOf(int age) => Sequence - age - ExpectedSnapshots.Since(History, age);
}
