using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>What the report shows of one subject, gathered in one pass. Frames in which they were lost are left out.</summary>
internal sealed class SubjectMotion
{
    private readonly List<float>[] degrees = [.. StandingPosture.AngleNames.Select(_ => new List<float>())];
    private readonly int[] stateCounts = new int[Enum.GetValues<TrackingState>().Length];
    private readonly int unseenCount;
    private readonly int frameCount;

    /// <param name="fromSeconds">When the calibration pose ends. It is no part of the performance.</param>
    public SubjectMotion(
        IEnumerable<SubjectPose> poses, Proportions body, double fromSeconds, StandingPosture? standing = null)
    {
        Standing = standing ?? StandingPosture.Straight;
        var detector = new GaitDetector(body);
        var recent = new RecentPoses();
        foreach (var pose in poses.Where(pose => pose.TimeSeconds >= fromSeconds))
        {
            detector.Add(pose);
            frameCount++;
            stateCounts[(int)pose.State]++;
            unseenCount += pose.IsInView ? 0 : 1;
            if (pose.State == TrackingState.Lost)
                continue;

            recent.Add(pose.TimeSeconds, pose.Pose);
            Times.Add(pose.TimeSeconds);
            Speeds.Add((float)(recent.PelvisVelocity - pose.GroundVelocity).Horizontal.Length);
            if (pose.GroundVelocity != default)
                BeltSpeeds.Add((float)pose.GroundVelocity.Length);
            var angles = Standing.Degrees(pose.Pose);

            // The heading counts whole turns, so that it can be interpolated.
            var heading = StandingPosture.PelvisHeading;
            if (degrees[heading] is [.., var before])
                angles[heading] = before + Math.IEEERemainder(angles[heading] - before, 360);
            for (var angle = 0; angle < angles.Length; angle++)
                degrees[angle].Add((float)angles[angle]);
        }

        Events = detector.Finish();
    }

    public List<double> Times { get; } = [];

    /// <summary>The pelvis's, over the ground, in m/s.</summary>
    public List<float> Speeds { get; } = [];

    /// <summary>In m/s, for each frame on a treadmill.</summary>
    public List<float> BeltSpeeds { get; } = [];

    public GaitEvents Events { get; }

    public StandingPosture Standing { get; }

    public Coverage Coverage { get; init; } = new(new HashSet<Segment>(), WasFilmed: false);

    public double OutOfViewShare => unseenCount / Math.Max(1.0, frameCount);

    /// <param name="take">The take that was refined, or the first part of the recording.</param>
    public static SubjectMotion Of(Take take, Refinement refinement, int subject) => new(
        refinement.Poses[subject],
        refinement.Calibration.Subjects[subject],
        StandingPosture.Hold(take, refinement, subject)?.EndSeconds ?? take.Span().StartSeconds,
        StandingPosture.Of(take, refinement, subject))
    {
        Coverage = Coverage.Of(refinement.Mended ?? take.Session, refinement, subject),
    };

    public double ShareIn(TrackingState state) => stateCounts[(int)state] / Math.Max(1.0, frameCount);

    /// <param name="angle">Its place in <see cref="StandingPosture.AngleNames"/>.</param>
    public List<float> Degrees(int angle) => degrees[angle];

    /// <summary>An angle on the step's side, at every percent of the stride that the step ends.</summary>
    public double[] Cycle(ReportedAngle angle, Footfall step)
    {
        var (start, end) = step.Cycle!.Times;
        var values = degrees[angle.IndexOn(step.IsLeft)];
        double[] curve =
            [.. Enumerable.Range(0, 101).Select(percent => At(values, double.Lerp(start, end, percent / 100.0)))];
        if (angle != ReportedAngle.PelvisRotation)
            return curve;

        // The line of progression turns evenly, by as much as the pelvis has turned when the stride is over.
        var turn = curve[^1] - curve[0];
        var way = double.RadiansToDegrees(Math.Atan2(step.Way.X, step.Way.Z));
        double Way(int percent) => way + turn * (percent / 100.0 - 0.5);
        return [.. curve.Select((heading, percent) => Math.IEEERemainder(heading - Way(percent), 360))];
    }

    /// <summary>The value between the two frames around a time.</summary>
    private double At(List<float> values, double timeSeconds)
    {
        var found = Times.BinarySearch(timeSeconds);
        var after = Math.Clamp(found < 0 ? ~found : found, 1, Times.Count - 1);
        return double.Lerp(values[after - 1], values[after], (timeSeconds - Times[after - 1]) / (Times[after] - Times[after - 1]));
    }
}
