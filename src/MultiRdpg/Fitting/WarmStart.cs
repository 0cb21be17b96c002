using MultiRdpg.Graphs;
using MultiRdpg.Spectra;

namespace MultiRdpg.Fitting;

/// <summary>What both engines need to go on from an earlier U.</summary>
internal static class WarmStart
{
    /// <summary>An earlier U can miss a direction that has just appeared, so this many of the last graphs offer theirs.</summary>
    public const int NewestGraphs = 3;

    /// <summary>An earlier U on the present nodes: new nodes get zeros.</summary>
    public static double[][] Carry(double[][] columns, string[] earlierIds, string[] ids)
    {
        var places = IdOrder.Places(ids, earlierIds);
        return Array.ConvertAll(columns, column => Array.ConvertAll(places, place => place < 0 ? 0 : column[place]));
    }

    /// <summary>Exactly d orthonormal columns that begin with what is left of the carried ones.</summary>
    public static double[][] Complete(double[][] carried, int nodeCount, int d) => Orthonormal.Basis(carried.Concat(Orthonormal.Noise(nodeCount)), d);

    /// <summary>Whether a rival beats the warm fit by more than rounding.</summary>
    public static bool IsBetter(Solution rival, Solution warm) => rival.Gain > warm.Gain * (1 + 1e-7);
}
