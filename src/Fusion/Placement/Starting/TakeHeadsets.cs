using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>Applies <see cref="HeadsetStart"/> to a whole take.</summary>
internal static class TakeHeadsets
{
    /// <summary>The take, with the heights that its session leaves to a headset.</summary>
    public static Take WithHeights(Take take)
    {
        var tracks = take.TrackerSamples.Select(samples => new TrackerTrack(samples)).ToArray();
        var session = take.Session;
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            if (!session.Subjects[subject].IsHeightGiven)
                session = HeadsetStart.WithHeight(session, subject, tracks, StandingSeconds(take, subject));
        }

        return take with { Session = session };
    }

    /// <summary>The constants that put a subject into their headset's space. None if they have no headset.</summary>
    /// <param name="body">As they stand in the pose.</param>
    public static List<ConstantPrior> Restarts(
        Problem problem, Constants constants, Evidence evidence, int subject, StartingPose pose, BodyState body)
    {
        if (problem.Session.HeadsetOf(subject) is not { } headset)
            return [];

        var heldSeconds = pose.Times.EndSeconds;
        var timeSeconds = heldSeconds;
        var track = evidence.Trackers[headset];
        if (!track.TryRead(heldSeconds, out _, out _) && track.Samples is [_, ..] samples)
        {
            // A headset that comes later finds the body turned as far as its first sensor has turned.
            timeSeconds = samples[Math.Min(Stamps.CountUpTo(samples, heldSeconds), samples.Length - 1)].TimeSeconds;
            var imu = evidence.Imus[
                TrackerScreen.TrunkImu(problem.Session, subject) ?? HeldPose.Worn(problem.Session, subject)[0]];
            if (imu.TryGetOrientation(heldSeconds, out var before, out _)
                && imu.TryGetOrientation(timeSeconds, out var after, out _))
            {
                body.Transform((after * before.Inverse()).YawRadians, Vector3D.Zero);
            }
        }

        var isStanding = timeSeconds == heldSeconds && !pose.IsRough;
        return HeadsetStart.Align(problem, constants, subject, evidence.Trackers, timeSeconds, body, isStanding) ?? [];
    }

    /// <summary>
    /// In the calibration pose if the headset was there then, and else when it was nearly at its highest.
    /// </summary>
    private static double StandingSeconds(Take take, int subject)
    {
        const double StandingQuantile = 0.9;

        var samples = take.TrackerSamples[take.Session.HeadsetOf(subject)!.Value];
        if (HeldPose.Find(take, subject) is { EndSeconds: var heldSeconds }
            && new TrackerTrack(samples).TryRead(heldSeconds, out _, out _))
        {
            return heldSeconds;
        }

        return samples.OrderBy(sample => sample.Position.Y)
            .ElementAtOrDefault((int)(StandingQuantile * samples.Length))
            .TimeSeconds;
    }
}
