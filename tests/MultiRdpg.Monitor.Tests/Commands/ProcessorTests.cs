namespace MultiRdpg.Monitor.Tests.Commands;

/// <summary>Workers on different machines must agree to the last digit, or a repeated result would differ.</summary>
public sealed class ProcessorTests
{
    [Theory]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("DOTNET_PROCESSOR_COUNT", "1")]
    [InlineData("DOTNET_PROCESSOR_COUNT", "5")]
    public async Task Replay_NarrowerVectorsOrOtherThreadCounts_GivesTheSameBytes(string setting, string value)
    {
        var snapshots = (await Cli.RunAsync("simulate", "--nodes", "30", "--length", "22", "--change", "volume@17:2.5")).Output;
        string[] replay = ["replay", "-", "--json", "--dimension", "9", "--permutations", "2", "--false-alarm-every", "100"];

        var usual = await Cli.RunAsync(replay, snapshots);
        var other = await Cli.RunAsync(replay, snapshots, new() { [setting] = value });

        Assert.Contains("\"status\":\"change\"", usual.Output);
        Assert.Equal(usual.Output, other.Output);
    }
}
