using System.CommandLine;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MultiRdpg.Benchmarks.Rates;
using MultiRdpg.Benchmarks.Ratios;

namespace MultiRdpg.Benchmarks;

internal static class Program
{
    private static readonly Option<DirectoryInfo> Data =
        new("--data") { Description = "The folder of the public data sets; see docs/internals/development.md." };
    private static readonly Option<FileInfo> Reference =
        new("--reference") { Description = "A dense NumPy implementation to compare with." };
    private static readonly Option<FileInfo> Against =
        new("--against") { Description = "The multirdpg.dll of another build, to compare with." };

    private static readonly Option<int> Seed =
        new("--seed") { Description = "Fixes the simulated streams and the random orders." };

    public static int Main(string[] args)
    {
        var filter = new Argument<string>("filter") { DefaultValueFactory = _ => "*", Description = "Such as *Kernel*." };
        var micro = new Command("micro", "BenchmarkDotNet on the kernels, the fit, both tests and the parser.") { filter };
        micro.SetAction(parsed => Micro(parsed.GetRequiredValue(filter)));

        var (count, client) = (new Argument<int>("count"), new Argument<string[]>("key=value"));
        var events = new Command("events", "Cutting events against only reading them; see cut-events.") { count, client };
        events.SetAction(parsed => Cutting.Run(
            parsed.GetRequiredValue(client).Select(pair => pair.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]),
            parsed.GetValue(count)));

        var ratios = Parts("ratios", "Speed and memory, as ratios measured in one run.", [Data, Reference, Against], new()
        {
            ["shuffles"] = parsed => Shuffles.Run(parsed.GetValue(Data), parsed.GetValue(Reference)),
            ["release"] = parsed => AgainstRelease.Run(parsed.GetValue(Data), parsed.GetValue(Against)),
            ["power"] = _ => HomogeneityPower.Run(),
            ["warm"] = _ => WarmStarts.Run(),
            ["streams"] = _ => ParallelStreams.Run(),
            ["reading"] = _ => Reading.Run(),
            ["rows"] = _ => EdgeLists.Run(),
            ["scale"] = parsed => Scaling.Ratios(parsed.GetValue(Against)),
            ["small"] = parsed => Scaling.Small(parsed.GetValue(Against)),
            ["pages"] = _ => PageTimes.RunAsync().GetAwaiter().GetResult(),
            ["pseudonyms"] = _ => PseudonymCost.Run(),
            ["star"] = _ => Scaling.Star(),
            ["ten-million"] = _ => Scaling.TenMillion(),
            ["sizing"] = _ => Scaling.Sizing(),
        });
        var rates = Parts("rates", "How often the detector is right, and how soon.", [Data, Seed], new()
        {
            ["planted"] = parsed => PlantedRates.Run(parsed.GetValue(Data), parsed.GetValue(Seed)),
            ["events"] = parsed => EventRates.Run(parsed.GetValue(Data)),
            ["quiet"] = parsed => SimulatedRates.Quiet(parsed.GetValue(Seed)),
            ["changes"] = parsed => SimulatedRates.Changes(parsed.GetValue(Seed)),
            ["real"] = parsed => RealRates.Run(parsed.GetValue(Data), parsed.GetValue(Seed)),
        });
        return new RootCommand("Benchmarks. Run them on an idle machine.") { ratios, rates, micro, events }.Parse(args).Invoke();
    }

    private static Command Parts(
        string name, string description, Option[] options, OrderedDictionary<string, Action<ParseResult>> parts)
    {
        var chosen = new Argument<string[]>("parts") { Description = "Default: all." }.AcceptOnlyFromAmong([.. parts.Keys]);
        var command = new Command(name, description) { chosen };
        Array.ForEach(options, command.Add);
        command.SetAction(parsed =>
        {
            var width = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
            Console.WriteLine(
                $"{Environment.ProcessorCount} cores, {width}-bit vectors, {RuntimeInformation.FrameworkDescription}");
            foreach (var part in parsed.GetValue(chosen) is [_, ..] some ? some : [.. parts.Keys])
            {
                Console.WriteLine($"\n== {part}");
                parts[part](parsed);
            }
        });
        return command;
    }

    private static void Micro(string filter) => BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(
        ["--filter", filter],
        DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .AddDiagnoser(MemoryDiagnoser.Default));
}
