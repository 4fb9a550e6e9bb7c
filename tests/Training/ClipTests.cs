using System.IO.Compression;
using VipLive.Body;
using VipLive.Sessions;
using VipLive.Training.Clips;
using VipLive.Training.Scenes;

namespace VipLive.Training.Tests;

public sealed class ClipTests
{
    private static string Folder => SharedData.Locate("data/cmu/training");

    private static Clip Walk() => ClipLibrary.Load(Folder, name => name == "16_15").Single();

    [Theory]
    [InlineData((int)Joint.LeftAnkle, "LHipJoint LeftUpLeg LeftLeg LeftFoot")]
    [InlineData((int)Joint.RightKnee, "RHipJoint RightUpLeg RightLeg")]
    [InlineData((int)Joint.RightWrist, "LowerBack Spine Spine1 RightShoulder RightArm RightForeArm RightHand")]
    [InlineData((int)Joint.LeftElbow, "LowerBack Spine Spine1 LeftShoulder LeftArm LeftForeArm")]
    public void Retargeting_leaves_the_joints_where_the_clip_has_them(int joint, string chain)
    {
        var file = BvhFile.Read(Path.Combine(Folder, "135_04.bvh.gz"));
        var clip = CmuRetargeting.Retarget("135_04", file);
        for (var frame = 0; frame < file.FrameCount; frame += 50)
        {
            var worldFromNode = file.Frame(frame).WorldFromNode;
            var parent = "Hips";
            var fromRoot = Vector3D.Zero;
            foreach (var node in chain.Split(' '))
            {
                fromRoot += worldFromNode[file.IndexOf(parent)] * file.Offset(node);
                parent = node;
            }
            Near.Equal(fromRoot, clip.Frames[frame].Positions[joint] - clip.Frames[frame].Position(Joint.Spine1), 1e-3);
        }

        Near.Equal(-Vector3D.UnitY, clip.Proportions[Joint.RightAnkle].Normalized(), 1e-3);
    }

    [Fact]
    public void A_packed_walk_is_upright_and_its_planted_foot_stays()
    {
        var clip = Captured.Clips("35_01").Single();
        var slidesMeters = clip.Frames.Zip(clip.Frames.Skip(6), (pose, later) => Enum.GetValues<ContactPoint>()[..4]
            .Min(point => (point.Underside(later, clip.Proportions) - point.Underside(pose, clip.Proportions)).Length));

        Assert.All(clip.Frames, pose => Assert.InRange(pose.Position(Joint.Head).Y, 1.4, 1.65));
        Assert.InRange(
            (clip.Frames[^1].Positions[0] - clip.Frames[0].Positions[0]).Length / clip.DurationSeconds, 1, 1.4);
        Assert.InRange(slidesMeters.Average(), 0, 0.02);
    }

    [Fact]
    public void A_glitch_is_cut_out()
    {
        var clip = Walk();
        clip.Frames[100].WorldFromBone[(int)Joint.LeftKnee] *= Rotation.AboutZ(0.6);
        Assert.Equal(
            [96, clip.Frames.Length - 105], GlitchScreen.CleanPieces(clip).Select(piece => piece.Frames.Length));
    }

    [Fact]
    public void Joined_clips_never_jump()
    {
        var motion = new ClipMotion([Walk(), Walk().Mirrored()], new() { FacingRadians = 3 });
        for (var time = -0.5; time < motion.DurationSeconds + 0.5; time += 0.01)
        {
            foreach (var (now, next) in motion.PoseAt(time).Positions.Zip(motion.PoseAt(time + 0.01).Positions))
                Near.Equal(now, next, 0.06);
        }
    }

    [Fact]
    public void A_cut_file_is_named()
    {
        using var folder = new ScratchFolder();
        using (var writer =
            new StreamWriter(new GZipStream(File.Create(folder.Locate("01_01.bvh.gz")), CompressionLevel.Fastest)))
        {
            writer.Write("HIERARCHY ROOT Hips { OFFSET 0 0");
        }
        var error = Assert.Throws<InputException>(() => ClipLibrary.Load(folder.Root));
        Assert.Contains("01_01.bvh.gz", error.Message, StringComparison.Ordinal);
    }
}
