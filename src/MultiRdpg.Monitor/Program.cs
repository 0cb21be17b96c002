using MultiRdpg.Monitor.Commands;

return await Shell.RunAsync(args,
[
    DemoCommand.Create(),
    InspectCommand.Create(),
    RunCommand.Create(),
    ReplayCommand.Create(),
    PublishCommand.Create(),
    PseudonymCommand.Create(),
    SimulateCommand.Create(),
    TestCommand.Create(),
    FitCommand.Create(),
    StudyCommand.Create(),
]);
