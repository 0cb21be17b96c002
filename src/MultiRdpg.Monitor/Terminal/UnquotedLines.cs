using System.Text;
using MultiRdpg.Formats.Privacy;

namespace MultiRdpg.Monitor.Terminal;

/// <summary>Passes text on without what it quotes. Notes and errors are written as whole lines, so none is split.</summary>
internal sealed class UnquotedLines(TextWriter output) : TextWriter
{
    private static readonly Lazy<TextWriter> Guard = new(() => new UnquotedLines(Console.Error));

    public override Encoding Encoding => output.Encoding;

    public static void GuardStandardError() => Console.SetError(Guard.Value);

    public override void Write(char value) => output.Write(value);

    // A line of a JSON log has quotes of its own, and the worker keeps ids out of its log itself.
    public override void Write(string? value) => output.Write(value is null or ['{', '"', ..] ? value : Quotations.Remove(value));

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void Flush() => output.Flush();
}
