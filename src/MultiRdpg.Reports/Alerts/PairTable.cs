using MultiRdpg.Reports.Drawing;
using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.Alerts;

/// <summary>The pairs that an alert found lost, gained and changed.</summary>
internal static class PairTable
{
    public static void Write(Markup page, string title, Alert alert, IEnumerable<PairChange> pairs, PageContext context)
    {
        var (weighted, joint) = (alert.Evidence?.Weighted ?? false, alert.Evidence?.Directed == true ? "→" : "–");
        page.Add($"""<table class="pairs"><caption><b>{title}</b>, by """);
        page.Add($"{(weighted ? "mean weight" : "share of snapshots")}</caption>");
        page.Add($"""<tr><th><th class="name">Pair<th class="count">Before<th class="count">Since""");
        foreach (var pair in pairs.OrderBy(pair => pair.Kind))
        {
            var edge = pair.Edge;
            var what = pair.Kind switch
            {
                PairKind.Kept => "kept",
                PairKind.Lost => "− lost",
                PairKind.Gained => "+ gained",
                _ when !weighted => edge.After > edge.Before ? "↑ rose" : "↓ fell",
                _ when edge.After >= 2 * edge.Before => $"↑ ×{Quantity.Text(edge.After / edge.Before)}",
                _ => $"{(edge.After > edge.Before ? "↑" : "↓")} {100 * Math.Abs((edge.After / edge.Before) - 1):0}%",
            };
            page.Add($"""<tr><td class="what {pair.Word}">{what}""");
            var target = edge.Source == edge.Target ? Markup.Link(null, "itself") : context.NodeLink(edge.Target);
            page.Add($"""<td class="name">{context.NodeLink(edge.Source)} {joint} {target}""");
            page.Add($"""<td class="count">{Figure(edge.Before)}<td class="count">{Figure(edge.After)}""");
        }

        page.Add($"</table>");

        string Figure(double value) => weighted ? Quantity.Text(value) : $"{100 * value:0}%";
    }
}
