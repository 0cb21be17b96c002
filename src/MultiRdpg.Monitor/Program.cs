using MultiRdpg.Monitor.Commands;

return await Shell.RunAsync(args,
[
]);
