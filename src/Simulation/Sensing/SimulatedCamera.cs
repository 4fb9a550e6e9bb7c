using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation.Sensing;

/// <summary>A picture's detections, and for each the person it shows, as an index into the camera's people.</summary>
internal sealed record LabelledFrame(KeypointFrame Frame, int[] People);

/// <summary>A camera that watches some people. A hand-held one follows the first.</summary>
internal sealed class SimulatedCamera(CameraOptions options, Noise noise, IReadOnlyList<IMotion> people)
{
    private readonly SimulatedDetector[] detectors =
        [.. people.Select((person, index) => new SimulatedDetector(options, noise["person"][index], person.Proportions.HeightMeters))];

    public CameraPose PoseAt(double timeSeconds)
    {
        var pose = options.Motion == CameraMotion.Handheld ? HeldPoseAt(timeSeconds) : Aim(options.Position, options.Target);
        if (options.Bump is not { } bump)
            return pose;
        var moved = Curves.Ease(timeSeconds, bump.TimeSeconds, bump.TimeSeconds + 0.15);
        return new(
            pose.WorldFromCamera * Rotation.Exp(bump.Turn.Log() * moved), pose.Position + pose.WorldFromCamera * bump.ShiftMeters * moved);
    }

    public CameraCalibration TrueCalibration(double timeSeconds) =>
        new(PoseAt(timeSeconds), options.Lens, options.DelaySeconds, options.ClockSkew, 0);

    /// <summary>Its pictures from time 0, without end.</summary>
    public IEnumerable<LabelledFrame> Frames()
    {
        for (var index = 0L; ; index++)
        {
            var stamp = index / options.RateHz;
            var found = options.BlindPeriods.Any(period => period.Contains(stamp))
                ? []
                : Detect(index, stamp - options.DelaySeconds - options.ClockSkew * stamp);
            yield return new(new(index, stamp, [.. found.Select(entry => entry.Detection)]), [.. found.Select(entry => entry.Person)]);
        }
    }

    private static CameraPose Aim(Vector3D position, Vector3D target)
    {
        var ahead = (target - position).Normalized();
        var right = ahead.Cross(Vector3D.UnitY).Normalized();
        return new(Rotation.FromMatrix(Matrix3.FromColumns(right, ahead.Cross(right), ahead)), position);
    }

    private CameraPose HeldPoseAt(double time)
    {
        // The operator strolls about, and aims a little behind the subject.
        var subject = (people[0].PoseAt(time - 0.2).Positions[0] + people[0].PoseAt(time - 0.5).Positions[0]).Horizontal / 2;
        var stroll = noise["stroll"].WanderVector(time, 4).Scale(new(0.6, 0.06, 0.3)) + noise["sway"].WanderVector(time, 0.4) * 0.01;
        var aimed = Aim(options.Position + subject * 0.4 + stroll, subject with { Y = options.Target.Y });
        var shake = noise["aim"].WanderVector(time, 1.5) * 0.03 + noise["tremor"].WanderVector(time, 0.15) * 0.004;
        return aimed with { WorldFromCamera = aimed.WorldFromCamera * Rotation.Exp(shake) };
    }

    private List<(int Person, Detection Detection)> Detect(long index, double time)
    {
        var camera = PoseAt(time);
        var poses = people.Select(person => person.PoseAt(time)).ToArray();
        var found = new List<(int Person, Detection Detection)>();
        for (var person = 0; person < poses.Length; person++)
        {
            var pose = poses[person];
            bool IsHidden(Vector3D point) => poses.Index().Any(other => other.Index != person && Hides(other.Item, camera.Position, point));
            if (detectors[person].Detect(pose, camera, IsHidden, index, time) is { } detection)
                found.Add((person, detection));
        }

        return [.. found.OrderBy(entry => noise["order"][index][entry.Person].Uniform())];
    }

    /// <summary>Whether a person, taken as an upright cylinder, stands between the eye and a point.</summary>
    private static bool Hides(Pose person, Vector3D eye, Vector3D point)
    {
        const double RadiusMeters = 0.19;
        var sight = point - eye;
        var fraction = (person.Positions[0] - eye).Dot(sight.Horizontal) / sight.Horizontal.LengthSquared;
        var nearest = eye + sight * fraction;
        return fraction is > 0 and < 1
            && (nearest - person.Positions[0]).Horizontal.Length < RadiusMeters && nearest.Y < person.Position(Joint.Head).Y + 0.15;
    }
}
