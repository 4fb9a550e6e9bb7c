using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>What the report shows of one subject, gathered in one pass. Frames in which they were lost are left out.</summary>
internal sealed class SubjectMotion
{
    private readonly List<float>[] degrees = [.. JointAngles.Names.Select(_ => new List<float>())];
    private readonly int[] stateCounts = new int[Enum.GetValues<TrackingState>().Length];
    private readonly int unseenCount;
    private readonly int frameCount;

    /// <param name="fromSeconds">When the calibration pose ends. It is no part of the performance.</param>
    public SubjectMotion(IEnumerable<SubjectPose> poses, Proportions body, double fromSeconds)
    {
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
            var angles = new JointAngles(pose.Pose).Degrees;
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

    public double OutOfViewShare => unseenCount / Math.Max(1.0, frameCount);

    /// <param name="take">The take that was refined, or the first part of the recording.</param>
    public static SubjectMotion Of(Take take, Refinement refinement, int subject)
    {
        take = take with { Session = refinement.Mended ?? take.Session };
        var held = take.Session.Imus.Any(imu => imu.SubjectIndex == subject) ? HeldPose.Find(take, subject) : null;
        return new(
            refinement.Poses[subject], refinement.Calibration.Subjects[subject], held?.EndSeconds ?? take.Span().StartSeconds);
    }

    public double ShareIn(TrackingState state) => stateCounts[(int)state] / Math.Max(1.0, frameCount);

    /// <param name="angle">Its place in <see cref="JointAngles.Names"/>.</param>
    public List<float> Degrees(int angle) => degrees[angle];

    /// <summary>The value between the two frames around a time.</summary>
    public double At(List<float> values, double timeSeconds)
    {
        var found = Times.BinarySearch(timeSeconds);
        var after = Math.Clamp(found < 0 ? ~found : found, 1, Times.Count - 1);
        return double.Lerp(values[after - 1], values[after], (timeSeconds - Times[after - 1]) / (Times[after] - Times[after - 1]));
    }
}
