using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats.Tests;

public sealed class OpenPoseTests : ImportTest
{
    [Theory]
    [InlineData(18, "", "nose - Rshoulder Relbow Rwrist Lshoulder Lelbow Lwrist Rhip Rknee Rankle Lhip Lknee Lankle Reye Leye Rear Lear")]
    [InlineData(25, "layout = 'body25'",
        "nose - Rshoulder Relbow Rwrist Lshoulder Lelbow Lwrist - Rhip Rknee Rankle Lhip Lknee Lankle "
        + "Reye Leye Rear Lear Ltoe - Lheel Rtoe - Rheel")]
    [InlineData(26, "", "nose Leye Reye Lear Rear Lshoulder Rshoulder Lelbow Relbow Lwrist Rwrist Lhip Rhip Lknee Rknee Lankle Rankle "
        + "- - - Ltoe Rtoe - - Lheel Rheel")]
    public void Points_land_on_their_landmarks_and_pictures_keep_their_numbers(int count, string layout, string order)
    {
        var points = string.Join(',', Enumerable.Range(0, count).Select(point => Invariant($"{point},7,0.5")));
        foreach (var number in new[] { 8, 9, 11 })
            Folder.Write(Invariant($"json/cam2_{number}_keypoints.json"), $$"""{"people": [{}, {"pose_keypoints_2d": [{{points}}]}]}""");
        Folder.Write("json/cam2_12_keypoints.json", """{"people": [{"pose_k""");

        var take = ReadCamera($"keypoints = 'json'\nrate_hz = 4\nstart_s = -1\n{layout}");
        Assert.Equal([(8, 51), (9, 51.25), (11, 51.75)], take.KeypointFrames[0].Select(frame => ((int)frame.Index, frame.TimeSeconds)));
        Assert.Equal(1, Assert.Single(take.Skipped).Count);
        foreach (var (place, name) in order.Split(' ').Index().Where(point => point.Item != "-"))
        {
            var landmark = Enum.Parse<Landmark>(name.Replace("L", "Left").Replace("R", "Right"), ignoreCase: true);
            Assert.Equal(place, take.KeypointFrames[0][0].People[1].Keypoints[take.Session.Cameras[0].Layout.IndexOf(landmark)].X);
        }
    }

    [Fact]
    public void The_real_folder_needs_a_rate_and_a_layout_and_then_shows_an_upright_person()
    {
        var named = $"keypoints = '{SharedData.Locate("data/user-files/openpose/cam01_json")}'\n";
        Refusal.At(10, "rate_hz = ", () => ReadCamera(named));
        Refusal.At(10, "\"body25\" or \"body25b\"", () => ReadCamera($"{named}rate_hz = 60"));
        Assert.Contains("look like body25b", Assert.Single(ReadCamera($"{named}rate_hz = 60\nlayout = 'body25'").Notes));

        var take = ReadCamera($"{named}rate_hz = 60\nlayout = 'body25b'");
        Assert.Equal((100, 0), (take.KeypointFrames[0].Length, take.Notes.Count));
        var person = take.KeypointFrames[0][0].People.MaxBy(person => person.Keypoints.Sum(point => point.Confidence))!;
        Keypoint At(Landmark landmark) => person.Keypoints[KeypointLayout.Body25B.IndexOf(landmark)];
        float Apart(Landmark first, Landmark second) => float.Hypot(At(first).X - At(second).X, At(first).Y - At(second).Y);

        Landmark[] downwards =
            [Landmark.Nose, Landmark.LeftShoulder, Landmark.LeftHip, Landmark.LeftKnee, Landmark.LeftAnkle, Landmark.LeftToe];
        Assert.Equal(downwards, downwards.OrderBy(landmark => At(landmark).Y));
        Assert.True(Apart(Landmark.LeftHeel, Landmark.LeftAnkle) < Apart(Landmark.LeftHeel, Landmark.RightAnkle));
        Assert.True(Apart(Landmark.RightHeel, Landmark.RightAnkle) < Apart(Landmark.RightToe, Landmark.RightAnkle));
    }

    [Fact]
    public void Two_videos_in_one_folder_or_a_single_picture_are_refused()
    {
        Folder.Write("json/left_0.json", """{"version": 1.3, "people": []}""");
        Folder.Write("json/right_1.json", """{"version": 1.3, "people": []}""");
        Refusal.At(0, "not pictures of one video", () => ReadCamera("keypoints = 'json'\nrate_hz = 30"));
        Refusal.At(1, "Name the folder", () => ReadCamera("keypoints = 'json/left_0.json'\nrate_hz = 30"));
    }
}
