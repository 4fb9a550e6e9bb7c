using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Compatibility;

/// <summary>What 0.2.0 added still means what it meant. Neither the files nor the values here ever change.</summary>
public sealed class StoredTrackerTests
{
    [Fact]
    public void A_session_has_its_trackers_their_links_and_its_output()
    {
        var session = SessionFile.Load(Stored("session.toml"));
        var trackers = session.Trackers;
        var links = session.TrackerLinks;
        var output = Assert.Single(session.Outputs);

        Assert.Equal(
            [Segment.Head, Segment.LeftHand, Segment.RightHand, Segment.LeftFoot, Segment.RightFoot],
            trackers.Select(tracker => tracker.Segment));
        Assert.Equal(
            [TrackerDriver.SteamVR, TrackerDriver.Vrchat, TrackerDriver.Grpc, TrackerDriver.Vmc, null],
            trackers.Select(tracker => tracker.Driver));
        Assert.Equal(("LHR-0123ABCD", Stored("tracker/right-foot.csv")), (trackers[3].Serial, trackers[4].File));
        Assert.EndsWith("SlimeVRDriver", links.SteamVRPath, StringComparison.Ordinal);
        Assert.Equal("127.0.0.1:9100 127.0.0.1:39600", $"{links.VrchatListen} {links.VmcListen}");
        Assert.Equal(OutputProtocol.SteamVR, output.Protocol);
        Assert.Equal([TrackerRole.LeftKnee, TrackerRole.Chest], output.Trackers);
        Assert.Equal((false, 1), (session.Subjects[0].IsHeightGiven, session.Imus[0].AccelerationQuarterTurns));
    }

    [Fact]
    public void A_recording_has_every_pose_of_its_trackers()
    {
        var recording = Recording.TryOpen(Stored("take.mcap"))!;
        var samples = recording.ToTake().TrackerSamples;

        Assert.Empty(recording.Warnings);
        Assert.Equal([38, 38], samples.Select(each => each.Length));
        Assert.Equal(37 / 15.0, samples[0][^1].TimeSeconds, 1e-6);
        Near.Equal(new(1.0074, 1.62, -2), samples[0][^1].Position, 1e-6);
        Near.Equal(Rotation.AboutY(0.074), samples[0][^1].WorldFromDevice, 1e-5);
        Near.Equal(new(0.26, 1.42, -1.93), samples[1][0].Position, 1e-6);
    }

    private static string Stored(string name) => Path.GetFullPath(SharedData.Released($"0.2.0/{name}"));
}
