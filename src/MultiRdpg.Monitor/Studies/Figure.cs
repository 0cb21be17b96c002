namespace MultiRdpg.Monitor.Studies;

/// <summary>Panels that share one legend, and the name of their file without its extension.</summary>
internal sealed record Figure(string Name, string Title, IReadOnlyList<Panel> Panels)
{
    /// <summary>The most panels in a row.</summary>
    public int Across { get; init; } = 3;
}

/// <summary>One pair of axes, both from 0.</summary>
internal sealed record Panel(string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves)
{
    /// <summary>A grey line to judge the curves by.</summary>
    public Curve? Guide { get; init; }

    /// <summary>The top of the vertical axis, or null to fit the curves.</summary>
    public double? Top { get; init; }

    /// <summary>A curve of means and standard errors for each method, from measurements of one measure.</summary>
    public static Panel OfMeans(string title, string xLabel, IEnumerable<Measurement> measurements, Func<Condition, double> x)
    {
        var all = measurements.ToList();
        var curves = all.GroupBy(each => each.Method, (method, same) =>
            new Curve(method, [.. same.Select(each => new Mark(x(each.Condition), each.Mean, each.StandardError ?? 0))]));
        return new Panel(title, xLabel, char.ToUpperInvariant(all[0].Measure[0]) + all[0].Measure[1..], [.. curves]);
    }
}

internal sealed record Curve(string Name, IReadOnlyList<Mark> Marks, bool Joined = true);

/// <summary>A point, with a bar from <paramref name="Error"/> below to as much above.</summary>
internal readonly record struct Mark(double X, double Y, double Error = 0);
