using MultiRdpg.Sampling;

namespace MultiRdpg.Streaming.Tests;

/// <summary>
/// Seeded chat: four teams of 40, of whom some write far more than others, and nine times in ten to their own team.
/// </summary>
internal static class Teams
{
    public const int Onset = 40;
    public const int Size = 40;

    public static string[] Names { get; } = ["sales", "legal", "design", "support"];

    public static DetectorOptions Learnt { get; } = Streams.Quick with { Directed = true, Dimension = 2 };

    public static Dictionary<string, string> Table { get; } =
        Names.SelectMany(team => Enumerable.Range(0, Size).Select(k => ($"{team}-{k}", team))).ToDictionary();

    public static DetectorOptions Given { get; } = Learnt with { CommunityTable = Table };

    public static string TeamOf(string person) => person.Split('-')[0];

    /// <summary>The first is about six times as likely as the last.</summary>
    public static string Someone(this SeededRandom random, string team) =>
        $"{team}-{(int)(Size * Math.Pow(random.NextDouble(), 1.5))}";

    /// <summary>With a change to each snapshot from the onset on, up to but not including an end.</summary>
    public static Call[][] Chat(
        int length = Onset + 8, Func<IEnumerable<Call>, SeededRandom, IEnumerable<Call>>? change = null, int end = int.MaxValue)
    {
        var random = SeededRandom.For(0, "teams");
        return [.. Enumerable.Range(0, length).Select(t =>
        {
            Call[] calls = [.. Enumerable.Range(0, 440 + random.Next(60)).Select(_ => Names[random.Next(Names.Length)])
                .Select(team =>
                new Call(
                    random.Someone(team), random.Someone(random.Next(10) == 0 ? Names[random.Next(Names.Length)] : team), 1))];
            return (t >= Onset && t < end && change is not null ? change(calls, random) : calls)
                .Where(call => call.Source != call.Target).ToArray();
        })];
    }

    public static IEnumerable<Call> Raid(IEnumerable<Call> calls, SeededRandom random) =>
        calls.Concat(Enumerable.Range(0, 40).Select(_ =>
            new Call($"sales-{random.Next(Size)}", $"legal-{random.Next(Size)}", 1)));

    public static IEnumerable<Call> Merge(IEnumerable<Call> calls, SeededRandom random) => calls.Select(call =>
        TeamOf(call.Source) is "sales" or "legal" && TeamOf(call.Target) == TeamOf(call.Source)
            ? call with { Target = random.Someone(Names[random.Next(2)]) }
            : call);

    /// <summary>The even and the odd members of design no longer write to each other.</summary>
    public static IEnumerable<Call> Split(IEnumerable<Call> calls, SeededRandom random) => calls.Select(call =>
        TeamOf(call.Source) == "design" && TeamOf(call.Target) == "design" && Side(call.Source) != Side(call.Target)
            ? call with { Target = $"design-{Number(call.Target) ^ 1}" }
            : call);

    public static IEnumerable<Call> Dark(IEnumerable<Call> calls, SeededRandom random) =>
        calls.Where(call => (TeamOf(call.Source) != "support" && TeamOf(call.Target) != "support") || random.Next(5) == 0);

    public static IEnumerable<Call> Bots(IEnumerable<Call> calls, SeededRandom random) => calls.Concat(
        from target in Names.Take(3).Select(team => $"{team}-{random.Next(Size)}").ToArray()
        from bot in Enumerable.Range(0, 30)
        select new Call($"bot-{bot}", target, 1));

    public static int Side(string person) => Number(person) % 2;

    private static int Number(string person) =>
        int.Parse(person.Split('-')[1], System.Globalization.CultureInfo.InvariantCulture);
}
