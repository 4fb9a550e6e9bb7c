using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>VRChat's OSC trackers: places in the world, in Unity's axes.</summary>
internal sealed class VrchatEncoder(OutputSettings settings) : IPoseEncoder
{
    private int? alignedCalibrationCount;

    public IReadOnlyList<byte[]> Encode(SubjectPose pose, double elapsedSeconds)
    {
        var osc = new OscBundles();
        void Add(string name, Vector3D position, Rotation? worldFromBone)
        {
            var (x, y, z) = position.Mirrored();
            osc.Add($"/tracking/trackers/{name}/position", x, y, z);
            if (worldFromBone is not { } rotation)
                return;

            // Unity's angles mean Ry Rx Rz, whose inverse is Rz Rx Ry of their negatives.
            var inverse = EulerAngles.Of(rotation.Mirrored().Inverse());
            (x, y, z) = new Vector3D(inverse.X, inverse.Y, inverse.Z) * double.RadiansToDegrees(-1);
            osc.Add($"/tracking/trackers/{name}/rotation", x, y, z);
        }

        foreach (var tracker in settings.Trackers)
        {
            var (place, bone) = tracker.Mount();
            Add(FormattableString.Invariant($"{(int)tracker + 1}"), pose.Pose.Position(place), pose.Pose.WorldFrom(bone));
        }

        if (settings.SendsHead)
            Add("head", pose.Pose.Position(Joint.Head), HeadRotation(pose));

        return osc.ToDatagrams();
    }

    /// <summary>
    /// VRChat turns the trackers' space until this agrees with the headset, so a guessed head would swing the legs
    /// round at every long look to one side. A lone rotation aligns at once, and at calibration the wearer looks ahead.
    /// </summary>
    private Rotation? HeadRotation(SubjectPose pose)
    {
        var isFresh = alignedCalibrationCount != pose.CalibrationCount;
        alignedCalibrationCount = pose.CalibrationCount;
        var head = pose.Pose.WorldFrom(Joint.Head);
        return pose.IsHeadMeasured ? head : isFresh ? Rotation.AboutY(head.YawRadians) : null;
    }
}
