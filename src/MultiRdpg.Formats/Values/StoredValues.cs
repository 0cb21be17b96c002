using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Unicode;

namespace MultiRdpg.Formats.Values;

/// <summary>
/// Spells out the logical types of Parquet and Avro. A value outside its type's range becomes text that no role accepts, so
/// it is a fault only where it is used.
/// </summary>
internal static class StoredValues
{
    private const int MaxDecimalBytes = 64, MaxScale = 400;

    /// <summary>ISO 8601. A time that is not in UTC has no offset, and so follows <c>--zone</c>.</summary>
    public static string Timestamp(long count, long perSecond, bool isUtc) =>
        After1970(count, perSecond, isUtc ? "yyyy-MM-dd'T'HH:mm:ss.fffffff'Z'" : "yyyy-MM-dd'T'HH:mm:ss.fffffff");

    public static string Date(long days) => After1970((Int128)days * 86_400, 1, "yyyy-MM-dd");

    public static string TimeOfDay(long count, long perSecond) => After1970(count, perSecond, "HH:mm:ss.fffffff");

    /// <summary>A JSON number.</summary>
    public static string Decimal(BigInteger digits, int scale)
    {
        scale = Math.Clamp(scale, 0, MaxScale);
        var text = BigInteger.Abs(digits).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        var fraction = text[^scale..].TrimEnd('0');

        // The fourth decimal keeps 1.234 from being taken for a thousand and more.
        fraction += fraction.Length == 3 ? "0" : "";
        return $"{(digits.Sign < 0 ? "-" : "")}{text[..^scale]}.{fraction}".TrimEnd('.');
    }

    /// <summary>The same for digits in two's complement, the most significant byte first.</summary>
    public static string Decimal(ReadOnlySpan<byte> digits, int scale) =>
        digits.Length <= MaxDecimalBytes ? Decimal(new BigInteger(digits, isBigEndian: true), scale) : "1e999";

    public static string Uuid(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 16 ? $"{new Guid(bytes, bigEndian: true)}" : Text(bytes);

    public static string Text(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Convert.ToHexString(bytes);

    private static string After1970(Int128 count, long perSecond, string format) =>
        DateTime.UnixEpoch.Ticks + (count * TimeSpan.TicksPerSecond / perSecond) is var ticks && ticks >= 0
            && ticks <= DateTime.MaxValue.Ticks
            ? new DateTime((long)ticks).ToString(format, CultureInfo.InvariantCulture)
            : $"out of range: {count}";
}
