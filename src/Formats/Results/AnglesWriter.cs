using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Streams one subject's <c>angles/&lt;subject&gt;.csv</c>: a row for each row of poses.</summary>
internal sealed class AnglesWriter
{
    private readonly TextWriter file;
    private readonly RecentPoses recent = new();

    public AnglesWriter(TextWriter file)
    {
        this.file = file;
        file.WriteLine(string.Join(',', Columns));
    }

    public static IReadOnlyList<string> Columns { get; } =
    [
        ResultColumns.Time,
        .. JointAngles.Names.Select(name => $"{name}_deg"),
        "left_heel_contact", "left_ball_contact", "right_heel_contact", "right_ball_contact",
        "pelvis_speed_m_s", "pelvis_vertical_speed_m_s",
        .. StandingPosture.AngleNames.Skip(JointAngles.Names.Count).Select(name => $"{name}_deg"),
    ];

    /// <summary>What the angles count from.</summary>
    public StandingPosture Standing { get; set; } = StandingPosture.Straight;

    public void Write(SubjectPose pose)
    {
        recent.Add(pose.TimeSeconds, pose.Pose);
        var (leftHeel, leftBall, rightHeel, rightBall) = pose.Contacts;
        file.WriteNumber(pose.TimeSeconds, "F6");
        var degrees = Standing.Degrees(pose.Pose);
        file.WriteCells(',', "F2", degrees.AsSpan(..JointAngles.Names.Count));
        file.WriteCells(',', "F0", leftHeel ? 1 : 0, leftBall ? 1 : 0, rightHeel ? 1 : 0, rightBall ? 1 : 0);
        file.WriteCells(',', "F3", recent.PelvisVelocity.Horizontal.Length, recent.PelvisVelocity.Y);
        file.WriteCells(',', "F2", degrees.AsSpan(JointAngles.Names.Count..));
        file.WriteLine();
    }
}
