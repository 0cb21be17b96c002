using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Logging;

namespace MultiRdpg.Worker.Probes;

/// <summary>Logs each kind of <see cref="Problem"/> once a minute while it lasts.</summary>
internal sealed class ProblemLog(Health health, TimeProvider clock, ILogger log) : BackgroundService
{
    private readonly Throttle _throttle = new(clock);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var logProblems = LogProblems;
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), clock);

        // Waiting with a token would allocate, outside the retry.
        using var stopping = stoppingToken.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            MemoryRetry.Run(logProblems, stoppingToken);
        }
    }

    private void LogProblems()
    {
        foreach (var problem in health.Problems.Where(problem => _throttle.Allows(problem.Reason)))
        {
            log.Blocked(problem.Reason, problem.Detail);
        }
    }
}
