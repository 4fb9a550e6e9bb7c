using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>
/// The rule for a worn sensor that is heard for the first time after the calibration pose, or again after a silence,
/// live and in refinement.
/// </summary>
internal sealed class Rejoining(Problem problem)
{
    private readonly StartOptions options = problem.Options.Start;
    private readonly MountingGuess guess = new(problem.Layout, problem.Options.Start);

    /// <summary>Whether a sample needs <see cref="Priors"/>. A magnetic heading survives any silence.</summary>
    /// <param name="heardSeconds">When the sensor was last heard. Null if it has no mounting yet.</param>
    public bool IsReturn(int imu, in ImuSample sample, double? heardSeconds) =>
        problem.Session.Imus[imu] is { SubjectIndex: not null } settings
            && (heardSeconds is null
                || (settings.Heading == HeadingKind.Free && sample.TimeSeconds - heardSeconds > options.RejoinSeconds));

    /// <summary>The constants that start afresh with a return. None if the old ones still fit.</summary>
    /// <param name="wearer">The body as tracked without the sensor.</param>
    /// <param name="isMounted">Whether its mounting is known.</param>
    public ConstantPrior[] Priors(Constants constants, int imu, in ImuSample sample, BodyState wearer, bool isMounted)
    {
        var reading = Rotation.YUpFromZUp * sample.ZUpFromSensor;
        var worldFromBone = wearer.WorldFromBone[(int)problem.Session.Imus[imu].Segment.Bone()];
        if (!isMounted)
            return guess.FromBone(constants, imu, reading, worldFromBone);

        // After a mere radio gap the old heading is better than any guess. After a reboot it is far off.
        var realigned = guess.Realigned(constants, imu, reading, worldFromBone, options.RejoinedRadians);
        var change = Angles.Wrap(realigned.Mean - constants.At(sample.TimeSeconds).Values[realigned.Constant]);
        return Math.Abs(change) > options.RestartedRadians ? [realigned] : [];
    }
}
