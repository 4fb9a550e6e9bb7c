using VipLive.Body;

namespace VipLive.Sessions.Tests;

public sealed class OrientationFilterTests
{
    private const double RestSeconds = 5;

    private static readonly ImuSettings Imu = new() { Id = "hips" };

    public static TheoryData<bool, bool> Modes =>
        new() { { false, false }, { false, true }, { true, false }, { true, true } };

    [Theory]
    [MemberData(nameof(Modes))]
    public void A_cheap_sensor_is_followed_at_any_rate(bool hasField, bool isCausal)
    {
        foreach (var rateHz in new[] { 30, 100, 1000 })
        {
            var truth = Motion(Times(30, rateHz));
            Assert.InRange(Error(Read(truth, hasField), truth, isCausal), 0, 2);
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void The_bias_is_found_in_a_motion_that_never_rests(bool hasField, bool isCausal)
    {
        var truth = Motion(Times(60).Select(seconds => seconds + 10));
        Assert.InRange(Error(Read(truth, hasField), truth, isCausal, fromSeconds: isCausal ? 40 : 0), 0, 3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void At_rest_the_heading_stops_drifting(double biasDegreesPerSecond)
    {
        var truth = Motion(Times(120), vigour: 0);
        var found = Oriented([.. truth.Select(new RawSensor(2, biasDegreesPerSecond).Read)], isCausal: true);
        Near.Equal(found[3000].ZUpFromSensor, found[^1].ZUpFromSensor, double.DegreesToRadians(0.5));
    }

    [Fact]
    public void A_slow_steady_turn_is_not_taken_for_a_bias()
    {
        var truth = Array.ConvertAll(Motion(Times(65), vigour: 0), sample => sample with
        {
            ZUpFromSensor =
                Rotation.AboutZ(0.02 * Math.Max(0, sample.TimeSeconds - RestSeconds)) * sample.ZUpFromSensor,
        });
        Assert.InRange(Error(Read(truth, hasField: false), truth, isCausal: true), 0, 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_magnet_neither_turns_nor_tips_it(bool isCausal)
    {
        var truth = Motion(Times(60));
        var passing = new RawSensor(1) { Field = Disturbed(new(20, 0, 0), 25, 40) };
        var attached = Change(Read(truth, true), (seconds, raw) =>
            new(raw.AngularVelocity, raw.MagneticField + new Vector3D(15, -10, 20) * (seconds > 25 ? 1 : 0)));

        Assert.InRange(Error([.. truth.Select(passing.Read)], truth, isCausal), 0, 2);
        Assert.InRange(Error(attached, truth, isCausal), 0, 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void North_is_found_after_a_start_beside_a_magnet(bool isCausal)
    {
        var truth = Motion(Times(60));
        var sensor = new RawSensor(1) { Field = Disturbed(new(30, 0, 10), 0, 6) };
        Assert.InRange(Error([.. truth.Select(sensor.Read)], truth, isCausal, fromSeconds: isCausal ? 30 : 0), 0, 3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_uncalibrated_magnetometer_is_calibrated_by_the_motion(bool isCausal)
    {
        var truth = Motion(Times(60));
        var raw = Change(Read(truth, true), (_, raw) =>
            new(raw.AngularVelocity, raw.MagneticField + new Vector3D(15, -10, 20)));
        Assert.InRange(Error(raw, truth, isCausal, fromSeconds: isCausal ? 40 : 0), 0, 5);
    }

    [Fact]
    public void A_slower_magnetometer_in_any_unit_serves()
    {
        var truth = Motion(Times(30));
        var raw = Change(Read(truth, true), (seconds, raw) =>
            new(raw.AngularVelocity, Math.Round(100 * seconds) % 13 == 7 ? raw.MagneticField / 4000 : null));
        Assert.InRange(Error(raw, truth, isCausal: false), 0, 2);
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void Uneven_steps_and_lost_samples_are_bridged(bool hasField, bool isCausal)
    {
        var random = new Random(4);
        var truth = Motion(Times(40).Select(seconds => seconds + 0.006 * random.NextDouble()));
        var kept = truth.Zip(Read(truth, hasField))
            .Where(pair => random.NextDouble() > 0.1 && pair.First.TimeSeconds % 5 < 4.9)
            .ToList();
        Assert.InRange(
            Error([.. kept.Select(pair => pair.Second)], [.. kept.Select(pair => pair.First)], isCausal), 0, 2.5);
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void After_a_long_gap_it_begins_again(bool hasField, bool isCausal)
    {
        var whole = Motion(Times(60));
        bool IsKept(ImuSample sample) => sample.TimeSeconds is < 20 or > 23;
        var raw = Array.FindAll(Read(whole, hasField), IsKept);
        Assert.InRange(Error(raw, Array.FindAll(whole, IsKept), isCausal, fromSeconds: isCausal ? 33 : 23), 0, 3);
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void What_a_clipped_gyroscope_missed_is_made_good(bool hasField, bool isCausal)
    {
        // A flip that peaks at 9 rad/s, of which a range of 250 degrees a second misses half a radian.
        const double Range = 4.36;
        var truth = Array.ConvertAll(Motion(Times(40)), sample =>
        {
            var flip = Rotation.AboutX(0.9 * (1 + Math.Tanh(10 * (sample.TimeSeconds - 20))));
            return new ImuSample(
                sample.TimeSeconds, sample.ZUpFromSensor * flip, flip.Inverse() * sample.SpecificForce!.Value);
        });
        var raw = Change(Read(truth, hasField), (_, raw) =>
            new(raw.AngularVelocity with { X = Math.Clamp(raw.AngularVelocity.X, -Range, Range) }, raw.MagneticField));
        Assert.InRange(Error(raw, truth, isCausal, fromSeconds: isCausal ? 24 : 21), 0, 2.5);
    }

    [Fact]
    public void A_turn_that_the_gyroscope_never_saw_is_noticed()
    {
        var flip = Rotation.AboutX(3);
        var truth = Motion(Times(40), vigour: 0);
        var raw = Array.ConvertAll(Read(truth, hasField: false), sample =>
            sample.TimeSeconds < 20 ? sample : sample with { SpecificForce = flip * sample.SpecificForce!.Value });
        var last = Oriented(raw, isCausal: true)[2800];
        Near.Equal(Vector3D.UnitZ * 9.81, last.ZUpFromSensor * last.SpecificForce!.Value, 0.3);
    }

    [Fact]
    public void Live_uses_no_later_sample_and_hindsight_does_not_depend_on_its_stretches()
    {
        var raw = Read(Motion(Times(20)), hasField: true);
        ImuSample[] whole = [.. raw];
        ImuSample[] pieces = [.. raw];
        OrientationSmoother.Orient(whole);
        OrientationSmoother.Orient(pieces, stretchSamples: 37);

        Assert.Equal(Oriented(raw[..777], isCausal: true), Oriented(raw, isCausal: true)[..777]);
        Assert.Equal(whole, pieces);
    }

    [Fact]
    public void Any_sound_samples_give_rotations()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var size = Math.Pow(10, random.Next(-3, 5));
            Vector3D Any() => random.Next(5) == 0
                ? default
                : new Vector3D(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5) * size;
            var seconds = 0.0;
            var samples = new ImuSample[500];
            foreach (ref var sample in samples.AsSpan())
            {
                seconds += random.Next(20) == 0 ? Math.Pow(10, random.Next(-6, 3)) : 0.01;
                sample = ImuSample.FromRaw(seconds, Any(), Any(), Any());
            }

            OrientationSmoother.Orient(samples);
            Assert.True(samples.All(sample => Math.Abs(sample.ZUpFromSensor.Norm - 1) < 1e-6), $"Seed {seed}");
        }
    }

    [Theory]
    [InlineData(1 / 9.81, 1, "is in g")]
    [InlineData(1, 180 / Math.PI, "degrees a second")]
    public void Plain_units_are_converted_with_a_warning(double forceScale, double rateScale, string words)
    {
        foreach (var vigour in new[] { 0.1, 1, 3 })
        {
            var raw = Read(Motion(Times(15), vigour), hasField: true);
            var scaled = Scaled(raw, forceScale, rateScale);
            List<string> notes = [];
            RawSamples.Orient(scaled, Imu, isCausal: false, notes);

            Assert.Contains(words, Assert.Single(notes), StringComparison.Ordinal);
            Assert.InRange(RawSensor.ErrorDegrees(scaled, Oriented(raw, isCausal: false), false), 0, 1e-4);
        }
    }

    [Theory]
    [InlineData(1000 / 9.81, 1, "another unit")]
    [InlineData(0.01, 1, "gravity removed")]
    [InlineData(1, 16.4 * 180 / Math.PI, "counts")]
    public void Other_units_are_refused(double forceScale, double rateScale, string words)
    {
        var scaled = Scaled(Read(Motion(Times(15)), hasField: false), forceScale, rateScale);
        var fault = Assert.Throws<InputException>(() => RawSamples.Orient(scaled, Imu, isCausal: false, []));
        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Sensors_whose_axes_differ_are_named()
    {
        static Vector3D Swapped(Vector3D axes) => new(axes.Y, axes.X, -axes.Z);
        var raw = Read(Motion(Times(40)), hasField: true);
        List<string> notes = [];
        RawSamples.Orient(Change(raw, (_, raw) => new(Swapped(raw.AngularVelocity), null)), Imu, false, notes);
        RawSamples.Orient(
            Change(raw, (_, raw) => new(raw.AngularVelocity, Swapped(raw.MagneticField!.Value))), Imu, false, notes);

        Assert.Collection(
            notes,
            note => Assert.Contains("gyroscope that disagrees", note, StringComparison.Ordinal),
            note => Assert.Contains("north is unreliable", note, StringComparison.Ordinal));
    }

    private static IEnumerable<double> Times(double seconds, double rateHz = 100) =>
        Enumerable.Range(0, (int)(seconds * rateHz)).Select(index => index / rateHz);

    /// <summary>A rest, and then a limb's swings about every axis, with accelerations of a third of gravity.</summary>
    private static ImuSample[] Motion(IEnumerable<double> times, double vigour = 1)
    {
        static double Swing(double seconds, double frequency) =>
            Math.Sin(frequency * seconds) * Math.Pow(Math.Tanh(Math.Max(0, seconds - RestSeconds)), 3);
        ImuSample At(double seconds)
        {
            var turn = new Vector3D(Swing(seconds, 1.7), Swing(seconds, 0.9), 2 * Swing(seconds, 0.5)) * vigour;
            var zUpFromSensor = Rotation.FromRollPitchYaw(turn + new Vector3D(2, 0.4, 1));
            var acceleration = new Vector3D(Swing(seconds, 5), Swing(seconds, 3.7), Swing(seconds, 11)) * (3 * vigour);
            return new(seconds, zUpFromSensor, zUpFromSensor.Inverse() * (acceleration + Vector3D.UnitZ * 9.81));
        }

        return [.. times.Select(At)];
    }

    private static Func<double, Vector3D> Disturbed(Vector3D by, double fromSeconds, double toSeconds) =>
        seconds => RawSensor.EarthField + (seconds >= fromSeconds && seconds < toSeconds ? by : default);

    private static ImuSample[] Read(ImuSample[] truth, bool hasField) =>
        [.. truth.Select(new RawSensor(1) { Field = hasField ? _ => RawSensor.EarthField : null }.Read)];

    private static ImuSample[] Change(ImuSample[] raw, Func<double, RawMotion, RawMotion> change) =>
        Array.ConvertAll(raw, sample => sample with { Raw = change(sample.TimeSeconds, sample.Raw!) });

    private static ImuSample[] Scaled(ImuSample[] raw, double forceScale, double rateScale) => Array.ConvertAll(
        Change(raw, (_, raw) => raw with { AngularVelocity = raw.AngularVelocity * rateScale }),
        sample => sample with { SpecificForce = sample.SpecificForce * forceScale });

    private static ImuSample[] Oriented(ImuSample[] raw, bool isCausal)
    {
        ImuSample[] found = [.. raw];
        List<string> notes = [];
        RawSamples.Orient(found, Imu, isCausal, notes);
        Assert.Empty(notes);
        return found;
    }

    private static double Error(ImuSample[] raw, ImuSample[] truth, bool isCausal, double fromSeconds = 0)
    {
        var first = Array.FindIndex(truth, sample => sample.TimeSeconds >= fromSeconds);
        return RawSensor.ErrorDegrees(Oriented(raw, isCausal)[first..], truth[first..], RawSamples.LacksNorth(raw));
    }
}
