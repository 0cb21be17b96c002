namespace MultiRdpg.Monitor.Tests.Formats;

/// <summary>Damages bytes as a bad disk, a cut connection or a slip of the hand would.</summary>
internal static class Mutation
{
    private static ReadOnlySpan<byte> Telling => "[]{}<>\",;:\\/ \t\r\n#%-+.eE0019"u8;

    public static byte[] Of(byte[] sound, Random random)
    {
        var bytes = sound.ToList();
        for (var left = random.Next(1, 4); left > 0 && bytes.Count > 0; left--)
        {
            var at = random.Next(bytes.Count);
            var length = random.Next(Math.Min(12, bytes.Count - at) + 1);
            switch (random.Next(11))
            {
                case < 3: bytes[at] = Telling[random.Next(Telling.Length)]; break;
                case < 5: bytes.Insert(at, Telling[random.Next(Telling.Length)]); break;
                case < 7: bytes.RemoveRange(at, length); break;
                case < 9: bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length)); break;
                case 9: bytes[at] = (byte)random.Next(256); break;
                default: bytes.RemoveRange(at, bytes.Count - at); break;
            }
        }

        return [.. bytes];
    }
}
