using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation;

/// <summary>A simulated camera and its keypoint detector.</summary>
internal sealed record CameraOptions
{
    public string Id { get; init; } = "front";
    public Vector3D Position { get; init; } = new(1.2, 1.4, 4.6);

    /// <summary>What a static camera points at. A hand-held one follows the first subject.</summary>
    public Vector3D Target { get; init; } = new(0, 0.95, 0);

    public CameraMotion Motion { get; init; }

    /// <summary>An IMU fixed to the camera.</summary>
    public ImuOptions? Imu { get; init; }

    public Knock? Bump { get; init; }
    public PictureSize Size { get; init; } = new(1920, 1080);
    public Lens Lens { get; init; } = new(1300, 1300, 959.5, 539.5);

    /// <summary>Whether the session states the lens.</summary>
    public bool GivesLens { get; init; } = true;

    /// <summary>Whether the session states the pose and the lens, as a calibration file does.</summary>
    public bool GivesPose { get; init; }

    public KeypointLayout Layout { get; init; } = KeypointLayout.Coco17;
    public double RateHz { get; init; } = 30;

    /// <summary>How much later than the motion its pictures are stamped.</summary>
    public double DelaySeconds { get; init; } = 0.025;

    /// <summary>How many seconds the delay grows each second.</summary>
    public double ClockSkew { get; init; }

    /// <summary>0 is a perfect detector. 1 has the offsets, wander, jitter, outliers and misses of a real one.</summary>
    public double ErrorScale { get; init; } = 1;

    /// <summary>The share of pictures in which a person goes undetected, at an error scale of 1.</summary>
    public double MissedFraction { get; init; } = 0.05;

    /// <summary>The share of pictures in which a person's legs, or all their points, have left and right exchanged.</summary>
    public double SwappedFraction { get; init; }

    /// <summary>When its pictures show nobody.</summary>
    public IReadOnlyList<TimeRange> BlindPeriods { get; init; } = [];
}
