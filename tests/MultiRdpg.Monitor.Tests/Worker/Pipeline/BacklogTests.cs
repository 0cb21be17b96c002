using MultiRdpg.Worker.Pipeline;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Monitor.Tests.Worker.Pipeline;

public sealed class BacklogTests
{
    private readonly Backlog _backlog = new();
    private readonly Incoming[] _messages =
        [new(0, 10, null, new byte[1]), new(0, 11, null, new byte[2]), new(0, 15, null, new byte[4])];

    public BacklogTests() => Array.ForEach(_messages, _backlog.Add);

    [Fact]
    public void OffsetToCommit_MessagesFinishOutOfOrder_NeverPassesOneThatIsOpen() => Assert.Equal(
        [10, 15, 16],
        new[] { 1, 0, 2 }.Select(index =>
        {
            _backlog.Finish(_messages[index]);
            return _backlog.OffsetToCommit!.Value;
        }));

    [Fact]
    public void SetAside_APart_HoldsTheOffsetButNotTheRoom()
    {
        _backlog.SetAside(_messages[0]);
        _backlog.SetAside(_messages[0]);
        _backlog.Finish(_messages[1]);

        Assert.Equal((10, 1, 4, 1), (_backlog.OffsetToCommit, _backlog.Count, _backlog.Bytes, _backlog.BytesAside));
    }

    [Fact]
    public void Rewind_SomeReadAndOneFinished_GivesEachOtherOnce()
    {
        _backlog.Unread.TryRead(out _);
        _backlog.Unread.TryRead(out _);
        _backlog.Finish(_messages[1]);

        Assert.Equal([_messages[0], _messages[2]], _backlog.Rewind());
        Assert.Equal(0, _backlog.Unread.Count);
    }
}
