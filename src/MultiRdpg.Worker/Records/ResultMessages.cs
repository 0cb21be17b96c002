using System.Text;
using System.Xml;
using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Records;

/// <summary>A result as Kafka messages.</summary>
internal static class ResultMessages
{
    /// <summary>One for the results topic, and for an alert the same again as a CloudEvent in binary mode.</summary>
    public static IEnumerable<Outgoing> Of(
        Result result, TopicSettings topics, string group, bool isBackfill = false, string? pages = null)
    {
        var (key, value) = (Encoding.UTF8.GetBytes(result.Stream), ResultJson.Write(result));
        yield return new(topics.Results, key, value, pages is null ? null : [Header(HttpSettings.AddressHeader, pages)]);
        if (result.Alert is { } alert)
        {
            Headers headers =
            [
                Header("ce_specversion", "1.0"),
                Header("ce_id", alert.Id),
                Header("ce_source", $"/multirdpg/{Uri.EscapeDataString(group)}"),
                Header("ce_type", alert.Kind == AlertKind.Recovery ? "multirdpg.network.recovered" : "multirdpg.network.changed"),

                // CloudEvents allows no control characters in a string.
                Header("ce_subject", PlainText.Escape(result.Stream)),
                Header("ce_time", XmlConvert.ToString(result.Time.UtcDateTime, XmlDateTimeSerializationMode.Utc)),
                Header("content-type", "application/json"),
            ];
            if (isBackfill)
            {
                headers.Add(Header("ce_backfill", "true"));
            }

            yield return new(topics.Alerts, key, value, headers);
        }
    }

    private static Header Header(string name, string value) => new(name, Encoding.UTF8.GetBytes(value));
}
