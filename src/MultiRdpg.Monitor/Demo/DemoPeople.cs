using MultiRdpg.Sampling;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Demo;

/// <summary>
/// A company's chat. One team splits in two, and later another raids a third for a week. The detector is not told the teams:
/// the ids name them only so that a reader can check what it learns.
/// </summary>
internal static class DemoPeople
{
    private const int SplitsAt = 38, RaidsAt = 54, RaidEndsAt = 61;
    private const string Splitting = "platform", Raiding = "sales", Raided = "design";

    // The chance that one person writes to another on a day.
    private const double InTeam = 0.2, AcrossTeams = 0.004, InRaid = 0.14;

    private static readonly (string Team, int Size)[] Teams =
        [(Splitting, 36), (Raiding, 26), ("support", 22), (Raided, 18), ("finance", 14)];

    // Some are up to twice as talkative as others.
    private static readonly Person[] People =
    [
        .. from team in Teams
           from number in Enumerable.Range(1, team.Size)
           select new Person($"{team.Team}-{number:00}", team.Team, Half: number % 2, Pace: 1.35 - (0.7 * number / team.Size)),
    ];

    public static DemoStory Story { get; } = new(
        "chat", new(2025, 1, 6, 0, 0, 0, TimeSpan.Zero), (TimeSpan.FromDays(1), "1d"), Weighted: false,
        $"days of chat among {People.Length} people in {Teams.Length} teams",
        [
            new(SplitsAt, AlertKind.Change, $"{Splitting} splits in two"),
            new(RaidsAt, AlertKind.Change, $"{Raiding} raids {Raided}"),
            new(RaidEndsAt, AlertKind.Recovery, "the raid ends"),
        ],
        MessagesOn);

    private static IEnumerable<(double At, string From, string To)> MessagesOn(int day, SeededRandom random) =>
        from sender in People
        from receiver in People
        where sender != receiver && random.NextDouble() < Chance(sender, receiver, day) * sender.Pace * receiver.Pace
        select (random.NextDouble(), sender.Id, receiver.Id);

    // After the split everyone writes as much as before, but within their own half.
    private static double Chance(Person sender, Person receiver, int day) => (sender.Team, receiver.Team) switch
    {
        (Splitting, Splitting) when day >= SplitsAt => sender.Half == receiver.Half ? 2 * InTeam : AcrossTeams,
        (Raiding, Raided) when day is >= RaidsAt and < RaidEndsAt => InRaid,
        var (one, other) => one == other ? InTeam : AcrossTeams,
    };

    private sealed record Person(string Id, string Team, int Half, double Pace);
}
