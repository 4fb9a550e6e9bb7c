using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation.Sensing;

/// <summary>
/// What a keypoint detector makes of one person. The sizes of its errors are those measured on BlazePose against optical
/// capture.
/// </summary>
internal sealed class SimulatedDetector(CameraOptions options, Noise noise, double heightMeters)
{
    private const int FewestClearPoints = 6;

    // Misses, outliers and swaps come in runs.
    private const double RunSeconds = 0.15;

    // BlazePose's eye corners, mouth and fingers, which tracking does not use, repeat a point nearby.
    private static readonly (int Point, int Source)[] SparePoints =
        [(1, 2), (3, 2), (4, 5), (6, 5), (9, 0), (10, 0), (17, 15), (19, 15), (21, 15), (18, 16), (20, 16), (22, 16)];

    /// <summary>Null when the person is missed, hidden or out of the picture.</summary>
    public Detection? Detect(Pose pose, CameraPose camera, Func<Vector3D, bool> isHidden, long frameIndex, double timeSeconds)
    {
        var run = (long)Math.Floor(timeSeconds / RunSeconds);
        if (noise["missed"][run].Chance(options.MissedFraction * options.ErrorScale))
            return null;

        var swap = noise["swap"][run / 2];
        var firstSwapped = !swap.Chance(options.SwappedFraction) ? Landmarks.Count : swap["all"].Chance(0.5) ? 0 : (int)Landmark.LeftHip;
        var keypoints = new Keypoint[options.Layout.PointCount];
        var clearCount = 0;
        for (var landmark = Landmark.Nose; (int)landmark < Landmarks.Count; landmark++)
        {
            var slot = options.Layout.IndexOf((int)landmark >= firstSwapped ? landmark.Mirror() : landmark);
            if (slot < 0)
                continue;
            var point = pose.Locate(landmark.Bone(), landmark.UsualOffset(heightMeters) + FixedOffset(landmark));
            var hidden = isHidden(point);
            keypoints[slot] = See(landmark, camera.ToCamera(point), hidden, frameIndex, timeSeconds);
            clearCount += keypoints[slot].Confidence > 0 && !hidden ? 1 : 0;
        }

        if (options.Layout == KeypointLayout.BlazePose33)
        {
            foreach (var (point, source) in SparePoints)
                keypoints[point] = keypoints[source];
        }

        return clearCount >= FewestClearPoints ? new(keypoints) : null;
    }

    private double Scale(Landmark landmark) => options.ErrorScale * (landmark <= Landmark.RightEar ? 0.6 : 1);

    /// <summary>The same in every camera, since it comes from how the detector sees the body.</summary>
    private Vector3D FixedOffset(Landmark landmark)
    {
        var draw = new Noise(BitConverter.DoubleToUInt64Bits(heightMeters))[(int)landmark];
        return draw.GaussianVector().Normalized() * (draw["size"].Uniform(0.012, 0.057) * Scale(landmark));
    }

    private Keypoint See(Landmark landmark, Vector3D inCamera, bool isHidden, long frameIndex, double time)
    {
        if (inCamera.Z < 0.3)
            return default;

        var own = noise[(int)landmark];
        var error = own["wander"].WanderVector(time, own["wander time"].Uniform(0.2, 2)) * own["wander size"].Uniform(0.017, 0.035)
            + own["jitter"][frameIndex].GaussianVector() * own["jitter size"].Uniform(0.002, 0.010);
        var confidence = 1 - Math.Min(options.ErrorScale, 1) * own["confidence"][frameIndex].Uniform(0.02, 0.3);

        var outlier = own["outlier"][(long)Math.Floor(time / RunSeconds + own.Uniform())];
        var outlierFraction = landmark is Landmark.LeftWrist or Landmark.RightWrist ? 0.06 : landmark >= Landmark.LeftElbow ? 0.015 : 0.003;
        if (isHidden || outlier.Chance(outlierFraction * Math.Min(options.ErrorScale, 1)))
        {
            error += outlier["error"].GaussianVector() * (isHidden ? 0.08 : 0.18);
            confidence = outlier["confidence"].Uniform(0.1, isHidden ? 0.4 : 0.6);
        }

        var seen = inCamera + (error with { Z = 0 }) * Scale(landmark);
        var (x, y) = options.Lens.Project(seen);

        // A distortion's polynomial folds points that are far outside the view back into the picture. Glass does not.
        var isInPicture = x >= 0 && y >= 0 && x < options.Size.Width && y < options.Size.Height
            && options.Lens.Unproject(x, y).AngleTo(seen) < 0.01;
        return isInPicture ? new((float)x, (float)y, (float)confidence) : default;
    }
}
