using MultiRdpg.Reports.Drawing;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Alerts;

/// <summary>Everyone whom an alert concerns, so that "and 43 more" can be opened.</summary>
internal static class SubjectList
{
    public static void Write(Markup page, Alert alert, PageContext context)
    {
        if (alert.Subjects.Count > 0)
        {
            page.Add(
                $"""<details class="subjects"><summary>Everyone concerned: {Readable.Count(alert.Subjects.Count, "node")}""");
            page.Add($", the most involved first</summary>");
            foreach (var role in alert.Subjects.GroupBy(subject => subject.Role))
            {
                var title = role.Key switch
                {
                    SubjectRole.Source => "Sending: ",
                    SubjectRole.Target => "Receiving: ",
                    _ => alert.Evidence?.Directed == true ? "Sending and receiving: " : "",
                };
                page.Add($"<p><b>{title}</b>{Markup.Join(", ", role.Select(subject => context.NodeLink(subject.Id)))}</p>");
            }

            page.Add($"</details>");
        }

        if (alert.Communities.Any(community => community.Members.Count > 0))
        {
            page.Add($"""<details class="members"><summary>The members, the most involved first</summary>""");
            foreach (var (community, more) in alert.Communities.Select(each => (each, each.Size - each.Members.Count)))
            {
                page.Add(
                    $"<p><b><bdi>{community.Name}</bdi></b>: {Markup.Join(", ", community.Members.Select(context.NodeLink))}");
                _ = more > 0 ? page.Add($" and {context.CommunityLink(community.Id, $"{more:N0} more")}</p>") : page.Add($"</p>");
            }

            page.Add($"</details>");
        }
    }
}
