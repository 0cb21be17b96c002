using MultiRdpg.Formats.Input;

namespace MultiRdpg.Formats.Tables;

/// <summary>How sure it is that a column holds weights, which decides what a zero in it means.</summary>
internal enum WeightCertainty
{
    /// <summary>The user, the header or the format says so. A zero is no edge.</summary>
    Stated,

    /// <summary>A zero shows that the guess was wrong, and the row is kept.</summary>
    Guessed,

    /// <summary>Both are plausible, so a zero needs the user's choice.</summary>
    Ambiguous,
}

/// <summary>Which columns of an edge list are read.</summary>
/// <param name="Source">One end.</param>
/// <param name="Target">The other.</param>
/// <param name="Time">None, one, or several that make a time together.</param>
/// <param name="Weight">Null if each row counts 1.</param>
/// <param name="WeightCertainty">How sure that is.</param>
/// <param name="Stream">Which network a row belongs to.</param>
/// <param name="End">Like <paramref name="Time"/>, for edges that last.</param>
/// <param name="Action">What may say whether a row adds its edge or removes it.</param>
internal sealed record Roles(
    Column Source, Column Target, Column[] Time, Column? Weight, WeightCertainty WeightCertainty, Column? Stream, Column[] End,
    Column? Action)
{
    /// <summary>All the columns of the sources, of which <see cref="Source"/> is the first.</summary>
    public required Column[] Sources { get; init; }

    /// <summary>None if only <see cref="Parent"/> gives targets. That is then <see cref="Target"/>.</summary>
    public required Column[] Targets { get; init; }

    public Column? Id { get; init; }

    public Column? Parent { get; init; }

    public Column[] SourceCommunities { get; init; } = [];

    public Column[] TargetCommunities { get; init; } = [];

    /// <summary>Every column that is read.</summary>
    public IEnumerable<Column> All => new[] { Weight, Stream, Action, Id, Parent }.OfType<Column>()
        .Concat([.. Sources, .. Targets, .. Time, .. End, .. SourceCommunities, .. TargetCommunities]);

    /// <summary>What the user named, then what the header names, then what the values suggest.</summary>
    /// <exception cref="UsageException">The columns cannot be told apart.</exception>
    public static Roles Of(Table table, InputFile file, bool needsTime)
    {
        var roles = new RoleAssignment(table, file, needsTime);
        if (table.Header is not null)
        {
            RolesByName.Fill(roles);
        }
        else
        {
            RolesByValue.Fill(roles);
        }

        return roles.ToRoles();
    }
}
