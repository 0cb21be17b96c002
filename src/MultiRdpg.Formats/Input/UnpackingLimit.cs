namespace MultiRdpg.Formats.Input;

/// <summary>Stops a file that unpacks to far more than real data does, counting all the streams that come out of it.</summary>
/// <param name="packedBytes">How many stored bytes have been used.</param>
/// <param name="file">The input.</param>
internal sealed class UnpackingLimit(Func<long> packedBytes, InputFile file)
{
    private long _earlier;
    private PeekableStream? _current;

    public PeekableStream Watch(PeekableStream unpacked)
    {
        (_earlier, _current) = (_earlier + (_current?.BytesRead ?? 0), unpacked);
        unpacked.AfterRead += () =>
        {
            var limits = file.Limits;
            if (_earlier + unpacked.BytesRead > limits.MostUnpacked(packedBytes()))
            {
                throw file.Fault(
                    $"the file unpacks to over {limits.MaxCompressionRatio} times its size, the limit; "
                    + "if that is right, unpack it first");
            }
        };
        return unpacked;
    }
}
