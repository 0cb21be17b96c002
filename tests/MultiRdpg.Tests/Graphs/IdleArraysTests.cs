using Microsoft.Extensions.Time.Testing;
using MultiRdpg.Graphs;

namespace MultiRdpg.Tests.Graphs;

public sealed class IdleArraysTests
{
    private readonly FakeTimeProvider _time = new();

    [Fact]
    public void Take_AnArrayOfAFittingTypeAndLength_IsLentOnce()
    {
        var (idle, array) = (new IdleArrays(mostBytesHeld: 1000, _time), new int[100]);
        idle.Add(array);

        Assert.Null(idle.Take<uint>(100));
        Assert.Null(idle.Take<int>(101));
        Assert.Null(idle.Take<int>(30));
        Assert.Same(array, idle.Take<int>(90));
        Assert.Null(idle.Take<int>(90));
        Assert.Equal(0, idle.BytesHeld);
    }

    [Fact]
    public void Add_MoreThanTheLimit_HoldsOnlyWhatFitsAndOnlyForAWhile()
    {
        var idle = new IdleArrays(mostBytesHeld: 1000, _time);
        idle.Add(new byte[600]);
        idle.Add(new byte[600]);
        _time.Advance(IdleArrays.HeldFor / 2);
        idle.Add(new byte[300]);
        Assert.Equal(900, idle.BytesHeld);

        _time.Advance(IdleArrays.HeldFor / 2);
        Assert.Equal(300, idle.BytesHeld);

        _time.Advance(IdleArrays.HeldFor);
        Assert.Equal(0, idle.BytesHeld);
    }
}
