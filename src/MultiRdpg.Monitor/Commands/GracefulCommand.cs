using System.CommandLine;

namespace MultiRdpg.Monitor.Commands;

/// <summary>
/// A command for which a signal is the normal way to end. Ctrl+C and SIGTERM cancel its token, and it then keeps its own
/// deadline and chooses its own exit code.
/// </summary>
internal sealed class GracefulCommand(string name, string description) : Command(name, description);
