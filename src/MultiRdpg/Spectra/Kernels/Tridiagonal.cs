using System.Runtime.CompilerServices;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// The first column of T₊ = T·(I + sign T)/2 for a small symmetric tridiagonal T in each lane. An eigendecomposition
/// would branch differently in each lane; the integral sign x = (2/π)∫ Re 1/(x − it) dt over t > 0 does not, and the
/// trapezoid rule in log t gives it to five digits.
/// </summary>
internal static unsafe class Tridiagonal
{
    private const float SmallestShift = 1e-3f;
    private const float ShiftRatio = 2.25f;
    private const float NodeWeight = (float)(0.8109302162163288 * 2 / Math.PI); // ln ShiftRatio · 2/π

    /// <param name="diagonal">T's diagonal.</param>
    /// <param name="below">The entries below it, then a zero.</param>
    /// <param name="size">T's size.</param>
    /// <param name="bound">At least the magnitude of any eigenvalue.</param>
    /// <param name="column">Receives the result.</param>
    /// <param name="spare">Room for 2·size entries.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PositivePartColumn<T>(T* diagonal, T* below, int size, float bound, T* column, T* spare)
        where T : unmanaged, ILanes<T>
    {
        new Span<T>(column, size).Clear();
        var shift = SmallestShift;
        for (; shift < 30 * Math.Max(1, bound); shift *= ShiftRatio)
        {
            AddResolvent(diagonal, below, size, shift, column, spare, spare + size);
        }

        // For the shifts beyond, the integrand is x/t², and the rest of the sum is a geometric series.
        var tail = T.All(NodeWeight * ShiftRatio / (ShiftRatio - 1) / shift);
        column[0] += T.MultiplyAdd(tail, diagonal[0], T.All(1));
        column[1] += tail * below[0];

        T fromAbove = default;
        for (var i = 0; i < size; i++)
        {
            var own = column[i];
            var fromBelow = i + 1 < size ? below[i] * column[i + 1] : default;
            column[i] = T.All(0.5f) * (T.MultiplyAdd(diagonal[i], own, fromAbove) + fromBelow);
            fromAbove = below[i] * own;
        }
    }

    /// <summary>Adds the weighted real part of (T − i·shift)⁻¹·e₁, by a continued fraction from the last row up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddResolvent<T>(T* diagonal, T* below, int size, float shift, T* sum, T* real, T* imaginary)
        where T : unmanaged, ILanes<T>
    {
        T x = default, y = default;
        for (var i = size - 1; i >= 0; i--)
        {
            var coupling = below[i] * below[i];
            x = diagonal[i] - (coupling * x);
            y = T.MultiplyAdd(coupling, y, T.All(shift));
            var inverse = T.All(1) / T.MultiplyAdd(x, x, y * y);
            real[i] = x *= inverse;
            imaginary[i] = y *= inverse;
        }

        x = T.All(NodeWeight * shift);
        y = default;
        for (var i = 0; i < size; i++)
        {
            var re = (x * real[i]) - (y * imaginary[i]);
            var im = T.MultiplyAdd(x, imaginary[i], y * real[i]);
            sum[i] += re;
            var link = default(T) - below[i];
            x = link * re;
            y = link * im;
        }
    }
}
