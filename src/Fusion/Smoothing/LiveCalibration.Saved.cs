using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

// The way in from a saved calibration, and the way out to one.
internal sealed partial class LiveCalibration
{
    /// <summary>Starts a subject who has not been calibrated from the session's saved calibration.</summary>
    public void Resume(int subject, Resuming resuming, TimeRange times)
    {
        foreach (var imu in resuming.Imus)
        {
            var isHeard = inputs.Imus.Raw(imu, times).Length > 0;
            inputs.Imus.UsableFromSeconds[imu] = times.StartSeconds;
            heardSeconds[imu] = isHeard ? times.EndSeconds : double.NegativeInfinity;
        }

        Motion.SmootherOf(subject).Latest(Motion.Person(subject)).CopyFrom(resuming.Person(Constants));
        inputs.Live.Starts[subject] = resuming.Start;
        Motion.SmootherOf(subject).Restart();
        var restarts = resuming.Restarts(Constants.Layout);
        Constants.Apply(restarts);
        if (resuming.IsInForce)
            headsetSeconds[subject] = times.EndSeconds;
        else
            restarts.AddRange(Align(subject, times.EndSeconds, isStanding: true));

        Restart(times.EndSeconds, [.. restarts, .. cameraImus]);
        cameraImus.Clear();
    }

    /// <summary>What the tick uses at this time, for another tracker to go on from.</summary>
    public SavedCalibration InForce(double timeSeconds)
    {
        SavedSubject? Subject(int subject) =>
            IsCalibrated(subject) && !session.WearsNothing(subject)
                ? new(Constants.Proportions(subject).Lengths(), Place(subject) with { Y = SpaceFloorMeters(subject) })
                : null;

        Vector3D Place(int subject) =>
            SpaceFromWorld * Motion.SmootherOf(subject).Latest(Motion.Person(subject)).Position;
        SavedImu? Imu(int imu) => session.Imus[imu].SubjectIndex is not null && IsMounted(imu)
            ? new(Constants.BoneFromSensor(imu), LeverArm(imu), Heading(imu))
            : null;

        double Heading(int imu) => Angles.Wrap(Constants.HeadingRadians(imu, timeSeconds) + SpaceFromWorld.YawRadians);
        Vector3D LeverArm(int imu) => Constants.Vector(problem.Layout.Imu(imu).LeverArm);
        return new(
            [.. session.Subjects.Select((_, subject) => Subject(subject))],
            [.. session.Imus.Select((_, imu) => Imu(imu))]);
    }
}
