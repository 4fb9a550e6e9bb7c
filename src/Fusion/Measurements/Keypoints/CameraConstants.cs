using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>The places of one camera's constants, with its groups of noise and its figure of fit.</summary>
internal sealed class CameraConstants
{
    public CameraConstants(ConstantLayout layout, int index, KeypointOptions options)
    {
        var camera = layout.Session.Cameras[index];
        var owner = new ConstantOwner(camera.Id, Subject: null);
        var isCalibrated = options.IsUsed && layout.Calibration >= SelfCalibration.Sensors;
        var isPosed = isCalibrated && camera.Motion == CameraMotion.Static;
        Rotation = layout.Add(
            new(
                owner,
                "rotation",
                Gaussian.Of(camera.Pose?.WorldFromCamera.Log() ?? default, options.CalibratedRadians))
            {
                IsEstimated = isPosed,
                LargestStep = 0.3,
                IsRotation = true,
            });
        Position = layout.Add(
            new(owner, "position", Gaussian.Of(camera.Pose?.Position ?? default, options.CalibratedMeters))
            {
                IsEstimated = isPosed,
                LargestStep = 1,
            });

        // With no IMU, the first camera is the clock.
        var hasImus = layout.Session.Imus.Count > 0;
        var hasOwnClock = isCalibrated && (hasImus || index > 0);
        Gaussian delay = hasImus
            ? new(options.UsualDelaySeconds, options.DelaySeconds)
            : new(0, options.DelayAmongCamerasSeconds);
        Delay = layout.Add(new(owner, "delay", delay) { IsEstimated = hasOwnClock, LargestStep = 0.05 });
        Skew = layout.Add(new(owner, "skew", new Gaussian(0, options.ClockSkew))
        {
            IsEstimated = hasOwnClock && layout.Calibration == SelfCalibration.Full,
            LargestStep = 1,
            RateOf = Delay,
        });
        Focal = layout.Add(new(owner, "focal length", new Gaussian(0, options.FocalShare))
        {
            IsEstimated = isCalibrated && camera.Lens is null,
            LargestStep = 0.2,
        });

        WanderNoise = layout.AddNoiseGroup(isRepeating: true);
        JitterNoise = layout.AddNoiseGroup(isRepeating: false);
        ImagePlaneFit = layout.AddFit();
    }

    /// <summary>The rotation vector of a static camera's worldFromCamera.</summary>
    public int Rotation { get; }

    public int Position { get; }

    /// <summary>Seconds by which its stamps lag the motion.</summary>
    public int Delay { get; }

    /// <summary>Seconds that the delay grows each second.</summary>
    public int Skew { get; }

    /// <summary>The logarithm of its focal length over the one that keypoints were unprojected with.</summary>
    public int Focal { get; }

    public int WanderNoise { get; }

    public int JitterNoise { get; }

    /// <summary>The distance from keypoints to their landmarks, in the image plane at depth 1.</summary>
    public int ImagePlaneFit { get; }
}
