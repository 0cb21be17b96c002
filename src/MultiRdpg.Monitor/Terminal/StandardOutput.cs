using System.Runtime.InteropServices;

namespace MultiRdpg.Monitor.Terminal;

/// <summary>Nobody reads standard output any more, as after <c>| head</c>. The command ends quietly.</summary>
internal sealed class ClosedPipeException() : IOException("Standard output was closed.");

/// <summary>
/// Standard output as bytes, unbuffered. The runtime's own stream drops what is written to a closed pipe, so a command would
/// compute on for nobody; this one throws <see cref="ClosedPipeException"/>.
/// </summary>
internal sealed class StandardOutput : Stream
{
    private const short PollErrorOrHangUp = 0x8 | 0x10;

    private readonly Stream _console = Console.OpenStandardOutput();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>
    /// Makes <see cref="Console.Out"/> notice a closed pipe too, and write UTF-8 to files and pipes in any locale.
    /// </summary>
    public static void ReplaceConsoleOut()
    {
        if (Console.IsOutputRedirected)
        {
            Console.SetOut(new StreamWriter(new StandardOutput()) { AutoFlush = true });
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var request = new PollRequest { Descriptor = 1 };
        if (!OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.Happened & PollErrorOrHangUp) != 0)
        {
            throw new ClosedPipeException();
        }

        _console.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => _console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _console.Dispose();
        base.Dispose(disposing);
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeoutMilliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
