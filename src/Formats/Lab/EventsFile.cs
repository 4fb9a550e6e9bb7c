using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>One foot's time in the air, in a step or a jump.</summary>
internal readonly record struct FootSwing(bool IsLeft, TimeRange Air);

/// <summary><c>events/&lt;subject&gt;.csv</c> in a result: a row for each step and jump.</summary>
internal static class EventsFile
{
    private static readonly string[] Head = ["event", "side", "lift_time", "land_time"];

    private static readonly (string Name, Func<Footfall, double?>? OfStep, Func<Leap, double?>? OfJump)[] Figures =
    [
        ("step_time_s", step => step.StepSeconds, null),
        ("step_length_m", step => step.StepMeters, null),
        ("contact_time_s", step => step.ContactSeconds, null),
        ("stride_time_s", step => step.StrideSeconds, null),
        ("flight_time_s", step => step.FlightSeconds, jump => jump.Flight.DurationSeconds),
        ("jump_height_m", null, jump => jump.HeightMeters),
        ("pelvis_rise_m", null, jump => jump.RiseMeters),
        ("stride_length_m", step => step.StrideMeters, null),
        ("step_width_m", step => step.WidthMeters, null),
        ("stance_pct", step => step.Cycle?.StancePercent, null),
        ("double_support_pct", step => step.Cycle?.DoubleSupportPercent, null),
        ("turn_deg", step => step.TurnDegrees, null),
    ];

    public static string Locate(string folder, string subjectId) => Path.Combine(folder, "events", $"{subjectId}.csv");

    public static void Write(TextWriter file, GaitEvents events)
    {
        file.WriteLine(string.Join(',', [.. Head, .. Figures.Select(figure => figure.Name), "kind"]));
        var steps = events.Steps.Select(step => (
            Start: step.IsLeft ? "step,left" : "step,right",
            Air: step.Swing,
            Values: Figures.Select(figure => figure.OfStep?.Invoke(step)),
            Kind: step.Kind.Name()));
        var jumps = events.Jumps.Select(jump => (
            Start: "jump,", Air: jump.Flight, Values: Figures.Select(figure => figure.OfJump?.Invoke(jump)), Kind: ""));
        foreach (var (start, air, values, kind) in steps.Concat(jumps).OrderBy(row => row.Air.EndSeconds))
        {
            file.Write(start);
            file.WriteCells(',', "F3", air.StartSeconds, air.EndSeconds);
            foreach (var value in values)
            {
                file.Write(',');
                if (value is not null)
                    file.WriteNumber(value.Value, "F3");
            }

            file.WriteLine($",{kind}");
        }
    }

    /// <summary>
    /// The swings that go with a pose file. None if it has no events beside it, as a live result has not.
    /// </summary>
    public static IEnumerable<FootSwing> ReadSwings(string poseFile)
    {
        var path = Locate(Path.GetDirectoryName(poseFile) ?? "", Path.GetFileNameWithoutExtension(poseFile));
        if (!File.Exists(path))
            yield break;

        using var file = TextFile.Open(path);
        using var table = CsvTable.Open(file, Head);
        var columns = Array.ConvertAll(Head, table.Column);
        while (table.MoveNext())
        {
            var air = new TimeRange(table.Number(columns[2]), table.Number(columns[3]));
            bool[] feet = (table.Cell(columns[0]).ToString(), table.Cell(columns[1]).ToString()) switch
            {
                ("step", "left") => [true],
                ("step", "right") => [false],
                ("jump", "") => [true, false],
                _ => [],
            };
            if (feet.Length == 0 || !double.IsFinite(air.DurationSeconds) || air.DurationSeconds <= 0)
            {
                throw new InputException(
                    table.Location,
                    "This row is no left or right step or jump with a lift_time and a later land_time.",
                    "Correct or delete the row.");
            }

            foreach (var isLeft in feet)
                yield return new(isLeft, air);
        }
    }
}
