namespace MultiRdpg.Simulation;

/// <summary>The ways in which a simulated network can change, and what the size of each means.</summary>
internal enum ChangeKind
{
    /// <summary>All traffic is multiplied by the size.</summary>
    Volume,

    /// <summary>That many nodes move to the next community.</summary>
    Migration,

    /// <summary>That many nodes become a tight group.</summary>
    Clique,

    /// <summary>That many nodes gain edges to all parts of the network.</summary>
    Hubs,

    /// <summary>The communities lose that share of their contrast, and the traffic stays the same.</summary>
    Weakening,

    /// <summary>That share of the pairs is drawn anew at once. It shows only where edges persist.</summary>
    Redraw,
}

/// <summary>A change to plant.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Onset">The first changed snapshot, counting from 0.</param>
/// <param name="Size">See <see cref="ChangeKind"/>; null gives a clear change for the size of the network.</param>
internal sealed record PlannedChange(ChangeKind Kind, int Onset, double? Size = null)
{
    public bool PicksNodes => Kind is ChangeKind.Migration or ChangeKind.Clique or ChangeKind.Hubs;

    public double SizeIn(StreamPlan plan) => Size ?? Kind switch
    {
        ChangeKind.Volume => 1.5,
        ChangeKind.Migration => Math.Max(1, plan.Nodes / 5),
        ChangeKind.Clique => Math.Min(plan.Nodes, Math.Max(3, Math.Floor(Math.Sqrt(plan.Nodes * Math.Max(0, plan.Degree)) / 3))),
        ChangeKind.Hubs => Math.Clamp(plan.Nodes / 500, 2, 100),
        ChangeKind.Weakening => 0.6,
        _ => 1,
    };
}

/// <summary>A change as it was planted. It has no nodes if it concerns the whole network.</summary>
internal sealed record PlantedChange(ChangeKind Kind, int Onset, double Size, IReadOnlyList<string> Nodes);
