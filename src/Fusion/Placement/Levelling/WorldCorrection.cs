using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Fusion.Placement.Levelling;

/// <summary>Camera poses to use in place of a calibration file's.</summary>
/// <param name="Poses">By camera. Null for one that is to be located from the subject.</param>
/// <param name="Message">What was changed, and what would make that permanent.</param>
internal sealed record WorldCorrection(IReadOnlyList<CameraPose?> Poses, string Message)
{
    public const string NotMade = "Going by the person in view, the cameras' calibration is not in metres, with z up "
        + "from the floor. Repairs are switched off. To mend it, calibrate with the board flat on the floor.";

    /// <summary>Scales the world about its origin, turns it by the least that rights it, and lowers it.</summary>
    /// <param name="up">In the file's world.</param>
    /// <param name="floorMeters">The floor's height along that direction.</param>
    public static WorldCorrection Moving(Session session, double metersPerUnit, Vector3D up, double floorMeters)
    {
        var turn = Rotation.Between(up, Vector3D.UnitY);
        CameraPose? Move(CameraSettings camera) => camera.Pose is { } pose
            ? new(turn * pose.WorldFromCamera, turn * pose.Position * metersPerUnit - Vector3D.UnitY * floorMeters)
            : null;
        List<CameraPose?> poses = [.. session.Cameras.Select(Move)];

        List<string> findings = [];
        if (metersPerUnit != 1)
            findings.Add(Invariant($"its unit is {1000 * metersPerUnit:0.###} mm"));
        if (up != Vector3D.UnitY)
            findings.Add(Invariant($"its z axis is {double.RadiansToDegrees(up.AngleTo(Vector3D.UnitY)):0}° from up"));
        if (floorMeters != 0)
        {
            var side = floorMeters < 0 ? "above" : "below";
            findings.Add(Invariant($"its origin is {Math.Abs(floorMeters):0.00} m {side} the floor"));
        }

        var tables = session.Cameras.Zip(poses).Where(each => each.Second is not null)
            .Select(each => $"{each.First.Id}: {CameraCalibrationFile.PoseText(each.First, each.Second!.Value)}");
        return new(
            poses,
            $"Going by the person in view, the cameras' calibration was corrected: {string.Join(", ", findings)}. "
                + "To make that permanent, calibrate in metres with the board flat on the floor, or put these in the "
                + $"calibration file. {string.Join("; ", tables)}.");
    }

    /// <summary>Gives up the pose of the session's only calibrated camera.</summary>
    public static WorldCorrection Dropping(Session session) => new(
        new CameraPose?[session.Cameras.Count],
        $"The calibration of the camera {session.Cameras.First(camera => camera.Pose is not null).Id} does not have "
            + "the person standing on the floor, so only its lens was used, and it was located from the subject. To "
            + "make that permanent, remove rotation and translation from the calibration file.");

    public Session Apply(Session session) =>
        session with { Cameras = [.. session.Cameras.Zip(Poses, (camera, pose) => camera with { Pose = pose })] };
}
