using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Training.Motions;

namespace VipLive.Training.Predictor;

/// <summary>
/// One <see cref="Actor"/> in one rig, as chunks of inputs and targets that follow on from each other.
/// </summary>
internal sealed class Episode
{
    /// <summary>The steps of the memory in a chunk, and so how far back a gradient reaches.</summary>
    public const int StepCount = 48;

    /// <summary>The joints' places, the pelvis's height and its velocity, which both summaries begin with.</summary>
    public const int SummaryCount = 3 * 9 + 1 + 3;

    /// <summary>Each bone's quaternion, the contacts, the summary, and whether any sensor was read.</summary>
    public const int TargetCount = 4 * 20 + ContactPoints.Count + SummaryCount + 1;

    private const int StepFrames = (int)(MotionMemory.StepSeconds * Performance.RateHz + 0.5);
    private const int ChunkFrames = StepCount * StepFrames;
    private const int MarginFrames = 20;

    private static readonly Joint[] SummarizedJoints =
    [
        Joint.Head, Joint.LeftElbow, Joint.RightElbow, Joint.LeftWrist, Joint.RightWrist,
        Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle,
    ];

    private readonly Dice dice;
    private readonly Actor actor;
    private readonly Rig rig;
    private readonly Performance performance;
    private readonly NoisyHistory history;
    private readonly BodySize estimatedSize;
    private readonly SensorTaps taps = new();
    private readonly MotionFeatures features = new();

    private int frame = MarginFrames;

    public Episode(Repertoire repertoire, Dice dice)
    {
        this.dice = dice;
        actor = new(repertoire, dice);
        rig = Rig.Draw(dice);
        performance = new(actor.Proportions, ChunkFrames + 2 * MarginFrames);
        history = new(dice, performance, rig, dice.Chance(0.06) ? dice.Uniform(1.4, 2.2) : dice.Uniform(0.3, 1.3))
        {
            HasAcceleration = dice.Chance(0.93),
            FirstFrame = dice.Chance(0.3) ? dice.Below(MarginFrames + 1) : 0,
        };
        double Guess(double meters) => meters * (1 + 0.04 * dice.Gaussian());
        var size = performance.Size;
        estimatedSize = new(size.Leg, Guess(size.Thigh), Guess(size.UpperArm), Guess(size.Forearm), Guess(size.Trunk));
        PlayUntil(frame + 1);
        double Uprightness(Joint bone) => (performance[frame].WorldFrom(bone) * Vector3D.UnitY).Y;
        IsKnownUpright = dice.Chance(0.7)
            && Math.Min(Uprightness(Joint.Spine2), Math.Min(Uprightness(Joint.LeftHip), Uprightness(Joint.RightHip)))
                > 0.92;
    }

    /// <summary>Whether the memory is told that the episode begins on straight legs, as after a calibration.</summary>
    public bool IsKnownUpright { get; }

    /// <summary>Ending during rests would leave the memory without long ones to learn from.</summary>
    public bool MayEnd => actor.Tempo > 0;

    /// <summary>Fills in the next chunk, a row for each step.</summary>
    /// <param name="future">Empty for causal inputs.</param>
    public void Write(Span<float> past, Span<float> future, Span<float> targets)
    {
        PlayUntil(frame + ChunkFrames + MarginFrames);
        if (dice.Chance(0.3))
            history.Recalibrate();
        Segment[] worn = [.. rig.Imus, .. rig.Trackers];
        var silentFrame = frame + dice.Below(ChunkFrames);
        if (worn.Length > 1 && dice.Chance(0.06))
            history.Silence = (worn[dice.Below(worn.Length)], silentFrame, silentFrame + (int)dice.LogUniform(10, 400));

        // As at the end of a take.
        history.LastFrame = dice.Chance(0.5) ? frame + ChunkFrames - StepFrames + dice.Below(8) : int.MaxValue;
        var futureCount = future.Length / StepCount;
        for (var step = 0; step < StepCount; step++, frame += StepFrames)
        {
            history.FloorMeters = performance.FloorMeters(frame);
            var isRead = taps.Read(
                history,
                (double)frame / Performance.RateHz,
                future.IsEmpty ? PredictionMode.Causal : PredictionMode.Centered);
            features.Encode(
                taps,
                estimatedSize,
                past.Slice(step * MotionFeatures.PastCount, MotionFeatures.PastCount),
                future.Slice(step * futureCount, futureCount));
            var row = targets.Slice(step * TargetCount, TargetCount);
            WriteTargets(row);
            row[^1] = isRead ? 1 : 0;
        }
    }

    private static void Append(ref Span<float> row, params ReadOnlySpan<double> values)
    {
        for (var index = 0; index < values.Length; index++)
            row[index] = (float)values[index];
        row = row[values.Length..];
    }

    private void PlayUntil(int count)
    {
        while (performance.Count < count)
        {
            performance.Add(actor.Next(1.0 / Performance.RateHz), actor.FloorMeters);
            history.Measure();
        }
    }

    private void WriteTargets(Span<float> row)
    {
        var pose = performance[frame];
        foreach (var bone in MotionOutputs.Bones)
        {
            var turn = features.WorldFromReference(bone).Inverse() * pose.WorldFrom(bone);
            Append(ref row, turn.W, turn.X, turn.Y, turn.Z);
        }

        performance.Contacts(frame, row);
        row = row[ContactPoints.Count..];
        var facingFromWorld = features.WorldFromFacing.Inverse();
        foreach (var joint in SummarizedJoints)
        {
            var place = facingFromWorld * (pose.Position(joint) - pose.Positions[0]) / estimatedSize.Leg;
            Append(ref row, place.X, place.Y, place.Z);
        }

        var velocity = facingFromWorld * performance.PelvisVelocity(frame) / estimatedSize.Leg;
        Append(
            ref row,
            (pose.Positions[0].Y - performance.LowestMeters(frame)) / estimatedSize.Leg,
            velocity.X,
            velocity.Y,
            velocity.Z);
    }
}
