using Grpc.Core;
using VipLive.Sessions;
using static VipLive.Server.Tests.ServerTest;

namespace VipLive.Server.Tests;

public sealed class RigTests : StudioServerTest
{
    private const string Own = """
        # Anna's rig
        rate_hz = 90
        calibration = { file = "anna.txt" }

        [[subjects]]
        id = "anna"
        height_m = 1.7  # without shoes

        [[imus]]
        id = "pelvis"
        subject = "anna"
        segment = "pelvis"
        forward = "+z"
        driver = "slimevr"
        address = "02-00-00-00-00-0a"  # the scratched one

        [[imus]]
        id = "blue"
        subject = "anna"
        segment = "chest"
        heading = "magnetic"
        driver = "slimevr"
        address = "02:00:00:00:00:0B/0"

        [[outputs]]
        protocol = "vmc"
        predict_ms = 20

        """;

    private V1.RigService.RigServiceClient Rigs => new(Channel);

    [Theory]
    [InlineData("", "\n")]
    [InlineData("\uFEFF", "\r\n")]
    public async Task A_file_of_ones_own_keeps_all_that_was_not_changed(string mark, string newLine)
    {
        var path = Folder.Write("rigs/anna.toml", mark + Own.ReplaceLineEndings(newLine));
        Folder.Write("rigs/anna.txt", "An earlier calibration.");
        var rig = await Rigs.GetRigAsync(new() { Name = "anna" }, Call);
        rig.HeightMeters = 1.82;
        (rig.Imus[0].Segment, rig.Imus[1].Segment) = ("chest", "pelvis");
        rig.Outputs[0].Port = 39541;
        rig.Cameras.Add(new V1.RigCamera { Id = "phone", Source = "browser" });
        await Rigs.SaveRigAsync(new() { Rig = rig }, Call);

        var expected = Own.ReplaceLineEndings("\n").Replace("1.7 ", "1.82 ")
            .Replace("\"chest\"", "\"swap\"").Replace("\"pelvis\"", "\"chest\"").Replace("\"swap\"", "\"pelvis\"")
            + "port = 39541\n\n[[cameras]]\nid = \"phone\"\ndriver = \"browser\"\n";
        Assert.Equal(
            mark + expected.ReplaceLineEndings(newLine), System.Text.Encoding.UTF8.GetString(File.ReadAllBytes(path)));
        Assert.Equal("anna", await NextTrackedAsync());
        Assert.Equal(["rigs/anna.toml", "rigs/anna.txt.old", "rigs/chosen.txt"], Files());
        await AssertRefusedAsync(StatusCode.Aborted, Rigs.SaveRigAsync(new() { Rig = rig }, Call).ResponseAsync);
    }

    [Fact]
    public void A_new_rig_is_a_session_that_says_what_was_chosen()
    {
        var rig = new V1.Rig
        {
            Imus = { new V1.RigImu { Segment = "left_thigh", Driver = "slimevr", Address = "02:00:00:00:00:01/0" } },
            Trackers = { new V1.RigTracker { Segment = "head", Driver = "steamvr" } },
            Outputs = { new V1.RigOutput { Protocol = "steamvr" } },
        };
        var session = SessionFile.Parse(RigText.Create(rig, slimeVRListen: null), "rig.toml");

        Assert.Equal(("left-thigh", "headset"), (session.Imus.Single().Id, session.Trackers.Single().Id));
        Assert.False(session.Subjects.Single().IsHeightGiven);
        Assert.Equal(
            [TrackerRole.Hip, TrackerRole.LeftFoot, TrackerRole.RightFoot, TrackerRole.LeftKnee],
                session.Outputs.Single().Trackers);
    }

