using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests.Wild;

/// <summary>Arranges people on a stage, and judges what became of them.</summary>
internal static class Staging
{
    /// <summary>Someone who is already well into the routine when the take starts.</summary>
    public static IMotion Ahead(this IMotion motion, double seconds) =>
        new Restaged(motion, time => time + seconds, _ => default);

    /// <summary>Someone who stops dead at a time.</summary>
    public static IMotion Until(this IMotion motion, double seconds) =>
        new Restaged(motion, time => Math.Min(time, seconds), _ => default);

    public static IMotion Moved(this IMotion motion, Func<double, Vector3D> shift) =>
        new Restaged(motion, time => time, shift);

    /// <summary>
    /// The take without one subject's detections for a time, as if something hid them, and the assignments that remain.
    /// </summary>
    public static (Take Take, HashSet<Assignment> Truth) Hiding(this Scene scene, double seconds, TimeRange hidden)
    {
        var take = scene.ToTake(seconds);
        var truth = scene.TrueAssignments(seconds).ToHashSet();
        var pictures = take.KeypointFrames[0];
        foreach (var each in truth.Where(each => hidden.Contains(pictures[each.FrameIndex].TimeSeconds)).ToList())
        {
            var picture = pictures[each.FrameIndex];
            pictures[each.FrameIndex] =
                picture with { People = [.. picture.People.Where((_, index) => index != each.DetectionIndex)] };
            truth.Remove(each);
        }

        return (take, truth);
    }

    /// <summary>Precision over all pictures, and recall over those from a frame on.</summary>
    public static void AssertAssigned(
        this Solved solved, IEnumerable<Assignment> truth, double precision, double recall, int fromFrame = 0)
    {
        var right = truth.ToHashSet();
        var found = solved.Assignments.ToHashSet();
        var foundPrecision = found.Average(each => right.Contains(each) ? 1.0 : 0);
        var foundRecall =
            right.Where(each => each.FrameIndex >= fromFrame).Average(each => found.Contains(each) ? 1.0 : 0);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"precision {foundPrecision:0.000}, recall {foundRecall:0.000}");
        Assert.InRange(foundPrecision, precision, 1);
        Assert.InRange(foundRecall, recall, 1);
    }

    /// <summary>
    /// How far the first subject's path strays from the true one, once both are put together over an earlier time.
    /// </summary>
    public static double StrayMeters(this Solved solved, Scene scene, TimeRange matched, TimeRange judged)
    {
        List<(Vector3D Found, Vector3D True)> Path(TimeRange range) =>
            solved.Between(range.StartSeconds, range.EndSeconds).FindAll(pose => pose.SubjectIndex == 0)
                .ConvertAll(pose => (pose.Pose.Positions[0], scene.TruePose(0, pose.TimeSeconds).Positions[0]));
        var known = Path(matched);
        var found = known.Aggregate(Vector3D.Zero, (sum, each) => sum + each.Found);
        var real = known.Aggregate(Vector3D.Zero, (sum, each) => sum + each.True);
        found = found / known.Count;
        real = real / known.Count;
        var turn = Rotation.AboutY(Math.Atan2(
            known.Sum(each => (each.Found - found).Cross(each.True - real).Y),
                known.Sum(each => (each.Found - found).Horizontal.Dot(each.True - real))));
        var meters = Path(judged).Max(each => (turn * (each.Found - found) + real - each.True).Length);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"strays {meters:0.000} m from {judged.StartSeconds} to {judged.EndSeconds} s");
        return meters;
    }

    private sealed class Restaged(IMotion motion, Func<double, double> clock, Func<double, Vector3D> shift) : IMotion
    {
        public Proportions Proportions => motion.Proportions;
        public CalibrationPose HeldPose => motion.HeldPose;

        public Pose PoseAt(double timeSeconds)
        {
            var pose = motion.PoseAt(clock(timeSeconds));
            return Pose.FromWorldRotations(Proportions, pose.Positions[0] + shift(timeSeconds), pose.WorldFromBone);
        }
    }
}
