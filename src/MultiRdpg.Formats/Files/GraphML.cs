using System.Text;
using System.Xml;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Values;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Files;

/// <summary>
/// Reads the graph of a GraphML file, nested graphs flattened. No DTD is read, so no entity is ever expanded or fetched.
/// </summary>
internal sealed class GraphML(XmlReader xml, InputFile file)
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreComments = true,
        MaxCharactersInDocument = 1 << 30,
    };

    private readonly long _linesBefore = file.Lines.Number;
    private readonly EdgeBuffer _edges = new(file);
    private readonly Dictionary<string, string> _keyNames = [];
    private readonly Dictionary<string, string> _nodeNames = [];
    private string? _key;
    private string? _node;
    private string _defaultWeight = "";
    private (string Source, string Target, string Weight)? _edge;
    private int _graphs;
    private bool _undirected;

    private long Line => _linesBefore + ((IXmlLineInfo)xml).LineNumber;

    private string DataKey => _keyNames.GetValueOrDefault(xml["key"] ?? "", $" {xml["key"]}");

    public static (Graph Graph, string Form) Read(InputFile file)
    {
        try
        {
            using var text = new StreamReader(file.Bytes, new UTF8Encoding(false, throwOnInvalidBytes: true));
            using var xml = XmlReader.Create(text, Settings);
            return new GraphML(xml, file).Read();
        }
        catch (XmlException error)
        {
            var cause = error.Message.Split(" Line ")[0].TrimEnd('.');
            throw file.Fault(
                file.Lines.Number + Math.Max(1, error.LineNumber),
                $"the XML cannot be read: {PlainText.Shorten(cause, 160)}; mend it (entities from a DTD are never expanded)");
        }
        catch (DecoderFallbackException)
        {
            throw file.Fault("the text is not UTF-8, and its declaration does not say what it is; "
                + (file.HasByteOrderMark ? "save it as UTF-8" : "pass --encoding"));
        }
    }

    private (Graph Graph, string Form) Read()
    {
        if (xml.MoveToContent() != XmlNodeType.Element || xml.LocalName != "graphml")
        {
            throw file.Fault(
                $"this is XML that starts with {Excerpt.Of(xml.LocalName)}, not GraphML; export the graph as GraphML");
        }

        var space = xml.NamespaceURI;
        while (xml.Read() && xml.Depth > 0)
        {
            if (xml.Depth > SnapshotLimits.MaxDepth)
            {
                throw file.Fault(Line, $"the XML is nested over {SnapshotLimits.MaxDepth} deep; flatten it");
            }

            if (xml.NodeType == XmlNodeType.Element && xml.NamespaceURI == space)
            {
                ReadElement();
            }
        }

        FinishEdge();
        var graph = _graphs > 0 ? _edges.ToGraph() : throw file.Fault("there is no <graph>; export the graph again");

        // igraph numbers the nodes n0, n1 and so on in each file, and keeps what they are called in an attribute.
        var isNamed = graph.NodeCount > 0 && graph.Ids.All(id => id is ['n', >= '0' and <= '9', ..] && _nodeNames.ContainsKey(id))
            && _nodeNames.Values.Distinct().Count() == graph.NodeCount;
        var renamed = graph.WeightedEdges.Select(edge => (_nodeNames[edge.Source], _nodeNames[edge.Target], edge.Weight));
        return isNamed
            ? (Graph.FromWeightedEdges(renamed, _nodeNames.Values), "GraphML, its nodes called by name")
            : (graph, "GraphML");
    }

    private void ReadElement()
    {
        switch (xml.LocalName)
        {
            case "key":
                _key = _keyNames[xml["id"] ?? ""] = $"{xml["for"]} {xml["attr.name"] ?? xml["id"]}".ToLowerInvariant();
                break;
            case "default" when IsWeight(_key):
                _defaultWeight = Text();
                break;
            case "graph" when xml.Depth == 1 && ++_graphs > 1:
                throw file.Fault(Line, "a second graph starts here; save each graph in a file of its own");
            case "graph":
                _undirected = xml["edgedefault"] == "undirected";
                break;
            case "hyperedge":
                throw file.Fault(Line, "a hyperedge is not an edge; write it as edges between pairs");
            case "node":
                FinishEdge();
                _node = Required("id");
                _ = _node is null ? 0 : _edges.AddNode(_node, Line);
                break;
            case "edge":
                FinishEdge();
                (_node, _edge) = (null, Required("source") is { } source && Required("target") is { } target
                    ? IsUndirectedEdge() && string.CompareOrdinal(source, target) > 0
                        ? (target, source, _defaultWeight)
                        : (source, target, _defaultWeight)
                    : null);
                break;
            case "data" when _edge is { } edge && IsWeight(DataKey):
                _edge = edge with { Weight = Text() };
                break;
            case "data" when _node is not null && DataKey == "node name" && Text() is { Length: > 0 } name
                && name.Length <= file.Limits.Snapshot.MaxIdLength:
                _nodeNames[_node] = name;
                break;
        }
    }

    private void FinishEdge()
    {
        if (_edge is var (source, target, weight) && !Weight.IsZero(weight))
        {
            _edges.AddEdge(source, target, Weight.Parse(weight) ?? 1, Line);
        }

        _edge = null;
    }

    private bool IsUndirectedEdge() => xml["directed"] is { } directed ? directed == "false" : _undirected;

    private static bool IsWeight(string? key) => key is "edge weight" or "all weight" or " weight";

    private string Text() => !xml.IsEmptyElement && xml.Read() ? xml.Value.Trim() : "";

    private string? Required(string attribute)
    {
        if (xml[attribute] is { Length: > 0 } value)
        {
            return value;
        }

        file.BadRow(Line, $"the {xml.LocalName} has no {attribute}; give it one");
        return null;
    }
}
