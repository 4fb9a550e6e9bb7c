using VipLive.Body;

namespace VipLive.Sessions.Tests;

public class PictureFitTests
{
    private const string OneImu = "[[imus]]\nid = 'b'\nsubject = 'a'\nsegment = 'pelvis'\nforward = '+z'\nfile = 'b.csv'";

    private static readonly Vector3D Point = new(0.4, 0.2, 3);

    private static readonly CameraSettings Calibrated = new()
    {
        Id = "front",
        Size = new(1920, 1080),
        Lens = new(1100, 1110, 990, 520) { K1 = -0.3, K2 = 0.1, P1 = 0.01, P2 = -0.02 },
        Pose = new(Rotation.Exp(new(0.1, -0.2, 0.3)), new(0.1, 0.3, -0.5)),
    };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_lens_for_wide_pixels_is_stretched_with_them_and_one_for_square_pixels_is_kept(bool hasSize)
    {
        var stored = new PictureSize(1440, 1080);
        var shown = new PictureSize(1920, 1080);
        var camcorder = Calibrated with { Size = hasSize ? stored : null, Lens = new(900, 1200, 719.5, 539.5) };
        var stretched = PictureFit.Adapt(PictureFit.ToSquarePixels(camcorder, stored, shown), shown, 0).Camera;
        Assert.Equal(new(1200, 1200, 959.5, 539.5), stretched.Lens);

        var square = Calibrated with { Size = hasSize ? shown : null };
        Assert.Equal(square, PictureFit.ToSquarePixels(square, stored, shown));
    }

    [Theory]
    [InlineData(1920, 1088, 0, "used as it is")]
    [InlineData(1280, 720, 0, "scaled")]
    [InlineData(1080, 1920, 1, "turned")]
    [InlineData(720, 1280, 3, "turned and scaled")]
    public void An_adapted_camera_sees_a_point_where_the_changed_picture_shows_it(int width, int height, int quarterTurns, string change)
    {
        var (x, y) = Pixel(Calibrated);
        (x, y) = quarterTurns switch { 1 => (1079 - y, x), 3 => (y, 1919 - x), _ => (x, y) };
        var scale = Math.Max(width, height) / 1920.0;

        var (adapted, note) = PictureFit.Adapt(Calibrated, new(width, height), quarterTurns);
        Assert.Equal((x + 0.5) * scale - 0.5, Pixel(adapted).X, 6);
        Assert.Equal((y + 0.5) * scale - 0.5, Pixel(adapted).Y, 6);
        Assert.Equal(new(width, height), adapted.Size);
        Assert.EndsWith($"a lens for 1920 x 1080, which is {change}.", note);
    }

    [Fact]
    public void A_crop_or_a_turn_in_an_unknown_direction_is_refused_unless_the_direction_cannot_matter()
    {
        Refusal.At(0, "cropped", () => PictureFit.Adapt(Calibrated, new(1440, 1080), 0));
        Refusal.At(0, "which way", () => PictureFit.Adapt(Calibrated, new(1080, 1920), 0));
        Refusal.At(0, "which way", () => PictureFit.Adapt(Calibrated with { Pose = null }, new(1080, 1920), 0));
        Refusal.At(0, "Add size", () => PictureFit.Adapt(Calibrated with { Size = null }, new(1280, 720), 0));

        var symmetric = Calibrated with { Pose = null, Lens = new(1100, 1110, 959.5, 539.5) };
        Assert.Equal(new(1110, 1100, 539.5, 959.5), PictureFit.Adapt(symmetric, new(1080, 1920), 0).Camera.Lens);
    }

    [Fact]
    public void A_live_cameras_keypoints_are_moved_into_the_stated_picture()
    {
        Assert.Equal(
            new(1.5f * 100.5f - 0.5f, 1.5f * 50.5f - 0.5f, 1), PictureFit.ToStatedSize(Calibrated, new(1280, 720))(new(100, 50, 1)));
        Assert.Equal(
            new(959.5f, 539.5f, 1), PictureFit.ToStatedSize(Calibrated with { Lens = null }, new(480, 640))(new(239.5f, 319.5f, 1)));
        Refusal.At(0, "that size and way up", () => PictureFit.ToStatedSize(Calibrated, new(1080, 1920)));
    }

