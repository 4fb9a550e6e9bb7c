using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;
using static VipLive.Body.Landmark;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// What the three costs of association are learned from and computed on. Each list starts with a constant 1.
/// </summary>
internal sealed class Features(Session session)
{
    private const double FloorMeters = 0.015;
    private const double WorstMeters = 0.3;
    private const double FarMeters = 0.25;

    private static readonly (Landmark From, Landmark To)[] Trunk =
    [
        (LeftHip, RightHip), (LeftShoulder, RightShoulder), (LeftHip, LeftShoulder), (RightHip, RightShoulder),
        (LeftShoulder, Nose), (RightShoulder, Nose),
    ];

    private static readonly (Landmark From, Landmark To)[] Limbs =
    [
        (LeftShoulder, LeftElbow), (LeftElbow, LeftWrist), (LeftHip, LeftKnee), (LeftKnee, LeftAnkle),
        (RightShoulder, RightElbow), (RightElbow, RightWrist), (RightHip, RightKnee), (RightKnee, RightAnkle),
    ];

    // A limb with a sensor on it points the right way even when the limb that it hangs from is badly wrong.
    private readonly (Landmark From, Landmark To)[][] measuredLimbs =
    [
        .. session.Subjects.Select((_, subject) => Array.FindAll(Limbs, limb => session.WearsNothing(subject)
            || session.Imus.Any(imu => imu.SubjectIndex == subject && imu.Segment.Bone() == limb.From.Bone()))),
    ];

    /// <summary>Whether a detection has the subject's shape.</summary>
    public double[] Single(Candidate candidate, Figure figure, double focalScale, bool isRotationFitted)
    {
        var (limbs, limbsWorst, limbCount, _) = Errors(measuredLimbs[candidate.Subject], candidate, figure, focalScale);
        var (trunk, _, _, _) = Errors(Trunk, candidate, figure, focalScale);
        var whole = Logarithm(candidate.Fit.ErrorMeters);
        var share = (double)limbCount / Limbs.Length;
        var hasLimbs = Math.Min(1, 2 * share);
        var fewness = 4.0 / candidate.Fit.PointCount;
        return
        [
            1, whole * (1 - share), whole * share, hasLimbs * Logarithm(limbs), share * Logarithm(limbs),
            limbsWorst / WorstMeters,
            Logarithm(trunk), share, fewness, fewness * whole,
            Math.Min(figure.FromStandingMeters, WorstMeters) / WorstMeters,
            isRotationFitted ? 1 : 0,
        ];
    }

    /// <summary>How many clearly seen limbs point quite elsewhere than their sensors say.</summary>
    public int Contradictions(Candidate candidate, Figure figure, double focalScale) =>
        Errors(measuredLimbs[candidate.Subject], candidate, figure, focalScale).FarCount;

    /// <summary>Whether one person could be both candidates, at different times.</summary>
    public static double[] Between(Candidate earlier, Candidate later, CameraKind kind)
    {
        // A fitted rotation is too rough to place the camera by, so both are then seen through the same one.
        var from = kind == CameraKind.Free ? earlier with { WorldFromCamera = later.WorldFromCamera } : earlier;
        var turnRadians = kind == CameraKind.Free ? earlier.WorldFromCamera.AngleTo(later.WorldFromCamera) : 0;
        var leewayMeters = LeewayMeters(kind, later.TimeSeconds - earlier.TimeSeconds);
        return Between(later.CameraPosition - from.CameraPosition, later.Sight, leewayMeters, turnRadians);
    }

    /// <summary>The same, from how far the camera would have to have moved and turned.</summary>
    public static double[] Between(Vector3D shift, Vector3D sight, double leewayMeters, double turnRadians)
    {
        // One picture tells the distance far less well than the direction.
        var ray = sight.Normalized();
        var across = shift.Cross(ray).Length / leewayMeters;
        var along = Math.Abs(shift.Dot(ray)) / (leewayMeters + 0.06 * sight.Length);
        return
        [
            1,
            Math.Min(across, 8),
            Math.Min(along, 8),
            Math.Log(leewayMeters),
            Math.Min(turnRadians, 1.5) / (1 + leewayMeters),
        ];
    }

    /// <summary>How far a subject may stray from the inertial path, as a camera sees it, in some time.</summary>
    public static double LeewayMeters(CameraKind kind, double seconds) => 0.12 + kind switch
    {
        CameraKind.Static => 0.12 * Math.Sqrt(Math.Max(0, seconds)),
        CameraKind.Inertial => 0.5 * Math.Max(0, seconds),
        _ => Math.Max(0, seconds),
    };

    /// <summary>
    /// Whether two subjects could be these two people of one picture: under one camera, on one floor, and not in one
    /// place.
    /// </summary>
    public static double[] Within(Candidate one, Candidate other)
    {
        var height =
            (one.Pelvis - other.Pelvis - one.WorldFromCamera * (one.Fit.PelvisInCamera - other.Fit.PelvisInCamera)).Y;
        var apartMeters = (one.Fit.PelvisInCamera - other.Fit.PelvisInCamera).Length;
        var turnRadians = one.WorldFromCamera.AngleTo(other.WorldFromCamera);
        return
        [
            1,
            Math.Min(Math.Abs(height) / (1 + 0.3 * apartMeters), 0.5),
            Math.Min(turnRadians, 1.5),
            Math.Max(0, 0.5 - apartMeters),
        ];
    }

    private static double Logarithm(double meters) => Math.Log((meters + FloorMeters) / 0.1);

    /// <summary>How far the lines between keypoints are from the figure's, wherever they start.</summary>
    private static (double Mean, double Worst, int Count, int FarCount) Errors(
        (Landmark From, Landmark To)[] lines, Candidate candidate, Figure figure, double focalScale)
    {
        var cameraFromWorld = candidate.WorldFromCamera.Inverse();
        var pelvis = candidate.Fit.PelvisInCamera;
        var points = candidate.Sighting.Points;
        Vector3D Miss(Landmark landmark)
        {
            var point = cameraFromWorld * figure.FromPelvis[(int)landmark] + pelvis;
            var seen = points[(int)landmark];
            return point - new Vector3D(seen.X / focalScale, seen.Y / focalScale, 1) * point.Z;
        }

        var sum = 0.0;
        var total = 0.0;
        var worst = 0.0;
        var count = 0;
        var farCount = 0;
        foreach (var (from, to) in lines)
        {
            var weight = points[(int)from].Confidence * points[(int)to].Confidence;
            if (weight == 0)
                continue;
            var error = Math.Min((Miss(to) - Miss(from)).Length, WorstMeters);
            sum += weight * error;
            total += weight;
            worst = Math.Max(worst, weight * error);
            count++;
            farCount += error > FarMeters && weight > 0.4 ? 1 : 0;
        }

        return (count > 0 ? sum / total : 0.1, worst, count, farCount);
    }
}
