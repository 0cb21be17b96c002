using System.Text.RegularExpressions;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>Reads the weights of an edge list. Its other numbers settle whether 1,234 is above a thousand or below two.</summary>
internal sealed partial class WeightColumn(Table table, Roles roles, InputFile file)
{
    private readonly char? _mark = file.Options.DecimalMark ?? roles.Weight?.Values.Where(value => Weight.IsNumber(value))
        .Select(value => Weight.DecimalMark(value)).FirstOrDefault(mark => mark is not null);

    private bool _hasGap;

    /// <summary>Whether a column that was guessed to be the weight has turned out not to be.</summary>
    public bool IsRejected { get; private set; }

    /// <summary>Gives null and the weight, which is 1 if the cell is empty; or says what is wrong with it.</summary>
    public string? Read(IRows row, string stream, out double weight)
    {
        weight = 1;
        var text = roles.Weight is { } column && !IsRejected ? column.TextIn(row) : [];
        if (!text.IsEmpty && !Cell.IsMissing(text))
        {
            return Parse(text, row, stream, out weight);
        }

        if (!_hasGap && file.WatchesWeights(stream))
        {
            file.Note($"{file.Line(row.Line)} has no weight, and such a row counts 1; --columns weight=NAME names the column");
        }

        _hasGap = true;
        return null;
    }

    private string? Parse(ReadOnlySpan<char> text, IRows row, string stream, out double weight)
    {
        text = text is ['{', .., '}'] && file.Kind != FileKind.JsonEvents
            ? InDictionary().Match(text.ToString()).Groups[1].ValueSpan
            : text;
        var parsed = Cell.IsMissing(text) ? 1 : Weight.Parse(text, _mark ?? '.');
        weight = parsed ?? 1;
        if (parsed == 0 && roles.WeightCertainty != WeightCertainty.Stated)
        {
            weight = 1;
            Reject(row.Line, stream);
        }

        // Semicolons come from the locales that write 1.234 for a thousand and more.
        if (_mark is null && text.ContainsAny(',', table.Sample.Separator == ';' ? '.' : ',') && Weight.DecimalMark(text) is null)
        {
            if (file.WatchesWeights(stream))
            {
                throw file.Fault(row.Line, $"the weight {Excerpt.Of(text)} is {weight} or {Weight.Parse(text, ',')}; "
                    + "pass --decimal point or --decimal comma");
            }

            file.NoteOnce("the weights are read with a decimal point; if they have a decimal comma, pass --decimal comma");
        }

        // A -1 that may remove an edge is judged once all rows are read.
        var mayRemove = weight == -1 && roles.Action == roles.Weight;
        return parsed is null ? $"the weight {Excerpt.Of(text)} is not a number; mend it, pass {file.ColumnsWith("weight=none")}"
            : weight is < 0 or double.PositiveInfinity && file.WatchesWeights(stream) && !mayRemove
            ? $"the weight {Excerpt.Of(text)} is {(weight < 0 ? "negative" : "infinite")}, and cannot be watched; "
                + "mend it, leave out --weighted"
            : null;
    }

    private void Reject(long line, string stream)
    {
        var asWeight = file.ColumnsWith($"weight={roles.Weight!.Index + 1}");
        if (roles.WeightCertainty == WeightCertainty.Ambiguous || file.WatchesWeights(stream))
        {
            throw file.Fault(line, $"column {roles.Weight} is zero, which means no edge if it is a weight; "
                + $"pass {asWeight} if it is one, or {file.ColumnsWith("weight=none")}");
        }

        IsRejected = true;
        file.Note($"column {roles.Weight} is zero on {file.Line(line)}, so it is not taken for a weight, and every row is kept; "
            + $"if a zero means no edge, pass {asWeight}");
    }

    // As networkx writes an edge's attributes.
    [GeneratedRegex("""['"]weight['"]: *(?:np\.\w+\()?([^,})]+)""")]
    private static partial Regex InDictionary();
}
