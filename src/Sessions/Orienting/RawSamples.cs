using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>Gives the raw sensors of a take their orientations, and the headings that go with them.</summary>
internal static class RawSamples
{
    // A sensor that is dropped or knocked may be lost once.
    private const int LostCountToWarn = 2;
    private const double LeastMovingSeconds = 5;

    public static bool AreRaw(ImuSample[] samples) =>
        samples.Length > 0 && Array.TrueForAll(samples, sample => sample.Raw is not null);

    public static bool LacksNorth(ImuSample[] samples) =>
        samples.Length > 0 && Array.TrueForAll(samples, sample => sample.Raw is { MagneticField: null });

    /// <summary>Without a magnetometer a heading is free, whatever the session says.</summary>
    /// <param name="lacksNorth">Is given an IMU's index.</param>
    public static Session FreeHeadings(Session session, Func<int, bool> lacksNorth)
    {
        ImuSettings Freed(ImuSettings imu, int index) =>
            lacksNorth(index) ? imu with { Heading = HeadingKind.Free, HasRawGyroscope = true } : imu;
        return session with { Imus = [.. session.Imus.Select(Freed)] };
    }

    /// <summary>Converts units that are plainly g or degrees, and fills in orientations, in place.</summary>
    /// <param name="isCausal">Whether each is worked out from no later sample.</param>
    public static void Orient(ImuSample[] samples, ImuSettings imu, bool isCausal, List<string> notes)
    {
        var name = TakeChecks.Describe(imu.Id, imu.File);
        MendUnits(samples, imu, name, notes);
        var filter = isCausal ? OrientCausally(samples) : OrientationSmoother.Orient(samples);
        if (filter.LostCount >= LostCountToWarn)
        {
            notes.Add($"{name} has a gyroscope that disagrees with its accelerometer, so its orientation is poor. "
                + "Check that both have the same right-handed axes, and that the rates are in rad/s.");
        }
        else if (filter.FieldSeconds is ( > LeastMovingSeconds and var all, var disturbed) && disturbed > all / 2)
        {
            notes.Add($"{name} has a magnetic field that is disturbed most of the time, so its north is unreliable. "
                + "Calibrate the magnetometer and check its axes, or leave its readings out.");
        }
    }

    /// <summary>The take as live tracking would have had it.</summary>
    public static Take AsLive(Take take) => Revise(take, (samples, _) => OrientCausally(samples));

    /// <summary>A take whose orientations were worked out live, with better ones.</summary>
    public static Take WithHindsight(Take take)
    {
        List<string> notes = [.. take.Notes];
        return Revise(take, (samples, imu) => Orient(samples, imu, isCausal: false, notes)) with { Notes = notes };
    }

    /// <summary>
    /// Turns each raw sensor that lacks a north to the heading that it had live at the part's start, in place. A
    /// calibration that is carried into the part holds for that heading.
    /// </summary>
    /// <param name="isThroughout">
    /// Whether to keep the live heading at every sample. It is the better one if it rests on a bias that was learned
    /// before the recording began.
    /// </param>
    public static void KeepHeadings(Take part, Take live, bool isThroughout)
    {
        foreach (var (samples, whole) in part.ImuSamples.Zip(live.ImuSamples))
        {
            if (!LacksNorth(whole) || samples.Length == 0)
                continue;
            var first = Stamps.CountUpTo<ImuSample>(whole, samples[0].TimeSeconds) - 1;
            var turn = Rotation.Identity;
            for (var index = 0; index < samples.Length; index++)
            {
                var zUpFromSensor = samples[index].ZUpFromSensor;
                if (index == 0 || isThroughout)
                    turn = (whole[first + index].ZUpFromSensor * zUpFromSensor.Inverse()).PartAboutZ();
                samples[index] = samples[index] with { ZUpFromSensor = turn * zUpFromSensor };
            }
        }
    }

    /// <summary>The turn about Z that is nearest to a rotation.</summary>
    public static Rotation PartAboutZ(this Rotation rotation) =>
        Rotation.AboutZ(2 * Math.Atan2(rotation.Z, rotation.W));

    private static OrientationFilter OrientCausally(Span<ImuSample> samples)
    {
        var filter = new OrientationFilter();
        foreach (ref var sample in samples)
            sample = filter.Orient(sample);
        return filter;
    }

    private static Take Revise(Take take, Action<ImuSample[], ImuSettings> change)
    {
        ImuSample[] Revised(ImuSample[] samples, ImuSettings imu)
        {
            if (!AreRaw(samples))
                return samples;
            ImuSample[] copy = [.. samples];
            change(copy, imu);
            return copy;
        }

        return take with { ImuSamples = [.. take.ImuSamples.Zip(take.Session.Imus, Revised)] };
    }

    private static void MendUnits(ImuSample[] samples, ImuSettings imu, string name, List<string> notes)
    {
        var units = RawUnits.Guess(samples);
        if (units.Fault() is null)
            return;
        if (units is not { ForceScale: { } forceScale, RateScale: { } rateScale })
        {
            var fault = (units.ForceScale is null ? units.ForceFault() : units.RateFault())!;
            throw new InputException(imu.Location, $"{name} {fault.Cause}", fault.Remedy);
        }

        SensorFault?[] faults = [units.ForceFault(), units.RateFault()];
        notes.AddRange(faults.OfType<SensorFault>().Select(fault => $"{name} {fault.Cause} It is read so."));
        foreach (ref var sample in samples.AsSpan())
        {
            var (rate, field) = sample.Raw!;
            sample = ImuSample.FromRaw(
                sample.TimeSeconds, sample.SpecificForce!.Value * forceScale, rate * rateScale, field);
        }
    }
}
