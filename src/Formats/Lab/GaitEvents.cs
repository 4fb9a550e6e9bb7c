using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>A foot's swing and what follows it. A figure is null where it would span a pause.</summary>
/// <param name="Swing">From toe-off to landing.</param>
internal sealed record Footfall(bool IsLeft, TimeRange Swing, Vector3D From, Vector3D To)
{
    /// <summary>Whether it is a stride of a walk or run, and not a shuffle, a turn or a step on the spot.</summary>
    public bool Travels => (To - From).Length >= 0.5;

    /// <summary>Since the other foot landed.</summary>
    public double? StepSeconds { get; init; }

    /// <summary>How far ahead of the other foot it landed, along its own way.</summary>
    public double? StepMeters { get; init; }

    /// <summary>From this landing to the same foot's next toe-off.</summary>
    public double? ContactSeconds { get; init; }

    /// <summary>From this landing to the same foot's next.</summary>
    public double? StrideSeconds { get; init; }

    /// <summary>How long neither foot was down before this landing. Null in walking.</summary>
    public double? FlightSeconds { get; init; }
}

/// <param name="RiseMeters">How far the pelvis rose after take-off.</param>
internal sealed record Leap(TimeRange Flight, double RiseMeters)
{
    /// <summary>As a contact mat reckons it, which takes landing and take-off to be equally high.</summary>
    public double HeightMeters => ImuSample.GravityMetersPerSecondSquared * Flight.DurationSeconds * Flight.DurationSeconds / 8;
}

/// <summary>One subject's steps and jumps, in order of landing.</summary>
internal sealed record GaitEvents(IReadOnlyList<Footfall> Steps, IReadOnlyList<Leap> Jumps)
{
    /// <summary>Null without two steps in a row.</summary>
    public double? CadencePerMinute => 60 / Steps.Average(step => step.StepSeconds);

    /// <summary>A row for each step and jump.</summary>
    public void WriteCsv(TextWriter file)
    {
        file.WriteLine(
            "event,side,lift_time,land_time,step_time_s,step_length_m,"
            + "contact_time_s,stride_time_s,flight_time_s,jump_height_m,pelvis_rise_m");
        var steps = Steps.Select(step => (step.IsLeft ? "step,left" : "step,right", step.Swing,
            new[] { step.StepSeconds, step.StepMeters, step.ContactSeconds, step.StrideSeconds, step.FlightSeconds, null, null }));
        var jumps = Jumps.Select(jump => ("jump,", jump.Flight,
            new double?[] { null, null, null, null, jump.Flight.DurationSeconds, jump.HeightMeters, jump.RiseMeters }));
        foreach (var (kind, air, figures) in steps.Concat(jumps).OrderBy(row => row.Item2.EndSeconds))
        {
            file.Write(kind);
            file.WriteCells(',', "F3", air.StartSeconds, air.EndSeconds);
            foreach (var figure in figures)
            {
                file.Write(',');
                if (figure is { } value)
                    file.WriteNumber(value, "F3");
            }

            file.WriteLine();
        }
    }
}
