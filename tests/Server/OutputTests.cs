using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Grpc.Net.Client;
using Microsoft.Extensions.Time.Testing;
using VipLive.Body;
using VipLive.Realtime;
using VipLive.Realtime.Tests;
using VipLive.Sessions;

namespace VipLive.Server.Tests;

/// <summary>Outputs send to a socket on loopback, and what arrives is compared with the same frame from gRPC.</summary>
public sealed class OutputTests : IAsyncDisposable
{
    private const double Millimeter = 0.001;

    private static readonly Dictionary<string, (string Parent, Joint Joint)> Humanoid = HumanoidBones();

    private readonly UdpClient receiver = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(1));
    private readonly FakeTimeProvider time = new();
    private readonly Stack<Func<ValueTask>> cleanUps = [];
    private ScriptedTracker tracker = null!;
    private LivePipeline pipeline = null!;
    private Grpc.Core.IAsyncStreamReader<V1.PoseFrame> frames = null!;

    private OutputSettings Output =>
        new() { Protocol = OutputProtocol.Vmc, SubjectIndex = 1, Port = ((IPEndPoint)receiver.Client.LocalEndPoint!).Port };

    public async ValueTask DisposeAsync()
    {
        pipeline?.Finish();
        foreach (var cleanUp in cleanUps)
            await cleanUp();
        pipeline?.Dispose();
        receiver.Dispose();
        patience.Dispose();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_avatar_built_from_the_vmc_bones_stands_as_the_grpc_pose_does(bool hasUpperChest)
    {
        await StartAsync(Output with { HasUpperChest = hasUpperChest });
        var (pose, datagrams) = await TickAsync(datagramCount: 2);
        Assert.All(datagrams, datagram => Assert.InRange(datagram.Length, 1, 1200));
        var messages = await OscDump.DecodeAsync(datagrams, patience.Token);
        Assert.Equal(["/VMC/Ext/OK", "/VMC/Ext/T", "/VMC/Ext/Root/Pos", "/VMC/Ext/Bone/Pos"], messages.Select(message => message.Address)
            .Distinct());

        Dictionary<string, (Vector3D Position, Rotation Rotation)> world = new() { [""] = (default, Rotation.Identity) };
        foreach (var (_, name, n) in messages.Skip(2))
        {
            var (parentName, joint) = name == "root" ? ("", default) : Humanoid[name!];
            var parent = world[!hasUpperChest && parentName == "UpperChest" ? "Chest" : parentName];
            var (position, rotation) = world[name!] =
                (parent.Position + parent.Rotation * Vector3D.Read(n), parent.Rotation * new Rotation(n[6], n[3], n[4], n[5]));
            if (name != "root")
                AssertInUnity(pose, joint, !hasUpperChest && name == "Chest" ? Joint.Spine3 : joint, position, rotation);
        }

        Assert.Equal(hasUpperChest ? 24 : 23, world.Count);
        Assert.True(world["LeftHand"].Position.X < world["RightHand"].Position.X, "Facing +Z in Unity, the left is towards -X.");
    }

    [Fact]
    public async Task Vrchat_s_trackers_lie_on_their_joints()
    {
        await StartAsync(Output with { Protocol = OutputProtocol.Vrchat, Trackers = Enum.GetValues<TrackerRole>() });
        tracker.Amend = pose => pose with { IsHeadMeasured = true };
        var (pose, datagrams) = await TickAsync(datagramCount: 1);
        var sent = (await OscDump.DecodeAsync(datagrams, patience.Token))
            .ToDictionary(message => message.Address, message => Vector3D.Read(message.Numbers));
        Assert.Equal(18, sent.Count);
        (string, Joint, Joint)[] expected =
        [
            ("1", Joint.Pelvis, Joint.Pelvis), ("2", Joint.LeftAnkle, Joint.LeftAnkle), ("3", Joint.RightAnkle, Joint.RightAnkle),
            ("4", Joint.LeftKnee, Joint.LeftHip), ("5", Joint.RightKnee, Joint.RightHip), ("6", Joint.Spine3, Joint.Spine3),
            ("7", Joint.LeftElbow, Joint.LeftShoulder), ("8", Joint.RightElbow, Joint.RightShoulder), ("head", Joint.Head, Joint.Head),
        ];
        foreach (var (name, joint, bone) in expected)
        {
            var (x, y, z) = sent[$"/tracking/trackers/{name}/rotation"] * (Math.PI / 180);
            AssertInUnity(pose, joint, bone, sent[$"/tracking/trackers/{name}/position"],
                Rotation.AboutY(y) * Rotation.AboutX(x) * Rotation.AboutZ(z));
        }
    }

    [Fact]
    public async Task Vrchat_gets_a_guessed_head_s_yaw_once_for_each_calibration()
    {
        await StartAsync(Output with { Protocol = OutputProtocol.Vrchat });
        List<int> turningTicks = [];
        for (var tick = 0; tick < 5; tick++)
        {
            tracker.Amend = pose => pose with { CalibrationCount = tick < 3 ? 1 : 2 };
            var (pose, datagrams) = await TickAsync(datagramCount: 1);
            var sent = (await OscDump.DecodeAsync(datagrams, patience.Token))
                .ToDictionary(message => message.Address, message => Vector3D.Read(message.Numbers));
            Assert.Contains("/tracking/trackers/head/position", sent);
            if (!sent.TryGetValue("/tracking/trackers/head/rotation", out var degrees))
                continue;

            turningTicks.Add(tick);
            Near.Equal(new(0, -double.RadiansToDegrees(pose.WorldFrom(Joint.Head).YawRadians), 0), degrees, 0.01);
        }

        Assert.Equal([0, 3], turningTicks);
    }

    [Fact]
    public async Task A_vmc_avatar_that_ignores_bone_positions_still_walks_and_crouches()
    {
        await StartAsync(Output);
        var body = pipeline.Session.Subjects[1].InitialProportions();
        var travel = new Vector3D(2, -0.3, 1);
        var hips = Vector3D.UnitY * body.PelvisHeightMeters;
        tracker.Amend = pose => pose with { Pose = Pose.FromWorldRotations(body, hips + travel, pose.Pose.WorldFromBone) };
        var messages = await OscDump.DecodeAsync((await TickAsync(datagramCount: 2)).Datagrams, patience.Token);
        Near.Equal(new(-2, -0.3, 1), Vector3D.Read(messages[2].Numbers), Millimeter);
        Near.Equal(hips, Vector3D.Read(messages[3].Numbers), Millimeter);
    }

    [Fact]
    public async Task Mvn_s_joint_angles_are_anatomical_on_both_sides()
    {
        await StartAsync(Output with { Protocol = OutputProtocol.Mvn });
        var bones = Enumerable.Repeat(Rotation.Identity, Skeleton.JointCount).ToArray();
        static double Radians(double degrees) => double.DegreesToRadians(degrees);
        bones[(int)Joint.LeftHip] = Rotation.AboutX(Radians(-30));
        bones[(int)Joint.LeftKnee] = Rotation.AboutX(Radians(50));
        bones[(int)Joint.RightHip] = Rotation.AboutZ(Radians(-20));
        bones[(int)Joint.LeftShoulder] = Rotation.AboutZ(Radians(-80));
        bones[(int)Joint.RightElbow] = Rotation.AboutY(Radians(70));
        bones[(int)Joint.Spine1] = Rotation.AboutX(Radians(15));
        var body = pipeline.Session.Subjects[1].InitialProportions();
        tracker.Amend = pose => pose with { Pose = Pose.FromLocalRotations(body, default, bones) };
        var datagram = (await TickAsync(datagramCount: 2)).Datagrams[1];
        Assert.Equal(
            "4D5854503230" + "00000001" + "8016" + "00000000" + "01170000" + "000001B8", Convert.ToHexString(datagram, 0, 24));
        var joints = (await DecodeMvnAsync(datagram, ">2I3f"))
            .ToDictionary(item => ((int)item[0] / 256, (int)item[1] / 256), item => Vector3D.Read(item.AsSpan(2)));
        Assert.Equal(Enumerable.Range(2, 22), joints.Keys.Select(joint => joint.Item2));
        Near.Equal(new(0, 0, 30), joints[(1, 20)], 0.01);
        Near.Equal(new(0, 0, 50), joints[(20, 21)], 0.01);
        Near.Equal(new(20, 0, 0), joints[(1, 16)], 0.01);
        Near.Equal(new(10, 0, 0), joints[(12, 13)], 0.01);
        Near.Equal(new(0, 0, 70), joints[(9, 10)], 0.01);
        Near.Equal(new(0, 0, 15), joints[(1, 2)], 0.01);
    }

    [Fact]
    public async Task The_mvn_datagram_has_the_segments_in_xsens_s_order_and_world()
    {
        await StartAsync(Output with { Protocol = OutputProtocol.Mvn });
        var (pose, datagrams) = await TickAsync(datagramCount: 2);
        Assert.Equal("4D5854503032" + "00000001" + "8017" + "00000000" + "01170000" + "000002E0", Convert.ToHexString(datagrams[0], 0, 24));
        var items = await DecodeMvnAsync(datagrams[0]);
        Assert.Equal(Enumerable.Range(1, 23), items.Select(item => (int)item[0]));
        var names = "pelvis spine1 spine2 - spine3 neck head right_collar right_shoulder right_elbow right_wrist left_collar left_shoulder "
            + "left_elbow left_wrist right_hip right_knee right_ankle right_foot left_hip left_knee left_ankle left_foot";
        var oursFromMvn = Rotation.FromMatrix(Matrix3.FromColumns(Vector3D.UnitZ, Vector3D.UnitX, Vector3D.UnitY));
        foreach (var (name, n) in names.Split(' ').Zip(items).Where(pair => pair.First != "-"))
        {
            var joint = Skeleton.Joints.Single(joint => joint.Name() == name);
            Near.Equal(pose.Position(joint), oursFromMvn * Vector3D.Read(n.AsSpan(1)), Millimeter);
            Near.Equal(pose.WorldFrom(joint), oursFromMvn * new Rotation(n[4], n[5], n[6], n[7]) * oursFromMvn.Inverse(), 1e-4);
        }
    }

    [Fact]
    public async Task Prediction_sends_the_pose_that_is_about_to_come()
    {
        await StartAsync(Output with { Protocol = OutputProtocol.Mvn, PredictionSeconds = 0.06 });
        for (var tick = 0; tick < 5; tick++)
            await TickAsync(datagramCount: 2);
        var (now, datagrams) = await TickAsync(datagramCount: 2);
        var later = ScriptedTracker.PoseAt(pipeline.Session, 1, PipelineRig.StartSeconds + 0.1 + 0.06).Position(Joint.LeftWrist);
        var wrist = (await DecodeMvnAsync(datagrams[0]))[14];
        Near.Equal(later, new(wrist[2], wrist[3], wrist[1]), 0.15 * (later - now.Position(Joint.LeftWrist)).Length);
    }

    [Fact]
    public async Task A_destination_that_is_not_there_shows_in_the_status_disturbs_nothing_and_recovers()
    {
        // A socket that is connected elsewhere keeps its port, and the system refuses datagrams to it as if it were closed.
        using var absent = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var place = (IPEndPoint)absent.Client.LocalEndPoint!;
        absent.Connect(IPAddress.Loopback, Output.Port);
        await StartAsync(Output with { Port = place.Port }, Output with { Protocol = OutputProtocol.Mvn });
        async Task<V1.SessionStatus> UntilAsync(V1.OutputState state)
        {
            while (StatusMessages.Describe(pipeline).Outputs.FirstOrDefault()?.State != state)
                await TickAsync(datagramCount: 2);
            return StatusMessages.Describe(pipeline);
        }

        var status = await UntilAsync(V1.OutputState.Failing);
        Assert.Contains("Nothing is listening", status.Outputs[0].Message);
        Assert.Equal(("mvn", "bø", V1.OutputState.Sending, 0ul),
            (status.Outputs[1].Protocol, status.Outputs[1].SubjectId, status.Outputs[1].State, status.Outputs[1].ErrorCount));
        Assert.Equal((1u, 0ul), (status.Pipeline.SubscriberCount, status.Pipeline.DroppedFrameCount));

        absent.Dispose();
        using var started = new UdpClient(place);
        await UntilAsync(V1.OutputState.Sending);
        Assert.True(started.Available > 0);
    }

    [Fact]
    public async Task The_grpc_pose_carries_its_angles_and_speed()
    {
        await StartAsync();
        for (var tick = 0; tick < 5; tick++)
            await TickAsync(datagramCount: 0);
        var angles = new JointAngles((await TickAsync(datagramCount: 0)).Pose);
        var sent = frames.Current.Subjects[1];
        static IEnumerable<(string, double)> Fields(Google.Protobuf.IMessage message, string prefix) =>
            message.Descriptor.Fields.InFieldNumberOrder()
            .Where(field => field.Accessor.GetValue(message) is double)
            .Select(field => (prefix + field.Name, (double)field.Accessor.GetValue(message)));
        Assert.Equal(
            JointAngles.Names.Select(name => $"{name}_degrees").Zip(angles.Degrees.ToArray()),
            [.. Fields(sent.Angles.Left, "left_"), .. Fields(sent.Angles.Right, "right_"), .. Fields(sent.Angles, "")]);
        Assert.Equal(Math.Abs(Math.Cos(frames.Current.CaptureTimeSeconds - 0.03)), sent.PelvisSpeedMetersPerSecond, 0.001);
    }

    private static async Task<double[][]> DecodeMvnAsync(byte[] datagram, string layout = ">I7f") =>
        JsonSerializer.Deserialize<double[][]>(await Tool.RunAsync(
            Tool.Python,
            "-c",
            "import struct, sys; print([list(each) for each in struct.iter_unpack(sys.argv[1], bytes.fromhex(sys.argv[2])[24:])])",
            layout,
            Convert.ToHexString(datagram)))!;

    private static void AssertInUnity(Pose pose, Joint joint, Joint bone, Vector3D position, Rotation rotation)
    {
        static Vector3D Flipped(Vector3D vector) => new(-vector.X, vector.Y, vector.Z);
        Near.Equal(pose.Position(joint), Flipped(position), Millimeter);
        Near.Equal(pose.WorldFrom(bone) * Vector3D.UnitY, Flipped(rotation * Vector3D.UnitY), 1e-4);
        Near.Equal(pose.WorldFrom(bone) * Vector3D.UnitZ, Flipped(rotation * Vector3D.UnitZ), 1e-4);
    }

    private static Dictionary<string, (string, Joint)> HumanoidBones()
    {
        Dictionary<string, (string, Joint)> bones = [];
        void Chain(string parent, string side, string names, params Joint[] joints)
        {
            foreach (var (name, joint) in names.Split(' ').Zip(joints))
            {
                bones[side + name] = (parent, side == "Right" ? joint.Mirror() : joint);
                parent = side + name;
            }
        }

        Chain("root", "", "Hips Spine Chest UpperChest Neck Head", Joint.Pelvis, Joint.Spine1, Joint.Spine2, Joint.Spine3, Joint.Neck,
            Joint.Head);
        foreach (var side in new[] { "Left", "Right" })
        {
            Chain("UpperChest", side, "Shoulder UpperArm LowerArm Hand", Joint.LeftCollar, Joint.LeftShoulder, Joint.LeftElbow,
                Joint.LeftWrist);
            Chain("Hips", side, "UpperLeg LowerLeg Foot Toes", Joint.LeftHip, Joint.LeftKnee, Joint.LeftAnkle, Joint.LeftFoot);
        }

        return bones;
    }

    private async Task StartAsync(params OutputSettings[] outputs)
    {
        var session = PipelineRig.Session with { Outputs = outputs };
        pipeline = new(session, tracker = new(session), new(time, PipelineRig.StartSeconds));
        pipeline.Clock.Start();
        cleanUps.Push(new LiveOutputs(pipeline, new(session)).DisposeAsync);
        var server = await LiveServer.StartAsync(pipeline, new() { GrpcPort = 0, HttpPort = 0 }, patience.Token);
        cleanUps.Push(server.DisposeAsync);
        var channel = GrpcChannel.ForAddress(server.GrpcAddress, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        cleanUps.Push(async () => await channel.ShutdownAsync());
        var call = new V1.PoseService.PoseServiceClient(channel).StreamPoses(new(), cancellationToken: patience.Token);
        await call.ResponseHeadersAsync;
        frames = call.ResponseStream;
    }

    private async Task<(Pose Pose, List<byte[]> Datagrams)> TickAsync(int datagramCount)
    {
        PipelineRig.AdvanceToTick(pipeline, time);
        Assert.True(pipeline.Tick());
        List<byte[]> datagrams = [];
        while (datagrams.Count < datagramCount)
            datagrams.Add((await receiver.ReceiveAsync(patience.Token)).Buffer);
        var joints = (await ServerTest.NextAsync(frames)).Subjects[1].Joints;
        var pose = new Pose(
            [.. joints.Select(joint => new Rotation(joint.Rotation.W, joint.Rotation.X, joint.Rotation.Y, joint.Rotation.Z))],
            [.. joints.Select(joint => new Vector3D(joint.Position.X, joint.Position.Y, joint.Position.Z))]);
        return (pose, datagrams);
    }
}
