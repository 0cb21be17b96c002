namespace MultiRdpg;

/// <summary>How an entry w of UΛᵏUᵀ becomes the probability of an edge.</summary>
public enum Link
{
    /// <summary>The probability is w. The fit is by least squares.</summary>
    Identity,

    /// <summary>
    /// The probability is 1/(1 + e^−(intercept + w)). The fit is by penalised likelihood, for K·n² up to 50 million.
    /// </summary>
    Logistic,
}
