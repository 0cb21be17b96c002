using System.Globalization;

namespace MultiRdpg.Streaming.Comparisons;

/// <summary>Numbers as summaries write them.</summary>
internal static class Numbers
{
    /// <summary>"rose 30%, from 100 to 130", "fell 50%, from 8 to 4", "rose 250-fold, from 0.003 to 0.75".</summary>
    public static string Moved(Figure figure)
    {
        var (before, after) = figure;
        var size = before == 0 ? "" : after >= 3 * before ? $" {Text(after / before)}-fold," : $" {Percent(figure.Effect)},";
        return $"{(after > before ? "rose" : "fell")}{size} from {Text(before)} to {Text(after)}";
    }

    /// <summary>Only all is 100%, and only nothing is 0%.</summary>
    public static string Percent(double share) => (100 * share).ToString(
        Math.Round(share, 4) is (> 0 and < 0.01) or (> 0.99 and < 1) ? "0.0#" : "#,0", CultureInfo.InvariantCulture) + "%";

    public static string Text(double value) => value.ToString(
        value switch { 0 or (>= 10 and < 1e12) => "#,0", >= 1 and < 10 => "0.#", >= 1e-4 and < 1 => "G2", _ => "0.#e0" },
        CultureInfo.InvariantCulture);

    /// <summary>"1 partner", "2.5 partners".</summary>
    public static string Count(double value, string noun) =>
        Text(value) is var number && number == "1" ? $"1 {noun}" : $"{number} {noun}s";

    /// <summary>To six digits, which is all that a weight keeps.</summary>
    public static double Rounded(double value) => double.IsFinite(value)
        ? double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : 0;
}
