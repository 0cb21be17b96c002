using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MultiRdpg.Streaming.Forecasts.Kernels;

/// <summary>Adds up each unit's residuals over a run, and finds the worst units.</summary>
internal static class RunSum
{
    /// <summary>
    /// The sum over the root of the run's length, with outliers clipped: in a run of two the larger residual counts as the
    /// smaller, and in a longer one the two largest count as the third. So odd snapshots alone are no change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Of(float[][] rows, int sign)
    {
        var sums = new float[rows[0].Length];
        if (sums.Length is > 0 and < 8)
        {
            return Of(Array.ConvertAll(rows, float[] (row) => [.. row, .. new float[8 - row.Length]]), sign)[..sums.Length];
        }

        for (var unit = 0; unit < sums.Length; unit += Vector256<float>.Count)
        {
            Vector256<float> sum = default, first = default, second = default, third = default;
            foreach (var row in rows)
            {
                var residual = Vector256.Create(row, unit) * sign;
                sum += residual;
                third = Vector256.Max(third, Vector256.Min(second, residual));
                second = Vector256.Max(second, Vector256.Min(first, residual));
                first = Vector256.Max(first, residual);
            }

            sum = rows.Length > 2 ? sum - first - second + third + third : rows.Length == 2 ? sum - first + second : sum;
            (sum / MathF.Sqrt(rows.Length)).CopyTo(sums, unit);
        }

        return sums;
    }

    /// <summary>The indices of the largest of the first <paramref name="count"/> values, the largest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Worst(float[] values, int count, int most)
    {
        var worst = new int[Math.Min(count, most) + 1];
        for (var unit = 0; unit < count; unit++)
        {
            var place = Math.Min(unit, worst.Length - 1);
            for (; place > 0 && values[worst[place - 1]] < values[unit]; place--)
            {
                worst[place] = worst[place - 1];
            }

            worst[place] = unit;
        }

        return worst[..^1];
    }
}
