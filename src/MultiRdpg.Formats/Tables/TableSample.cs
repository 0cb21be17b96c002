using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>The start of a table, from which its layout is inferred.</summary>
/// <param name="Separator">What the rows were split on.</param>
/// <param name="Rows">Titles, header and data.</param>
/// <param name="Comments">The lines that are not rows.</param>
/// <param name="IdMarkers">The characters that usually start comments, but start ids in this file.</param>
/// <param name="IsWhole">Whether the file has no more rows.</param>
internal sealed record TableSample(char Separator, SampleRow[] Rows, SampleRow[] Comments, string IdMarkers, bool IsWhole)
{
    public const int MaxRows = 1000;
    public const int MaxBytes = 1 << 20;

    /// <summary>KONECT's first line: <c>sym</c>, <c>asym</c>, or <c>bip</c> for two sides that are numbered apart.</summary>
    public string? KonectKind => Comments is [{ Line: 1, Marker: '%' } first, ..]
        && string.Join(' ', first.Cells).TrimStart('%', ' ').Split(' ') is [("sym" or "asym" or "bip") and var kind, ..]
            ? kind
            : null;

    /// <summary>The columns' names, if the format gives them apart from the rows.</summary>
    public SampleRow? Fields { get; private init; }

    /// <summary>The cursor over all rows, if they are not delimited text.</summary>
    public IRows? AllRows { get; private init; }

    /// <summary>Whether no role is to be guessed.</summary>
    public bool IsExplicit { get; init; }

    public static TableSample OfFields(string[] names, SampleRow[] rows, IRows allRows) => new('\0', rows, [], "", IsWhole: false)
    {
        Fields = new(0, names, names.Length),
        AllRows = allRows,
    };

    /// <summary>Looks at the file's start, and leaves the file where it was.</summary>
    public static TableSample Take(InputFile file)
    {
        var hinted = SeparatorDetection.TakeExcelHint(file);
        var sample = Take(file, file.Options.Separator ?? hinted ?? SeparatorDetection.Infer(file), MaxRows, isTrial: false);
        return sample.Rows.Length > 0
            ? sample
            : throw file.Fault("there are no rows, only blank lines or comments; check the program that wrote it");
    }

    public static TableSample Take(InputFile file, char separator, int maxRows, bool isTrial) => file.Lines.LookAhead(() =>
    {
        var reader = new RowReader(file, separator, isTrial);
        var lines = new List<SampleRow>();
        var (rows, more) = (0, true);
        while (rows < maxRows && lines.Count < 10 * MaxRows && (file.Bytes.Held < MaxBytes || rows < 3)
            && (more = reader.NextFrom(0)))
        {
            lines.Add(
                new(reader.Line, reader.ToArray(), reader.Filled, reader.Marker, reader.StartsQuoted, reader.HasStrayQuote));
            rows += reader.Marker is null ? 1 : 0;
        }

        var markers = string.Concat("#%".Where(marker => StartsIds(marker, lines)));
        var isRow = lines.ToLookup(line => IsRow(line.Marker, line[0], line.Filled, markers));
        return new TableSample(separator, [.. isRow[true]], [.. isRow[false]], markers, IsWhole: !more);
    });

    /// <summary>Whether the reader stands on a row, and not on a comment.</summary>
    public bool IsRow(RowReader line) => line.Marker is null || IsRow(line.Marker, line[0], line.Filled, IdMarkers);

    /// <summary>Whether a cell is like <c>#tag</c>, and unlike <c># a remark</c> or <c>#####</c>.</summary>
    public static bool IsMarkedWord(ReadOnlySpan<char> cell) =>
        cell is ['#' or '%', var next, ..] && (char.IsLetterOrDigit(next) || next == '_');

    private static bool IsRow(char? marker, ReadOnlySpan<char> first, int filled, string idMarkers) =>
        marker is not { } mark || (idMarkers.Contains(mark, StringComparison.Ordinal) && IsMarkedWord(first) && filled >= 2);

    // Hashtags and percent-encoded titles also turn up in the second column, or else start most of the lines.
    private static bool StartsIds(char marker, List<SampleRow> lines) =>
        lines.Exists(line => IsMarkedWord(line[1]) && line[1][0] == marker && !Cell.IsSpreadsheetError(line[1])
            && (line.Marker is null || IsMarkedWord(line[0])))
        || (lines.Count(line => line.Marker == marker && IsMarkedWord(line[0]) && line.Filled >= 2)
            > lines.Count(line => line.Marker is null) + 1 && !lines.Exists(line => line[0] == "#fields"));
}
