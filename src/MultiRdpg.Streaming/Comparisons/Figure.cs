namespace MultiRdpg.Streaming.Comparisons;

/// <summary>One number in the two periods of a <see cref="Comparison"/>.</summary>
internal readonly record struct Figure(double Before, double After)
{
    public double Change => After - Before;

    public int Sign => Change > 0 ? 1 : Change < 0 ? -1 : 0;

    /// <summary>How far it moved, relative to where it was.</summary>
    public double Effect => Change == 0 ? 0 : Math.Abs(Change / Before);

    /// <summary>The change of a count in about its standard deviations, by which changes of different sizes compare.</summary>
    public double RootChange => 2 * (Math.Sqrt(After) - Math.Sqrt(Before));

    public static Figure operator +(Figure one, Figure other) => new(one.Before + other.Before, one.After + other.After);

    public static Figure operator *(Figure figure, double factor) => new(figure.Before * factor, figure.After * factor);

    /// <summary>A share in each period; 0 where there is nothing to be a share of.</summary>
    public static Figure operator /(Figure part, Figure whole) =>
        new(whole.Before > 0 ? part.Before / whole.Before : 0, whole.After > 0 ? part.After / whole.After : 0);

    public static Figure Sum(IEnumerable<Figure> figures) => figures.Aggregate(default(Figure), (sum, each) => sum + each);
}