    [Fact]
    public async Task A_refused_change_leaves_the_file_as_it_was()
    {
        var path = Folder.Write("rigs/anna.toml", Own);
        async Task RefuseAsync(StatusCode code, string words, Action<V1.Rig> spoil)
        {
            var rig = await Rigs.GetRigAsync(new() { Name = "anna" }, Call);
            spoil(rig);
            Assert.Contains(
                words, await AssertRefusedAsync(code, Rigs.SaveRigAsync(new() { Rig = rig }, Call).ResponseAsync));
        }

        await RefuseAsync(StatusCode.InvalidArgument, "centimetres", rig => rig.HeightMeters = 175);
        await RefuseAsync(StatusCode.InvalidArgument, "both on", rig => rig.Imus[0].Segment = "chest");
        await RefuseAsync(StatusCode.InvalidArgument, "has not been found", rig => rig.Imus[0].Address = "notes.txt");
        await RefuseAsync(StatusCode.InvalidArgument, "not the address", rig => rig.Outputs[0].Host = "a\" # b");
        await RefuseAsync(StatusCode.InvalidArgument, "not valid TOML", rig => rig.Outputs[0].Host = "a\nport = 1");
        await RefuseAsync(StatusCode.InvalidArgument, "larger", rig =>
            rig.Outputs.Add(Enumerable.Repeat(rig.Outputs[0], 16).ToList()));
        await RefuseAsync(StatusCode.InvalidArgument, "cannot be the name", rig => rig.Name = "../anna");
        await RefuseAsync(StatusCode.AlreadyExists, "already", rig => (rig.Name, rig.Revision) = ("ANNA", ""));
        Assert.Equal(["rigs/anna.toml"], Files());
        Assert.Equal(Own, File.ReadAllText(path));
    }

    [Fact]
    public async Task Rigs_are_switched_renamed_and_deleted_while_the_server_stays()
    {
        Folder.Write("rigs/a.toml", Own);
        Folder.Write("rigs/b.toml", Own);
        Folder.Write("rigs/broken.toml", "height = ");
        await Rigs.UseRigAsync(new() { Name = "b" }, Call);
        Assert.Equal("b", await NextTrackedAsync());

        await AssertRefusedAsync(
            StatusCode.FailedPrecondition, Rigs.UseRigAsync(new() { Name = "broken" }, Call).ResponseAsync);
        await AssertRefusedAsync(
            StatusCode.AlreadyExists, Rigs.RenameRigAsync(new() { Name = "b", NewName = "a" }, Call).ResponseAsync);
        await AssertRefusedAsync(
            StatusCode.InvalidArgument, Rigs.RenameRigAsync(new() { Name = "b", NewName = "../b" }, Call)
                .ResponseAsync);
        await Rigs.DeleteRigAsync(new() { Name = "broken" }, Call);
        await Rigs.RenameRigAsync(new() { Name = "b", NewName = "Zoë 1.5" }, Call);
        Assert.Equal("Zoë 1.5", await NextTrackedAsync());

        var list = await Rigs.DeleteRigAsync(new() { Name = "Zoë 1.5" }, Call);
        Assert.Equal(("a", "a"), (list.Names.Single(), await NextTrackedAsync()));
    }

    [Fact]
    public async Task What_an_earlier_release_stored_opens()
    {
        foreach (var file in (string[])["rigs/My rig.toml", "rigs/chosen.txt", "takes/trial.import/session.toml"])
            Folder.Write(file, File.ReadAllText(SharedData.Released($"0.2.0/studio/{file}")));
        Folder.Write("rigs/Another.toml", Own);
        await Host.Rigs!.StartAsync();

        Assert.Equal("My rig", await NextTrackedAsync());
        Assert.Equal(1.78, (await Rigs.GetRigAsync(new() { Name = "My rig" }, Call)).HeightMeters);
        var imports =
            (await new V1.RefinementService.RefinementServiceClient(Channel).ListRefinementsAsync(new(), Call)).Imports;
        Assert.Equal(("trial", "height_m"), (imports.Single().Name, imports.Single().Blanks.Single().Key));
    }

    [Fact]
    public async Task Rigs_need_the_token_and_poses_need_a_session()
    {
        await AssertRefusedAsync(StatusCode.Unauthenticated, Rigs.SaveRigAsync(new(), ServerTest.Call).ResponseAsync);
        var poses = new V1.PoseService.PoseServiceClient(Channel);
        Assert.Contains("No session",
            await AssertRefusedAsync(StatusCode.Unavailable, poses.GetSkeletonAsync(new(), Call).ResponseAsync));
    }
}
