using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Fusion.Placement.Clocks;

/// <summary>
/// Puts the pictures of cameras with clocks of their own onto the IMUs' clock, and tells the user what was found.
/// </summary>
internal sealed class CameraClocks(Take take, ClockOptions options)
{
    private List<ClockOffset> offsets = [];

    /// <summary>Restamps those cameras' pictures in the evidence, given the motion from the IMUs alone.</summary>
    public void Synchronize(IMotionEstimate motion, Evidence evidence)
    {
        offsets =
        [
            .. take.Session.Cameras.Select((_, camera) => ClockOffset.Find(take, motion, camera, options))
                .OfType<ClockOffset>(),
        ];
        foreach (var (camera, seconds, _) in offsets)
        {
            evidence.Keypoints.Pictures[camera] =
                Array.ConvertAll(take.KeypointFrames[camera], picture => picture.Earlier(seconds));
        }
    }

    /// <summary>
    /// Adds each offset to its camera's delay, with a note. One whose camera then recognised nobody was a guess, and is
    /// dropped.
    /// </summary>
    public Refinement Report(Refinement refinement)
    {
        var cameras = refinement.Calibration.Cameras.ToArray();
        List<string> notes = [];
        foreach (var (index, seconds, isFromClap) in offsets)
        {
            if (cameras[index] is not { } camera
                || !refinement.Assignments.Any(assignment => assignment.CameraIndex == index))
            {
                continue;
            }
            cameras[index] = camera = camera with { DelaySeconds = camera.DelaySeconds + seconds };
            var settings = take.Session.Cameras[index];
            var key = settings.VideoFile is null
                ? Invariant($"delay_s = {camera.DelaySeconds:0.00}")
                : Invariant($"start_s = {settings.VideoStartSeconds - camera.DelaySeconds:0.00}");
            notes.Add($"The camera {settings.Id} has a clock of its own, whose offset was found from "
                + $"{(isFromClap ? "a clap" : "the motion")}. For track and serve, give it {key}.");
        }

        return refinement with
        {
            Calibration = refinement.Calibration with { Cameras = cameras },
            Assessment = refinement.Assessment.With(Verdict.Good, notes),
        };
    }
}
