using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>Judges odd ids by the other ids of their file: which stand for nobody, and which are another id's spelling.</summary>
internal sealed class IdForms
{
    private readonly InputFile _file;
    private readonly HashSet<string> _addresses = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool _hasNegativeIds;
    private readonly bool _hasWholeNumbers;

    public IdForms(Table table, Roles roles, InputFile file)
    {
        _file = file;

        // Surveys and sensors write -1, -2 or -99 for a partner who is nobody, but never for the one who acts.
        var negatives = roles.Target.Numbers.Where(id => id < 0).Distinct().ToArray();
        _hasNegativeIds = roles.Source.Numbers.Any(id => id < -1) || negatives.Length > 3 || !negatives.All(IsCodeForNobody);
        decimal[] codes = [.. roles.Source.Numbers.Concat(negatives).Where(id => id < 0).Distinct().Order()];
        if (_hasNegativeIds && codes.Length <= 3 && codes.All(IsCodeForNobody) && !file.Options.LiteralIds
            && file.Kind != FileKind.JsonEvents)
        {
            var field = roles.Source.Name is "" ? $"{roles.Source.Index + 1}" : roles.Source.Name;
            file.Note($"the ids {string.Join(" and ", codes)} are taken for nodes; if they stand for nobody, "
                + $"pass --where '{field}!={string.Join(',', codes)}'");
        }

        string[] numbers =
            [.. roles.Sources.Concat(roles.Targets).SelectMany(end => end.Values).Where(id => Weight.IsNumber(id))];
        _hasWholeNumbers = !file.Options.LiteralIds && !table.Sample.IsExplicit && numbers.Any(id => id.All(char.IsAsciiDigit))
            && numbers.All(id => FloatIds.IsFloat(id) || !(id.Contains('.') || id is ['0', _, ..]));
    }

    /// <summary>Among names, None and nan can be people, and NA a country.</summary>
    public bool IsNobody(string id, Column column) => !_file.Options.LiteralIds && id switch
    {
        _ when _file.Kind == FileKind.JsonEvents => EndIds.IsNobodyInEvents(id),
        ['-', >= '1' and <= '9', ..] => !_hasNegativeIds && int.TryParse(id, out var code) && IsCodeForNobody(code),
        "NA" or "None" or "nan" or "NaN" => column.Kind != IdKind.Word,
        _ => Cell.IsMissingId(id),
    };

    /// <summary>A quick test that an id which starts with a digit passes if it is like 7.0 or 7e+11.</summary>
    public bool MayBeFloat(ReadOnlySpan<char> id) =>
        id is [_, .., '.', '0'] or [_, .., '+', _] or [_, .., '+', _, _]
            || (_hasWholeNumbers && id[^1] == '0' && id.Contains('.'));

    public bool HasLostDigits(string id) => !_file.Options.LiteralIds && FloatIds.HasLostDigits(id);

    /// <summary>7 for 7.0, if the file has ids like 7 too.</summary>
    public string WithoutFraction(string id)
    {
        if (!_hasWholeNumbers || !FloatIds.IsFloat(id) || FloatIds.AsWhole(id) is not { } whole)
        {
            return id;
        }

        _file.NoteOnce("some ids were saved as floating-point numbers, so 7.0 is read as 7, unless you pass --literal-ids");
        return whole;
    }

    /// <summary>An address gets the spelling that it had first, in any letter case.</summary>
    public string FirstSpelling(string id) =>
        !id.Contains('@') || _addresses.Add(id) || !_addresses.TryGetValue(id, out var first) ? id : first;

    private static bool IsCodeForNobody(decimal id) => id is >= -9 and < 0 or -99 or -999 or -9999;
}
