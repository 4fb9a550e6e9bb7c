using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation.Sensing;
using VipLive.Training.Clips;

namespace VipLive.Training.Predictor;

/// <summary>What imperfectly calibrated sensors read around one frame of a track. Time 0 is that frame.</summary>
internal sealed class NoisyHistory(Dice dice) : ISensorHistory
{
    private const double Degree = Math.PI / 180;

    // Per axis, for 6 degrees in all. Arms are held worse than the rest in a calibration pose.
    private const double MountingDegrees = 3.5;
    private const double ArmMountingDegrees = 5;
    private const double HeadingDegrees = 5;
    private const double SwingDegrees = 2.5;
    private const double SlowErrorSeconds = 1.5;
    private const double AccelerationBias = 0.1;

    private readonly Sensor[] sensors = new Sensor[Segments.Count];
    private Track track = null!;
    private int frame;
    private double errorScale;

    private record struct Sensor(
        bool IsWorn,
        Rotation Heading,
        Vector3D Error,
        Vector3D ErrorPerSecond,
        double ShakeScale,
        Vector3D Bias,
        Matrix3 Distortion,
        double NoiseDensity);

    public bool HasAcceleration { get; set; }

    /// <summary>Readings exist between these times, where the track reaches.</summary>
    public (double Start, double End) Seconds { get; set; }

    /// <summary>The standard deviation of a sensor's orientation about each of its bone's axes, heading aside.</summary>
    public static Vector3D DeviationRadians(Segment segment)
    {
        var slow = SlowRadians(segment);
        var mounting = MountingRadians(segment);
        return new(double.Hypot(slow.X, mounting), double.Hypot(slow.Y, mounting), double.Hypot(slow.Z, mounting));
    }

    /// <summary>Moves to a frame, and draws new errors.</summary>
    /// <param name="worn">A bit for each <see cref="Segment"/>.</param>
    public void Reset(Track newTrack, int newFrame, int worn, double newErrorScale)
    {
        track = newTrack;
        frame = newFrame;
        errorScale = newErrorScale;
        HasAcceleration = true;
        Seconds = (double.NegativeInfinity, double.PositiveInfinity);
        foreach (var segment in MotionFeatures.Sensors)
        {
            sensors[(int)segment] = (worn >> (int)segment & 1) == 0 ? default : new(
                IsWorn: true,
                Heading: SmallTurn(Vector3D.UnitY * (dice.Gaussian() * HeadingDegrees * Degree * errorScale)),
                Error: (dice.GaussianVector() * MountingRadians(segment) + dice.GaussianVector().Scale(SlowRadians(segment))) * errorScale,
                ErrorPerSecond: dice.GaussianVector().Scale(SlowRadians(segment)) * (1.4 * errorScale / SlowErrorSeconds),
                ShakeScale: errorScale * dice.Uniform(0.3, 1.5),
                Bias: dice.GaussianVector() * (AccelerationBias * errorScale),
                Distortion: new Matrix3(dice.GaussianVector(), dice.GaussianVector(), dice.GaussianVector())
                    * (ImuErrors.UsualDistortion * errorScale),
                NoiseDensity: errorScale * dice.Uniform(0.4, 1.4) * (segment >= Segment.LeftThigh ? 0.45 : 0.28));
        }
    }

    public bool TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone)
    {
        ref var sensor = ref sensors[(int)segment];
        var isThere = TryFind(timeSeconds, out var at) && sensor.IsWorn;
        worldFromBone = default;
        if (!isThere)
            return false;

        var shake = dice.GaussianVector().Scale(ShakeRadians(segment)) * sensor.ShakeScale;
        var error = sensor.Error + sensor.ErrorPerSecond * timeSeconds + Tremble(timeSeconds) + shake;
        worldFromBone = sensor.Heading * track.Poses[at].WorldFrom(segment.Bone())
            * SmallTurn(error + track.SoftTissueRadians(segment, at) * errorScale);
        return true;
    }

    public bool TryGetMeanAcceleration(Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration)
    {
        ref var sensor = ref sensors[(int)segment];
        acceleration = default;
        if (!sensor.IsWorn || !HasAcceleration || !TryFind(startSeconds, out var start) || !TryFind(endSeconds, out var end))
            return false;

        // The mean of white noise shrinks with the root of the time.
        var seconds = endSeconds - startSeconds;
        var mean = (track.SensorVelocity(segment, end) - track.SensorVelocity(segment, start)) / seconds;
        acceleration = sensor.Heading * (mean + sensor.Distortion * mean)
            + sensor.Bias + dice.GaussianVector() * (sensor.NoiseDensity / Math.Sqrt(seconds));
        return true;
    }

    private static Rotation SmallTurn(Vector3D radians) => new Rotation(2, radians.X, radians.Y, radians.Z).Normalized();

    private static double MountingRadians(Segment segment) =>
        Degree * (segment is >= Segment.LeftUpperArm and <= Segment.RightForearm ? ArmMountingDegrees : MountingDegrees);

    private static Vector3D SlowRadians(Segment segment) => Degree * segment switch
    {
        Segment.LeftForearm or Segment.RightForearm => new Vector3D(14, SwingDegrees, SwingDegrees),
        Segment.LeftUpperArm or Segment.RightUpperArm => new Vector3D(9, SwingDegrees, SwingDegrees),
        >= Segment.LeftThigh and <= Segment.RightShank => new Vector3D(SwingDegrees, 8, SwingDegrees),
        _ => new Vector3D(SwingDegrees, SwingDegrees, SwingDegrees),
    };

    private static Vector3D ShakeRadians(Segment segment) => Degree * segment switch
    {
        >= Segment.LeftUpperArm and <= Segment.RightForearm => new Vector3D(1.6, 0.6, 0.6),
        >= Segment.LeftThigh and <= Segment.RightShank => new Vector3D(0.6, 1.9, 0.6),
        _ => new Vector3D(0.6, 0.6, 0.6),
    };

    /// <summary>The part of the slow error that a straight line through time 0 misses.</summary>
    private Vector3D Tremble(double timeSeconds) => dice.GaussianVector() * (errorScale * 2 * Degree * Math.Sqrt(Math.Abs(timeSeconds)));

    private bool TryFind(double timeSeconds, out int at)
    {
        at = frame + (int)Math.Round(timeSeconds * Clip.RateHz);
        return at >= 1 && at <= track.LastFrame && timeSeconds >= Seconds.Start && timeSeconds <= Seconds.End;
    }
}
