namespace MultiRdpg.Streaming;

/// <summary>
/// All of the detector's tuned numbers. They were chosen together, to find the most changes planted in real networks while the
/// same networks untouched stay quiet; nearby values do about as well. docs/detection.md names the networks, and the commands
/// that measure a new choice. Elsewhere the code holds only limits on work and on the size of records, and "half".
/// </summary>
internal static class Tuning
{
    // Words that several parts use.

    /// <summary>
    /// Minimum snapshots that say what is usual: a stream's warm-up, and the median that is the network's level.
    /// </summary>
    public const int WarmUp = 8;

    /// <summary>"Nearly all" is this share or more.</summary>
    public const float PlainShare = 0.75f;

    /// <summary>"Far larger" and "far smaller" are this factor or more.</summary>
    public const float VolumeRatio = 4f;

    /// <summary>A negligible share. It is added to a total, so that an empty snapshot has a logarithm.</summary>
    public const float Floor = 0.05f;

    // Forecasts of nodes, pairs and communities.

    /// <summary>Minimum mean degree of a node that the signals look at, lately or in the whole window.</summary>
    public const float ActiveDegree = 0.5f;

    /// <summary>Minimum length of a baseline, in snapshots.</summary>
    public const int ShortestBaseline = 2;

    /// <summary>Minimum snapshots for telling new partners from old, and outliers from the rest.</summary>
    public const int ShortestPast = 4;

    /// <summary>Weight of a baseline's snapshot, relative to the next newer one.</summary>
    public const float BaselineDecay = 0.85f;

    /// <summary>The variance of all units counts as much as so many snapshots of a unit's own.</summary>
    public const float PooledSnapshots = 8f;

    /// <summary>In a baseline, an error counts as at most so many standard deviations.</summary>
    public const float Outlier = 2.5f;

    /// <summary>The variance of a node's mean score grows by this share for each of its edges, which come in bursts.</summary>
    public const float MeanBurstiness = 0.3f;

    /// <summary>A mean score forecast from so many snapshots that had the unit has twice the variance.</summary>
    public const float UnknownMeanPenalty = 8f;

    /// <summary>Minimum variance of a count's error. It decides how small a change shows in a graph that never moves.</summary>
    public const float SmallestCountVariance = 0.1f;

    /// <summary>The same for a mean score of edges: their logarithmic weight, or how unlikely they are.</summary>
    public const float SmallestMeanVariance = 0.05f;

    // Signals whose forecast is none: new groups, coordination and new pairs.

    /// <summary>Standard deviations for each unit of a count's root, or of the logarithm of a new pair's rarity.</summary>
    public const float NoveltyScale = 3f;

    /// <summary>Minimum new partners that two nodes must share. Two people who write to one list share one or two.</summary>
    public const int SharedPartners = 3;

    /// <summary>Minimum accounts that act together.</summary>
    public const int Crowd = 8;

    // Forecasts of the whole network.

    /// <summary>The standard error that a young stream is taken to have.</summary>
    public const float FirstNetworkError = 0.3f;

    /// <summary>Minimum standard error of the network's numbers, which are logarithms or angles.</summary>
    public const float SmallestNetworkError = 0.025f;

    /// <summary>A column of the model fits noise unless its weight reaches this share of a random graph's spectrum.</summary>
    public const float NoiseColumn = 0.6f;

    /// <summary>A stream drifts if the snapshots before a run differ among themselves with such a p-value.</summary>
    public const float DriftLevel = 0.01f;

    // Communities.

    /// <summary>Snapshots between two fits of the communities. As many of the newest are held out of each.</summary>
    public const int LearningInterval = 4;

    /// <summary>Minimum edges of a node that the model places. Others join their partners.</summary>
    public const int CoreDegree = 8;

    /// <summary>Minimum modularity, on the snapshots that were held out, for a network to have communities.</summary>
    public const float SmallestModularity = 0.08f;

    /// <summary>Minimum gain in it for new communities to replace the present ones.</summary>
    public const float ModularityGain = 0.01f;

    /// <summary>Beyond this degree a node's edges count less for its community, by the root.</summary>
    public const float BusyDegree = 4f;

    /// <summary>Minimum members of a community that is learnt or watched.</summary>
    public const int SmallestCommunity = 5;

    // The calibration. A tail's scale is 2 for normal residuals; a larger one means higher thresholds.

    /// <summary>The values that are kept of each statistic.</summary>
    public const int CalibrationMemory = 128;

    /// <summary>The scale that a young stream is taken to have. It counts as one value.</summary>
    public const float PriorTail = 8f;

    /// <summary>That a permutation test is exact counts as so many values. Its own are alike in a row, and say less.</summary>
    public const float ExactTestWeight = 30f;

    /// <summary>Minimum scale. Real counts have heavier tails than a hundred values show.</summary>
    public const float SmallestTail = 2.4f;

    /// <summary>That minimum grows by this share of the median square, since a noisier statistic has a longer tail.</summary>
    public const float TailPerMedian = 0.2f;

    /// <summary>In the fit of a tail, a value counts as at most so many scales above the median.</summary>
    public const float TailClip = 5f;

    /// <summary>A value so many scales above the median was an incident, and is left out.</summary>
    public const float IncidentExcess = 25f;

    /// <summary>
    /// The alerts for each snapshot that a young stream is taken to have. That counts as <see cref="MajorEvery"/> snapshots.
    /// </summary>
    public const float PriorAlertRate = 0.03f;

    /// <summary>The power of their Pareto tail.</summary>
    public const float PriorAlertPower = 1.5f;

    /// <summary>The default of <see cref="DetectorOptions.MajorEvery"/> in snapshots, where that is longer than a day.</summary>
    public const int MajorEvery = 150;

    // Incidents and their explanation.

    /// <summary>An onset is sought so many snapshots back, and an alert compares with so many before it.</summary>
    public const int LongestOnset = 12;

    /// <summary>An onset is plausible if it fits this share as well as the best.</summary>
    public const float PlausibleOnset = 0.85f;

    /// <summary>A unit with this residual over the run takes part in the incident, and its baseline starts afresh.</summary>
    public const float SubjectResidual = 3.5f;

    /// <summary>A unit is named if it has this share of the clearest one's residual.</summary>
    public const float NamedShare = 0.4f;

    /// <summary>The log-likelihood ratio at which an incident is over.</summary>
    public const float RecoveryEvidence = 8f;

    /// <summary>The lengths of the runs that are scanned.</summary>
    public static readonly int[] Runs = [1, 2, 3, 4, 6];

    /// <summary>The numbers of worst nodes or pairs that are added up.</summary>
    public static readonly int[] GroupSizes = [1, 3, 8];

    /// <summary>
    /// The false-alarm budget of the permutation tests, and of the signals of the network, nodes and communities.
    /// </summary>
    public static readonly double[] BudgetShares = [0.5, 0.02, 0.24, 0.24];
}
