using MultiRdpg.Formats.Input;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Tables;

/// <summary>Counts the rows that are sound but give no edge, and tells the user of them.</summary>
internal sealed class SkippedRows(Table table, Roles roles, InputFile file)
{
    private string? _placeholder;

    public long Filtered { get; set; }

    public long ZeroWeight { get; set; }

    public long NoContact { get; private set; }

    public void AddNoContact(string? placeholder) => (NoContact, _placeholder) = (NoContact + 1, _placeholder ?? placeholder);

    /// <summary>For a file without edges: fails if these rows are the reason.</summary>
    public void RequireOthers()
    {
        if (NoContact > 0 && ZeroWeight == 0)
        {
            throw file.Fault(
                (roles.Id is null ? $"no row has a target in column {roles.Target}" : "no row answers another of the file")
                + $"; {table.Listing}; check --columns" + (file.Options.Rules.Extract.Count > 0 ? " and --extract" : ""));
        }

        if (Filtered > 0 && ZeroWeight == 0)
        {
            var examples = table.Conditions.Select(rule => $"column {rule.Column} has "
                + string.Join(", ", rule.Column.Distinct.Take(5).Select(value => Excerpt.Of(value)).DefaultIfEmpty("no values")));
            throw file.Fault($"no row passes --where: {string.Join(", and ", examples)}; check its values");
        }
    }

    public void Report(long unanswered)
    {
        if (Filtered > 0)
        {
            file.Note($"--where left out {Readable.Count(Filtered, "row")}");
        }

        if (NoContact > 0)
        {
            file.Note($"passed over {Readable.Count(NoContact, "row")} without a target, which is no contact"
                + (_placeholder is null
                    ? ""
                    : $"; {Excerpt.Of(_placeholder)} is taken for nobody, unless you pass --literal-ids"));
        }

        if (unanswered > 0)
        {
            file.Note($"the message that is answered is not in the file for {Readable.Count(unanswered, "row")}");
        }

        if (ZeroWeight > 0)
        {
            file.Note($"left out {Readable.Count(ZeroWeight, "row")} with a weight of zero");
        }
    }
}
