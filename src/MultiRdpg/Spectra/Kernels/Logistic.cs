using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>The logistic function σ, and its integral log(1 + eˣ), in forms that cannot overflow.</summary>
internal static class Logistic
{
    private const int FactorsInLogarithm = 512;

    public static double Of(double x) => 1 / (1 + Math.Exp(-x));

    public static double Softplus(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));

    /// <summary>Replaces each x by σ(x), and returns Σ log(1 + eˣ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Apply(Span<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector256<double>>(values);
        Vector256<double> sums = default, one = Vector256<double>.One, product = one;
        for (var i = 0; i < vectors.Length; i++)
        {
            ref var x = ref vectors[i];
            var small = Vector256.Exp(-Vector256.Abs(x));
            var positive = Vector256.GreaterThan(x, default);
            sums += x & positive;
            x = Vector256.ConditionalSelect(positive, one, small) / (one + small);

            // Each factor is at most 2, so one logarithm can serve hundreds of them.
            product *= one + small;
            if (i % FactorsInLogarithm == 0 || i == vectors.Length - 1)
            {
                (sums, product) = (sums + Vector256.Log(product), one);
            }
        }

        var sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        foreach (ref var x in values[(vectors.Length * Vector256<double>.Count)..])
        {
            sum += Softplus(x);
            x = Of(x);
        }

        return sum;
    }
}
