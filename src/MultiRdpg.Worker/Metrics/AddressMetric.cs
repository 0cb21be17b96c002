using System.Net;
using MultiRdpg.Worker.Settings;
using Prometheus;

namespace MultiRdpg.Worker.Metrics;

/// <summary>Tells the alerting rules where their links should lead.</summary>
internal static class AddressMetric
{
    /// <param name="make">Makes the metric.</param>
    /// <param name="http">The settings.</param>
    /// <param name="served">The address that is listened on, with the port that was chosen.</param>
    public static void Publish(IMetricFactory make, HttpSettings http, string served)
    {
        var own = new UriBuilder(served);
        if (http.Listen.Address.Equals(IPAddress.Any) || http.Listen.Address.Equals(IPAddress.IPv6Any))
        {
            own.Host = Dns.GetHostName();
        }

        http.Address = http.PublicUrl ?? own.ToString().TrimEnd('/');
        make.CreateGauge("multirdpg_http_info", "Where people reach this worker, and whether it serves pages.", ["url", "pages"])
            .WithLabels(http.Address, http.Pages ? "true" : "false").Set(1);
    }
}
