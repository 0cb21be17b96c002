using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Communities;

/// <summary>
/// The two halves into which a graph parts best: the signs of the model's second column, once the degrees are divided out. That
/// is the leading eigenvector of Newman's modularity matrix, and Lanczos' method finds it.
/// </summary>
internal static class Bisection
{
    // The limit on work.
    private const int Steps = 24;

    /// <summary>For each node 1 or −1, or 0 if it has no edge.</summary>
    public static int[] Of(Neighbours graph)
    {
        var (n, scales) = (graph.NodeCount, graph.Scales());
        double[] scaledDegrees = [.. scales.Select((scale, node) => (double)scale * graph.Degree(node))];
        var next = Orthonormal.Noise(n).First().Select((value, node) => scales[node] > 0 ? value : 0).ToArray();
        var (basis, stride) = (new List<double[]>(), Dense.Padded(Steps));
        var projected = new double[Steps * stride];
        while (basis.Count < Steps && Math.Sqrt(Dense.Dot(next, next)) is > 1e-9 and var length)
        {
            var (last, j) = (next, basis.Count);
            Dense.Scale(last, 1 / length);
            basis.Add(last);
            next = new double[n];
            for (var node = 0; node < n; node++)
            {
                var sum = 0.0;
                foreach (var partner in graph[node])
                {
                    sum += scales[partner] * last[partner];
                }

                next[node] = scales[node] * sum;
            }

            Dense.AddTo(next, scaledDegrees, -Dense.Dot(scaledDegrees, last) / graph.DegreeSum);
            for (var i = j; i >= Math.Max(0, j - 1); i--)
            {
                projected[(i * stride) + j] = projected[(j * stride) + i] = Dense.Dot(next, basis[i]);
                Dense.AddTo(next, basis[i], -projected[(i * stride) + j]);
            }
        }

        var (leading, vector) = (SmallEigen.Leading(projected, Steps, 1).Vectors[0], new double[n]);
        for (var j = 0; j < basis.Count; j++)
        {
            Dense.AddTo(vector, basis[j], leading[j]);
        }

        return Array.ConvertAll(vector, value => value > 0 ? 1 : value < 0 ? -1 : 0);
    }
}
