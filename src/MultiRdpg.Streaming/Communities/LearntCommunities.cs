using MultiRdpg.Graphs;
using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Communities.Kernels;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Communities;

/// <summary>One learnt community.</summary>
/// <param name="Number">From 1. No other community of the stream ever gets it.</param>
/// <param name="Namesake">The member that it is named after; null until it has one.</param>
internal sealed record Identity(int Number, string? Namesake)
{
    public string Id { get; } = FormattableString.Invariant($"community {Number}");
}

/// <summary>
/// The communities that a stream has learnt. Every few snapshots the model is fitted to all but the newest, and clustered. The
/// result replaces the communities only if it describes those newest snapshots better. Immutable.
/// </summary>
internal sealed record LearntCommunities
{
    // The limit on the edges that one fit reads, beyond its first snapshot's.
    private const long MostEdges = 2_000_000;

    public static LearntCommunities Empty { get; } = new();

    /// <summary>The nodes of <see cref="Labels"/> and <see cref="U"/>.</summary>
    public string[] Nodes { get; init; } = [];

    /// <summary>For each node, a place in <see cref="Identities"/> or <see cref="Partition.None"/>.</summary>
    public int[] Labels { get; init; } = [];

    /// <summary>At most <see cref="Clustering.Most"/>. None if the network has no communities.</summary>
    public Identity[] Identities { get; init; } = [];

    /// <summary>The numbers that have been given out.</summary>
    public int LastNumber { get; init; }

    /// <summary>Row after row, as precisely as it is stored. Empty before the first fit.</summary>
    public Half[] U { get; init; } = [];

    /// <summary>The same on another window's nodes.</summary>
    public LearntCommunities On(Window window)
    {
        if (ReferenceEquals(Nodes, window.Ids))
        {
            return this;
        }

        var (places, u) = (IdOrder.Places(window.Ids, Nodes), new Half[U.Length > 0 ? window.NodeCount * Positions.Width : 0]);
        for (var node = 0; node < places.Length && u.Length > 0; node++)
        {
            if (places[node] >= 0)
            {
                Array.Copy(U, places[node] * Positions.Width, u, node * Positions.Width, Positions.Width);
            }
        }

        return this with
        {
            Nodes = window.Ids,
            Labels = Array.ConvertAll(places, place => place < 0 ? Partition.None : Labels[place]),
            U = u,
            Identities = Array.ConvertAll(Identities, each =>
                each.Namesake is { } id && window.PlaceOf(id) < 0 ? each with { Namesake = null } : each),
        };
    }

    /// <summary>Takes in the window's newest snapshot.</summary>
    /// <param name="window">The snapshots.</param>
    /// <param name="totalDegrees">Of its nodes.</param>
    /// <param name="refit">Whether it is time to fit the model again.</param>
    /// <param name="random">This snapshot's.</param>
    public LearntCommunities Next(Window window, double[] totalDegrees, bool refit, SeededRandom random)
    {
        var next = On(window);
        next = next with { Labels = [.. next.Labels] };
        Newcomers.Join(window[^1], next.Labels);
        return (refit ? next.Refitted(window, random) : next).Named(totalDegrees);
    }

    /// <summary>The newest of these snapshots that fit into the limit.</summary>
    private static KeptSnapshot[] WithinLimit(IEnumerable<KeptSnapshot> snapshots)
    {
        var edges = 0L;
        return [.. snapshots.Reverse().TakeWhile((each, i) => (edges += each.Graph.EdgeCount) <= MostEdges || i == 0)];
    }

    private LearntCommunities Refitted(Window window, SeededRandom random)
    {
        var volumes = new UsualVolume(window);
        bool IsUsual(KeptSnapshot snapshot) => !volumes.IsHuge(snapshot.Graph);
        var graph = Neighbours.Of(window, WithinLimit(window.Members.SkipLast(Tuning.LearningInterval).Where(IsUsual)));
        var heldOut = Neighbours.Of(window, WithinLimit(window.Members.TakeLast(Tuning.LearningInterval).Where(IsUsual)));
        if (graph.DegreeSum == 0 || window.Members.TakeLast(Tuning.LearningInterval).All(each => volumes.IsQuiet(each.Graph)))
        {
            return this;
        }

        var u = Embedding.Fit(graph, Array.ConvertAll(U, value => (float)value), random);
        var fresh = Clustering.Of(graph, Embedding.Directions(graph, u), random);
        var next = this with { U = Array.ConvertAll(u, value => (Half)value) };

        // The model places the nodes that have enough edges. The others join as they would have when they came.
        int[] OfCore(int[] labels) =>
            [.. labels.Select((label, node) => graph.Degree(node) >= Tuning.CoreDegree ? label : Partition.None)];
        fresh = OfCore(fresh);
        double offered = Clustering.Modularity(heldOut, fresh), present = Clustering.Modularity(heldOut, OfCore(Labels));
        if (offered >= Math.Max(Tuning.SmallestModularity, present + Tuning.ModularityGain))
        {
            foreach (var snapshot in window.Members)
            {
                Newcomers.Join(snapshot, fresh);
            }

            return next.Adopting(fresh, graph);
        }

        return 2 * Math.Max(present, offered) >= Tuning.SmallestModularity
            ? next
            : next with { Labels = Array.ConvertAll(Labels, _ => Partition.None), Identities = [] };
    }

    /// <summary>
    /// A new community inherits the identity of the old one with which it shares most, if that is much of either.
    /// </summary>
    private LearntCommunities Adopting(int[] labels, Neighbours graph)
    {
        var shared = Enumerable.Range(0, labels.Length).Where(node => labels[node] != Partition.None)
            .AggregateBy(node => (New: labels[node], Old: Labels[node]), 0.0, (sum, node) => sum + 1 + graph.Degree(node))
            .OrderByDescending(each => each.Value).ToArray();
        int[] used = [.. shared.Select(each => each.Key.New).Distinct()];
        var heirs = new Dictionary<int, Identity>();
        foreach (var ((label, old), overlap) in shared.Where(each => each.Key.Old != Partition.None))
        {
            var smaller = Math.Min(
                shared.Sum(each => each.Key.New == label ? each.Value : 0),
                shared.Sum(each => each.Key.Old == old ? each.Value : 0));
            if (2 * overlap >= smaller && !heirs.ContainsValue(Identities[old]))
            {
                heirs.TryAdd(label, Identities[old]);
            }
        }

        var last = LastNumber;
        return this with
        {
            Identities = Array.ConvertAll(used, label => heirs.GetValueOrDefault(label) ?? new(++last, null)),
            Labels = Array.ConvertAll(labels, label => Array.IndexOf(used, label)),
            LastNumber = last,
        };
    }

    /// <summary>A community is named after its busiest member, and keeps the name while that member stays.</summary>
    private LearntCommunities Named(double[] totalDegrees) => this with
    {
        Identities = [.. Identities.Select((each, label) =>
            each.Namesake is { } id && Labels[Array.BinarySearch(Nodes, id, IdOrder.Instance)] == label ? each : each with
            {
                Namesake = Enumerable.Range(0, Labels.Length).Where(node => Labels[node] == label)
                    .OrderByDescending(node => totalDegrees[node]).Select(node => Nodes[node]).FirstOrDefault(),
            })],
    };
}
