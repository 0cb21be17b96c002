using System.Text.Json;

namespace MultiRdpg.Formats;

/// <summary>Names and enum members as flags and settings spell them.</summary>
internal static class KebabCase
{
    /// <summary>FalseAlarmEvery is spelt false-alarm-every.</summary>
    public static string Of<T>(T name)
        where T : notnull => JsonNamingPolicy.KebabCaseLower.ConvertName(name.ToString() ?? "");

    /// <summary>The member that is spelt so, in any letter case.</summary>
    public static T? Member<T>(string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(member => Of(member).Equals(text, StringComparison.OrdinalIgnoreCase)).Cast<T?>()
            .FirstOrDefault();

    public static string Choices<T>()
        where T : struct, Enum => $"one of {string.Join(", ", Enum.GetValues<T>().Select(Of))}";
}
