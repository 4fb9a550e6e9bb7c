namespace VipLive.Sessions;

/// <summary>
/// When each subject joins a take. The solver has a body for everybody in every frame, but before then it is made up,
/// so no pose or assignment is given for it.
/// </summary>
/// <param name="JoinedSeconds">By subject. One who is not listed is there from the start.</param>
internal sealed record Presence(IReadOnlyDictionary<int, double> JoinedSeconds)
{
    public static Presence Always { get; } = new(new Dictionary<int, double>());

    public double FromSeconds(int subjectIndex) =>
        JoinedSeconds.GetValueOrDefault(subjectIndex, double.NegativeInfinity);

    /// <summary>The assignments whose subjects had joined when the take's picture was stamped.</summary>
    public Assignment[] Admit(Assignment[] assignments, Take take)
    {
        if (JoinedSeconds.Count == 0)
            return assignments;
        var early = (
            from joined in JoinedSeconds
            from camera in take.KeypointFrames.Index()
            from frame in camera.Item.TakeWhile(frame => frame.TimeSeconds < joined.Value)
            select (Subject: joined.Key, Camera: camera.Index, Frame: frame.Index)).ToHashSet();
        return Array.FindAll(
            assignments, each => !early.Contains((each.SubjectIndex, each.CameraIndex, each.FrameIndex)));
    }
}
