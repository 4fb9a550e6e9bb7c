using SkiaSharp;
using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Vision;

namespace VipLive.Cli.Tests;

/// <summary>
/// A simulated performer's IMU files and truth, with pictures of a painted figure that makes the same motion. No real footage comes
/// with IMUs, and the figure is human enough for the real detector.
/// </summary>
internal sealed class FilmedTake : IDisposable
{
    public const int RateHz = 10;

    private static readonly Lens Lens = new(560, 560, 319.5, 239.5);
    private static readonly SKColor Skin = new(215, 160, 130), Shirt = new(190, 60, 60), Trousers = new(35, 60, 110);
    private static readonly SKColor Dark = new(45, 35, 30), Wall = new(215, 215, 205), Floor = new(160, 145, 120);

    private static readonly (Joint From, Joint To, double Meters, SKColor Color)[] LeftLimbs =
    [
        (Joint.LeftHip, Joint.LeftKnee, 0.16, Trousers), (Joint.LeftKnee, Joint.LeftAnkle, 0.11, Trousers),
        (Joint.LeftAnkle, Joint.LeftFoot, 0.09, Dark), (Joint.LeftHip, Joint.LeftCollar, 0.18, Shirt),
        (Joint.LeftCollar, Joint.LeftShoulder, 0.12, Shirt),
        (Joint.LeftShoulder, Joint.LeftElbow, 0.1, Shirt), (Joint.LeftElbow, Joint.LeftHand, 0.07, Skin),
        (Joint.Neck, Joint.Head, 0.1, Skin),
    ];

    private readonly Scene scene = new() { Subjects = [new("a", new Performer(new() { Seed = 1 }), Rigs.Six)] };
    private readonly double seconds;
    private readonly string imusOnly;

    public FilmedTake(double seconds)
    {
        this.seconds = seconds;
        imusOnly = File.ReadAllText(scene.WriteTake(Folder.Root, seconds));
    }

    private static CameraPose Camera { get; } = new(Rotation.Exp(new(Math.PI, 0, 0)), new(0, 1, 3.4));

    public ScratchFolder Folder { get; } = new();
    public string Output => Folder.Locate("out");

    /// <summary>Writes the session with one camera that has these keys, and returns its path.</summary>
    public string Session(string cameraKeys) => Folder.Write("session.toml", $"{imusOnly}\n[[cameras]]\nid = 'front'\n{cameraKeys}\n");

    public List<byte[]> Jpegs() =>
        [.. Enumerable.Range(0, (int)(seconds * RateHz)).Select(index => Photograph(scene.TruePose(0, (double)index / RateHz)))];

    /// <summary>Writes front.mp4.</summary>
    public string Film()
    {
        foreach (var (index, jpeg) in Jpegs().Index())
            File.WriteAllBytes(Folder.Locate($"{index}.jpg"), jpeg);
        return Ffmpeg.Make(Folder.Locate("%d.jpg"), $"-vf settb=1/{RateHz},setpts=N -r {RateHz}", Folder.Locate("front.mp4"));
    }

    public void Dispose() => Folder.Dispose();

    private static byte[] Photograph(Pose pose)
    {
        using var picture = new Picture(new(640, 480));
        picture.Draw(canvas => Paint(canvas, pose));
        return picture.ToJpeg();
    }

    private static void Paint(SKCanvas canvas, Pose pose)
    {
        canvas.Clear(Wall);
        canvas.DrawStroke(new(-100, 400), new(740, 400), Floor, widthPixels: 160);
        Vector3D OnHead(double x, double y, double z) => pose.Locate(Joint.Head, new(x, y, z));
        List<(Vector3D From, Vector3D To, double Meters, SKColor Color)> strokes =
        [
            .. LeftLimbs.Select(limb => (pose.Position(limb.From), pose.Position(limb.To), limb.Meters, limb.Color)),
            .. LeftLimbs.Select(limb => (pose.Position(limb.From.Mirror()), pose.Position(limb.To.Mirror()), limb.Meters, limb.Color)),
            (OnHead(0, 0.1, -0.02), OnHead(0, 0.08, -0.02), 0.18, Dark), (OnHead(0, 0.06, 0.02), OnHead(0, 0.01, 0.02), 0.15, Skin),
            (OnHead(0.04, 0.06, 0.08), OnHead(0.025, 0.06, 0.08), 0.015, Dark),
            (OnHead(-0.04, 0.06, 0.08), OnHead(-0.025, 0.06, 0.08), 0.015, Dark),
            (OnHead(0.02, -0.01, 0.08), OnHead(-0.02, -0.01, 0.08), 0.012, Shirt),
        ];
        foreach (var (from, to, meters, color) in strokes.OrderBy(stroke => stroke.From.Z + stroke.To.Z))
        {
            var start = Lens.Project(Camera.ToCamera(from));
            var end = Lens.Project(Camera.ToCamera(to));
            var thickness = (int)Math.Ceiling(meters * Lens.FocalX / Camera.ToCamera(from).Z);
            canvas.DrawStroke(new((float)start.X, (float)start.Y), new((float)end.X, (float)end.Y), color, thickness);
        }
    }
}
