using MathNet.Numerics.Statistics;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// How a subject stands, which is the zero of their legs', trunk's and pelvis's angles. The solved skeleton does not
/// stand straight: most people lean forwards from the ankles, by about 4 degrees.
/// </summary>
internal sealed class StandingPosture
{
    private const double SampleSeconds = 0.1;
    private const double QuietMetersPerSecond = 0.05;
    private const double UprightDegrees = 15;
    private const int FewestQuietSamples = 5;

    private static readonly bool[] Sides = [true, false];

    private readonly double[] zeros;

    private StandingPosture(double[] zeros) => this.zeros = zeros;

    /// <summary>The joints' angles, and then the pelvis's.</summary>
    public static IReadOnlyList<string> AngleNames { get; } =
        [.. JointAngles.Names, "pelvis_tilt", "pelvis_obliquity", "pelvis_heading"];

    public static int PelvisTilt => JointAngles.Names.Count;
    public static int PelvisObliquity => PelvisTilt + 1;
    public static int PelvisHeading => PelvisTilt + 2;

    /// <summary>The skeleton's own rest pose, for a subject who was never seen to stand.</summary>
    public static StandingPosture Straight { get; } = new(new double[AngleNames.Count]);

    /// <summary>What is taken off an angle, in degrees.</summary>
    public double this[int angle] => zeros[angle];

    /// <summary>From a static trial or the calibration pose, or else from all quiet, upright standing.</summary>
    /// <param name="take">The take that was refined, or the first part of the recording.</param>
    public static StandingPosture Of(Take take, Refinement refinement, int subject)
    {
        if (refinement.Standing is { } standing)
            return Median([Straight.Degrees(standing)]);
        var poses = refinement.Poses[subject];
        var step = Math.Max(1, (int)(SampleSeconds * take.Session.RateHz));
        var sampled = Enumerable.Range(0, poses.Count / step).Select(index => poses[index * step]);
        var isPosed = take.Session.Calibration.NeedsStanding(take.Session, subject);
        if (isPosed && Hold(take, refinement, subject) is { } held)
        {
            List<double[]> posed =
            [
                .. sampled.TakeWhile(pose => pose.TimeSeconds <= held.EndSeconds)
                    .Where(pose => held.Contains(pose.TimeSeconds))
                    .Select(pose => Straight.Degrees(pose.Pose)),
            ];
            if (posed.Count > 0)
                return Median(posed);
        }

        List<double[]> quiet = [.. Quiet(sampled).Select(Straight.Degrees).Where(IsUpright)];
        return quiet.Count >= FewestQuietSamples ? Median(quiet) : Straight;
    }

    /// <summary>When the calibration pose was held. Null for a subject who wears no sensor.</summary>
    public static TimeRange? Hold(Take take, Refinement refinement, int subject)
    {
        var session = refinement.Mended ?? take.Session;
        return session.Imus.Any(imu => imu.SubjectIndex == subject)
            ? HeldPose.Find(take with { Session = session }, subject)
            : null;
    }

    /// <summary>A pose's angles, in the order of <see cref="AngleNames"/>.</summary>
    public double[] Degrees(Pose pose)
    {
        var (tilt, obliquity, heading) = PelvisAngles.Of(pose);
        double[] degrees = [.. new JointAngles(pose).Degrees, tilt, obliquity, heading];
        for (var angle = 0; angle < degrees.Length; angle++)
            degrees[angle] -= zeros[angle];
        return degrees;
    }

    private static IEnumerable<Pose> Quiet(IEnumerable<SubjectPose> poses)
    {
        SubjectPose? before = null;
        foreach (var pose in poses)
        {
            var speed = (pose.Pose.Positions[0] - before?.Pose.Positions[0])?.Length
                / (pose.TimeSeconds - before?.TimeSeconds);
            var stands = pose is { Contacts: { Left: true, Right: true }, State: not TrackingState.Lost };
            if (stands && speed < QuietMetersPerSecond)
                yield return pose.Pose;
            before = pose;
        }
    }

    private static bool IsUpright(double[] degrees) => Sides.All(isLeft =>
        ((LimbAngle[])[LimbAngle.HipFlexion, LimbAngle.HipAdduction, LimbAngle.KneeFlexion])
            .All(angle => Math.Abs(degrees[JointAngles.IndexOf(angle, isLeft)]) < UprightDegrees));

    /// <summary>The arms keep their own zero, since they may be held out.</summary>
    private static StandingPosture Median(List<double[]> samples)
    {
        var legs = from isLeft in Sides
                   from angle in Enum.GetValues<LimbAngle>()
                   where angle <= LimbAngle.AnkleRotation
                   select JointAngles.IndexOf(angle, isLeft);
        var trunk = Enum.GetValues<TrunkAngle>().Select(JointAngles.IndexOf);
        var zeros = new double[AngleNames.Count];
        foreach (var angle in legs.Concat(trunk).Concat([PelvisTilt, PelvisObliquity]))
            zeros[angle] = samples.Select(degrees => degrees[angle]).Median();
        return new(zeros);
    }
}
