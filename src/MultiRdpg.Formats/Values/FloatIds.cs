using System.Globalization;
using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Values;

/// <summary>Whole numbers that were saved as floating-point ones, as pandas does with any column that has a gap.</summary>
internal static partial class FloatIds
{
    // From 2^53 up, neighbouring whole numbers share one double.
    private const decimal Exact = 1L << 53;

    /// <summary>The digits of a whole number such as 7, 7.0 or 1e+05. Null for a fraction, or if digits may be lost.</summary>
    public static string? AsWhole(string number) => !number.AsSpan().ContainsAny(".eE") ? number
        : !HasLostDigits(number) && Parse(number) is { } value && decimal.IsInteger(value)
            ? value.ToString("0", CultureInfo.InvariantCulture)
            : null;

    /// <summary>Whether the text is a whole number that a spreadsheet or a double has rounded, such as 4.47701E+11.</summary>
    public static bool HasLostDigits(ReadOnlySpan<char> text) =>
        IsFloat(text) && (Spreadsheet().IsMatch(text) || Parse(text) is not { } value || Math.Abs(value) >= Exact);

    /// <summary>Whether the text has the form of 7.0 or of 7.5e+11. A hexadecimal id such as 12e34 has not.</summary>
    public static bool IsFloat(ReadOnlySpan<char> text) => text.ContainsAny('.', '+') && Float().IsMatch(text);

    private static decimal? Parse(ReadOnlySpan<char> text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    [GeneratedRegex(@"^-?(?:(?:0|[1-9][0-9]*)\.0+|[0-9](?:[.,][0-9]+)?[eE]\+[0-9]{1,2})\z")]
    private static partial Regex Float();

    [GeneratedRegex(@"^-?[0-9](?:[.,][0-9]{1,5})?E\+(?:1[1-9]|[2-9][0-9])\z")]
    private static partial Regex Spreadsheet();
}
