using System.Runtime.CompilerServices;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Communities;

/// <summary>
/// A node without a community joins that of most of its partners, in the first snapshot in which any has one. Every snapshot
/// is then counted alike: its newcomers fit their communities, and the others are placed by what came before. If all nodes were
/// placed by the whole window, old snapshots would fit better than new ones, and every new one would look odd.
/// </summary>
internal static class Newcomers
{
    /// <summary>Labels those of the snapshot's nodes that it can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Join(KeptSnapshot snapshot, int[] labels)
    {
        var (places, pairs) = (snapshot.Places, snapshot.Graph.Pairs);

        // The partner of a newcomer may be one too, so there is a second round.
        for (var round = 0; round < 2; round++)
        {
            var (own, count) = (Array.ConvertAll(places, place => labels[place]), 0);
            var rows = Array.ConvertAll(own, label => label == Partition.None ? count++ : -1);
            if (count == 0 || count == own.Length)
            {
                return;
            }

            var votes = new float[count * Clustering.Most];
            foreach (var (low, start, end) in pairs.Rows)
            {
                foreach (var high in pairs.Highs.AsSpan(start..end))
                {
                    if (rows[low] >= 0 != rows[high] >= 0)
                    {
                        votes[(Math.Max(rows[low], rows[high]) * Clustering.Most) + Math.Max(own[low], own[high])]++;
                    }
                }
            }

            for (var node = 0; node < own.Length; node++)
            {
                var cast = rows[node] < 0 ? [] : votes.AsSpan(rows[node] * Clustering.Most, Clustering.Most);
                labels[places[node]] = cast.ContainsAnyExcept(0f) ? Clustering.Largest(cast) : own[node];
            }
        }
    }
}
