namespace MultiRdpg;

/// <summary>Which model of the form UΛᵏUᵀ is fitted.</summary>
public enum FitMethod
{
    /// <summary>Nielsen and Witten's: U is orthonormal, and each graph has its own Λ ≥ 0.</summary>
    MultiRdpg,

    /// <summary>Wang, Vogelstein and Priebe's, fitted a column at a time: U has unit columns, and Λ may be negative.</summary>
    Mreg,

    /// <summary>One random dot product graph for all the graphs: U is orthonormal, and all share one Λ ≥ 0.</summary>
    Rdpg,
}
