using MultiRdpg.Sampling;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Demo;

/// <summary>
/// The calls among a shop's services. The cache fails, its callers move to the standby, and later they move back.
/// </summary>
internal static class DemoServices
{
    private const int FailsAt = 40, RecoversAt = 54;
    private const string Cache = "redis", Standby = "redis-b";

    // Each service, how often it makes each of its calls in a minute, and whom it calls.
    private static readonly (string Caller, double Rate, string Callees)[] Routes =
    [
        ("gateway", 20, "web mobile-api auth"),
        ("web", 12, "catalog search cart account"),
        ("mobile-api", 9, "catalog search cart account"),
        ("auth", 14, "redis users-db"),
        ("account", 8, "redis users-db orders"),
        ("catalog", 12, "redis catalog-db pricing reviews images"),
        ("search", 10, "redis search-index ranking"),
        ("cart", 10, "redis pricing inventory checkout"),
        ("pricing", 9, "redis catalog-db"),
        ("inventory", 7, "redis stock-db"),
        ("checkout", 5, "redis payments orders fraud"),
        ("orders", 5, "orders-db shipping mail"),
        ("payments", 4, "bank ledger"),
        ("reviews", 4, "reviews-db"),
        ("ranking", 6, "features"),
        ("fraud", 3, "features"),
        ("shipping", 2, "carrier mail"),
    ];

    public static DemoStory Story { get; } = new(
        "calls", new(2025, 3, 4, 9, 0, 0, TimeSpan.Zero), (TimeSpan.FromMinutes(1), "1m"), Weighted: true,
        "minutes of calls among a shop's services",
        [
            new(FailsAt, AlertKind.Change, $"{Cache} fails, and its callers move to {Standby}"),
            new(RecoversAt, AlertKind.Recovery, $"{Cache} is back"),
        ],
        CallsIn);

    private static IEnumerable<(double At, string From, string To)> CallsIn(int minute, SeededRandom random)
    {
        var load = Math.Exp(0.05 * random.NextGaussian());
        foreach (var (caller, rate, callees) in Routes)
        {
            foreach (var callee in callees.Split(' '))
            {
                // A Poisson process.
                for (var at = Gap(); at < 1; at += Gap())
                {
                    var target = callee == Cache && minute is >= FailsAt and < RecoversAt ? Standby : callee;
                    yield return (at, caller, target);
                }
            }

            double Gap() => -Math.Log(1 - random.NextDouble()) / (rate * load);
        }
    }
}
