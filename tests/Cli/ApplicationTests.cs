using System.CommandLine;
using VipLive.Sessions;

namespace VipLive.Cli.Tests;

public sealed class ApplicationTests
{
    [Fact]
    public async Task Bad_input_gives_its_one_message_and_exit_2()
    {
        var fault = new InputException(new("take.toml", 7), "Too tall.", "Use metres.");

        Assert.Equal((2, "error: take.toml:7: Too tall. Use metres."), await RunAsync(() => throw fault, "work"));
        Assert.Equal((2, "error: take.toml:7: Too tall. Use metres."), await RunAsync(() => throw new AggregateException(fault), "work"));
    }

    [Theory]
    [InlineData("wrok", "error: Unknown command or argument 'wrok'. See 'viplive --help'.")]
    [InlineData("work --fast", "error: Unknown command or argument '--fast'. See 'viplive work --help'.")]
    [InlineData("work @file", "error: Unknown command or argument '@file'. See 'viplive work --help'.")]
    public async Task Bad_arguments_give_one_message_and_exit_2(string arguments, string expected) =>
        Assert.Equal((2, expected), await RunAsync(() => Assert.Fail("The command ran."), arguments.Split(' ')));

    [Fact]
    public async Task Any_other_failure_gives_exit_1_and_no_stack_trace()
    {
        Assert.Equal((1, "error: The disk is full."), await RunAsync(() => throw new IOException("The disk is full."), "work"));

        var (exitCode, error) = await RunAsync(() => throw new InvalidOperationException("Broken."), "work");
        Assert.Equal(1, exitCode);
        Assert.Matches(@"\Aerror: Broken\.[^\n]*\z", error);
    }

    [Fact]
    public async Task No_arguments_list_the_commands()
    {
        using var output = new StringWriter();

        Assert.Equal(0, await Application.RunAsync([], output, output, log: null, TestContext.Current.CancellationToken));
        Assert.Contains("check <INPUT>", output.ToString());
    }

    private static async Task<(int ExitCode, string Error)> RunAsync(Action work, params string[] arguments)
    {
        var command = new Command("work");
        command.SetAction(_ => work());
        using var error = new StringWriter();
        var exitCode = await Application.RunAsync(new RootCommand { command }, arguments, TextWriter.Null, error, log: null, CancellationToken.None);
        return (exitCode, error.ToString().TrimEnd());
    }
}
