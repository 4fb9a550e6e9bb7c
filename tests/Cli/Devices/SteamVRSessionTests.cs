using System.Text.Json;
using System.Text.RegularExpressions;
using VipLive.Body;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

/// <summary>The real program, against a stand-in for SlimeVR's driver that is written on npm's protobufjs.</summary>
[Trait("Length", "Long")]
public sealed class SteamVRSessionTests
{
    [Fact]
    public async Task Trackers_stand_under_the_headset_through_a_stall_a_reconnection_and_a_recentring()
    {
        using var folder = new ScratchFolder();
        var standing = new Performer(new() { HoldSeconds = 200, FacingRadians = 2, StageCenter = new(1, 0, -2) });
        var scene = new Scene
        {
            Held = null,
            Subjects = [new("a", standing, Rigs.ChestAndLegs) { Imus = new() { RateHz = 30 }, Tracked = Rigs.HeadAndHands }],
        };
        var path = scene.WriteTake(folder.Root, 100);
        var text = Regex.Replace(File.ReadAllText(path), "file = \"tracker/.*", "driver = \"steamvr\"");
        text = Regex.Replace(text, "(?m)^(height|lengths)_m = .*", "");
        text += "[[outputs]]\nprotocol = 'steamvr'\ntrackers = ['hip', 'left_foot', 'right_knee']\n";
        File.WriteAllText(path, text + "[steamvr]\nsocket = 'SlimeVRDriver'\n");

        var recording = folder.Locate("take.mcap");
        var socket = folder.Locate("SlimeVRDriver");
        using var service = await RunningService.StartAsync("serve", path, "--record", recording);
        var poses =
            from tracker in Enumerable.Range(0, 3)
            let sample = scene.TrackerSamples(tracker).First()
            let place = sample.Position
            let turn = sample.WorldFromDevice
            select new { x = place.X, y = place.Y, z = place.Z, qx = turn.X, qy = turn.Y, qz = turn.Z, qw = turn.W };
        var told = await NodeReader.RunAsync("steamvr.ts", socket, $"{service.ProcessId}", JsonSerializer.Serialize(poses));
        await service.FinishAsync();

        Assert.Empty(told["faults"]!.AsArray());
        Assert.False(File.Exists(socket));
        (string Serial, int Role, Joint Joint)[] expected =
            [("WAIST", 1, Joint.Pelvis), ("LEFT_FOOT", 2, Joint.LeftAnkle), ("RIGHT_KNEE", 6, Joint.RightKnee)];
        foreach (var (index, connection) in told["connections"]!.AsArray().Index())
        {
            foreach (var (serial, role, joint) in expected)
            {
                var tracker = connection![$"human://{serial}"]!;
                double Read(string name) => (double?)tracker["last"]![name] ?? 0;
                Assert.Equal((role, index == 0), ((int)tracker["role"]!, (bool)tracker["isShown"]!));
                var truth = standing.PoseAt(0).Position(joint) + Vector3D.UnitX * (2 * index);
                Near.Equal(truth, new(Read("x"), Read("y"), Read("z")), 0.12);
                var facing = new Rotation(Read("qw"), Read("qx"), Read("qy"), Read("qz")) * -Vector3D.UnitZ;
                Near.Equal(Rotation.AboutY(2) * Vector3D.UnitZ, facing, 0.45);
            }
        }

        var refined = (await Executable.RunAsync("refine", recording, "--out", folder.Locate("out"))).Succeeded();
        Assert.Matches(@"a-head-tracker +0\.\d\d m", refined);
    }
}