    [Theory]
    [InlineData("size = [1080, 1920]\nintrinsics = [1100, 1100, 960, 540]\nkeypoints = 'a.jsonl'", 7, "they were turned")]
    [InlineData("size = [1280, 720]\nintrinsics = [1100, 1100, 960, 540]\nkeypoints = 'a.jsonl'", 7, "they were scaled")]
    [InlineData("device = 0\nintrinsics = [1100, 1100, 960, 540]", 4, "has no size")]
    [InlineData("device = 0\nurl = 'http://localhost/video'", 7, "does not belong")]
    [InlineData("device = 0\nstart_s = 1", 7, "does not belong")]
    [InlineData("device = -1", 6, "out of range")]
    [InlineData("url = 'rtsp://localhost/video'", 6, "RTSP")]
    [InlineData("url = 'localhost:8080/video'", 6, "http://")]
    [InlineData("video = 'a.mp4'\nrotation_deg = 45", 7, "clockwise")]
    public void A_camera_that_cannot_be_right_is_refused_at_its_line(string keys, int line, string words) =>
        Refusal.At(line, words, () => Read(keys));

    [Fact]
    public void A_live_camera_needs_no_size_and_rotation_turns_its_lens()
    {
        var plain = Read("device = 2");
        Assert.Equal(("2", new PictureSize(1280, 720), KeypointLayout.BlazePose33), (plain.Device, plain.Size!.Value, plain.Layout));
        var turned = Read("url = 'http://localhost/video'\nsize = [640, 480]\nintrinsics = [500, 501, 330, 230]\nrotation_deg = -90");
        Assert.Equal((new(480, 640), new(501, 500, 230, 309), 3), (turned.Size!.Value, turned.Lens, turned.QuarterTurns));
    }

    [Fact]
    public void Upright_keypoints_in_a_picture_that_is_stated_lying_are_refused()
    {
        var camera = Read("size = [1920, 1080]\nkeypoints = 'a.jsonl'");
        Detection person = new([.. Enumerable.Range(0, 17).Select(point => new Keypoint(540, 400 + 60 * point, 1))]);
        var take = new Take(new() { Subjects = [], Cameras = [camera] }, [], [[new(0, 0, [person])]]);
        Refusal.At(4, "They fit one of 1080 x 1920", () => KeypointChecks.Run(take, []));
    }

    [Theory]
    [InlineData(1100, -0.3, 0.1, 0)]
    [InlineData(880, -0.26, 0.09, -0.012)]
    [InlineData(1000, -0.42, 0.2, -0.02)]
    public void A_strong_barrel_is_undone_right_into_the_corners(double focal, double k1, double k2, double k3)
    {
        var lens = new Lens(focal, focal, 960, 540) { K1 = k1, K2 = k2, K3 = k3 };
        for (var share = 0.0; share <= 1; share += 0.05)
            Assert.Equal(960 * share, lens.Project(lens.Unproject(960 * share, 540 * share)).X, 0.01);
    }

    [Fact]
    public void A_pixel_beyond_where_the_distortion_folds_shows_nothing()
    {
        var lens = new Lens(880, 880, 960, 540) { K1 = -0.3 };
        Assert.True(lens.Unproject(1400, 540).IsFinite);
        Assert.False(lens.Unproject(1919, 1079).IsFinite);
    }

    private static (double X, double Y) Pixel(CameraSettings camera) => camera.Lens!.Project(camera.Pose!.Value.ToCamera(Point));

    private static CameraSettings Read(string keys) =>
        SessionFile.Parse($"[[subjects]]\nid = 'a'\nheight_m = 1.7\n[[cameras]]\nid = 'front'\n{keys}\n{OneImu}", "session.toml")
            .Cameras[0];
}
