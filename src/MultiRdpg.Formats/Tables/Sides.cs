using MultiRdpg.Formats.Input;
using MultiRdpg.Graphs;

namespace MultiRdpg.Formats.Tables;

/// <summary>Keeps user 7 apart from item 7, in a network whose two sides are numbered separately.</summary>
internal static class Sides
{
    public static void Separate(EdgeList list, InputFile file)
    {
        var (roles, edges) = (list.Roles, list.Edges);
        var (source, target) = (ColumnNames.Entity(roles.Source.Name), ColumnNames.Entity(roles.Target.Name));
        var areTwo = file.Options.TwoSided ?? (list.Table.Sample.KonectKind == "bip" ? true : null);
        if (areTwo == true
            || (areTwo is null && roles.Parent is null && !list.Table.Sample.IsExplicit && source != target && ShareAnId(edges)))
        {
            // A name or an address that is on both sides is most likely one node.
            if (areTwo is null && (source is null || target is null || roles.Target.Kind is IdKind.Word or IdKind.Address))
            {
                file.Note($"columns {roles.Source} and {roles.Target} are taken for one set of nodes; if not, pass --sides two");
                return;
            }

            var prefix = target is null ? "r" : $"{target}:";
            var renamed = new Dictionary<int, int>();
            for (var edge = 0; edge < edges.Count; edge++)
            {
                var node = Arc.Target(edges.Arcs[edge]);
                node = renamed.TryGetValue(node, out var known) ? known
                    : renamed[node] = edges.Nodes.Add(edges.Nodes.Encode(prefix + edges.Nodes[node]));
                edges.Arcs[edge] = Arc.Of(Arc.Source(edges.Arcs[edge]), node);
            }

            file.Note($"the two sides of this bipartite network are numbered apart, so the targets are called "
                + $"{prefix}1, {prefix}2 and so on; for one set of nodes, pass --sides one");
        }
    }

    private static bool ShareAnId(EdgeBuffer edges)
    {
        var arcs = Enumerable.Range(0, edges.Count).Select(edge => edges.Arcs[edge]);
        return arcs.Select(Arc.Source).Intersect(arcs.Select(Arc.Target)).Any();
    }
}
