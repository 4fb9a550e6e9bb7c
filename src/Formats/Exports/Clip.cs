using System.Collections.Immutable;
using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>One subject's poses at an even rate, with their skeleton. The poses are not kept: each pass reads them again.</summary>
internal sealed record Clip
{
    // Above the rounding of a result file, and so small that a whole chain of such offsets is within half a millimetre.
    private const double FixedWithinMeters = 0.00005;

    private const double FarthestMeters = 1e6;

    private Clip(IEnumerable<TimedPose> source, FrameGrid grid)
    {
        Source = source;
        Grid = grid;
    }

    public required string Name { get; init; }

    /// <summary>Each joint's mean place in its parent's frame.</summary>
    public required ImmutableArray<Vector3D> Offsets { get; init; }

    /// <summary>The joints whose offsets change, as they do while live tracking refines the lengths.</summary>
    public required IReadOnlySet<Joint> Stretching { get; init; }

    /// <summary>Null unless the skeleton is from the user's SMPL model.</summary>
    public SmplShape? Shape { get; init; }

    /// <summary>The feet's swings, read when they are asked for. A refined result has them.</summary>
    public IEnumerable<FootSwing> Swings { get; init; } = [];

    public FrameGrid Grid { get; }

    public IEnumerable<Pose> Poses => Grid.Sample(Source);

    public Proportions Proportions => Proportions.Of(Offsets);

    /// <summary>Whether formats that are rigs name their bones as humanoids do.</summary>
    public bool IsHumanoid { get; init; }

    /// <summary>What whoever opens the exports should know.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            if (!Grid.MatchesRows)
                yield return Invariant($"Its rows are unevenly timed, so the exports are interpolated at {Grid.RateHz:0.###} Hz.");
            if (Stretching.Count > 0)
                yield return "Its bone lengths change, and the exports follow them. For a rigid skeleton, add --fixed-lengths.";
        }
    }

    private IEnumerable<TimedPose> Source { get; init; }

    /// <summary>A result's <c>&lt;subject&gt;.csv</c>. All of it is checked before this returns.</summary>
    public static Clip Read(string path, CancellationToken cancellation = default) =>
        Of(Path.GetFileNameWithoutExtension(path), ResultReader.ReadPoses(path), new(path), cancellation) with
        {
            Shape = ShapeFile.Read(path),
            Swings = EventsFile.ReadSwings(path),
        };

    /// <param name="poses">In order of time. They are enumerated again for each export.</param>
    public static Clip Of(string name, IEnumerable<TimedPose> poses, SourceLocation location, CancellationToken cancellation)
    {
        poses = poses.Select(pose => cancellation.IsCancellationRequested ? throw new OperationCanceledException(cancellation) : pose);
        var first = new Vector3D[Skeleton.JointCount];
        var sums = new Vector3D[Skeleton.JointCount];
        HashSet<Joint> stretching = [];
        List<double> times = [];
        foreach (var (time, pose) in poses)
        {
            if (!Array.TrueForAll(pose.Positions, position => position.Length < FarthestMeters))
                throw new InputException(location, Invariant($"At {time} s a joint is over 1000 km away."), "Write the result again.");
            foreach (var joint in Skeleton.Joints)
            {
                var offset = pose.Offset(joint);
                sums[(int)joint] += offset;
                if (times.Count == 0)
                    first[(int)joint] = offset;
                else if ((offset - first[(int)joint]).Length > FixedWithinMeters)
                    stretching.Add(joint);
            }

            times.Add(time);
            FrameGrid.RequireWithinLimits(times, location);
        }

        var clip = new Clip(poses, FrameGrid.Fit(times, location))
        {
            Name = name,
            Offsets = [.. sums.Select(sum => sum / times.Count)],
            Stretching = stretching,
        };
        return clip.Proportions.HeightMeters is > 0.2 and < 5
            ? clip
            : throw new InputException(location, "The legs in this file are not of a person's length.", "Positions must be in metres.");
    }

    public string NameOf(Joint joint) => IsHumanoid ? joint.HumanoidName() : joint.Name();

    /// <summary>The same rotations on the mean skeleton. Joints move by as much as the lengths differed from it.</summary>
    public Clip WithFixedLengths()
    {
        var body = Proportions;
        return this with
        {
            Stretching = new HashSet<Joint>(),
            Source = Source.Select(row => row with { Pose = Pose.FromWorldRotations(body, row.Pose.Positions[0], row.Pose.WorldFromBone) }),
        };
    }
}
