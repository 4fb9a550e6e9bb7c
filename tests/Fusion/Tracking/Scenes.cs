using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>Scenes that are cheap to track: a short hold, and a low rate.</summary>
internal static class Scenes
{
    /// <summary>When the performer has left the calibration pose and starts to walk.</summary>
    public const double MovingSeconds = 2.2;

    public static Performer Performer(int seed = 0) => new(new() { Seed = seed, HoldSeconds = 1 });

    public static Scene Of(IReadOnlyList<Segment> rig, ImuOptions? imus = null, IMotion? motion = null) => new()
    {
        RateHz = 30,
        Held = new(0.1, 0.9),
        Subjects = [new("a", motion ?? Performer(), rig) { Imus = imus ?? new() }],
    };

    public static Scene Filmed(this Scene scene, CameraOptions? camera = null) =>
        scene with { Cameras = [camera ?? new()] };

    /// <summary>Three calibrated cameras around the stage.</summary>
    public static Scene Surrounded(this Scene scene) => scene with
    {
        Cameras =
        [
            .. Enumerable.Range(0, 3).Select(index => new CameraOptions
            {
                Id = $"c{index}",
                Position = Rotation.AboutY(2 * index) * new Vector3D(0, 1.8, 5),
                GivesPose = true,
                DelaySeconds = 0,
            }),
        ],
    };

    /// <summary>The take with each sample changed, given its sensor's index.</summary>
    public static Take WithSamples(this Take take, Func<int, ImuSample, ImuSample> change) =>
        take with
        {
            ImuSamples =
                [.. take.ImuSamples.Select((samples, imu) => Array.ConvertAll(samples, sample => change(imu, sample)))],
        };
}
