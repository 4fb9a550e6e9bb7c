using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>What an animator looks at in a result's feet. It needs no truth.</summary>
/// <param name="SlideMillimeters">How far the toes' joint gets from where it was planted, on average over stances.</param>
/// <param name="AnkleSlideMillimeters">The same for the ankle, while heel and ball are both planted.</param>
/// <param name="SunkShare">The share of frames in which a heel, ball or toe is over 10 mm under the floor.</param>
internal sealed record FootFigures(double SlideMillimeters, double AnkleSlideMillimeters, double SunkShare)
{
    private const double SunkMeters = 0.01;
    private const double ShortestStanceSeconds = 0.1;

    public static FootFigures Of(IReadOnlyList<SubjectPose> poses, Proportions body)
    {
        double Lowest(Pose pose, Joint toes) => Math.Min(
            pose.Locate(toes.Parent(), body.HeelFromAnkle).Y,
            Math.Min(pose.Position(toes).Y, pose.Locate(toes, Vector3D.UnitZ * body.ToeLengthMeters).Y) - body.ToeHeightMeters);

        var toeSlides = Slides(poses, Joint.LeftFoot, feet => feet.Left).Concat(Slides(poses, Joint.RightFoot, feet => feet.Right));
        var ankleSlides = Slides(poses, Joint.LeftAnkle, feet => feet.LeftHeel && feet.LeftBall)
            .Concat(Slides(poses, Joint.RightAnkle, feet => feet.RightHeel && feet.RightBall));
        var sunkCount = poses.Count(each =>
            Math.Min(Lowest(each.Pose, Joint.LeftFoot), Lowest(each.Pose, Joint.RightFoot)) < -SunkMeters);
        return new(
            1000 * toeSlides.DefaultIfEmpty().Average(),
            1000 * ankleSlides.DefaultIfEmpty().Average(),
            (double)sunkCount / poses.Count);
    }

    private static IEnumerable<double> Slides(IReadOnlyList<SubjectPose> poses, Joint joint, Func<FootContacts, bool> isDown)
    {
        SubjectPose? first = null;
        var meters = 0.0;
        foreach (var pose in poses)
        {
            if (isDown(pose.Contacts))
            {
                first ??= pose;
                meters = Math.Max(meters, (pose.Pose.Position(joint) - first.Pose.Position(joint)).Horizontal.Length);
                continue;
            }

            if (pose.TimeSeconds - first?.TimeSeconds > ShortestStanceSeconds)
                yield return meters;

            first = null;
            meters = 0;
        }
    }
}
