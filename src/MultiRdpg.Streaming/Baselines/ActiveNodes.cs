using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Baselines;

/// <summary>
/// The nodes that have enough edges to stand out, lately or in the whole window, and those that an incident follows. In a
/// network of people they are a small part of the window's nodes, and the signals spend nothing on the rest. Each has a slot in
/// the signals' rows.
/// </summary>
internal sealed class ActiveNodes
{
    private readonly Window _window;

    // For each node of the window, its slot or -1.
    private readonly int[] _slots;

    public ActiveNodes(Window window, double[] totalDegrees, IEnumerable<string> followed)
    {
        _window = window;
        var (lately, run) = (new float[window.NodeCount], Math.Min(window.Count, Tuning.Runs[^1]));
        foreach (var member in window.Members.TakeLast(run))
        {
            for (var own = 0; own < member.Places.Length; own++)
            {
                lately[member.Places[own]] += member.Graph.Degrees[own];
            }
        }

        foreach (var place in followed.Select(window.PlaceOf).Where(place => place >= 0))
        {
            lately[place] = float.MaxValue;
        }

        List<int> places = [];
        _slots = new int[window.NodeCount];
        for (var node = 0; node < _slots.Length; node++)
        {
            var isActive = Math.Max(lately[node] / run, totalDegrees[node] / window.Count) >= Tuning.ActiveDegree;
            _slots[node] = isActive ? places.Count : -1;
            if (isActive)
            {
                places.Add(node);
            }
        }

        Places = [.. places];
    }

    /// <summary>For each slot, its node's place in the window.</summary>
    public int[] Places { get; }

    public int Count => Places.Length;

    /// <summary>-1 for a node that is not active.</summary>
    public int SlotOf(int place) => _slots[place];

    /// <summary>A number for each slot, all 0, padded to whole vectors.</summary>
    public float[] NewRow() => new float[Dense.Padded(Count)];

    /// <summary>A row by slot from a <see cref="KeptGraph.NewRow"/> of snapshot k, which it may share.</summary>
    public float[] Gather(int k, float[] own)
    {
        var places = _window[k].Places;
        if (places.Length == _slots.Length && Count == _slots.Length)
        {
            return own;
        }

        var row = NewRow();
        for (var node = 0; node < places.Length; node++)
        {
            if (_slots[places[node]] is >= 0 and var slot)
            {
                row[slot] = own[node];
            }
        }

        return row;
    }
}
