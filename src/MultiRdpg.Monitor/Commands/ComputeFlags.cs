using System.CommandLine;
using System.Globalization;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Commands;

/// <summary>What <see cref="ComputeFlags"/> said. A null dimension is chosen from the spectrum.</summary>
internal sealed record ComputeOptions(int? Dimension, bool Exact, long Seed, bool Json);

/// <summary>The options of every command that computes.</summary>
internal sealed class ComputeFlags
{
    public Option<string> Dimension { get; } =
        new("--dimension") { Description = Flag.HelpOf(nameof(DetectorOptions.Dimension)), HelpName = "auto|N" };

    public Option<bool> Exact { get; } = new("--exact") { Description = Flag.HelpOf(nameof(DetectorOptions.Exact)) };

    public Option<long> Seed { get; } = SeedOption();

    public Option<bool> Json { get; } = new("--json") { Description = "Write JSON lines, and nothing else, to standard output." };

    public static Option<long> SeedOption() =>
        new("--seed") { Description = Flag.HelpOf(nameof(DetectorOptions.Seed)), HelpName = "N" };

    public void AddTo(Command command)
    {
        command.Add(Dimension);
        command.Add(Exact);
        command.Add(Seed);
        command.Add(Json);
    }

    /// <exception cref="UsageException">The dimension is none.</exception>
    public ComputeOptions Read(ParseResult parsed) =>
        new(ParseDimension(parsed.GetValue(Dimension)), parsed.GetValue(Exact), parsed.GetValue(Seed), parsed.GetValue(Json));

    private static int? ParseDimension(string? text) =>
        text is null || text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var dimension) && dimension >= 1 ? dimension
        : throw new UsageException($"--dimension: {Excerpt.Of(text)} is not a dimension; use auto or a whole number from 1");
}
