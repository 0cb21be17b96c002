using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using MultiRdpg.Worker.Events;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.Pipeline;
using MultiRdpg.Worker.Privacy;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.Stages;
using Prometheus;

namespace MultiRdpg.Worker.Hosting;

/// <summary>The parts of a worker. There is one of each, and each asks for the others in its constructor.</summary>
internal static class WorkerServices
{
    public static IServiceCollection AddWorker(
        this IServiceCollection services, WorkerSettings settings, TimeProvider? clock = null) => services
        .AddSingleton(settings)
        .AddSingleton(settings.Kafka)
        .AddSingleton(clock ?? TimeProvider.System)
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
        .AddSingleton<Func<int, ReadProgress, PartitionPipeline>>(
            parts => (number, progress) => ActivatorUtilities.CreateInstance<PartitionPipeline>(parts, number, progress))
        .AddSingleton<StartCheck>(parts => (layout, stop) =>
        {
            using var reader = parts.GetRequiredService<Clients>().Reader();
            StoredKey.Require(reader, layout.StatePartitions, settings, stop);
        })
        .AddSingleton<StageParts>()
        .AddSingleton<EventMetrics>()
        .AddLoop<AlertFollower>()
        .AddLoop<ProblemLog>()
        .AddLoop<EndWatch>()
        .AddLoop<DetectStage>()
        .AddEventStages(settings);

    private static IServiceCollection AddEventStages(this IServiceCollection services, WorkerSettings settings) =>
        settings.Events is null ? services : services
            .AddSingleton<PiecesTopic>()
            .AddSingleton<Rivals>()
            .AddSingleton<StartCheck>(parts => ActivatorUtilities.CreateInstance<DeploymentCheck>(parts).Run)
            .AddSingleton<SorterPool>()
            .AddSingleton<SkewReport>()
            .AddSingleton<RoundOutput>()
            .AddSingleton<JoinOutput>()
            .AddLoop<RoundLogTail>()
            .AddLoop<CutStage>()
            .AddLoop<JoinStage>();

    /// <summary>A loop runs from when HTTP is served until the worker stops. If it throws, the worker fails.</summary>
    private static IServiceCollection AddLoop<T>(this IServiceCollection services)
        where T : BackgroundService =>
        services.AddSingleton<T>().AddSingleton<BackgroundService>(parts => parts.GetRequiredService<T>());
}
