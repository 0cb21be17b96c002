namespace MultiRdpg.Streaming.Communities;

/// <summary>The FNV-1a hash, which unlike <see cref="HashCode"/> is the same in every process.</summary>
internal readonly record struct Digest(long Value)
{
    private const long Prime = 0x100000001b3;

    public static Digest Empty { get; } = new(unchecked((long)0xcbf29ce484222325));

    /// <summary>As many of its bits as a number in JSON keeps.</summary>
    public long Short => Value >>> 16;

    public Digest With(int number) => new((Value ^ number) * Prime);

    public Digest With(string text)
    {
        var digest = With(text.Length);
        foreach (var letter in text)
        {
            digest = digest.With(letter);
        }

        return digest;
    }
}
