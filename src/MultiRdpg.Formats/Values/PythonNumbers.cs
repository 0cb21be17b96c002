using System.Text;
using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Values;

/// <summary>
/// Python writes NaN and Infinity, which are not JSON, for attributes that networkx took from a table with gaps.
/// </summary>
internal static partial class PythonNumbers
{
    /// <summary>The record with null in their place, or null if it has none.</summary>
    public static byte[]? AsNulls(ReadOnlySpan<byte> record) => record.IndexOf("NaN"u8) < 0 && record.IndexOf("Infinity"u8) < 0
        ? null
        : Encoding.UTF8.GetBytes(
            StringOrWord().Replace(Encoding.UTF8.GetString(record), found => found.ValueSpan[0] == '"' ? found.Value : "null"));

    // A string that never closes runs to the end, so that nothing is searched twice.
    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|NaN|-?Infinity
        """)]
    private static partial Regex StringOrWord();
}
