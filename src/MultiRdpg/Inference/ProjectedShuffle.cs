using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MultiRdpg.Graphs;
using MultiRdpg.Sampling;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Inference;

/// <summary>
/// Algorithm 2's shuffles as a fixed basis V sees them. VᵀAᵏV is a sum over graph k's edges, so a shuffle only says to which sum
/// each edge goes, and no graph is ever laid out. A pair that most graphs have counts as an edge of all, and its gaps are
/// shuffled in its place. So a pair that never changes costs nothing. Thread-safe.
/// </summary>
internal sealed class ProjectedShuffle
{
    private const int Width = Panel.Width;

    private readonly int _count;
    private readonly int _columns;
    private readonly Vector256<float>[][] _basis;

    // What is shuffled, sorted by pair, and the graph that has each.
    private readonly List<Card> _cards = [];
    private readonly List<int> _observed = [];

    // The part of each sum that no shuffle alters.
    private readonly Vector256<float>[] _common;

    /// <param name="graphs">The observed ones.</param>
    /// <param name="basis">Orthonormal columns, which no shuffle may alter.</param>
    public ProjectedShuffle(GraphSet graphs, double[][] basis)
    {
        (_count, _columns) = (graphs.Count, basis.Length);
        var panels = Panel.From(basis, graphs.NodeCount);
        _basis = [.. panels.Select(panel => panel.Rows.ToArray())];
        Panel.Dispose(panels);

        var common = ListCards(graphs);
        _common = new Vector256<float>[Cells];
        Sum(CollectionsMarshal.AsSpan(common), new int[common.Count], new Vector256<float>[1], _common);
    }

    private int Cells => _basis.Length * _basis.Length * Width;

    /// <summary>The K matrices, and what fills them without allocating: with a shuffle, or for null as observed.</summary>
    public (Projections Matrices, Action<SeededRandom?> Project) NewProjector()
    {
        var (sums, row) = (new Vector256<float>[_count * Cells], new Vector256<float>[_count]);
        var (owners, graphs) = (new int[_cards.Count], new int[_count]);
        var z = new Projections(_count, _columns) { Size = _columns };
        return (z, Project);

        void Project(SeededRandom? random)
        {
            Array.Clear(sums);
            Sum(CollectionsMarshal.AsSpan(_cards),
                random is null ? CollectionsMarshal.AsSpan(_observed) : Deal(random, owners, graphs), row, sums);
            Symmetrise(sums, z);
        }
    }

    /// <summary>Fills the lists of what is shuffled, and returns the pairs that count as edges of all graphs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Card> ListCards(GraphSet graphs)
    {
        // A graph's number rides through the sort as the weight of its edges.
        var (total, filled) = (graphs.Pairs.Sum(pairs => pairs.Length), 0);
        var (edges, owners) = (Buffers<long>.Rent(total), Buffers<double>.Rent(total));
        foreach (var (k, pairs) in graphs.Pairs.Index())
        {
            pairs.CopyTo(edges, filled);
            owners.AsSpan(filled, pairs.Length).Fill(k);
            filled += pairs.Length;
        }

        PairSort.Sort(edges.AsSpan(0, total), owners.AsSpan(0, total), graphs.NodeCount, spareBits: 0);
        List<Card> common = [];
        (_cards.Capacity, _observed.Capacity) = (total, total);
        for (int first = 0, end = 0; first < total; first = end)
        {
            while (end < total && edges[end] == edges[first])
            {
                end++;
            }

            // A self-loop counts half, because the triangle is added to its transpose.
            var (low, high, isCommon) = (Pair.Low(edges[first]), Pair.High(edges[first]), 2 * (end - first) > _count);
            var card = new Card(low, high, Before: 0, low == high ? 0.5f : 1);
            for (var e = first; e < end && !isCommon; e++)
            {
                Add(card with { Before = e - first }, (int)owners[e]);
            }

            if (isCommon)
            {
                common.Add(card);
                AddGaps(card with { Weight = -card.Weight }, owners.AsSpan(first..end));
            }
        }

        Buffers<long>.Return(edges);
        Buffers<double>.Return(owners);
        return common;
    }

    private void AddGaps(Card gap, ReadOnlySpan<double> owners)
    {
        for (int k = 0, next = 0; k < _count; k++)
        {
            if (next < owners.Length && owners[next] == k)
            {
                next++;
            }
            else
            {
                Add(gap with { Before = k - next }, k);
            }
        }
    }

    private void Add(Card card, int owner)
    {
        _cards.Add(card);
        _observed.Add(owner);
    }

    /// <summary>Gives each card to a graph that has none of its pair yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Deal(SeededRandom random, int[] owners, int[] graphs)
    {
        var cards = CollectionsMarshal.AsSpan(_cards);
        var deck = new Deck(graphs);
        var bits = 0ul;
        for (var c = 0; c < cards.Length; c++)
        {
            // One random number serves four cards, since each uses up only log K of its bits.
            bits = c % 4 == 0 ? random.NextBits() : bits;
            var before = cards[c].Before;
            var left = (ulong)(graphs.Length - before);
            owners[c] = deck.Pick(before, (int)(((bits >> 32) * left) >> 32));
            bits *= left;
        }

        return owners;
    }

    /// <summary>Adds each graph's Vᵀ·(upper triangle)·V to its sums, a row of the triangle at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(ReadOnlySpan<Card> cards, ReadOnlySpan<int> owners, Vector256<float>[] row, Vector256<float>[] sums)
    {
        for (var across = 0; across < _basis.Length; across++)
        {
            var basis = _basis[across];
            for (var c = 0; c < cards.Length;)
            {
                var low = cards[c].Low;
                for (; c < cards.Length && cards[c].Low == low; c++)
                {
                    row[owners[c]] += basis[cards[c].High] * cards[c].Weight;
                }

                for (var down = 0; down < _basis.Length; down++)
                {
                    AddOuter(_basis[down][low], row, sums.AsSpan(((down * _basis.Length) + across) * Width));
                }

                Array.Clear(row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOuter(Vector256<float> x, Vector256<float>[] row, Span<Vector256<float>> sums)
    {
        var cells = Cells;
        for (var k = 0; k < row.Length; k++)
        {
            if (row[k] is var y && y != Vector256<float>.Zero)
            {
                var sum = sums.Slice(k * cells, Width);
                sum[0] += y * x[0];
                sum[1] += y * x[1];
                sum[2] += y * x[2];
                sum[3] += y * x[3];
                sum[4] += y * x[4];
                sum[5] += y * x[5];
                sum[6] += y * x[6];
                sum[7] += y * x[7];
            }
        }
    }

    private void Symmetrise(Vector256<float>[] sums, Projections z)
    {
        for (var k = 0; k < _count; k++)
        {
            for (var i = 0; i < _columns; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    z.Set(k, i, j, Cell(k, i, j) + Cell(k, j, i));
                }
            }
        }

        double Cell(int k, int i, int j)
        {
            var cell = (((i / Width * _basis.Length) + (j / Width)) * Width) + (i % Width);
            return (double)_common[cell][j % Width] + sums[(k * Cells) + cell][j % Width];
        }
    }

    /// <summary>An edge of one graph, or with a negative weight a gap.</summary>
    /// <param name="Low">The pair's lower end.</param>
    /// <param name="High">Its higher end.</param>
    /// <param name="Before">How many cards of this pair come before it.</param>
    /// <param name="Weight">What it adds to the triangle.</param>
    private readonly record struct Card(int Low, int High, int Before, float Weight);
}
