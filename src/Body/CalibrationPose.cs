namespace VipLive.Body;

/// <summary>The pose that a subject holds while the sensors are calibrated.</summary>
internal enum CalibrationPose
{
    /// <summary>Upright, arms out to the sides, palms down.</summary>
    TPose,

    /// <summary>Upright, arms hanging, palms to the thighs.</summary>
    NPose,
}

internal static class CalibrationPoses
{
    /// <summary>A bone's world rotation when the pose is held perfectly, facing +Z.</summary>
    public static Rotation WorldFrom(this CalibrationPose pose, Joint bone)
    {
        if (pose == CalibrationPose.TPose || bone < Joint.LeftShoulder)
            return Rotation.Identity;

        // Hanging arms clear the hips, so they stop a little short of vertical.
        var isLeft = bone < bone.Mirror();
        return Rotation.AboutZ(double.DegreesToRadians(isLeft ? -83 : 83));
    }
}
