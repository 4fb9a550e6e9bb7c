using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Compatibility;

/// <summary>0.2.0's recording of raw sensors still opens. Neither the file nor the values here ever change.</summary>
public sealed class StoredRawTests
{
    [Fact]
    public void A_recording_has_its_raw_samples_and_frees_the_heading_that_lacks_a_north()
    {
        var recording = Recording.TryOpen(SharedData.Released("0.2.0/raw.mcap"))!;
        var samples = recording.ToTake().ImuSamples;

        Assert.Empty(recording.Warnings);
        Assert.Equal([HeadingKind.Magnetic, HeadingKind.Free], recording.Session.Imus.Select(imu => imu.Heading));
        Assert.Equal([40, 40], samples.Select(each => each.Length));
        Assert.Equal(new(new(0.01, -0.02, 0.005), new(0, 20, -44)), samples[0][^1].Raw);
        Assert.Equal(new(new(0.01, -0.02, 0.005), null), samples[1][^1].Raw);
        Near.Equal(new(0, 0, 9.81), samples[1][^1].SpecificForce!.Value);
        Near.Equal(Body.Rotation.Identity, samples[0][^1].ZUpFromSensor, 0.02);
    }
}
