using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Sorts the swings of one subject's feet into steps and jumps, and measures them.</summary>
internal sealed class GaitDetector(Proportions body)
{
    private const double LongestStepSeconds = 1.25;
    private const double TogetherSeconds = 0.15;
    private const double ShortestJumpSeconds = 0.15;
    private const double LongestRunningFlightSeconds = 0.35;
    private const double LowestRiseMeters = 0.015;
    private const double LongestGapSeconds = 0.25;

    private readonly FootTrack left = new(isLeft: true);
    private readonly FootTrack right = new(isLeft: false);
    private readonly List<double> times = [];

    // How far a treadmill has carried the ground. Steps are measured over the ground.
    private Vector3D carried;

    public void Add(SubjectPose pose)
    {
        var isBreak = pose.State == TrackingState.Lost || (times.Count > 0 && pose.TimeSeconds - times[^1] > LongestGapSeconds);
        carried += pose.GroundVelocity * (times.Count > 0 ? pose.TimeSeconds - times[^1] : 0);
        FootSample Sample(Joint ankle, bool isPlanted) => new(
            pose.TimeSeconds, isPlanted, isBreak,
            pose.Pose.Locate(ankle, body.HeelFromAnkle) - carried,
            pose.Pose.Locate(ankle, body.BallFromAnkle) - carried,
            pose.Pose.Positions[0] - carried,
            pose.Pose.WorldFrom(Joint.Pelvis) * Vector3D.UnitZ);
        left.Add(Sample(Joint.LeftAnkle, pose.Contacts.Left));
        right.Add(Sample(Joint.RightAnkle, pose.Contacts.Right));
        times.Add(pose.TimeSeconds);
    }

    public GaitEvents Finish()
    {
        var swings = left.Swings(right).Concat(right.Swings(left)).OrderBy(swing => swing.Swing.EndSeconds).ToList();
        var steps = new List<Footfall>();
        var jumps = new List<Leap>();
        for (var index = 0; index < swings.Count; index++)
        {
            if (index + 1 < swings.Count && swings[index + 1].Swing.StartSeconds < swings[index].Swing.EndSeconds
                && AsJump(swings[index], swings[index + 1]) is { } jump)
            {
                jumps.Add(jump);
                index++;
            }
            else
            {
                steps.Add(swings[index]);
            }
        }

        steps = [.. steps.Select((step, index) => step with { Swing = SwingOf(steps, index) })];
        return new(StepSorter.Sort([.. steps.Select((_, index) => Measure(steps, index))]), jumps);
    }

    /// <summary>
    /// A runner's foot lands while it still moves, but a walker's heel comes to rest as it touches down.
    /// </summary>
    private static TimeRange SwingOf(List<Footfall> steps, int index)
    {
        var (lift, land) = steps[index].Swing;
        var otherLift = index + 1 < steps.Count ? steps[index + 1].Swing.StartSeconds : double.PositiveInfinity;
        return new(lift, otherLift < land ? land : Math.Min(steps[index].RestSeconds ?? land, otherLift));
    }

    private static Footfall Measure(List<Footfall> steps, int index)
    {
        bool Follows(int later) => later > 0 && later < steps.Count && steps[later].IsLeft != steps[later - 1].IsLeft
            && steps[later].Swing.EndSeconds - steps[later - 1].Swing.EndSeconds is > TogetherSeconds and <= LongestStepSeconds;

        var step = steps[index];
        var landed = step.Swing.EndSeconds;
        if (Follows(index))
        {
            var ahead = step.To - steps[index - 1].To;
            var outwards = Vector3D.UnitY.Cross(step.Way) * (step.IsLeft ? 1 : -1);
            step = step with
            {
                StepSeconds = landed - steps[index - 1].Swing.EndSeconds,
                StepMeters = step.Travels ? ahead.Dot(step.Way) : null,
                WidthMeters = step.Travels ? ahead.Dot(outwards) : null,
            };
        }

        if (Follows(index) && Follows(index - 1))
        {
            var start = steps[index - 2].Swing.EndSeconds;
            step = step with { Cycle = new(start, steps[index - 1].Swing, step.Swing) };
        }

        if (Follows(index + 1) && steps[index + 1].Swing.StartSeconds < landed)
            step = step with { FlightSeconds = landed - steps[index + 1].Swing.StartSeconds };
        return Follows(index + 1) && Follows(index + 2)
            ? step with
            {
                ContactSeconds = steps[index + 2].Swing.StartSeconds - landed,
                StrideSeconds = steps[index + 2].Swing.EndSeconds - landed,
            }
            : step;
    }

    /// <summary>Running has flights too, but short ones, from one foot onto the other.</summary>
    private Leap? AsJump(Footfall first, Footfall second)
    {
        var flight = new TimeRange(Math.Max(first.Swing.StartSeconds, second.Swing.StartSeconds), first.Swing.EndSeconds);
        var isTwoFooted = Math.Abs(first.Swing.StartSeconds - second.Swing.StartSeconds) < TogetherSeconds
            || second.Swing.EndSeconds - first.Swing.EndSeconds < TogetherSeconds;
        if (first.IsLeft == second.IsLeft || flight.DurationSeconds < (isTwoFooted ? ShortestJumpSeconds : LongestRunningFlightSeconds))
            return null;

        var start = FirstAfter(flight.StartSeconds);
        var end = FirstAfter(flight.EndSeconds);
        var takeOff = double.Lerp(
            left.Samples[start - 1].Pelvis.Y, left.Samples[start].Pelvis.Y,
                (flight.StartSeconds - times[start - 1]) / (times[start] - times[start - 1]));
        var rise = left.Samples[start..(end + 1)].Max(sample => sample.Pelvis.Y) - takeOff;
        return rise >= LowestRiseMeters ? new(flight, rise) : null;
    }

    private int FirstAfter(double timeSeconds)
    {
        var found = times.BinarySearch(timeSeconds);
        return Math.Max(1, found < 0 ? ~found : found);
    }
}
