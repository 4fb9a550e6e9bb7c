using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>
/// A first pose for a subject who wears no IMU, from the calibrated cameras. From there association and the solver take
/// over.
/// </summary>
internal static class CameraOnlyStart
{
    private const double SameInstantSeconds = 0.07;

    // A person this near to where the subject was is the subject; one this near to another subject is not.
    private const double SamePersonMeters = 0.6;
    private const double TakenMeters = 0.3;

    private static readonly (Joint Bone, Landmark From, Landmark To)[] LeftLimbs =
    [
        (Joint.LeftHip, Landmark.LeftHip, Landmark.LeftKnee),
        (Joint.LeftKnee, Landmark.LeftKnee, Landmark.LeftAnkle),
        (Joint.LeftShoulder, Landmark.LeftShoulder, Landmark.LeftElbow),
        (Joint.LeftElbow, Landmark.LeftElbow, Landmark.LeftWrist),
    ];

    /// <summary>The people in the calibrated cameras' pictures nearest to a time.</summary>
    public static List<Triangulated> PeopleAt(
        Session session, ReadOnlyMemory<KeypointFrame>[] pictures, double timeSeconds) =>
        Triangulation.People(ViewsAt(session, pictures, timeSeconds));

    /// <summary>Those pictures, each with its camera's pose.</summary>
    public static List<CameraSightings> ViewsAt(
        Session session, ReadOnlyMemory<KeypointFrame>[] pictures, double timeSeconds)
    {
        List<CameraSightings> cameras = [];
        foreach (var (index, camera) in session.Cameras.Index())
        {
            var all = pictures[index].Span;
            var later = Stamps.CountUpTo(all, timeSeconds);
            var around = all[Math.Max(0, later - 1)..Math.Min(all.Length, later + 1)];
            var nearest = around.ToArray().MinBy(picture => Math.Abs(picture.TimeSeconds - timeSeconds));
            if (camera.Pose is { } pose && Math.Abs(nearest?.TimeSeconds - timeSeconds ?? 1) < SameInstantSeconds)
            {
                cameras.Add(
                    new(pose, [.. nearest!.People.Select(person => Sighting.Of(nearest.TimeSeconds, person, camera))]));
            }
        }

        return cameras;
    }

    /// <summary>The person at the subject's last place, or else the best seen who is not someone else.</summary>
    public static Triangulated? Choose(List<Triangulated> people, Vector3D? lastPlace, IEnumerable<Vector3D> others)
    {
        var free = people.FindAll(person => !others.Any(other => (person.Hips!.Value - other).Length < TakenMeters));
        return free.Find(person => (person.Hips - lastPlace)?.Length < SamePersonMeters) ?? free.FirstOrDefault();
    }

    /// <summary>Turns the trunk and limbs to meet the points. What was not seen follows its parent.</summary>
    public static void Pose(Triangulated person, Proportions proportions, BodyState state)
    {
        var up = (person.Shoulders - person.Hips)!.Value.Normalized();
        Rotation Facing(Landmark left)
        {
            var forward = (person[left] - person[left.Mirror()])!.Value.Cross(up).Normalized();
            return forward.IsFinite
                ? Rotation.FromMatrix(Matrix3.FromColumns(up.Cross(forward), up, forward))
                : Rotation.Identity;
        }

        var pelvis = Facing(Landmark.LeftHip);
        var chest = Facing(Landmark.LeftShoulder);
        var rightLimbs =
            LeftLimbs.Select(limb => (Bone: limb.Bone.Mirror(), From: limb.From.Mirror(), To: limb.To.Mirror()));
        var limbs = LeftLimbs.Concat(rightLimbs).ToDictionary(limb => limb.Bone);
        foreach (var bone in Skeleton.Joints)
        {
            var rotation = bone switch
            {
                Joint.Pelvis => pelvis,
                Joint.Spine2 => Rotation.Slerp(pelvis, chest, 0.5),
                Joint.Spine3 => chest,
                _ => state.WorldFromBone[(int)bone.Parent()],
            };
            if (limbs.TryGetValue(bone, out var limb)
                && person[limb.To] - person[limb.From] is { Length: > 0.01 } direction)
            {
                rotation = Rotation.Between(rotation * proportions[limb.To.Bone()], direction) * rotation;
            }
            state.WorldFromBone[(int)bone] = rotation;
        }

        state.Position = person.Hips!.Value - pelvis * (proportions[Joint.LeftHip] + proportions[Joint.RightHip]) / 2;
    }
}
