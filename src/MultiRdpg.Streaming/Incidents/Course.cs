using MathNet.Numerics.Statistics;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>One unit by its ids, with its level before an incident and during it.</summary>
internal sealed record FollowedUnit(UnitKind Kind, string? Source, string? Target, double Before, double During)
{
    public string[] Nodes => Kind is UnitKind.Node or UnitKind.Pair ? [.. new[] { Source, Target }.OfType<string>()] : [];

    public static FollowedUnit Of(Unit unit, Recent recent, double before, double during)
    {
        string? Id(int place) => place < 0 ? null : unit.IsOfNodes ? recent.Window.Ids[place] : recent.Partition.Ids[place];
        return new(unit.Kind, Id(unit.Source), Id(unit.Target), before, during);
    }

    /// <summary>Null if it is no longer in the window.</summary>
    public Unit? In(Recent recent)
    {
        int? Place(string? id) => id is null ? -1
            : (Nodes.Length > 0 ? recent.Window.PlaceOf(id) : recent.Partition.PlaceOf(id)) is >= 0 and var place ? place : null;
        return (Place(Source), Place(Target)) is (int source, int target) ? new(Kind, source, target) : null;
    }
}

/// <summary>
/// How far an incident took its clearest units in the signal that told of it, so that their return can be told. Their progress
/// in a snapshot is 0 where they were before, and 1 where the incident took them.
/// </summary>
/// <param name="Signal">The signal's name.</param>
/// <param name="Sign">1 for a rise, −1 for a fall.</param>
/// <param name="Units">A few.</param>
/// <param name="Noise">The standard deviation of their progress before the onset.</param>
internal sealed record Course(string Signal, int Sign, FollowedUnit[] Units, double Noise)
{
    public static Course Of(ConfirmedFinding lead)
    {
        // Of a node signal's units, only those that the summary is about. Accounts that act together take turns, so all count.
        var (recent, nodes) = (lead.Change.Recent, lead.Account.Nodes.ToHashSet());
        var units = lead.Outliers.Units.Where(unit => !unit.IsOfNodes || unit.Nodes.Any(nodes.Contains))
            .Take(lead.Outliers.Units[0].IsOfNodes ? Tuning.GroupSizes[^1] : 1);
        return new Course(lead.Signal.Name, lead.Finding.Sign, [.. units.Select(unit => FollowedUnit.Of(unit, recent, 0, 0))], 0)
            .Measured(lead.Forecast, recent, lead.Change.Run, lead.Change.Before, lead.Change.After);
    }

    /// <summary>With the levels that the units had at these ages.</summary>
    public Course Measured(Forecast forecast, Recent recent, int run, int[] before, int[] during)
    {
        static IEnumerable<double> At(double[] values, IEnumerable<int> ages) =>
            ages.Where(age => age < values.Length).Select(age => values[age]).Where(double.IsFinite);

        // The earlier period of a long cycle lies beyond the levels, which have the cycle divided out anyway.
        before = before[0] < recent.Count ? before : [.. Enumerable.Range(run, Tuning.LongestOnset)];
        var units =
            from followed in Units
            let levels = followed.In(recent) is { } unit ? forecast.Series(unit, run).Levels : []
            let measured = followed with
            {
                Before = At(levels, before).DefaultIfEmpty().Median(),
                During = At(levels, during).DefaultIfEmpty(double.NaN).Average(),
            }
            where Sign * (measured.During - measured.Before) > 0
            select measured;
        var course = this with { Units = [.. units] };
        return course with { Noise = ReturnTest.Spread(At(course.Progress(forecast, recent, run), before), around: 0) };
    }

    /// <summary>
    /// By age; NaN where no snapshot could have shown the units. An empty snapshot cannot show that a rise is over, so an outage
    /// is never a recovery.
    /// </summary>
    public double[] Progress(Forecast forecast, Recent recent, int run)
    {
        double[] along = new double[recent.Count], length = new double[recent.Count];
        foreach (var followed in Units)
        {
            var levels = followed.In(recent) is { } unit ? forecast.Series(unit, run).Levels : [];
            var way = followed.During - followed.Before;
            for (var age = 0; age < Math.Min(levels.Length, recent.Count); age++)
            {
                if (double.IsFinite(levels[age]) && (Sign < 0 || recent.Graph(age).EdgeCount > 0))
                {
                    along[age] += (levels[age] - followed.Before) * way;
                    length[age] += way * way;
                }
            }
        }

        return [.. along.Zip(length, (sum, squares) => sum / squares)];
    }
}
