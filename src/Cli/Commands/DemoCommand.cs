using System.CommandLine;
using VipLive.Acquisition;
using VipLive.Cli.Live;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Cli;

internal static class DemoCommand
{
    // What has been simulated cannot change, so this is also how long the performer takes to answer a request to calibrate.
    private const double LeadSeconds = 1.5;

    public static Command Create()
    {
        var command = new Command("demo", "Serve a simulated performer through the real pipeline. Needs no hardware and no files.");
        var options = new LiveOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var settings = options.Read(parsed);
            var scene = DemoScene.Create();
            var performer = new ObligingMotion(scene.Subjects[0].Motion);
            scene = scene with { Subjects = [scene.Subjects[0] with { Motion = performer }] };
            var session = SessionText.Typed(scene.Session);
            Playback[] sensors =
            [
                .. session.Imus.Select((_, imu) => Playback.Of(SensorKey.Imu(imu), scene.ImuSamples(imu))),
                .. session.Cameras.Select(
                    (_, camera) => Playback.Of(SensorKey.Camera(camera), scene.KeypointFrames(camera))),
            ];
            ISource[] sources = [.. sensors.Select(playback => playback with { LeadSeconds = LeadSeconds })];
            settings.Output.WriteLine($"Simulated: a performer with {session.Imus.Count} crooked, drifting IMUs, and a noisy camera.");
            var input = new LiveInput(session, sources, StartSeconds: 0) { OnCalibrate = _ => performer.HoldPose() };
            await using var host = new LiveHost(settings.Server);
            await LiveService.RunAsync(input, settings, host, cancellation);
        });
        return command;
    }
}
