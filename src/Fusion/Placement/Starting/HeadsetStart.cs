using VipLive.Body;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>How a subject is brought into their headset's space, and measured by it, live and in refinement.</summary>
internal static class HeadsetStart
{
    /// <summary>
    /// The session with a subject's height, if it gives none: from their saved calibration, or else from the height of
    /// their headset as they stand. It is the same object if there is nothing to change.
    /// </summary>
    public static Session WithHeight(Session session, int subject, TrackerTrack[] tracks, double standingSeconds)
    {
        // Less than a change of shoes is not worth starting again for.
        const double LeastChangeMeters = 0.02;

        var settings = session.Subjects[subject];
        if (settings.IsHeightGiven)
            return session;

        var heightMeters = session.Calibration.Saved?.Subjects[subject] is { } saved
            ? Proportions.HeightOf(saved.Lengths)
            : null;
        var headset = session.HeadsetOf(subject)!.Value;
        if (heightMeters is null && tracks[headset].TryRead(standingSeconds, out var pose, out _))
        {
            // Looking down lowers the eyes, and not the head's joint.
            var offset = UsualTrackers.Offset(session.Trackers[headset], settings.HeightMeters);
            heightMeters =
                (pose.Position.Y + (pose.WorldFromDevice * offset).Y - offset.Y) / UsualTrackers.EyeShareOfHeight;
        }

        if (heightMeters is not (>= SubjectTable.ShortestMeters and <= SubjectTable.TallestMeters and var measured)
            || (settings.IsHeightMeasured && Math.Abs(measured - settings.HeightMeters) < LeastChangeMeters))
        {
            return session;
        }

        var known = settings with { HeightMeters = measured, IsHeightMeasured = true };
        return session with
        {
            Subjects = [.. session.Subjects.Select((each, index) => index == subject ? known : each)],
        };
    }

    /// <summary>
    /// Turns a body and puts it under its headset. Returns the constants that start afresh with that.
    /// </summary>
    /// <param name="body">As it is believed to be at that time, under the constants.</param>
    /// <param name="isStanding">Whether that belief comes from the calibration pose.</param>
    /// <returns>Null if the headset has no pose then.</returns>
    public static List<ConstantPrior>? Align(
        Problem problem,
        Constants constants,
        int subject,
        TrackerTrack[] tracks,
        double timeSeconds,
        BodyState body,
        bool isStanding)
    {
        var options = problem.Options.Tracked;
        var session = problem.Session;
        if (session.HeadsetOf(subject) is not { } headset || !tracks[headset].TryRead(timeSeconds, out var pose, out _))
            return null;

        var places = problem.Layout.Tracker(headset);
        var head = pose.Position + pose.WorldFromDevice * constants.Vector(places.Offset);
        var turnRadians = TurnRadians(places, pose, body);
        body.Place(constants.Offsets(subject));
        var move = FloorMove.Taking(body.Positions[(int)Joint.Head], head, turnRadians);
        body.Transform(turnRadians, move.Shift.Horizontal);

        var facing = problem.Layout.Body(subject).Facing;
        var isFloorWrong = Math.Abs(move.Shift.Y) > (isStanding ? options.WrongFloorMeters : options.RawSpaceMeters);
        List<ConstantPrior> restarts =
        [
            new(facing, Angles.Wrap(constants.Values[facing] + turnRadians), options.FacingRadians),
            isFloorWrong
                ? new(places.Space.Floor, move.Shift.Y, options.WrongFloorMeters)
                : problem.Layout.Priors[places.Space.Floor],
        ];
        foreach (var (index, tracker) in session.Trackers.Index())
        {
            if (tracker.SubjectIndex == subject && !tracker.IsHeadset && (isStanding || !tracker.IsController)
                && tracks[index].TryRead(timeSeconds, out var own, out _))
            {
                restarts.AddRange(Mounting(problem, index, own, body));
            }
        }

        return restarts;
    }

    /// <summary>The turn about Y from a body's head to where its headset looks.</summary>
    public static double TurnRadians(TrackerConstants headset, in TrackerSample pose, BodyState body) =>
        (pose.WorldFromDevice * headset.UsualDeviceFromBone * body.WorldFromBone[(int)Joint.Head].Inverse()).YawRadians;

    /// <summary>A controller is held as usual, unless the pose says that it has other axes altogether.</summary>
    private static ConstantPrior[] Mounting(Problem problem, int tracker, in TrackerSample pose, BodyState body)
    {
        var options = problem.Options.Tracked;
        var settings = problem.Session.Trackers[tracker];
        var places = problem.Layout.Tracker(tracker);
        var worldFromUsual = pose.WorldFromDevice * places.UsualDeviceFromBone;
        var radians = (worldFromUsual.Inverse() * body.WorldFromBone[(int)settings.Segment.Bone()]).Log();
        var isUsual = settings is { IsController: true, IsOriginKnown: true }
            && radians.Length < options.UnusualMountingRadians;
        return ConstantPrior.Of(places.Mounting, isUsual ? default : radians, options.MountingRadians);
    }
}
