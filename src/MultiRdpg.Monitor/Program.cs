using System.CommandLine;

return await new RootCommand("Learn that a network has changed.").Parse(args).InvokeAsync();
