using System.CommandLine;
using System.Text;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Monitor.Commands;

/// <summary>The options of every command that reads a file.</summary>
internal sealed class InputFlags
{
    private readonly Option<string> _every = Flag(
        "--every", "INTERVAL", "Cut a timed edge list into snapshots this long, such as 5m, 1h, 1d, 7d or 1mo.");

    private readonly Option<string> _from = Flag(
        "--from", "TIME",
        "Start the first snapshot here, and leave out what is earlier. Default: the first event's interval.");

    private readonly Option<string> _to = Flag("--to", "TIME", "End before this time. Default: with the last event.");

    private readonly Option<string> _columns = Flag(
        "--columns", "ROLES",
        "Columns or JSON fields by number or name, as in time=3,source=from,target=to+cc; also weight, stream, end, action, "
        + "id, parent, source-community, target-community. Or matrix.");

    private readonly Option<string[]> _extract = Extract();
    private readonly Option<string[]> _where = Where();

    private readonly Option<string> _zone = Flag(
        "--zone", "ZONE", "Days, cycles and times without an offset follow it, as in Europe/Berlin. Default: UTC.");

    private readonly Option<string> _dateFormat = Flag(
        "--date-format", "FORMAT", "day-first, month-first, unix, unix-ms, excel, clock, or a pattern such as dd/MM/yyyy.");

    private readonly Option<string> _separator =
        Flag("--separator", "CHAR", "What separates columns: one character, tab or space.");

    private readonly Option<string> _split = Flag(
        "--split", "CHAR", "What separates several ids in one cell, such as a mail's recipients. Each gets an edge.");

    private readonly Option<string> _decimal =
        Flag("--decimal", "point|comma", "The decimal mark of weights such as 1,234, where no other weight shows it.");

    private readonly Option<string> _sides =
        Flag("--sides", "one|two", "two: sources and targets are different kinds of node, such as users and items.");

    private readonly Option<bool> _literalIds =
        new("--literal-ids") { Description = "Take ids such as -, -1 and NULL for nodes, not for missing values." };

    private readonly Option<string> _header = Flag("--header", "yes|no", "Whether the first row names the columns.");
    private readonly Option<string> _encoding = Flag("--encoding", "NAME", "The file's code page, such as windows-1251.");
    private readonly Option<bool> _skipBadRows =
        new("--skip-bad-rows") { Description = "Count and skip rows that cannot be read." };

    private readonly Option<string> _stream = Flag(
        "--stream", "NAME", "The stream's name, where the file gives none. Default: the file's name.");

    public static Option<string[]> Extract() => new("--extract")
    {
        HelpName = "ROLE=REGEX",
        Description = @"Read each match in a role's value, or its first group, as in 'target=<@(\w+)>'. May be repeated.",
    };

    public static Option<string[]> Where() => new("--where")
    {
        HelpName = "FIELD=VALUE",
        Description = "Keep only these events; also !=, and values with commas between. May be repeated.",
    };

    /// <param name="command">A command that reads a file.</param>
    /// <param name="withStream">False for a command that has no use for a stream's name.</param>
    public void AddTo(Command command, bool withStream = true)
    {
        Option[] options =
        [
            _every, _from, _to, _zone, _columns, _extract, _where, _dateFormat, _separator, _split, _decimal, _sides,
            _literalIds, _header, _encoding, _skipBadRows, _stream,
        ];
        foreach (var option in options.Where(option => withStream || option != _stream))
        {
            command.Options.Add(option);
        }

        PrivacyFlags.AddKeyTo(command);
    }

    /// <exception cref="UsageException">One line for each option whose value cannot be used.</exception>
    public InputOptions Read(ParseResult parsed)
    {
        var mistakes = new List<string>();
        var options = new InputOptions
        {
            Every = Value(_every, Interval.Parse),
            From = Value(_from, text => Time(_from, text)),
            To = Value(_to, text => Time(_to, text)),
            Columns = Value(_columns, ColumnChoice.Parse),
            Rules = new(Each(_where, text => new Condition(text)), Each(_extract, text => new Extraction(text))),
            Zone = Value(_zone, Zones.Parse),
            DateFormat = Value(_dateFormat, DateFormat.Parse),
            Separator = Value(_separator, text => Character(_separator, text)),
            Split = Value(_split, text => Character(_split, text)),
            DecimalMark = Value(_decimal, DecimalMark),
            TwoSided = Value(_sides, TwoSided),
            LiteralIds = parsed.GetValue(_literalIds),
            HasHeader = Value(_header, YesOrNo),
            Encoding = Value(_encoding, CodePage),
            SkipBadRows = parsed.GetValue(_skipBadRows),
            Stream = Value(_stream, StreamName),
            Privacy = PrivacyFlags.Read(parsed),
        };
        return mistakes.Count == 0 ? options : throw new UsageException(string.Join('\n', mistakes));

        T? Value<T>(Option<string> option, Func<string, T> parse) => Parsed(parsed.GetValue(option), parse);

        T[] Each<T>(Option<string[]> option, Func<string, T> parse) =>
            [.. (parsed.GetValue(option) ?? []).Select(text => Parsed(text, parse)).OfType<T>()];

        T? Parsed<T>(string? text, Func<string, T> parse)
        {
            try
            {
                return text is null ? default : parse(text);
            }
            catch (UsageException mistake)
            {
                mistakes.Add(mistake.Message);
                return default;
            }
        }
    }

    private static Option<string> Flag(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static string Time(Option option, string text) => LoneTime.Ticks(text) is not null
        ? text.Trim()
        : throw new UsageException(
            $"{option.Name}: {Excerpt.Of(text)} is not one certain time; "
            + "write it as 2001-12-03, 2001-12-03T14:30:00Z or a Unix time.");

    private static char? Character(Option option, string text) => text switch
    {
        "tab" or "\\t" => '\t',
        "space" => ' ',
        "comma" => ',',
        "semicolon" => ';',
        [not ('"' or '\r' or '\n') and var one] => one,
        _ => throw new UsageException($"{option.Name}: cannot use {Excerpt.Of(text)}; give one character, tab or space."),
    };

    private static char? DecimalMark(string text) => text.ToLowerInvariant() switch
    {
        "point" or "." => '.',
        "comma" or "," => ',',
        _ => throw new UsageException($"--decimal: cannot use {Excerpt.Of(text)}; give point or comma."),
    };

    private static bool? TwoSided(string text) => text.ToLowerInvariant() switch
    {
        "one" or "1" => false,
        "two" or "2" => true,
        _ => throw new UsageException($"--sides: cannot use {Excerpt.Of(text)}; give one or two."),
    };

    private static bool? YesOrNo(string text) => text.ToLowerInvariant() switch
    {
        "yes" or "true" => true,
        "no" or "false" => false,
        _ => throw new UsageException($"--header: cannot use {Excerpt.Of(text)}; give yes or no."),
    };

    private static Encoding CodePage(string name) => Decoding.Find(name) ?? throw new UsageException(
        $"--encoding: {Excerpt.Of(name)} is not known; give a name such as utf-16, windows-1251 or shift_jis.");

    private static string StreamName(string name) => name.Length is > 0 and <= SnapshotLimits.MaxStreamLength
        ? name
        : throw new UsageException($"--stream: give a name of 1 to {SnapshotLimits.MaxStreamLength} characters.");
}
