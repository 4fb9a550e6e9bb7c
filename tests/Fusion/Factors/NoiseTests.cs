using MathNet.Numerics.LinearAlgebra;
using VipLive.Body;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

public sealed class NoiseTests
{
    [Theory]
    [InlineData(0.03, 4, 0)]
    [InlineData(0.03, 4, 60)]
    [InlineData(0.7, 0, 0)]
    public void TheVarianceOfAColouredErrorIsThatOfItsEnergy(double level, double first, double second)
    {
        const int Count = 301;
        var identity = Matrix<double>.Build.DenseIdentity(Count);
        static Matrix<double> Difference(Matrix<double> rows) => rows.RemoveRow(0) - rows.RemoveRow(rows.RowCount - 1);
        var once = Difference(identity);
        var twice = Difference(Difference(identity));
        var information = level * identity + first * once.TransposeThisAndMultiply(once)
            + second * twice.TransposeThisAndMultiply(twice);

        Assert.Equal(information.Inverse()[Count / 2, Count / 2], SmoothError.Variance(level, first, second), 1e-6);
    }

    [Theory]
    [InlineData(30, 0)]
    [InlineData(60, 0.1)]
    [InlineData(240, 0)]
    public void ShakeIsMeasuredByAxisUnderABriskSwingAtAnyRate(double rateHz, double lossFraction)
    {
        const double ShakeRadians = 0.02;
        var noise = new Noise(1);
        ImuSample[] samples =
        [
            .. from index in Enumerable.Range(0, (int)(20 * rateHz))
               where !noise["loss"][index].Chance(lossFraction)
               let swing = Rotation.AboutX(0.7 * Math.Sin(Math.Tau * 1.5 * index / rateHz))
               select new ImuSample(
                   index / rateHz, swing * Rotation.AboutY(ShakeRadians * noise[index].Gaussian()), null),
        ];

        var densities = Enumerable.Range(2, 36)
            .Select(half => Shake.Density(new(samples), half / 2.0, false, Rotation.Identity))
            .ToList();

        Assert.InRange(Math.Sqrt(30 * densities.Average(density => density.Y)) / ShakeRadians, 0.85, 1.15);
        Assert.InRange(Math.Sqrt(30 * densities.Average(density => density.X)) / ShakeRadians, 0, 0.1);
    }

    [Fact]
    public void TheNoisySensorsAndTheNoisyCameraAreFoundOut()
    {
        var quiet = new ImuErrorScales { Wander = 0.5, AccelerationNoise = 0.5 };
        var subject = new SceneSubject("a", new Performer(new() { HoldSeconds = 1.5 }), Rigs.Ten)
        {
            Imus = new() { Errors = quiet },
            OtherImus = new Dictionary<Segment, ImuOptions>
            {
                [Segment.LeftThigh] = new() { Errors = quiet with { Wander = 4 } },
                [Segment.LeftShank] = new() { Errors = quiet with { AccelerationNoise = 3 } },
            },
        };
        CameraOptions[] cameras =
            [new() { ErrorScale = 0.5 }, new() { Id = "side", Position = new(4.6, 1.4, -1.2), ErrorScale = 2 }];
        var take = new Scene
        {
            Subjects = [subject],
            Cameras = [.. cameras.Select(camera => camera with { GivesPose = true })],
        }.ToTake(20);
        var problem = new Problem(take.Session, TrackingMethod.Default);
        var calibrator = new Calibrator(problem, problem.Options.Refining.StretchSeconds, new());
        TakeStretches.Append(problem, calibrator, take, problem.CreateEvidence(take), _ => { });
        for (var round = 0; round < 7; round++)
        {
            if (round == 2)
                calibrator.Locate(doubtsEarlierFinds: false);
            calibrator.Associate(calibrator.Stretches);
            calibrator.Improve(calibrator.Stretches, frameIterations: 2);
        }

        var levels = calibrator.Stretches[0].Constants.Noise;
        ImuConstants Imu(Segment segment) => problem.Layout.Imu(Rigs.Ten.ToList().IndexOf(segment));
        double OfCamera(int camera) => levels[problem.Layout.Camera(camera).WanderNoise];
        Assert.InRange(levels[Imu(Segment.LeftThigh).SwingNoise] / levels[Imu(Segment.RightThigh).SwingNoise], 1.8, 8);
        Assert.InRange(
            levels[Imu(Segment.LeftShank).RestingAccelerationNoise]
                / levels[Imu(Segment.RightShank).RestingAccelerationNoise],
            2,
            8);
        Assert.InRange(OfCamera(1) / OfCamera(0), 2, 5);
    }
}
