using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;

namespace MultiRdpg.Reports.Alerts;

/// <summary>An alert's sentence, in which the names of its nodes and communities are links.</summary>
internal static class LinkedSummary
{
    // A sentence names only the first few.
    private const int NodesSought = 10;

    public static Markup Of(PastAlert past, PageContext context)
    {
        var (text, linked) = (past.Alert.Summary, new Markup());

        // An id without a letter could be any figure of the sentence, and one of a single letter an article.
        var names = PastAlert.CommunitiesOf(past.Alert, past.Result)
            .Select(each => (each.Name, Address: each.Id is null ? null : context.ToCommunity(each.Id)))
            .Concat(past.Nodes.Take(NodesSought).Select(id => (Name: id, Address: context.ToNode(id))))
            .Where(each => context.Live && each.Name.Length > 1 && each.Name.Any(char.IsLetter))
            .OrderByDescending(each => each.Name.Length).ToList();
        var written = 0;
        for (var at = 0; at < text.Length; at++)
        {
            if (names.Find(each => IsWordAt(text, at, each.Name)) is ({ } name, var address))
            {
                linked.Add($"{text[written..at]}{Markup.Link(address, name)}");
                (written, at) = (at + name.Length, at + name.Length - 1);
            }
        }

        return linked.Add($"{text[written..]}");
    }

    private static bool IsWordAt(string text, int at, string name) =>
        (at == 0 || text[at - 1] is ' ' or '(') && text.AsSpan(at).StartsWith(name, StringComparison.Ordinal)
        && text.AsSpan(at + name.Length) is [] or [' ' or ')' or '\'', ..] or ['.'] or ['.' or ',' or ':' or ';', ' ', ..];
}
