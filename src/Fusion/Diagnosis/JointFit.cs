using System.Numerics;
using VipLive.Body;

namespace VipLive.Fusion.Diagnosis;

/// <summary>
/// How nearly two sensors agree on the acceleration of a point that both carry, such as the joint between their bones
/// (Seel, Raisch and Schauer, IMU-based joint angle measurement for gait analysis, 2014). It needs no calibration.
/// </summary>
/// <remarks>
/// With Y a turn about the vertical, the residual a₁ + R₁'' r₁ - Y (a₂ + R₂'' r₂) is linear in the offsets r for a
/// given Y, and for given offsets the best Y has a closed form. So the two are solved in turn, from several headings.
/// </remarks>
/// <param name="HeadingRadians">The turn Y from the second sensor's world to the first's.</param>
/// <param name="UnexplainedShare">Of the two sensors' squared accelerations.</param>
internal readonly record struct JointFit(
    double HeadingRadians, double UnexplainedShare, Vector3D FirstOffset = default, Vector3D SecondOffset = default)
{
    private const int StartCount = 4;
    private const int Rounds = 6;

    // The offsets' prior of 0.3 m, as a share of the residuals' weight in each frame.
    private const double Ridge = 1;

    /// <summary>
    /// The point's two horizontal accelerations as one complex number, whose angle is the turn Y that this frame alone
    /// asks for; and the mean of their squares, which its length equals when they agree.
    /// </summary>
    public (Complex Product, double Power) Compare(SensorFrame first, SensorFrame second)
    {
        var seen = (first.Acceleration + first.ByOffset * FirstOffset).Horizontal;
        var own = (second.Acceleration + second.ByOffset * SecondOffset).Horizontal;
        return (new(own.Dot(seen), own.Cross(seen).Y), (seen.LengthSquared + own.LengthSquared) / 2);
    }

    public static JointFit Of(SensorMotion first, SensorMotion second)
    {
        var pairs = first.Frames.Zip(second.Frames).Where(pair => pair is { First: not null, Second: not null })
            .Select(pair => (First: pair.First!.Value, Second: pair.Second!.Value)).ToArray();
        if (pairs.Length < first.Frames.Length / 2)
            return new(0, double.PositiveInfinity);

        var firstNormal = Matrix3.Identity * (Ridge * pairs.Length);
        var secondNormal = firstNormal;
        var total = 1e-9;
        foreach (var (one, other) in pairs)
        {
            firstNormal += one.ByOffset.Transposed() * one.ByOffset;
            secondNormal += other.ByOffset.Transposed() * other.ByOffset;
            total += one.Acceleration.LengthSquared + other.Acceleration.LengthSquared;
        }

        JointFit From(double headingRadians)
        {
            Vector3D firstOffset = default;
            Vector3D secondOffset = default;
            var squares = 0.0;
            for (var round = 0; round < Rounds; round++)
            {
                // The normal equations of both offsets, with the second's eliminated.
                var turn = Rotation.AboutY(headingRadians).ToMatrix();
                Matrix3 coupling = default;
                Vector3D firstPull = default;
                Vector3D secondPull = default;
                foreach (var (one, other) in pairs)
                {
                    var turned = turn * other.ByOffset;
                    var miss = one.Acceleration - turn * other.Acceleration;
                    coupling += one.ByOffset.Transposed() * turned;
                    firstPull -= one.ByOffset.TransposedTimes(miss);
                    secondPull += turned.TransposedTimes(miss);
                }

                var carried = coupling * secondNormal.Inverse();
                firstOffset =
                    (firstNormal - carried * coupling.Transposed()).Inverse() * (firstPull + carried * secondPull);
                secondOffset = secondNormal.Inverse() * (secondPull + coupling.TransposedTimes(firstOffset));

                var sine = 0.0;
                var cosine = 0.0;
                squares = Ridge * pairs.Length * (firstOffset.LengthSquared + secondOffset.LengthSquared);
                foreach (var (one, other) in pairs)
                {
                    var seen = one.Acceleration + one.ByOffset * firstOffset;
                    var own = other.Acceleration + other.ByOffset * secondOffset;
                    sine += own.Cross(seen).Y;
                    cosine += own.Horizontal.Dot(seen.Horizontal);
                    squares += seen.LengthSquared + own.LengthSquared - 2 * seen.Y * own.Y;
                }

                headingRadians = Math.Atan2(sine, cosine);
                squares -= 2 * double.Hypot(sine, cosine);
            }

            return new(headingRadians, squares / total, firstOffset, secondOffset);
        }

        return Enumerable.Range(0, StartCount).Select(start => From(start * Math.Tau / StartCount))
            .MinBy(fit => fit.UnexplainedShare);
    }
}
