using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MultiRdpg.Streaming.Communities.Kernels;

/// <summary>Vector loops over a matrix with a row of 16 numbers for each node. They round alike on every processor.</summary>
internal static class Positions
{
    public const int Width = 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<float> Row(this float[] matrix, int node) => matrix.AsSpan(node * Width, Width);

    /// <summary>Adds a multiple of one row to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(Span<float> target, ReadOnlySpan<float> source, float weight)
    {
        (Vector256.Create<float>(target) + (Vector256.Create(source) * weight)).CopyTo(target);
        (Vector256.Create<float>(target[8..]) + (Vector256.Create(source[8..]) * weight)).CopyTo(target[8..]);
    }

    /// <summary>Writes the sum of some rows, each times its node's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SumRows(float[] matrix, ReadOnlySpan<int> nodes, float[] weights, Span<float> sum)
    {
        Vector256<float> first = default, second = default;
        foreach (var node in nodes)
        {
            first += Vector256.Create(matrix, node * Width) * weights[node];
            second += Vector256.Create(matrix, (node * Width) + 8) * weights[node];
        }

        first.CopyTo(sum);
        second.CopyTo(sum[8..]);
    }

    /// <summary>Writes a row times a matrix of 16 rows. The result may be the row itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<float> row, float[] matrix, Span<float> result)
    {
        Vector256<float> first = default, second = default;
        for (var j = 0; j < Width; j++)
        {
            first += Vector256.Create(matrix, j * Width) * row[j];
            second += Vector256.Create(matrix, (j * Width) + 8) * row[j];
        }

        first.CopyTo(result);
        second.CopyTo(result[8..]);
    }
}
