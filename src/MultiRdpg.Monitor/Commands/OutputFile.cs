namespace MultiRdpg.Monitor.Commands;

/// <summary>A file that an option names for output.</summary>
internal static class OutputFile
{
    /// <summary>Opens it for writing. Call this before long work, so that a wrong path costs nothing.</summary>
    /// <exception cref="UsageException">It cannot be written.</exception>
    public static FileStream Open(string option, string path, FileMode mode = FileMode.Create)
    {
        try
        {
            return new FileStream(path, mode, FileAccess.Write, FileShare.Read);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = failure switch
            {
                _ when Directory.Exists(path) => "it is a folder; name a file",
                DirectoryNotFoundException => "its folder does not exist; create it first",
                UnauthorizedAccessException => "permission is denied; choose another place",
                _ => failure.Message,
            };
            throw new UsageException($"{option}: cannot write \"{path}\": {cause}", failure);
        }
    }
}
