using MultiRdpg.Monitor.Commands;

return await Shell.RunAsync(args,
[
    ReplayCommand.Create(),
    SimulateCommand.Create(),
]);
