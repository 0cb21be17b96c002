namespace MultiRdpg.Testing;

/// <summary>Finds what a test needs beyond the SDK, and skips the test with the reason when it is not there.</summary>
internal static class Outside
{
    /// <summary>The root of the checkout.</summary>
    public static string Repository { get; } = FindRepository();

    /// <summary>
    /// A file of the public data sets, the oracle or the scenarios, such as <c>data/enron.csv</c>.
    /// Tests that call this carry <c>[Trait("Needs", "Data")]</c>.
    /// </summary>
    public static string Data(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("MULTIRDPG_TEST_DATA") ?? Path.Combine(Repository, "..", "shared");
        var path = Path.GetFullPath(Path.Combine(folder, relativePath));
        Assert.SkipUnless(
            Path.Exists(path), $"{relativePath} is not part of the project; set MULTIRDPG_TEST_DATA to its folder.");
        return path;
    }

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not on PATH; .ci/run installs it.");
        return path;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "MultiRdpg.Monitor.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside a checkout.");
        }

        return folder.FullName;
    }
}
