using System.Globalization;

namespace MultiRdpg.Reports.Drawing;

/// <summary>A labelled value on an axis.</summary>
internal readonly record struct Tick(double Value, string Label);

/// <summary>A linear axis from <paramref name="Low"/> to <paramref name="High"/>.</summary>
internal sealed record Scale(double Low, double High, IReadOnlyList<Tick> Ticks)
{
    /// <summary>
    /// Widens a range to round numbers, in at most about <paramref name="steps"/> steps of at least
    /// <paramref name="finest"/>.
    /// </summary>
    public static Scale Round(double low, double high, int steps = 4, double finest = 0)
    {
        var rough = Math.Max(finest, (high > low ? high - low : 1) / steps);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var first = Math.Floor((low / step) + 1e-9);
        var last = Math.Max(first + 1, Math.Ceiling((high / step) - 1e-9));
        var values = Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step);
        return new Scale(first * step, last * step, [.. values.Select(value => new Tick(value, Label(value, step)))]);
    }

    /// <summary>0 at the low end and 1 at the high end.</summary>
    public double Share(double value) => High > Low ? (value - Low) / (High - Low) : 0.5;

    private static string Label(double value, double step) => value == 0 ? "0" : value.ToString(
        step switch
        {
            >= 1e14 or < 1e-5 => "0.##e0",
            >= 1e11 when Math.Abs(value) >= 1e12 => "0,,,,.#T",
            >= 1e8 when Math.Abs(value) >= 1e9 => "0,,,.#G",
            >= 100_000 when Math.Abs(value) >= 1e6 => "0,,.#M",
            >= 1000 when Math.Abs(value) >= 1000 => "0,k",
            _ => "0.########",
        },
        CultureInfo.InvariantCulture);
}
