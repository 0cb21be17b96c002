using System.Text;
using MultiRdpg.Formats.Privacy;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming;

namespace MultiRdpg.Formats.Input;

/// <summary>What the user said about a file. Whatever is null is inferred from the file.</summary>
internal sealed record InputOptions
{
    /// <summary>The length of the snapshots that a timed edge list is cut into.</summary>
    public Interval? Every { get; init; }

    /// <summary>The start of the first snapshot, as written, because a number means what the file's numbers mean.</summary>
    public string? From { get; init; }

    /// <summary>The time before which the last snapshot ends, as written.</summary>
    public string? To { get; init; }

    public ColumnChoice? Columns { get; init; }

    /// <summary>The values of <c>--where</c> and <c>--extract</c>.</summary>
    public SelectionRules Rules { get; init; } = SelectionRules.None;

    /// <summary>The columns that any option gives by name.</summary>
    public IEnumerable<string> ColumnNames => (Columns?.Names ?? []).Concat(Rules.Where.Select(condition => condition.Field));

    public DateFormat? DateFormat { get; init; }

    /// <summary>Days and times without an offset follow it. Null for UTC.</summary>
    public TimeZoneInfo? Zone { get; init => field = value.UnlessUtc(); }

    /// <summary>A space stands for runs of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>What separates several ids in one end of an edge list's row, as in a mail's recipients.</summary>
    public char? Split { get; init; }

    /// <summary>A point or a comma, for weights such as 1,234 that could have either.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether sources and targets are different kinds of node, whose ids may overlap.</summary>
    public bool? TwoSided { get; init; }

    /// <summary>Whether ids such as <c>-</c> and <c>NULL</c> are nodes.</summary>
    public bool LiteralIds { get; init; }

    public bool? HasHeader { get; init; }

    public Encoding? Encoding { get; init; }

    public bool SkipBadRows { get; init; }

    /// <summary>The name of a stream that the file does not name.</summary>
    public string? Stream { get; init; }

    /// <summary>The detector's options for each stream, if there is a detector. They decide which weights are valid.</summary>
    public Func<string, DetectorOptions>? DetectorFor { get; init; }

    public PrivacyPolicy Privacy { get; init; } = PrivacyPolicy.None;

    public FileLimits Limits { get; init; } = new();
}
