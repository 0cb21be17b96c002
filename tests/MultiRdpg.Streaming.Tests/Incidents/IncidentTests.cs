using MultiRdpg.Streaming.Incidents;

namespace MultiRdpg.Streaming.Tests.Incidents;

public sealed class IncidentTests
{
    private const int NormalAfter = 32;
    private static readonly Incident Open = new() { Onset = 100, Found = 101 };
    private static readonly Incident Normal = Open with { State = IncidentState.NewNormal };

    [Fact]
    public void After_ItsUnitsAreBack_RecoversAtTheirReturn()
    {
        var next = Open.After(new(SnapshotsBack: 3), step: 110, NormalAfter);

        Assert.Equal((IncidentState.Recovered, 108), (next.State, next.End));
        Assert.Equal([103, 104, 105, 106, 107, 108, 109, 110], Enumerable.Range(101, 12).Where(
            age => next.ExclusionAt(210).Excludes(age)));
    }

    [Theory]
    [InlineData(131, false, false, false)]
    [InlineData(132, false, false, true)]
    [InlineData(9000, true, false, false)]
    [InlineData(9000, false, true, false)]
    public void After_AWholeWindow_IsTheNewNormalUnlessSilentOrCoordinated(long step, bool silent, bool never, bool normal) =>
        Assert.Equal(
            normal ? IncidentState.NewNormal : IncidentState.Open,
            (Open with { NeverNormal = never }).After(new(IsSilent: silent), step, NormalAfter).State);

    [Theory]
    [InlineData(2, true, true)]
    [InlineData(2, false, false)]
    [InlineData(0, true, false)]
    public void After_TheNewNormal_RecoversOnlyByAnAbruptReturn(int back, bool abrupt, bool recovers) => Assert.Equal(
        recovers ? IncidentState.Recovered : IncidentState.NewNormal, Normal.After(new(back, abrupt), 200, NormalAfter).State);

    [Fact]
    public void After_ARecovery_ChangesNoMore()
    {
        var recovered = Open.After(new(2), 110, NormalAfter);

        Assert.Same(recovered, recovered.After(new(5, IsAbrupt: true), 500, NormalAfter));
    }

    // Progress is given newest first: 0 is the usual level, and 1 the incident's.
    [Theory]
    [InlineData(new[] { 0.0, 0, 1, 1, 1 }, 1, 2)]
    [InlineData(new[] { 0.0, 1, 1, 1, 1 }, 1, 0)]
    [InlineData(new[] { 0.4, 0.4, 1, 1, 1 }, 1, 0)]
    [InlineData(new[] { double.NaN, double.NaN, double.NaN, 1, 1 }, 1, 0)]
    [InlineData(new[] { 0, double.NaN, 0, 1, 1 }, 1, 3)]
    [InlineData(new[] { -0.7, -0.7, 1, 1, 1 }, 1, 0)]
    [InlineData(new[] { -0.7, -0.7, 1, 1, 1 }, -1, 2)]
    public void SnapshotsBack_SomeProgress_NeedsTwoThatShowTheUsualRange(double[] progress, int sign, int expected) =>
        Assert.Equal(expected, new ReturnTest(progress, noise: 0.05, sign).SnapshotsBack(run: 5, sinceFound: 3));
}
