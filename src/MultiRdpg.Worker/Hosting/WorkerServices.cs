using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using MultiRdpg.Worker.Events;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.Pipeline;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;
using Prometheus;

namespace MultiRdpg.Worker.Hosting;

/// <summary>The parts of a worker. There is one of each, and each asks for the others in its constructor.</summary>
internal static class WorkerServices
{
    public static IServiceCollection AddWorker(this IServiceCollection services, WorkerSettings settings) => services
        .AddSingleton(settings)
        .AddSingleton(settings.Kafka)
        .AddSingleton(TimeProvider.System)
        .AddSingleton(Prometheus.Metrics.NewCustomRegistry())
        .AddSingleton<IMetricFactory>(
            parts => Prometheus.Metrics.WithCustomRegistry(parts.GetRequiredService<CollectorRegistry>()))
        .AddSingleton<Health>()
        .AddSingleton<WorkerMetrics>()
        .AddSingleton<RefusalWatch>()
        .AddSingleton<StreamMetrics>()
        .AddSingleton<DeliveryMetrics>()
        .AddSingleton<Clients>()
        .AddSingleton<KafkaConnection>()
        .AddPages()
        .AddSingleton<WindowBudget>()
        .AddSingleton<StreamRegistry>()
        .AddSingleton<PartitionReporter>()
        .AddSingleton(new ComputeSlots(settings.Parallelism))
        .AddSingleton<Func<int, PartitionPipeline>>(
            parts => number => ActivatorUtilities.CreateInstance<PartitionPipeline>(parts, number))
        .AddLoop<AlertFollower>()
        .AddLoop<ProblemLog>()
        .AddLoop<PollLoop>()
        .AddLoop<EventStages>()
        .AddLoop<InputWatch>();

    /// <summary>A loop runs from when HTTP is served until the worker stops. If it throws, the worker fails.</summary>
    private static IServiceCollection AddLoop<T>(this IServiceCollection services)
        where T : BackgroundService =>
        services.AddSingleton<T>().AddSingleton<BackgroundService>(parts => parts.GetRequiredService<T>());
}
