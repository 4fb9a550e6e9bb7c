using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Anatomy;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Options;

/// <summary>Which factors each method sums. The live window and the whole take use the same ones.</summary>
internal static class Energy
{
    public static bool UsesCameras(this TrackingMethod method) =>
        method is not (TrackingMethod.InertialTracker or TrackingMethod.SparseInertialPoser);

    public static bool UsesAcceleration(this TrackingMethod method) =>
        method is not (TrackingMethod.InertialTracker or TrackingMethod.ManifoldSampling);

    /// <summary>
    /// Whether the method goes beyond the published ones: contacts, the motion predictor, and full self-calibration.
    /// </summary>
    public static bool IsFull(this TrackingMethod method) => method == TrackingMethod.Default;

    public static IFactor[] Factors(TrackingMethod method, Chain chain, double stepSeconds, FrameUse use)
    {
        var isCalibrating = use == FrameUse.Calibration;

        // The baselines get smoothness and the floor too, so that their bodies stand on the ground.
        List<IFactor> factors =
        [
            new OrientationFactor(chain, stepSeconds, use),
            new PosePriorFactor(chain, stepSeconds, use),
            new CollarFactor(chain, stepSeconds),
            new JointSmoothnessFactor(chain, stepSeconds, isCalibrating),
            new RootSmoothnessFactor(chain, stepSeconds),
            new FloorFactor(chain, stepSeconds),
            new CalibrationPoseFactor(chain, stepSeconds),
        ];
        if (method.UsesAcceleration())
            factors.Add(new AccelerationFactor(chain, stepSeconds, use));
        if (method != TrackingMethod.InertialTracker)
            factors.Add(new JointLimitFactor(chain, stepSeconds, use));
        if (method.UsesCameras())
            factors.Add(new ReprojectionFactor(chain, stepSeconds));
        if (method.IsFull() && isCalibrating)
            factors.Add(new TrunkLengthFactor(chain, stepSeconds));
        if (method.IsFull())
            factors.AddRange(new FootContactFactor(chain, stepSeconds), new PredictionFactor(chain, stepSeconds));
        return [.. factors];
    }
}
