using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace MultiRdpg.Monitor.Tests;

/// <summary>How a run of the command ended.</summary>
internal sealed record CliResult(int ExitCode, string Output, string Error)
{
    public string[] OutputLines => Output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public string[] ErrorLines => Error.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Standard output as JSON lines, from a run that must have succeeded.</summary>
    public JsonElement[] Json()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return [.. OutputLines.Select(line => JsonElement.Parse(line))];
    }
}

/// <summary>The real command in a process of its own. Disposing kills it.</summary>
internal sealed class Cli : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private readonly Task _captured;

    private Cli(Process process)
    {
        _process = process;
        _captured = Task.WhenAll(CaptureAsync(process.StandardOutput, _output), CaptureAsync(process.StandardError, _error));
    }

    /// <summary>The path of multirdpg.dll.</summary>
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "multirdpg.dll");

    /// <summary>The program that runs it.</summary>
    public static string Dotnet { get; } = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public bool HasExited => _process.HasExited;

    public StreamWriter Input => _process.StandardInput;

    /// <summary>Standard output so far.</summary>
    public string Output => Read(_output);

    /// <summary>Standard error so far.</summary>
    public string Error => Read(_error);

    public static Task<CliResult> RunAsync(params string[] arguments) => RunAsync(arguments, input: "");

    public static async Task<CliResult> RunAsync(
        IEnumerable<string> arguments, string input, Dictionary<string, string>? environment = null)
    {
        using var cli = Start(arguments, environment);
        try
        {
            await cli.Input.WriteAsync(input);
            cli.Input.Close();
        }
        catch (IOException)
        {
            // The command ended without reading it all; its result says why.
        }

        return await cli.WaitForExitAsync();
    }

    public static Cli Start(
        IEnumerable<string> arguments, Dictionary<string, string>? environment = null, string? folder = null) =>
        StartProgram(Dotnet, [Assembly, .. arguments], environment, folder);

    /// <summary>Starts any program, such as one from <see cref="Outside.Program"/>.</summary>
    public static Cli StartProgram(
        string program, IEnumerable<string> arguments, Dictionary<string, string>? environment = null, string? folder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = folder,
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        return new Cli(Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start."));
    }

    /// <summary>Waits until standard output or standard error holds the text.</summary>
    public async Task WaitForTextAsync(string text)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            var over = _captured.IsCompleted || Stopwatch.GetElapsedTime(started) > Patience;
            if ((Output + Error).Contains(text, StringComparison.Ordinal))
            {
                return;
            }

            Assert.False(over, $"\"{text}\" never came.\n{Output}\n{Error}");
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }

    public async Task<CliResult> WaitForExitAsync()
    {
        var token = TestContext.Current.CancellationToken;
        await Task.WhenAll(_process.WaitForExitAsync(token), _captured).WaitAsync(Patience, token);
        return new CliResult(_process.ExitCode, Output, Error);
    }

    /// <summary>Sends a signal, named as in TERM, INT, KILL, STOP or CONT.</summary>
    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private static async Task CaptureAsync(StreamReader reader, StringBuilder text)
    {
        var buffer = new char[8192];
        while (await reader.ReadAsync(buffer) is > 0 and var count)
        {
            lock (text)
            {
                text.Append(buffer, 0, count);
            }
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
