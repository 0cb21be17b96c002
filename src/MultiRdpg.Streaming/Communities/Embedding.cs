using System.Runtime.CompilerServices;
using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Communities.Kernels;

namespace MultiRdpg.Streaming.Communities;

/// <summary>
/// The paper's model with one Λ for all graphs, fitted to graphs whose degrees are divided out. Its U is then the leading
/// eigenvectors of their mean, which subspace iteration finds from the previous U in a few steps.
/// </summary>
internal static class Embedding
{
    private const int Width = Positions.Width;

    // The limits on work: steps from nothing, and from the previous U.
    private const int ColdSteps = 16;
    private const int WarmSteps = 4;

    /// <summary>U, with orthonormal columns and a row for each node.</summary>
    /// <param name="graph">The snapshots together.</param>
    /// <param name="previous">The last U on the same nodes, with zeros for new ones; empty if there is none.</param>
    /// <param name="random">For the nodes that start from nothing.</param>
    public static float[] Fit(Neighbours graph, float[] previous, SeededRandom random)
    {
        var (scales, u) = (graph.Scales(), new float[graph.NodeCount * Width]);
        previous.CopyTo(u, 0);

        // A little noise lets a direction in that the previous U lacks altogether.
        var noise = Tuning.Floor / MathF.Sqrt(graph.NodeCount);
        var (signatures, seed) = (graph.Signatures, (ulong)random.NextSeed());
        for (var i = 0; i < u.Length; i++)
        {
            var uniform = (float)Neighbours.Mix(signatures[i / Width] + seed + (ulong)(i % Width)) / ulong.MaxValue;
            u[i] = scales[i / Width] > 0 ? u[i] + (noise * (uniform - 0.5f)) : 0;
        }

        var next = new float[u.Length];
        for (var step = previous.Length > 0 ? WarmSteps : ColdSteps; step > 0; step--)
        {
            Step(graph, scales, u, next);
            (u, next) = (next, u);
            Orthonormalise(u);
        }

        return u;
    }

    /// <summary>
    /// Each node's direction in the model. Two more steps weigh each column by its eigenvalue, so those that fit noise count
    /// little.
    /// </summary>
    public static float[] Directions(Neighbours graph, float[] u)
    {
        var (scales, once, rows) = (graph.Scales(), new float[u.Length], new float[u.Length]);
        Step(graph, scales, u, once);
        Step(graph, scales, once, rows);
        for (var node = 0; node < graph.NodeCount; node++)
        {
            Normalise(rows.Row(node));
        }

        return rows;
    }

    public static void Normalise(Span<float> row)
    {
        var squares = 0.0;
        foreach (var value in row)
        {
            squares += (double)value * value;
        }

        foreach (ref var value in row)
        {
            value = squares > 0 ? (float)(value / Math.Sqrt(squares)) : 0;
        }
    }

    /// <summary>A product with the scaled matrix plus half the identity, so that negative eigenvalues lose, as in A₊.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(Neighbours graph, float[] scales, float[] u, float[] result)
    {
        Span<float> sum = stackalloc float[Width];
        Array.Clear(result);
        for (var node = 0; node < graph.NodeCount; node++)
        {
            Positions.SumRows(u, graph[node], scales, sum);
            Positions.AddTo(result.Row(node), sum, scales[node]);
            Positions.AddTo(result.Row(node), u.Row(node), 0.5f);
        }
    }

    /// <summary>
    /// Gram and Schmidt's method on the columns' inner products. A column that depends on the others becomes 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Orthonormalise(float[] u)
    {
        var (gram, nodes) = (new float[Width * Width], u.Length / Width);
        for (var node = 0; node < nodes; node++)
        {
            var row = u.Row(node);
            for (var j = 0; j < Width; j++)
            {
                Positions.AddTo(gram.Row(j), row, row[j]);
            }
        }

        // Row j of this holds the weights of the old columns in the new column j.
        var (weights, image) = (new float[Width * Width], new float[Width]);
        for (var j = 0; j < Width; j++)
        {
            weights.Row(j)[j] = 1;
            for (var earlier = 0; earlier < j; earlier++)
            {
                Positions.AddTo(weights.Row(j), weights.Row(earlier), -Product(j, earlier));
            }

            var length = Product(j, j);
            var scale = length > 1e-4f * gram.Row(j)[j] && length > 1e-30f ? 1 / MathF.Sqrt(length) : 0;
            Positions.AddTo(weights.Row(j), weights.Row(j), scale - 1);
        }

        float[] transposed = [.. weights.Select((_, cell) => weights[(cell % Width * Width) + (cell / Width)])];
        for (var node = 0; node < nodes; node++)
        {
            Positions.Multiply(u.Row(node), transposed, u.Row(node));
        }

        float Product(int one, int other)
        {
            Positions.Multiply(weights.Row(one), gram, image);
            var sum = 0f;
            for (var j = 0; j < Width; j++)
            {
                sum += image[j] * weights[(other * Width) + j];
            }

            return sum;
        }
    }
}
