using VipLive.Body;

namespace VipLive.Fusion.Model;

/// <summary>The places of the constants that describe one subject's skeleton.</summary>
internal sealed class BodyConstants
{
    public BodyConstants(ConstantLayout layout, int subject, BodyOptions options)
    {
        var settings = layout.Session.Subjects[subject];
        InitialProportions = settings.InitialProportions();

        // A headset and its controllers measure in metres, so there a guess gives way to them.
        var guessRepeats = layout.Session.HeadsetOf(subject) is null
            ? options.LengthRepeatsPerSecond
            : options.TrackedLengthRepeatsPerSecond;

        // The trunk bends, so what is known of its length is a factor on the frames.
        Gaussian Length(int length) =>
            length == BodyLengths.Trunk ? new(0, options.GuessedLengthMeters)
            : BodyLengths.IsMeasured(settings.Lengths, length)
                ? new(0, options.MeasuredLengthMeters, options.LengthRepeatsPerSecond)
            : new(0, options.GuessedLengthMeters, guessRepeats);

        Facing = layout.Add(new(layout.Subject(subject), "facing", new Gaussian(0, Angles.Degree))
        {
            IsEstimated = layout.Calibration >= SelfCalibration.Sensors,
            LargestStep = 0.4,
        });
        Lengths = layout.Add(
            new(layout.Subject(subject), "lengths", [.. Enumerable.Range(0, BodyLengths.Count).Select(Length)])
            {
                IsEstimated = layout.Calibration == SelfCalibration.Full,
                LargestStep = 0.05,
            });
    }

    /// <summary>Radians about Y that the subject faced in the calibration pose.</summary>
    public int Facing { get; }

    /// <summary>Metres added to each of the <see cref="BodyLengths"/>.</summary>
    public int Lengths { get; }

    /// <summary>The skeleton before refinement, which is enough for the parts that scale with height.</summary>
    public Proportions InitialProportions { get; }
}
