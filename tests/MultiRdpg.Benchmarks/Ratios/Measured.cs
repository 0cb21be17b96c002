using System.Diagnostics;
using System.Globalization;

namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>One run of a program, start-up included.</summary>
/// <param name="Seconds">Wall time.</param>
/// <param name="PeakMiB">The most memory that it held.</param>
/// <param name="Lines">Its standard output, with the second at which each line came.</param>
internal sealed record Measured(double Seconds, long PeakMiB, IReadOnlyList<(double At, string Text)> Lines)
{
    /// <summary>The command line that starts the product.</summary>
    public static string[] Product { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "multirdpg.dll")];

    /// <summary>User and system time of all its threads. Other work on the machine alters it less than wall time.</summary>
    public double ProcessorSeconds { get; init; }

    /// <summary>The seconds between two lines, once so many have come.</summary>
    public double SecondsPerLine(int skip) => (Lines[^1].At - Lines[skip].At) / (Lines.Count - 1 - skip);

    public static Measured OfProduct(params object[] arguments) => Of([.. Product, .. arguments]);

    public static Measured Of(params object[] command)
    {
        var words = Array.ConvertAll(command, word => word.ToString() ?? "");
        var (clock, before) = (Stopwatch.StartNew(), SecondsOfEndedChildren());
        using var process = Process.Start(
            new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        var peak = Task.Run(() => Peak(process.Id));
        List<(double, string)> lines = [];
        while (process.StandardOutput.ReadLine() is { } line)
        {
            lines.Add((clock.Elapsed.TotalSeconds, line));
        }

        process.WaitForExit();
        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, peak.Result >> 20, lines) { ProcessorSeconds = SecondsOfEndedChildren() - before }
            : throw new InvalidOperationException($"{string.Join(' ', words)} exited {process.ExitCode}: {errors.Result}");
    }

    // Fields 16 and 17 of Linux's proc_pid_stat(5), in hundredths of a second. The program's name, field 2, may hold spaces.
    private static double SecondsOfEndedChildren() => OperatingSystem.IsLinux()
        ? File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15]
            .Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture)) / 100.0
        : double.NaN;

    // The system keeps the peak itself, but only while the process lives.
    private static long Peak(int id)
    {
        var peak = 0L;
        try
        {
            using var process = Process.GetProcessById(id);
            for (; !process.HasExited; process.Refresh())
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
                Thread.Sleep(100);
            }
        }
        catch (Exception exception) when (exception is ArgumentException or InvalidOperationException)
        {
            // It has just ended.
        }

        return peak;
    }
}
