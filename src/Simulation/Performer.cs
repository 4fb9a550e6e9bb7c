using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation.Performing;

namespace VipLive.Simulation;

internal sealed record PerformerOptions
{
    public int Seed { get; init; }
    public double HeightMeters { get; init; } = 1.75;
    public MeasuredLengths Lengths { get; init; } = new();
    public CalibrationPose HeldPose { get; init; }

    /// <summary>How badly the pose is held: 0 perfectly, 1 as people do.</summary>
    public double PoseErrorScale { get; init; } = 1;

    /// <summary>0 has rigid collars and elbows that are perfect hinges. 1 has real people's <see cref="Anatomy"/>.</summary>
    public double AnatomyScale { get; init; } = 1;

    public double HoldSeconds { get; init; } = 2;

    /// <summary>In place of the usual routine: five minutes of dancing, standing and sitting, as in social VR.</summary>
    public bool IsSocial { get; init; }

    /// <summary>The turn about Y, from +Z, of the whole performance.</summary>
    public double FacingRadians { get; init; }

    /// <summary>The middle of the loop, which is about 2.4 m across and starts at its edge.</summary>
    public Vector3D StageCenter { get; init; }
}

/// <summary>One foot's time in the air, from toe-off to heel strike.</summary>
internal readonly record struct Step(bool IsLeft, TimeRange Swing);

/// <param name="RiseMeters">How far the hips rise after take-off.</param>
internal readonly record struct Jump(TimeRange Flight, double RiseMeters);

/// <summary>
/// A procedural person. After the calibration pose it repeats a routine for ever: walk a loop, squat twice, jump twice,
/// wave, turn about, walk the loop the other way, wave, turn about. Planted feet do not slide.
/// </summary>
internal sealed class Performer : IMotion
{
    private const double RelaxSeconds = 1.2;

    private readonly PerformerOptions options;
    private readonly Noise noise;
    private readonly Puppet puppet;
    private readonly Anatomy anatomy;
    private readonly Posture held;
    private readonly List<(double StartSeconds, Activity Activity)> routine = [];

    public Performer(PerformerOptions? options = null)
    {
        this.options = options ??= new();
        noise = new Noise((ulong)options.Seed)["performer"];
        Proportions = Proportions.FromHeight(options.HeightMeters, options.Lengths);
        puppet = new(Proportions, toeOutDegrees: 5 * Math.Min(options.PoseErrorScale, 1));

        anatomy = Anatomy.Draw(noise["anatomy"], options.AnatomyScale);
        var leg = puppet.LegMeters;
        Placement OnLoop(double laps, double halfTurns)
        {
            var yaw = options.FacingRadians + laps * Math.Tau;
            return new(options.StageCenter + Rotation.AboutY(yaw) * new Vector3D(-1.4 * leg, 0, 0), yaw + halfTurns * Math.PI);
        }

        var start = OnLoop(0, 0);
        var about = OnLoop(0, 1);
        held = HeldPosture(start);
        Activity[] activities =
        [
            new Stepping(progress => OnLoop(progress, 0), 15, 1, leg),
            new Squatting(start, leg), new Squatting(start, leg),
            new Jumping(start, leg, 0.16), new Jumping(start, leg, 0.24),
            new Waving(start, isLeft: false),
            new Stepping(progress => OnLoop(0, progress), 6, 0.25, leg),
            new Stepping(progress => OnLoop(-progress, 1), 15, 1, leg),
            new Waving(about, isLeft: true),
            new Stepping(progress => OnLoop(0, 1 + progress), 6, 0.25, leg),
        ];
        Activity[] social =
        [
            new Dancing(start, leg, 40),
            new Stepping(progress => OnLoop(0, progress), 6, 0.25, leg),
            new Chatting(about, 80),
            new Dancing(about, leg, 40),
            new Stepping(progress => OnLoop(0, 1 + progress), 6, 0.25, leg),
        ];
        social = [.. social, new Sitting(start, leg, 300 - social.Sum(activity => activity.DurationSeconds))];
        foreach (var activity in options.IsSocial ? social : activities)
        {
            routine.Add((RoutineSeconds, activity));
            RoutineSeconds += activity.DurationSeconds;
        }
    }

    public Proportions Proportions { get; }
    public CalibrationPose HeldPose => options.HeldPose;

    /// <summary>When the routine first begins.</summary>
    public double RoutineStartSeconds => options.HoldSeconds + RelaxSeconds;

    public double RoutineSeconds { get; }

