using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Calibration;

/// <summary>A sensor that turned on its bone, at about a time.</summary>
internal sealed record Slip(int Imu, double TimeSeconds)
{
    /// <param name="sinceSeconds">The time that users count from.</param>
    public Finding Describe(Session session, bool isFollowed, double sinceSeconds) =>
        new(
            isFollowed ? Verdict.Doubtful : Verdict.Bad,
            FormattableString.Invariant(
                $"The sensor {session.Imus[Imu].Id} slipped on its strap at about {TimeSeconds - sinceSeconds:0} s. ")
                + (isFollowed
                    ? "Its new place was found, but the seconds around then are less exact."
                    : "Repairs are switched off.") + " Tighten the strap, and calibrate again.");
}

/// <summary>Notices a strap that slips, and lets that sensor's mounting start afresh from there.</summary>
/// <remarks>
/// Each stretch's summary has a pull g and an information H on a mounting, with the other constants held. Giving the
/// stretches before a seam and those after it a mounting each moves it by H⁻¹g on either side, and saves
/// ½ dᵀ(H₁⁻¹ + H₂⁻¹)⁻¹d for a difference d. The seam and the sensor that save most are taken, if that is clearly
/// more than slow errors do, and the turn is large.
/// </remarks>
internal sealed class SlipWatch(Problem problem, StretchList stretches)
{
    private readonly CalibrationOptions options = problem.Options.Calibration;

    /// <summary>Each sensor's latest.</summary>
    public List<Slip> Slips { get; } = [];

    /// <summary>Returns whether one was found.</summary>
    public bool Look()
    {
        if (problem.Layout.Calibration != SelfCalibration.Full)
            return false;
        var best = problem.Chains
            .SelectMany(chain => chain.Imus.Where(imu => imu.Body.IsPerson), Seams)
            .SelectMany(seams => seams)
            .MaxBy(seam => seam.Saving);
        if (best is null || best.Saving < options.SlipCost || best.Radians < options.SlipRadians)
            return false;
        Slips.RemoveAll(slip => slip.Imu == best.Imu);
        Slips.Add(new(best.Imu, stretches[best.First].TimeSeconds));
        if (!problem.Options.Diagnosis.Repairs)
            return false;
        var place = problem.Layout.Imu(best.Imu).Mounting;
        foreach (var restart in ConstantPrior.Of(place, best.Mounting, options.SlippedRadians))
            stretches[best.First].Restarts[restart.Constant] = restart;
        return true;
    }

    private IEnumerable<Seam> Seams(Chain chain, ChainImu imu)
    {
        var place = imu.Places.Mounting;
        var pulls = stretches.ConvertAll(stretch => Pull.On(place, stretch.Summaries[chain.Index], stretch.Constants));
        for (var start = 0; start < stretches.Count;)
        {
            var end = stretches.FindIndex(start + 1, stretch => stretch.Restarts.ContainsKey(place));
            end = end < 0 ? stretches.Count : end;

            // Slow errors add up over a long take as a slip does, so each side reaches only so far.
            Pull Sum(int from, int to) =>
                pulls[Math.Max(from, start)..Math.Min(to, end)].Aggregate(
                    Pull.Prior(options.SlippedRadians), (a, b) => a + b);
            for (var first = start + 1; first < end; first++)
            {
                var before = Sum(first - options.SlipStretches, first);
                var after = Sum(first, first + options.SlipStretches);
                var difference = after.Step - before.Step;
                var information = (before.Information.Inverse() + after.Information.Inverse()).Inverse();
                var constants = stretches[first].Constants;
                yield return new(
                    imu.Index,
                    first,
                    difference.Dot(information * difference) / 2,
                    (constants.RotationJacobian(place) * difference).Length,
                    constants.Vector(place) + after.Step);
            }

            start = end;
        }
    }

    /// <param name="First">The first stretch after it.</param>
    /// <param name="Mounting">What the stretches after it ask for.</param>
    private sealed record Seam(int Imu, int First, double Saving, double Radians, Vector3D Mounting);

    private readonly record struct Pull(Matrix3 Information, Vector3D Slope)
    {
        public Vector3D Step => Information.Inverse() * Slope;

        public static Pull operator +(Pull a, Pull b) => new(a.Information + b.Information, a.Slope + b.Slope);

        public static Pull Prior(double radians) => new(Matrix3.Identity * (1 / (radians * radians)), default);

        public static Pull On(int place, Summary? summary, Constants constants)
        {
            if (summary is null || Array.IndexOf(summary.Constants, place) is not (>= 0 and var first))
                return default;
            double Slope(int row)
            {
                var slope = summary.Pull[row];
                for (var column = 0; column < summary.Constants.Length; column++)
                    slope -= summary.At(row, column) * constants.Values[summary.Constants[column]];
                return slope;
            }

            Vector3D Row(int row) =>
                new(summary.At(row, first), summary.At(row, first + 1), summary.At(row, first + 2));
            return new(
                new(Row(first), Row(first + 1), Row(first + 2)), new(Slope(first), Slope(first + 1), Slope(first + 2)));
        }
    }
}
