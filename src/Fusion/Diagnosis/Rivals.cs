using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>The explanations that differ from a given one by one usual mistake.</summary>
internal sealed class Rivals(Excerpt excerpt, DiagnosisOptions options)
{
    private const double QuarterTurn = Math.PI / 2;
    private const double CoarseStepSeconds = 0.04;

    private static readonly Segment[] LeftLeg = [Segment.LeftThigh, Segment.LeftShank, Segment.LeftFoot];
    private static readonly Segment[] LeftArm =
        [Segment.LeftShoulder, Segment.LeftUpperArm, Segment.LeftForearm, Segment.LeftHand];

    private readonly int[] all = [.. Enumerable.Range(0, excerpt.Imus.Count)];

    /// <summary>Whether the hints leave some sensor's heading unknown.</summary>
    public static bool LacksHeadings(Setup setup) =>
        setup.Sensors.Any(sensor => sensor.Forward is null
            && (sensor.Heading == HeadingKind.Free
                || !setup.Sensors.Any(other => other is { Heading: HeadingKind.Magnetic, Forward: not null })));

    /// <summary>Mistakes that leave each sensor agreeing with its neighbours, so that none looks suspect.</summary>
    public IEnumerable<Setup> OfWholeBody(Setup setup, bool mayChangePose)
    {
        for (var quarters = 1; quarters < 4; quarters++)
            yield return Turn(setup, all, quarters * QuarterTurn);
        yield return SwapSides(setup, LeftLeg);
        yield return SwapSides(setup, LeftArm);
        yield return SwapSides(SwapSides(setup, LeftArm), LeftLeg);
        if (mayChangePose && setup.Sensors.Any(sensor => sensor.Segment.IsOnArm()))
        {
            yield return setup with
            {
                Pose = setup.Pose == CalibrationPose.TPose ? CalibrationPose.NPose : CalibrationPose.TPose,
            };
        }
    }

    /// <summary>That the sensors share no north, with their headings from the hints or from the motion.</summary>
    public IEnumerable<Setup> WithFreeHeadings(Setup setup)
    {
        var free =
            setup with { Sensors = [.. setup.Sensors.Select(sensor => sensor with { Heading = HeadingKind.Free })] };
        if (!LacksHeadings(free))
            yield return free;
        foreach (var faced in EveryFacing(FromMotion(free, all)))
            yield return faced;
    }

    /// <summary>Fills in the headings that no hint gives, for each way that the subject may have faced.</summary>
    public IEnumerable<Setup> WithHeadings(Setup setup)
    {
        var magnetic = Array.FindAll(all, imu => setup.Sensors[imu].Heading == HeadingKind.Magnetic);
        if (magnetic.Length < all.Length)
        {
            var filled = FromMotion(setup, Array.FindAll(all, imu => setup.Sensors[imu].Forward is null));
            return setup.Sensors.Any(sensor => sensor.Forward is not null) ? [filled] : EveryFacing(filled);
        }

        var root = Outwards(setup)[0];
        return EveryFacing(Head(setup, root, 0));
    }

    public IEnumerable<Setup> OfSensor(Setup setup, int imu)
    {
        foreach (var other in all.Where(other => other != imu))
            yield return setup.Swap(imu, other);
        if (FindOffset(setup, imu) is { } offsetSeconds)
            yield return setup.With(imu, sensor => sensor with { OffsetSeconds = offsetSeconds });
        foreach (var rival in Turns(setup, imu)
            .Concat(ForceTurns(setup, imu, Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ)))
        {
            yield return rival;
        }
    }

    /// <summary>Its heading by quarter turns, alone and with the sensors beyond it on its limb.</summary>
    public IEnumerable<Setup> Turns(Setup setup, int imu)
    {
        var bone = setup.Sensors[imu].Segment.Bone();
        var beyond = Array.FindAll(all, other => setup.Sensors[other].Segment.Bone().IsAtOrBelow(bone));
        int[][] groups = beyond.Length is 1 || bone == Joint.Pelvis ? [[imu]] : [[imu], beyond];
        return groups.SelectMany(
            _ => Enumerable.Range(1, 3), (group, quarters) => Turn(setup, group, quarters * QuarterTurn));
    }

    public IEnumerable<Setup> ForceTurns(Setup setup, int imu, params Vector3D[] axes) =>
        from turn in axes
            .SelectMany(_ => Enumerable.Range(1, 3), (axis, quarters) => SensorSetup.QuarterTurns(axis, quarters))
            .Append(Rotation.Identity)
        where excerpt.Take.ImuSamples[imu] is [{ SpecificForce: not null }, ..]
        select setup.With(imu, sensor => sensor with { ForceTurn = turn });

    /// <summary>That all accelerations are turned alike about Z.</summary>
    public static IEnumerable<Setup> SharedForceTurns(Setup setup) =>
        from quarters in Enumerable.Range(1, 3)
        let turn = SensorSetup.QuarterTurns(Vector3D.UnitZ, quarters)
        select setup with { Sensors = [.. setup.Sensors.Select(sensor => sensor with { ForceTurn = turn })] };