    public Pose PoseAt(double timeSeconds)
    {
        // Nobody keeps quite still, or moves the same way twice.
        var posture = PostureAt(timeSeconds);
        var fidgeting = double.Lerp(0.1 * options.PoseErrorScale, 1, Relaxed(timeSeconds));
        var chest = noise[0].WanderVector(timeSeconds, 2);
        var head = noise[1].WanderVector(timeSeconds, 1.5);
        var arms = noise[2].WanderVector(timeSeconds, 2);
        posture.ChestDegrees += chest * (1.2 * fidgeting);
        posture.HeadDegrees += head.Scale(new(4, 9, 2)) * fidgeting;
        posture.LeftArm = posture.LeftArm with { Elbow = posture.LeftArm.Elbow + 3 * fidgeting * arms.X };
        posture.RightArm = posture.RightArm with { Elbow = posture.RightArm.Elbow + 3 * fidgeting * arms.Y };
        return anatomy.ApplyTo(puppet.Solve(posture), Proportions);
    }

    public FootContacts ContactsAt(double timeSeconds)
    {
        var (_, left, right) = PostureAt(timeSeconds);
        return new(left.IsHeelDown, left.IsBallDown, right.IsHeelDown, right.IsBallDown);
    }

    /// <summary>The steps that have landed by this time, those of turns included.</summary>
    public IEnumerable<Step> Steps(double untilSeconds) => Every<Stepping>()
        .SelectMany(entry => entry.Activity.Swings.Select(step => new Step(step.IsLeft, step.Swing.Shifted(entry.StartSeconds))))
        .TakeWhile(step => step.Swing.EndSeconds <= untilSeconds);

    /// <summary>The jumps that have landed by this time.</summary>
    public IEnumerable<Jump> Jumps(double untilSeconds) => Every<Jumping>()
        .Select(entry => new Jump(
            new TimeRange(Jumping.TakeOffSeconds, entry.Activity.LandSeconds).Shifted(entry.StartSeconds), entry.Activity.RiseMeters))
        .TakeWhile(jump => jump.Flight.EndSeconds <= untilSeconds);

    private IEnumerable<(double StartSeconds, T Activity)> Every<T>()
    {
        for (var round = 0L; ; round++)
        {
            foreach (var (start, activity) in routine)
            {
                if (activity is T wanted)
                    yield return (RoutineStartSeconds + round * RoutineSeconds + start, wanted);
            }
        }
    }

    private double Relaxed(double timeSeconds) => Curves.Ease(timeSeconds, options.HoldSeconds, RoutineStartSeconds);

    private Posture PostureAt(double timeSeconds)
    {
        if (timeSeconds >= RoutineStartSeconds)
        {
            var seconds = (timeSeconds - RoutineStartSeconds) % RoutineSeconds;
            var (start, activity) = routine.FindLast(entry => entry.StartSeconds <= seconds);
            return activity.At(seconds - start);
        }

        var relaxed = Relaxed(timeSeconds);
        return held with
        {
            Drop = double.Lerp(held.Drop, Posture.StandingDrop, relaxed),
            PelvisDegrees = held.PelvisDegrees * (1 - relaxed),
            ChestDegrees = held.ChestDegrees * (1 - relaxed),
            HeadDegrees = held.HeadDegrees * (1 - relaxed),
            LeftArm = held.LeftArm.Towards(Arm.Relaxed, relaxed),
            RightArm = held.RightArm.Towards(Arm.Relaxed, relaxed),
        };
    }

    private Posture HeldPosture(Placement place)
    {
        var scale = options.PoseErrorScale;
        var isT = options.HeldPose == CalibrationPose.TPose;
        var perfect = new Arm(isT ? 90 : 7, 0, 0, 0, 0);
        var sideways = isT ? noise["droop"].Uniform(70, 84) : noise["spread"].Uniform(7, 16);
        var forwards = noise["forwards"].Uniform(-4, 14);
        Arm HeldArm(Noise side) => perfect.Towards(
            new(
                Sideways: sideways + 3 * side[0].Gaussian(),
                Forwards: forwards + 3 * side[1].Gaussian(),
                InwardTwist: 8 * side[2].Gaussian(),
                Elbow: side[3].Uniform(4, 16),
                Pronation: 8 * side[4].Gaussian()),
            scale);

        return Posture.Standing(place) with
        {
            Drop = scale * scale * noise["knees"].Uniform(0.003, 0.012),
            PelvisDegrees = noise["pelvis"].GaussianVector().Scale(new(3, 2, 0)) * scale,
            ChestDegrees = noise["chest"].GaussianVector().Scale(new(3, 2, 1.5)) * scale,
            HeadDegrees = noise["head"].GaussianVector().Scale(new(5, 4, 2)) * scale,
            LeftArm = HeldArm(noise["left"]),
            RightArm = HeldArm(noise["right"]),
        };
    }
}
