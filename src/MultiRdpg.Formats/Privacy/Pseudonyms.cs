using System.Buffers;
using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace MultiRdpg.Formats.Privacy;

/// <summary>
/// Turns an id into <c>p-</c>, 60 bits of its HMAC-SHA-256, and 20 bits of the HMAC of those. The last part lets the key's
/// holder recognise a pseudonym, which stays as it is. So ids can pass through several steps that each have the key.
/// </summary>
internal sealed class Pseudonyms(byte[] key)
{
    public const int ShortestKey = 16;
    public const int Length = 18;

    private const int CheckLength = 4;
    private const int MostRemembered = 1 << 20;

    // Each use of the key hashes a different first byte, so that none can stand in for another.
    private const byte OfId = 0, OfCheck = 1, OfKey = 2;

    private readonly ConcurrentDictionary<string, string> _known = new(StringComparer.Ordinal);
    private int _remembered;

    /// <summary>Tells one key from another without giving it away.</summary>
    public string Fingerprint => Convert.ToHexStringLower(HMACSHA256.HashData(key.AsSpan(), [OfKey]), 0, 6);

    private static ReadOnlySpan<byte> Prefix => "p-"u8;

    // Crockford's Base32, which has no letters that look like digits.
    private static ReadOnlySpan<byte> Letters => "0123456789abcdefghjkmnpqrstvwxyz"u8;

    /// <summary>The id's pseudonym, or the id itself if it is one. Thread-safe.</summary>
    public string Of(string id)
    {
        if (_known.TryGetValue(id, out var known))
        {
            return known;
        }

        if (Interlocked.Increment(ref _remembered) % MostRemembered == 0)
        {
            _known.Clear();
        }

        Span<byte> pseudonym = stackalloc byte[Length];
        Write(Encoding.UTF8.GetBytes(id), pseudonym);
        return _known[id] = Encoding.ASCII.GetString(pseudonym);
    }

    /// <summary>The same in UTF-8, into <see cref="Length"/> bytes.</summary>
    public void Write(ReadOnlySpan<byte> id, Span<byte> pseudonym)
    {
        if (id.Length == Length && id.StartsWith(Prefix))
        {
            id.CopyTo(pseudonym);
            Spell(OfCheck, id[..^CheckLength], pseudonym[^CheckLength..]);
            if (id.SequenceEqual(pseudonym))
            {
                return;
            }
        }

        Prefix.CopyTo(pseudonym);
        Spell(OfId, id, pseudonym[Prefix.Length..^CheckLength]);
        Spell(OfCheck, pseudonym[..^CheckLength], pseudonym[^CheckLength..]);
    }

    private void Spell(byte purpose, ReadOnlySpan<byte> text, Span<byte> letters)
    {
        var message = ArrayPool<byte>.Shared.Rent(text.Length + 1);
        message[0] = purpose;
        text.CopyTo(message.AsSpan(1));
        Span<byte> hash = stackalloc byte[HMACSHA256.HashSizeInBytes];
        HMACSHA256.HashData(key, message.AsSpan(0, text.Length + 1), hash);
        ArrayPool<byte>.Shared.Return(message);
        var bits = BinaryPrimitives.ReadUInt64BigEndian(hash);
        for (var i = 0; i < letters.Length; i++, bits <<= 5)
        {
            letters[i] = Letters[(int)(bits >> 59)];
        }
    }
}
