using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>What is supposed of one camera's keypoints, in place of what they seem.</summary>
/// <param name="Slowness">How many seconds its stamps advance in a real one.</param>
/// <param name="PivotSeconds">A stamp, and <paramref name="ShownSeconds"/> the instant that it stands for.</param>
internal sealed record PictureSetup(
    bool IsMirrored = false, double Slowness = 1, double PivotSeconds = 0, double ShownSeconds = 0)
{
    /// <summary>The landmarks whose keypoints are made up, and left out.</summary>
    public IReadOnlyList<Landmark> Invented { get; init; } = [];

    public bool ChangesNothing => !IsMirrored && Slowness == 1 && Invented.Count == 0;

    public double Restamp(double stampSeconds) =>
        Slowness == 1 ? stampSeconds : ShownSeconds + (stampSeconds - PivotSeconds) / Slowness;

    public KeypointFrame Apply(KeypointFrame picture, CameraSettings camera) =>
        ChangesNothing
            ? picture
            : picture with
            {
                TimeSeconds = Restamp(picture.TimeSeconds),
                People = [.. picture.People.Select(person => Apply(person, camera))],
            };

    /// <summary>
    /// A detector takes the left limbs of a mirror image for the right ones, so both the picture and the labels go
    /// back.
    /// </summary>
    private Detection Apply(Detection person, CameraSettings camera)
    {
        var points = (Keypoint[])person.Keypoints.Clone();
        var widthPixels = camera.Size?.Width ?? 2 * camera.InitialLens().CenterX;
        foreach (var landmark in Enum.GetValues<Landmark>().Where(landmark => camera.Layout.IndexOf(landmark) >= 0))
        {
            var seen = person.Keypoints[camera.Layout.IndexOf(IsMirrored ? landmark.Mirror() : landmark)];
            points[camera.Layout.IndexOf(landmark)] = Invented.Contains(landmark) ? default
                : IsMirrored ? seen with { X = (float)(widthPixels - 1 - seen.X) }
                : seen;
        }

        return new(points);
    }
}
