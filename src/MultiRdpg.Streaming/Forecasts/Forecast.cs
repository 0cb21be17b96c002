using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Forecasts;

/// <summary>How far the newest snapshots lie from what the ones before them led a signal to expect.</summary>
/// <param name="count">The number of units.</param>
/// <param name="unitAt">The unit with an index.</param>
/// <param name="residuals">Computes <see cref="Residuals"/>.</param>
/// <param name="series">Computes <see cref="Series"/>.</param>
internal sealed class Forecast(
    int count, Func<int, Unit> unitAt, Func<int, float[][]?> residuals, Func<Unit, int, Series> series)
{
    private readonly Dictionary<(int Run, int Sign), float[]?> _sums = [];

    /// <summary>For a signal that has nothing to watch.</summary>
    public static Forecast None => new(0, _ => Unit.Network, _ => null, (_, _) => new("", () => [], []));

    public int Count => count;

    /// <summary>How well a run of some length shows the unit with an index, where <see cref="Sums"/> cannot tell.</summary>
    public Func<int, int, double>? FitOfRun { get; init; }

    public Unit this[int index] => unitAt(index);

    /// <summary>
    /// For each age in the run, each unit's error in standard deviations. The forecast rests on the snapshots before the run,
    /// so a change does not teach it. Null if there are too few of those.
    /// </summary>
    public float[][]? Residuals(int run) => residuals(run);

    /// <summary>Each unit's <see cref="RunSum"/>. It is computed once, and kept in place of the rows that it adds up.</summary>
    public float[]? Sums(int run, int sign) => _sums.TryGetValue((run, sign), out var known)
        ? known
        : _sums[(run, sign)] = Residuals(run) is { } rows ? RunSum.Of(rows, sign) : null;

    /// <summary>What the signal saw of one unit, if a change began with this run.</summary>
    public Series Series(Unit unit, int run) => series(unit, run);
}
