using MultiRdpg.Simulation;

namespace MultiRdpg.Benchmarks.Rates;

/// <summary>False alarms and found changes on networks of several sizes and degree distributions.</summary>
internal static class SimulatedRates
{
    private const int Onset = 42;
    private const int Horizon = 10;
    private const int Trials = 5;
    private const int QuietLength = 1000;

    private static readonly StreamPlan[] Networks =
    [
        new() { Nodes = 60, Degree = 12 },
        new() { Nodes = 100 },
        new() { Nodes = 200, Degree = 12, Skew = 0.6 },
        new() { Nodes = 400, Degree = 12, Communities = 4, Skew = 0.3 },
    ];

    private static readonly (string Name, Func<StreamPlan, StreamPlan> Add)[] Noises =
    [
        ("none", plan => plan),
        ("bursts 0.5", plan => plan with { Bursts = 0.5 }),
        ("absence 0.15", plan => plan with { Absence = 0.15 }),
        ("persistence 0.5", plan => plan with { Persistence = 0.5 }),
        ("weekly cycle, bursts 0.3", plan => plan with { Period = 7, Bursts = 0.3 }),
        ("persistence 0.9", plan => plan with { Persistence = 0.9 }),
        ("persistence 0.7, bursts 0.3, absence 0.1", plan => plan with { Persistence = 0.7, Bursts = 0.3, Absence = 0.1 }),
        ("wander 0.15", plan => plan with { Wander = 0.15 }),
    ];

    public static void Quiet(long seed)
    {
        Console.WriteLine($"| Noise | False alarms in {Networks.Length * QuietLength:N0} snapshots |\n|---|--:|");
        foreach (var (name, add) in Noises)
        {
            var alarms = Networks.AsParallel().Select(add).Sum(plan =>
                Alerts.Of(new SimulatedStream(plan with { Length = QuietLength, Seed = seed }, name).Graphs(), plan.Period, seed)
                    .Count());
            Console.WriteLine($"| {name} | {alarms} |");
        }
    }

    public static void Changes(long seed)
    {
        Console.WriteLine(
            $"| Change | Found within {Horizon} | Mean delay | Onset within 1 | Right nodes |\n|---|--:|--:|--:|--:|");
        foreach (var kind in Enum.GetValues<ChangeKind>())
        {
            var plans = kind == ChangeKind.Redraw
                ? from plan in Networks from persistence in (double[])[0.7, 0.9] select plan with { Persistence = persistence }
                : from plan in Networks from noise in Noises.Take(5) select noise.Add(plan);
            var trials = (from plan in plans from trial in Enumerable.Range(0, Trials) select (plan, trial))
                .AsParallel().Select(run => Find(
                    run.plan with { Length = Onset + Horizon, Seed = seed, Changes = [new(kind, Onset)] }, run.trial)).ToArray();
            var hits = trials.OfType<Hit>().ToArray();
            Console.WriteLine(
                $"| {kind} | {hits.Length} of {trials.Length} | {hits.Average(hit => hit.Delay):F1} | "
                + $"{hits.Average(hit => hit.Dated ? 1 : 0):0%} | {hits.Average(hit => hit.Named):0%} |");
        }
    }

    private static Hit? Find(StreamPlan plan, int trial)
    {
        var stream = new SimulatedStream(plan, $"trial {trial}");
        if (Alerts.Of(stream.Graphs(), plan.Period, plan.Seed)
            .FirstOrDefault(result => result.Sequence >= Onset) is not { Alert: { } alert } found)
        {
            return null;
        }

        var changed = stream.Truth[0].Nodes;
        var named = alert.TopNodes.Take(changed.Count).Average(node => (double?)(changed.Contains(node.Id) ? 1 : 0));
        return new(found.Sequence - Onset + 1, Math.Abs(alert.OnsetSequence - Onset) <= 1, named);
    }

    private sealed record Hit(long Delay, bool Dated, double? Named);
}
