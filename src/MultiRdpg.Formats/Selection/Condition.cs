namespace MultiRdpg.Formats.Selection;

/// <summary>One <c>--where</c>: a field has one of some values, or with <c>!=</c> none of them.</summary>
internal sealed class Condition
{
    private readonly HashSet<string> _values;
    private readonly bool _isNegated;
    private readonly string _text;

    /// <exception cref="UsageException">The text is no condition.</exception>
    public Condition(string text)
    {
        if (text.Split('=', 2) is not [var name, var values] || name.TrimEnd('!').Trim() is not { Length: > 0 } field)
        {
            throw new UsageException(
                $"--where: cannot use {Excerpt.Of(text)}; write it like type=message, type=post,reply or user!=bot.");
        }

        (Field, _isNegated, _text) = (field, name.EndsWith('!'), text);
        _values = [.. (values.StartsWith('=') ? values[1..] : values).Split(',', StringSplitOptions.TrimEntries)];
    }

    public string Field { get; }

    /// <summary>For a field with one value. One that is missing or null is empty.</summary>
    public bool Holds(ReadOnlySpan<char> value) => IsListed(value) != _isNegated;

    /// <summary>A list has a value if any of its items does.</summary>
    public bool Holds(IReadOnlyList<FieldItem> items) =>
        items.Count == 0 ? Holds("") : items.Any(item => IsListed(item.Text)) != _isNegated;

    public override string ToString() => _text;

    // Python writes True, JSON true and a spreadsheet TRUE.
    private bool IsListed(ReadOnlySpan<char> value) =>
        _values.GetAlternateLookup<ReadOnlySpan<char>>().Contains(value.Trim())
        || (bool.TryParse(value, out var truth) && _values.Contains(truth ? "true" : "false"));
}
