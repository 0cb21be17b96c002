using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace MultiRdpg.Monitor.Commands;

/// <summary>What <see cref="ComputeFlags"/> said. A null dimension is chosen from the spectrum.</summary>
internal sealed record ComputeOptions(int? Dimension, bool Exact, long Seed, bool Json);

/// <summary>The options of every command that computes.</summary>
internal sealed class ComputeFlags
{
    public Option<int?> Dimension { get; } = new("--dimension")
    {
        Description = "The model's dimension; auto chooses it from the spectrum. [default: auto]",
        HelpName = "auto|N",
        CustomParser = ParseDimension,
    };

    public Option<bool> Exact { get; } =
        new("--exact") { Description = "Use dense eigendecompositions, which only suit small graphs." };

    public Option<long> Seed { get; } = SeedOption();

    public Option<bool> Json { get; } = new("--json") { Description = "Write JSON lines, and nothing else, to standard output." };

    public static Option<long> SeedOption() =>
        new("--seed") { Description = "Fixes every random choice. [default: 0]", HelpName = "N" };

    public void AddTo(Command command)
    {
        command.Add(Dimension);
        command.Add(Exact);
        command.Add(Seed);
        command.Add(Json);
    }

    public ComputeOptions Read(ParseResult parsed) =>
        new(parsed.GetValue(Dimension), parsed.GetValue(Exact), parsed.GetValue(Seed), parsed.GetValue(Json));

    private static int? ParseDimension(ArgumentResult given)
    {
        var text = given.Tokens[0].Value;
        if (text.Equals("auto", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return int.TryParse(text, CultureInfo.InvariantCulture, out var dimension) && dimension >= 1
            ? dimension
            : Flag.Refuse<int>(given, "--dimension", "is not a dimension; use auto or a whole number from 1");
    }
}
