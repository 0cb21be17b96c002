using Microsoft.Extensions.DependencyInjection;

namespace MultiRdpg.Worker.Pages;

internal static class PageServices
{
    /// <summary>The parts that serve HTTP.</summary>
    public static IServiceCollection AddPages(this IServiceCollection services) => services
        .AddSingleton<StatusBoard>()
        .AddSingleton<Lookups>()
        .AddSingleton<Warnings>()
        .AddSingleton<PageServer>()
        .AddSingleton<Endpoints>()
        .AddApi();
}
