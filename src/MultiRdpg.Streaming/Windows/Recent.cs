using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// All that a signal may look at while one snapshot is judged. Snapshots go by their age: the newest has the age 0, and a run
/// of m is the ages below m. Nodes go by their place in the window.
/// </summary>
internal sealed class Recent
{
    /// <summary>Signals look at so many graphs at most, so that a set of ages fits into 32 bits.</summary>
    public const int Longest = PairHistory.LongestLag + 1;

    private readonly float[]?[] _degrees;

    public Recent(Window window, History history, Solution fit, DetectorOptions options, Restart[] restarts, long withTraffic)
    {
        (Window, History, Fit, Options, Restarts) = (window, history, fit, options, restarts);
        Count = Math.Min(window.Count, Longest);
        CountWithTraffic = (int)Math.Min(Count, withTraffic);
        IsLarge = window.EdgeCount > Cores.WorkWorthThreads / 4;
        Cycle = new(history, options.Period);
        _degrees = new float[Count][];
        Baselines = new uint[Dense.Padded(window.NodeCount)];
        Array.Fill(Baselines, uint.MaxValue);
        foreach (var restart in restarts.Where(restart => restart.Nodes.Length > 0))
        {
            var kept = Ages(age => !restart.Excludes(age));
            foreach (var node in IdOrder.Places(restart.Nodes, window.Ids).Where(node => node >= 0))
            {
                Baselines[node] &= kept;
            }
        }
    }

    public Window Window { get; }

    public History History { get; }

    public Cycle Cycle { get; }

    /// <summary>The model of the window.</summary>
    public Solution Fit { get; }

    public DetectorOptions Options { get; }

    public Restart[] Restarts { get; }

    /// <summary>Whether neighbouring snapshots have been sharing more edges than others, as in most real traffic.</summary>
    public bool EdgesDrift { get; init; }

    /// <summary>The graphs that signals look at.</summary>
    public int Count { get; }

    /// <summary>How many of them have the weights and directions that are watched now. Older ones were kept without.</summary>
    public int CountWithTraffic { get; }

    /// <summary>For each node, the ages that may serve as its baseline, as bits.</summary>
    public uint[] Baselines { get; }

    /// <summary>Whether a pass over the edges is worth sharing among the cores.</summary>
    public bool IsLarge { get; }

    public int NodeCount => Window.NodeCount;

    public KeptGraph Graph(int age) => Window[Index(age)].Graph;

    /// <summary>Where each of that graph's own nodes stands in the window.</summary>
    public int[] Places(int age) => Window[Index(age)].Places;

    /// <summary>A number for each node, all 0, padded to whole vectors.</summary>
    public float[] NewRow() => new float[Baselines.Length];

    /// <summary>
    /// A row from a <see cref="KeptGraph.NewRow"/>, which it may share. Counting on those saves two lookups for each edge.
    /// </summary>
    public float[] OnWindowNodes(int age, float[] own) =>
        Places(age).Length == NodeCount ? own : Window.Spread(Index(age), own, NewRow());

    /// <summary>Not to be written to.</summary>
    public float[] Degrees(int age)
    {
        if (_degrees[age] is not { } degrees)
        {
            // Signals may run side by side, so a row is filled before it is shared.
            Volatile.Write(ref _degrees[age], degrees = OnWindowNodes(age, Graph(age).Degrees));
        }

        return degrees;
    }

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

    /// <summary>Whether a snapshot lies inside an incident that has ended, or before one that has not.</summary>
    public bool IsBeforeAnOnset(int age) => Restarts.Any(restart => restart.Excludes(age));

    /// <summary>The ages for which something holds, as bits.</summary>
    public uint Ages(Func<int, bool> holds) =>
        Enumerable.Range(0, Count).Aggregate(0u, (ages, age) => holds(age) ? ages | (1u << age) : ages);

    /// <summary>The place of a snapshot in the window, where the oldest comes first.</summary>
    public int Index(int age) => Window.Count - 1 - age;
}
