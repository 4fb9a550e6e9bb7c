using VipLive.Contracts;
using VipLive.Formats;

namespace VipLive.Acquisition;

/// <summary>Plays a recording from the disk, each reading at the time that it arrived live.</summary>
internal sealed class RecordingPlayback(Recording recording) : ISource
{
    public async Task RunAsync(Intake intake, CancellationToken cancellation)
    {
        foreach (var channel in intake.Channels)
            channel.Report = Playback.Playing;
        foreach (var message in recording.Messages())
        {
            if (message.ToReading() is { } reading)
                await intake[reading.Sensor].ScheduleAsync(reading, cancellation).ConfigureAwait(false);
        }

        foreach (var channel in intake.Channels)
            channel.Complete();
    }
}
