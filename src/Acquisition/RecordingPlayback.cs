using VipLive.Contracts;
using VipLive.Formats;

namespace VipLive.Acquisition;

/// <summary>Plays a recording from the disk, each reading at the time that it arrived live.</summary>
internal sealed class RecordingPlayback(Recording recording) : ISource
{
    public async Task RunAsync(Intake intake, CancellationToken cancellation)
    {
        foreach (var channel in intake.Imus)
            channel.Report = Playback.Playing;
        foreach (var channel in intake.Cameras)
            channel.Report = Playback.Playing;
        foreach (var message in recording.Messages())
        {
            var scheduled = message switch
            {
                V1.RecordedSample sample => intake.Imus[(int)sample.ImuIndex].ScheduleAsync(
                    new(sample.ToSample(), sample.ArrivalSeconds, sample.HasDeviceSeconds ? sample.DeviceSeconds : null), cancellation),
                V1.RecordedPicture picture => intake.Cameras[(int)picture.CameraIndex].ScheduleAsync(
                    new(picture.ToFrame(), picture.ArrivalSeconds, picture.HasDeviceSeconds ? picture.DeviceSeconds : null), cancellation),
                _ => ValueTask.CompletedTask,
            };
            await scheduled.ConfigureAwait(false);
        }

        foreach (var channel in intake.Imus)
            channel.Complete();
        foreach (var channel in intake.Cameras)
            channel.Complete();
    }
}
