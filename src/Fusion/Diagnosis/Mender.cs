using System.Numerics;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>Applies <see cref="Repairs"/> to measurements as they come.</summary>
internal sealed class Mender(Repairs repairs, DiagnosisOptions options)
{
    private readonly NorthFollower[] followers =
        [.. repairs.Disturbed.Select(joint => new NorthFollower(joint, options))];

    public Measurement Apply(in Measurement measurement)
    {
        var index = measurement.Sensor.Index;
        return measurement.Value switch
        {
            KeypointFrame picture when !repairs.Cameras[index].ChangesNothing =>
                measurement with { Value = repairs.Cameras[index].Apply(picture, repairs.Written.Cameras[index]) },
            ImuSample sample when repairs.Imus.Sensors[index].ChangesSamples || followers.Length > 0 =>
                measurement with { Value = TurnBack(index, repairs.Imus.Sensors[index].Apply(sample)) },
            _ => measurement,
        };
    }

    private ImuSample TurnBack(int imu, in ImuSample sample)
    {
        foreach (var follower in followers)
            follower.Add(imu, sample);

        // From a foot to its shank, and from there to its thigh.
        var radians = 0.0;
        foreach (var follower in Enumerable.Reverse(followers))
        {
            if (follower.Joint.Lower != imu)
                continue;
            radians += follower.Radians;
            imu = follower.Joint.Upper;
        }

        return NorthDiagnosis.Turn(sample, radians);
    }

    /// <summary>What <see cref="NorthDiagnosis"/> does for one joint, from the past alone.</summary>
    private sealed class NorthFollower(LegJoint joint, DiagnosisOptions options)
    {
        private const double KeptSeconds = 1;

        private readonly RecentItems<ImuSample> upper = new(KeptSeconds);
        private readonly RecentItems<ImuSample> lower = new(KeptSeconds);
        private double nextSeconds = double.NegativeInfinity;
        private Complex mean;

        public LegJoint Joint => joint;

        public double Radians { get; private set; } = joint.Fit.HeadingRadians;

        public void Add(int imu, in ImuSample sample)
        {
            var sinceSeconds = Math.Min(sample.TimeSeconds - lower.LatestSeconds, Stretch.StepSeconds);
            if (imu == joint.Upper)
                upper.Add(sample);
            if (imu != joint.Lower || !lower.Add(sample))
                return;
            var timeSeconds = Math.Min(upper.LatestSeconds, lower.LatestSeconds) - Stretch.StepSeconds;
            if (timeSeconds >= nextSeconds
                && SensorMotion.At(new(upper.All), timeSeconds, Stretch.StepSeconds) is { } above
                && SensorMotion.At(new(lower.All), timeSeconds, Stretch.StepSeconds) is { } below)
            {
                nextSeconds = timeSeconds + Stretch.StepSeconds - Stamps.RoundingSeconds;
                mean += (joint.Fit.Compare(above, below).Product - mean) * Share(Stretch.StepSeconds);
            }

            // At rest the last turn holds, since the feet stay where they are.
            var wanted = mean + Complex.FromPolarCoordinates(options.StillSquaredAcceleration, Radians);
            Radians += Angles.Wrap(wanted.Phase - Radians) * Share(2 * sinceSeconds);
        }

        private double Share(double seconds) => 1 - Math.Exp(-seconds / options.NorthSeconds);
    }
}
