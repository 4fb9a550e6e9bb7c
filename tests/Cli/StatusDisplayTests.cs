using Spectre.Console;
using VipLive.Acquisition;
using VipLive.Cli.Live;
using VipLive.Realtime.Tests;
using VipLive.Sessions;

namespace VipLive.Cli.Tests;

public sealed class StatusDisplayTests : IDisposable
{
    private readonly PipelineRig rig = new(uncalibratedSubject: 1);

    public StatusDisplayTests()
    {
        rig.Play(Playback.Of(SensorKey.Imu(0), PipelineRig.Samples(100, 1000)));
        rig.Play(Playback.Of(SensorKey.Imu(1), PipelineRig.Samples(100, 1000).Where((_, index) => index % 10 != 5)));
        rig.Run(101);
    }

    public void Dispose() => rig.Dispose();

    [Fact]
    public void The_plain_line_names_only_sensors_in_trouble() => Assert.Equal(
        "   2.0 s | ana: degraded, in view | bø: calibrating 25%. Hold still. | 2 of 3 sensors"
        + " | solve 0.0 ms (p99 0.0), latency 0.0 ms (p99 0.0) | 0 clients | leg: Losing 10%. | front: Waiting for data.",
        StatusText.Line(PipelineRig.Session, rig.Pipeline.Status, PipelineRig.StartSeconds));

    [Fact]
    public void The_table_shows_each_sensor_and_keeps_names_as_text()
    {
        var session = PipelineRig.Session with { Imus = [new() { Id = "[red]hips[/" }, new() { Id = "leg" }] };
        using var output = new StringWriter();
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = AnsiSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = 80;
        console.Write(StatusTable.Render(session, rig.Pipeline.Status, PipelineRig.StartSeconds));

        Assert.Matches(@"\[red\]hips\[/ +100 Hz +0% +\+11.5° ±17.2 +28.6° +Playing\.", output.ToString());
        Assert.Matches(@"leg +90 Hz +10% +Losing 10%\.", output.ToString());
    }
}
