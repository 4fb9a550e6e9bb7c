using System.CommandLine;

return await new RootCommand("Motion capture from body-worn IMUs and cameras.").Parse(args).InvokeAsync();