    /// <summary>Turns the forward directions of those of some sensors that have one about the vertical.</summary>
    public Setup Turn(Setup setup, int[] imus, double radians) => imus.Aggregate(setup, (turned, imu) =>
        HeadingOf(setup, imu) is { } heading ? Head(turned, imu, heading + radians) : turned);

    private static Setup SwapSides(Setup setup, Segment[] leftSegments)
    {
        int Find(Segment segment) =>
            setup.Sensors.Index().FirstOrDefault(sensor => sensor.Item.Segment == segment, (-1, null!)).Index;
        return leftSegments.Select(left => (Left: Find(left), Right: Find(left.Mirror())))
            .Where(pair => pair is { Left: >= 0, Right: >= 0 })
            .Aggregate(setup, (swapped, pair) => swapped.Swap(pair.Left, pair.Right));
    }

    /// <summary>The sensor that is next on the way to the pelvis, or else the one nearest to the pelvis.</summary>
    private static int Parent(Setup setup, int[] outwards, int imu) =>
        outwards.TakeWhile(other => other != imu)
            .LastOrDefault(
                other => setup.Sensors[imu].Segment.Bone().IsAtOrBelow(setup.Sensors[other].Segment.Bone()),
                outwards[0]);

    private int[] Outwards(Setup setup) =>
        [.. all.OrderBy(imu => Skeleton.Joints.Count(joint => setup.Sensors[imu].Segment.Bone().IsAtOrBelow(joint)))];

    private IEnumerable<Setup> EveryFacing(Setup setup) =>
        Enumerable.Range(0, 8).Select(eighths => Turn(setup, all, eighths * QuarterTurn / 2));

    /// <summary>Gives some sensors the headings at which they agree best with their neighbours.</summary>
    private Setup FromMotion(Setup setup, int[] unknown)
    {
        var outwards = Outwards(setup);
        var motions = Array.ConvertAll(all, imu => Motion(setup, imu));
        var headings = new double[all.Length];
        foreach (var imu in outwards.Skip(1))
        {
            var parent = Parent(setup, outwards, imu);
            var areTied = setup.Sensors[imu].Heading == HeadingKind.Magnetic
                && setup.Sensors[parent].Heading == HeadingKind.Magnetic;
            headings[imu] =
                headings[parent] + (areTied ? 0 : JointFit.Of(motions[parent], motions[imu]).HeadingRadians);
        }

        var facing = Angles.Mean(all.Except(unknown).Select(imu => (HeadingOf(setup, imu) - headings[imu] ?? 0, 1.0)));
        return unknown.Aggregate(setup, (filled, imu) => Head(filled, imu, headings[imu] + facing));
    }

    /// <summary>
    /// The offset of its clock at which a sensor agrees best with its neighbours, if that is clearly another.
    /// </summary>
    private double? FindOffset(Setup setup, int imu)
    {
        var outwards = Outwards(setup);
        var neighbours = all
            .Where(other =>
                other != imu && (Parent(setup, outwards, other) == imu || Parent(setup, outwards, imu) == other))
            .Select(other => Motion(setup, other))
            .ToList();
        var track = Track(setup.With(imu, sensor => sensor with { OffsetSeconds = 0 }), imu);
        double Misfit(double seconds)
        {
            var motion = SensorMotion.Of(track, excerpt.Snippets, seconds);
            return neighbours.Sum(other => JointFit.Of(other, motion).UnexplainedShare);
        }

        var reach = (int)(options.LargestOffsetSeconds / CoarseStepSeconds);
        var coarse = Enumerable.Range(-reach, 2 * reach + 1).Select(step => step * CoarseStepSeconds).MinBy(Misfit);
        var best =
            Enumerable.Range(-4, 9).Select(step => Math.Round(coarse + step * CoarseStepSeconds / 8, 3)).MinBy(Misfit);
        return neighbours.Count > 0 && Math.Abs(best - setup.Sensors[imu].OffsetSeconds) > options.LeastOffsetSeconds
            ? best
            : null;
    }

    private ImuTrack Track(Setup setup, int imu) => new(setup.Sensors[imu].ChangesSamples
        ? Array.ConvertAll(excerpt.Take.ImuSamples[imu], sample => setup.Sensors[imu].Apply(sample))
        : excerpt.Take.ImuSamples[imu]);

    private SensorMotion Motion(Setup setup, int imu) => SensorMotion.Of(Track(setup, imu), excerpt.Snippets);

    private Rotation? Held(Setup setup, int imu)
    {
        var times = excerpt.Pose.Times.Shifted(-setup.Sensors[imu].OffsetSeconds);
        return new ImuTrack(excerpt.Take.ImuSamples[imu]).Between(times.StartSeconds, times.EndSeconds)
            .MeanOrientation();
    }

    /// <summary>
    /// The turn from a sensor's world to one in which the subject faces +Z, as its forward direction says.
    /// </summary>
    private double? HeadingOf(Setup setup, int imu) =>
        Held(setup, imu) * setup.Sensors[imu].Forward is { } ahead ? -Math.Atan2(ahead.X, ahead.Z) : null;

    private Setup Head(Setup setup, int imu, double headingRadians) =>
        setup.With(
            imu,
            sensor => sensor with
            {
                Forward = Held(setup, imu)?.Inverse() * (Rotation.AboutY(-headingRadians) * Vector3D.UnitZ),
            });
}
