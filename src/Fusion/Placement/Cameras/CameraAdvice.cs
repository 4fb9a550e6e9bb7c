using System.Globalization;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>What users are told of a static camera that moved, live and after refinement.</summary>
internal static class CameraAdvice
{
    public const string Remedy = "Fix it in place, or set motion = \"handheld\" for it in the session file.";

    public static string Bumped(CameraSettings camera, double timeSeconds) =>
        FormattableString.Invariant(
            $"The camera {camera.Id} was moved at about {timeSeconds:0.0} s, and has been posed again.");

    public static string Moving(CameraSettings camera) =>
        $"The camera {camera.Id} keeps moving, so it is not being used. {Remedy}";

    public static string Moving(CameraSettings camera, double fromSeconds, double seconds) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"The camera {camera.Id} kept moving from about {fromSeconds:0} s on, "
                + $"so {seconds:0} s of its pictures were not used. {Remedy}");
}
