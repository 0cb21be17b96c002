using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Drawing;

/// <summary>
/// HTML or SVG under construction. Tags can come only from the literal parts of an interpolated string, and all that is
/// interpolated is escaped, so no user's text can become markup by oversight.
/// </summary>
internal sealed class Markup
{
    private readonly StringBuilder _text = new();

    /// <summary>A file that is part of the program, as it is.</summary>
    public static Markup FromResource(string name)
    {
        using var reader =
            new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name));
        return Trusted(reader.ReadToEnd());
    }

    /// <summary>Markup made from a file that is part of the program. Never pass it a user's text.</summary>
    public static Markup Trusted(string text)
    {
        var markup = new Markup();
        markup._text.Append(text);
        return markup;
    }

    /// <summary>A user's text, as a link if it has an address.</summary>
    public static Markup Link(string? address, string text) => address is null
        ? new Markup().Add($"<bdi>{text}</bdi>")
        : new Markup().Add($"""<a href="{address}"><bdi>{text}</bdi></a>""");

    public static Markup Join(string separator, IEnumerable<Markup> parts) =>
        parts.Index().Aggregate(new Markup(), (all, part) => all.Add($"{(part.Index > 0 ? separator : "")}{part.Item}"));

    public Markup Add([InterpolatedStringHandlerArgument("")] Template template) => this;

    public override string ToString() => _text.ToString();

    /// <summary>Writes each part of an interpolated string straight into the markup.</summary>
    [InterpolatedStringHandler]
    internal readonly ref struct Template
    {
        private readonly StringBuilder _text;

        public Template(int literalLength, int formattedCount, Markup target) => _text = target._text;

        public void AppendLiteral(string tags) => _text.Append(tags);

        public void AppendFormatted(Markup inner) => _text.Append(inner._text);

        public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(PlainText.Escape(text ?? "")));

        /// <summary>Two decimals at most, unless a format is given: enough for a coordinate.</summary>
        public void AppendFormatted(double number, string format = "0.##") =>
            _text.Append(number.ToString(format, CultureInfo.InvariantCulture));
    }
}
