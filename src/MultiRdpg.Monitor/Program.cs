using MultiRdpg.Monitor.Commands;

return await Shell.RunAsync(args,
[
    ReplayCommand.Create(),
    SimulateCommand.Create(),
    TestCommand.Create(),
    FitCommand.Create(),
    StudyCommand.Create(),
]);
