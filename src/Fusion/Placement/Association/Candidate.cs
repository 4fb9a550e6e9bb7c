using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>The supposition that a detection shows a subject, with the camera fitted to it.</summary>
/// <param name="Assignment">Who, and which detection.</param>
/// <param name="Sighting">With left and right as they fit the subject.</param>
/// <param name="Fit">How well, and where before the camera.</param>
/// <param name="WorldFromCamera">The camera's known rotation, or the fitted one where nothing measures it.</param>
/// <param name="Pelvis">Where the subject is thought to be.</param>
internal sealed record Candidate(
    Assignment Assignment, Sighting Sighting, FigureFit Fit, Rotation WorldFromCamera, Vector3D Pelvis)
    : IStamped
{
    /// <summary>The single cost: the log odds against it.</summary>
    public double Cost { get; init; }

    public double TimeSeconds => Sighting.TimeSeconds;
    public int Subject => Assignment.SubjectIndex;

    /// <summary>From the camera to the person, along the world's axes.</summary>
    public Vector3D Sight => WorldFromCamera * Fit.PelvisInCamera;

    /// <summary>Where the camera must be if the supposition holds.</summary>
    public Vector3D CameraPosition => Pelvis - Sight;

    /// <summary>Null if the figure cannot stand where the detection is.</summary>
    /// <param name="assignment">Who, and which detection.</param>
    /// <param name="figure">The subject at the picture's instant.</param>
    /// <param name="person">The detection.</param>
    /// <param name="worldFromCamera">Null to fit it.</param>
    /// <param name="focalScale">See <see cref="Model.Constants.FocalScale"/>.</param>
    public static Candidate? Of(
        Assignment assignment, Figure figure, Sighting person, Rotation? worldFromCamera, double focalScale)
    {
        var rotation = worldFromCamera ?? FreeView.Find(figure, person, focalScale);
        var (sighting, fit) = SwapRepair.Best(figure, person, rotation.Inverse(), focalScale);
        return fit.PointCount > 0 ? new(assignment, sighting, fit, rotation, figure.Pelvis) : null;
    }
}
