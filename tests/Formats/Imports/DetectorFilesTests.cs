using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats.Tests;

public sealed class DetectorFilesTests : ImportTest
{
    [Fact]
    public void AlphaPose_on_one_long_line_out_of_order_and_cut_short_gives_its_whole_pictures()
    {
        int[] numbers = [.. Enumerable.Range(10, 300), 2, 2, 3, 400];
        var text = AlphaPose(136, numbers);
        Assert.True(text.Length > Limits.LineCharacters);
        Folder.Write("results.json", text[..^40]);

        var take = ReadCamera("keypoints = 'results.json'\nrate_hz = 10");
        var frames = take.KeypointFrames[0];
        Assert.Equal((308, 50.2, 1), (frames.Length, frames[0].TimeSeconds, Assert.Single(take.Skipped).Count));
        Assert.Equal([2, 1, 0, 0, 0, 0, 0, 0, 1], frames.Take(9).Select(frame => frame.People.Count));
        Assert.Equal(24, frames[0].People[0].Keypoints[take.Session.Cameras[0].Layout.IndexOf(Landmark.LeftHeel)].X);
        Refusal.At(10, "rate_hz = 29.97", () => ReadCamera("keypoints = 'results.json'"));
    }

    [Fact]
    public void DeepLabCut_gives_each_individual_by_the_names_of_the_parts()
    {
        string[] parts = ["left_shoulder", "RShoulder", "knee_l", "Right Knee", "left_big_toe", "tail"];
        string Row(string first, Func<int, string> cells) =>
            string.Join(',', [first, .. Enumerable.Range(0, 12).Select(cells)]);
        string Thrice(string cell) => $"{cell},{cell},{cell}";
        var text = string.Join('\n', [
            Row("scorer", _ => Thrice("DLC")),
            Row("individuals", column => Thrice(column < 6 ? "anna" : "ben")),
            Row("bodyparts", column => Thrice(parts[column % 6])),
            Row("coords", _ => "x,y,likelihood"),
            Row("0", column => Invariant($"{column},7,0.5")),
            Row("1", column => column < 6 ? ",," : Invariant($"{column},7,0.5"))]);
        Folder.Write("walk.csv", text);

        var take = ReadCamera("keypoints = 'walk.csv'\nrate_hz = 10");
        Assert.Equal([2, 1], take.KeypointFrames[0].Select(frame => frame.People.Count));
        Landmark[] named =
            [Landmark.LeftShoulder, Landmark.RightShoulder, Landmark.LeftKnee, Landmark.RightKnee, Landmark.LeftToe];
        var points = take.KeypointFrames[0][1].People[0].Keypoints;
        Assert.Equal(
            [6, 7, 8, 9, 10], named.Select(landmark => points[take.Session.Cameras[0].Layout.IndexOf(landmark)].X));

        Folder.Write("walk.csv", text.Replace("houlder", "paw").Replace("nee", "paw"));
        Refusal.At(0, "left_shoulder", () => ReadCamera("keypoints = 'walk.csv'\nrate_hz = 10"));
    }

    [Fact]
    public void A_Pose2Sim_project_that_has_been_run_gives_each_camera_once_and_says_why()
    {
        const string Board = "calibration/intrinsics/int_cam01_img/board";
        foreach (var video in new[] { "videos/cam01", "videos/cam02", "pose/cam01_pose", Board })
            Folder.Write($"{video}.mp4", "");
        foreach (var stage in new[] { "pose", "pose-sync", "pose-associated" })
            Folder.Write($"{stage}/cam01_json/cam01_000000.json", """{"people": []}""");
        Folder.Write("a/b/c/d/deep.csv", "");

        var draft = SessionDraft.Make(Folder.Root, _ => null);
        Assert.Equal(2, draft.CameraCount);
        Assert.Contains("keypoints = \"pose-sync/cam01_json\"", draft.Text);
        Assert.Equal(
            [
                "Passed over a/b/c/d: More than 3 folders down.",
                "Passed over calibration/intrinsics/int_cam01_img/board.mp4: Filmed to calibrate a camera.",
                "Passed over pose/cam01_pose.mp4: A copy of a video, with keypoints drawn in.",
                "Passed over pose/cam01_json, pose-associated/cam01_json: The same camera as pose-sync/cam01_json.",
                "Passed over videos/cam01.mp4: Keypoints of that name are used in its place.",
            ],
            draft.PassedOver);
    }

    [Fact]
    public void AlphaPoses_result_stands_for_the_only_video_and_sound_is_no_camera()
    {
        Folder.Write("out/alphapose-results.json", AlphaPose(17, [0, 1]));
        Folder.Write("out/AlphaPose_side.mp4", "");
        Folder.Write("side.mp4", "");
        Ffmpeg.Make("lavfi:sine=duration=0.2", "", Folder.Locate("Microphone.mp4"));
        var cameras = new FolderSurvey(Folder.Root).Cameras;
        Assert.Equal(("side", 0), (Assert.Single(cameras.Keypoints).Name, cameras.Videos.Count));
    }

    private static string AlphaPose(int pointCount, int[] numbers)
    {
        var points =
            string.Join(", ", Enumerable.Range(0, pointCount).Select(point => Invariant($"{point}, 7.5, 0.5")));
        var entries = numbers.Select(
            number => Invariant($$"""{"image_id": "a}_{{number}}.jpg", "keypoints": [{{points}}]}"""));
        return $"[{string.Join(", ", entries)}]";
    }
}
