using System.Numerics;
using VipLive.Body;
using VipLive.Fusion.Diagnosis;
using VipLive.Fusion.Model;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Fusion.Refining;

/// <summary>A trial of one person, compared with the pose of their static trial.</summary>
/// <remarks>
/// A reading q and the pose's s differ by q s⁻¹ = (w, x, y, z) in the sensor's own Z-up world, whatever its mounting.
/// The complex number (w + iz)² has the twist about the vertical for its phase, and cos²(tilt / 2) for its magnitude.
/// Each bone of the trunk and legs passes through upright even in a sprint, and then has about the pelvis's twist. What
/// it has more than that is how far its heading has turned since the pose, or how far its strap has.
/// </remarks>
/// <param name="Take">With each free heading turned back to what it was in the pose.</param>
/// <param name="Misfits">The sensors that do not seem to be worn as they were then, each in a sentence.</param>
internal sealed record Carryover(Take Take, IReadOnlyList<string> Misfits)
{
    private const double StepSeconds = 0.02;

    // Free headings drift, so only the beginning of a long trial tells what they start from.
    private const double TwistSeconds = 60;

    // With this power of the magnitude, a bone that leans by 30 degrees counts a third, and one at 60 a hundredth.
    private const double UprightPower = 16;

    private const double MostTiltRadians = 30 * Angles.Degree;
    private const double MostTwistRadians = 45 * Angles.Degree;

    /// <param name="standing">By IMU: its reading in the pose. Null for one that was not there.</param>
    public static Carryover Of(Take take, IReadOnlyList<Rotation?> standing)
    {
        var imus = take.Session.Imus;
        var known = Enumerable.Range(0, imus.Count)
            .Where(imu => standing[imu] is not null && take.ImuSamples[imu].Length > 0)
            .OrderBy(imu => (imus[imu].Heading, imus[imu].Segment.IsOnArm(), imus[imu].Segment))
            .ToList();
        var span = take.Span();
        var unposed = take with { Session = take.Session with { Calibration = new() } };
        var times = HeldPose.Find(unposed, 0)
            ?? span with { EndSeconds = Math.Min(span.EndSeconds, span.StartSeconds + TwistSeconds) };
        Complex TurnAt(int imu, double seconds)
        {
            var own = take.ImuSamples[imu];
            return Turn(own[Math.Max(0, Stamps.CountUpTo<ImuSample>(own, seconds) - 1)], standing[imu]!.Value);
        }

        var samples = take.ImuSamples.ToArray();
        List<string> misfits = [];
        foreach (var imu in known)
        {
            var sum = Complex.Zero;
            for (var seconds = times.StartSeconds; seconds <= times.EndSeconds; seconds += StepSeconds)
            {
                var turn = TurnAt(imu, seconds);
                sum += turn * Complex.Conjugate(TurnAt(known[0], seconds)) * Math.Pow(turn.Magnitude, UprightPower);
            }

            var isFree = imus[imu].Heading == HeadingKind.Free;
            if (isFree)
                samples[imu] = Array.ConvertAll(samples[imu], sample => NorthDiagnosis.Turn(sample, -sum.Phase));
            if (imus[imu].Segment.IsOnArm() || imus[imu].Segment == Segment.Head)
                continue;

            var mostUpright = samples[imu].Max(sample => Turn(sample, standing[imu]!.Value).Magnitude);
            var tiltRadians = 2 * Math.Acos(Math.Sqrt(Math.Min(1, mostUpright)));
            if (tiltRadians > MostTiltRadians)
                misfits.Add(Describe(imus[imu], "always leans", tiltRadians));
            else if (!isFree && Math.Abs(sum.Phase) > MostTwistRadians)
                misfits.Add(Describe(imus[imu], "faces", sum.Phase));
        }

        return new(take with { ImuSamples = samples }, misfits);
    }

    private static Complex Turn(in ImuSample sample, Rotation standing)
    {
        var since = sample.ZUpFromSensor * standing.Inverse();
        var half = new Complex(since.W, since.Z);
        return half * half;
    }

    private static string Describe(ImuSettings imu, string verb, double radians) =>
        Invariant($"The sensor {imu.Id} {verb} {Math.Abs(radians) / Angles.Degree:0} degrees away from ")
            + "how it stood in the static trial.";
}
