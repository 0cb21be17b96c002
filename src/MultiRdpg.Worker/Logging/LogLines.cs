using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Logging;

/// <summary>The log on standard error: one line an entry, whatever the names in it hold.</summary>
internal sealed class LogLines(LogFormat format, TimeProvider clock) : ConsoleFormatter(Formatter)
{
    public const string Category = "multirdpg";

    private const string Formatter = "lines";

    public static ILoggerFactory Factory(LogLevel level, LogFormat format) => LoggerFactory.Create(logging => logging
        .SetMinimumLevel(level > LogLevel.Warning ? level : LogLevel.Warning)
        .AddFilter(Category, level)

        // The host would add a stack trace to a failure that the command reports itself.
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
        .AddConsole(console =>
        {
            console.FormatterName = Formatter;
            console.LogToStandardErrorThreshold = LogLevel.Trace;

            // A log that nobody reads must not stop the polling.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        })
        .Services.AddSingleton<ConsoleFormatter>(new LogLines(format, TimeProvider.System)));

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var time = clock.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        var level = logEntry.LogLevel == LogLevel.Information ? "info" : logEntry.LogLevel.ToString().ToLowerInvariant();
        var message = $"{logEntry.Formatter(logEntry.State, null)} {logEntry.Exception}".TrimEnd();
        if (format == LogFormat.Text)
        {
            textWriter.WriteLine($"{time} {level,-7} {PlainText.Escape(message)}");
            return;
        }

        var line = new JsonObject
        {
            ["time"] = time,
            ["level"] = level,
            ["event"] = logEntry.EventId.Name,
            ["message"] = message,
        };
        foreach (var (name, value) in (logEntry.State as IEnumerable<KeyValuePair<string, object?>> ?? [])
            .Where(field => field.Key[0] != '{'))
        {
            line.TryAdd(JsonNamingPolicy.CamelCase.ConvertName(name), value switch
            {
                int number => number,
                long number => number,
                _ => (JsonNode?)value?.ToString(),
            });
        }

        textWriter.WriteLine(line.ToJsonString());
    }
}
