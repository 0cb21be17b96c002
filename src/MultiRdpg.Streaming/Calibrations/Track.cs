namespace MultiRdpg.Streaming.Calibrations;

/// <summary>Names one statistic.</summary>
/// <param name="Source">The source's name.</param>
/// <param name="Sign">1 for rises, −1 for falls; 0 for a permutation test, whose one statistic covers both.</param>
/// <param name="Run">The length of the run; 0 for a permutation test, whose one statistic covers all.</param>
/// <param name="Size">The statistic adds up so many worst units.</param>
internal readonly record struct TrackKey(string Source, int Sign, int Run, int Size);

/// <summary>
/// The upper half of a statistic's distribution. A statistic is in standard deviations, and the square of such a number has an
/// exponential tail, also when it is the worst of many.
/// </summary>
/// <param name="Median">Of the square.</param>
/// <param name="Scale">
/// The mean by which a square above the median exceeds it: 2 for normal residuals, and more for real ones.
/// </param>
internal readonly record struct Tail(double Median, double Scale)
{
    /// <summary>−ln of the chance of a value at least as large.</summary>
    public double Surprise(double statistic) => statistic * statistic is var square && square > Median
        ? Math.Log(2) + ((square - Median) / Scale)
        : Math.Log(2) * square / Math.Max(Median, double.Epsilon);
}

/// <summary>The latest values of one statistic in one stream. Immutable.</summary>
/// <param name="Values">Oldest first, each in one byte: to within 2%, on a logarithmic scale.</param>
internal sealed record Track(byte[] Values)
{
    private const double StepsPerFold = 48;

    // The limit on work: the fit of the scale has settled by then.
    private const int Rounds = 3;

    private static readonly double[] Squares =
        [.. Enumerable.Range(0, byte.MaxValue + 1).Select(step => Math.Pow(Math.Exp(step / StepsPerFold) - 1, 2))];

    public static Track Empty { get; } = new([]);

    /// <summary>
    /// How many values a fit rests on. The newest are left out, so that a change does not raise its own threshold.
    /// </summary>
    public int Learnt(int run) => Math.Max(0, Values.Length - Math.Max(run, Math.Min(Tuning.Runs[^1], Values.Length / 3)));

    public Track With(float statistic) => new([
        .. Values.AsSpan(Math.Max(0, Values.Length + 1 - Tuning.CalibrationMemory)),
        (byte)Math.Min(byte.MaxValue, Math.Round(StepsPerFold * Math.Log(1 + statistic)))]);

    /// <summary>
    /// Fits the tail to the values. Large ones are clipped, and those so large that they were incidents are left out, so that one
    /// failure does not hide the next. A prior counts as values too, which makes a young stream cautious.
    /// </summary>
    /// <param name="run">The length of the run whose statistic it is.</param>
    /// <param name="prior">What is assumed without any value.</param>
    /// <param name="priorWeight">The values that its scale counts as.</param>
    /// <param name="smallestScale">However calm the stream has been, the scale is at least this.</param>
    public Tail Fit(int run, Tail prior, double priorWeight, double smallestScale)
    {
        var count = Learnt(run);
        if (count == 0)
        {
            return prior;
        }

        Span<byte> sorted = stackalloc byte[count];
        Values.AsSpan(0, count).CopyTo(sorted);
        sorted.Sort();
        var median = Squares[sorted[(count - 1) / 2]];
        var upper = sorted[((count + 1) / 2)..];
        double Pooled(double sum, int values) =>
            Math.Max(smallestScale, (sum + (priorWeight * prior.Scale)) / (values + priorWeight));

        var firstSum = upper.IsEmpty ? 0 : upper.Length * (Squares[upper[(upper.Length - 1) / 2]] - median) / Math.Log(2);
        var scale = Pooled(firstSum, upper.Length);
        for (var round = 0; round < Rounds; round++)
        {
            var (sum, values) = (0.0, 0);
            foreach (var value in upper)
            {
                if (Squares[value] - median is var excess && excess < Tuning.IncidentExcess * scale)
                {
                    (sum, values) = (sum + Math.Min(excess, Tuning.TailClip * scale), values + 1);
                }
            }

            scale = Pooled(sum, values);
        }

        return new(((count * median) + prior.Median) / (count + 1), scale);
    }
}
