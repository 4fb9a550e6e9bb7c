using Spectre.Console;
using Spectre.Console.Rendering;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>The pipeline's status for a terminal. Cells are <see cref="Text"/>, so that names are never read as markup.</summary>
internal static class StatusTable
{
    /// <summary>Subjects and timing come first, because a short terminal crops the bottom.</summary>
    public static IRenderable Render(Session session, PipelineStatus status, double startSeconds)
    {
        var table = new Table().Border(TableBorder.None).AddColumn(Heading("Sensor").NoWrap());
        foreach (var title in new[] { "Rate", "Loss", "Heading", "Fit" })
            table.AddColumn(Heading(title).RightAligned().NoWrap());
        table.AddColumn(Heading("State").PadRight(0));

        var calibration = status.Tracker.Calibration;
        for (var index = 0; index < session.Imus.Count; index++)
        {
            var imu = calibration.Imus[index];
            var sensor = status.Sensors[session.PlaceOf(SensorKey.Imu(index))];
            var heading = imu is null
                ? ""
                : $"{Degrees(imu.HeadingCorrectionRadians):+0.0;-0.0;0.0}° ±{Degrees(imu.HeadingUncertaintyRadians):F1}";
            var fit = imu is null ? "" : $"{Degrees(imu.OrientationFitRadians):F1}°";
            AddRow(table, session.Imus[index].Id, sensor, heading, fit, sensor.Message);
        }

        for (var index = 0; index < session.Trackers.Count; index++)
        {
            var tracker = calibration.Trackers.ElementAtOrDefault(index);
            var sensor = status.Sensors[session.PlaceOf(SensorKey.Tracker(index))];
            var fit = tracker is null ? "" : $"{1000 * tracker.PositionFitMeters:F0} mm";
            var remark = tracker is null ? sensor.Message : $"Delay {1000 * tracker.DelaySeconds:F0} ms.";
            AddRow(table, session.Trackers[index].Id, sensor, "", fit, remark);
        }

        for (var index = 0; index < session.Cameras.Count; index++)
        {
            var camera = calibration.Cameras[index];
            var sensor = status.Sensors[session.PlaceOf(SensorKey.Camera(index))];
            var fit = camera is null ? "" : $"{camera.ReprojectionPixels:F1} px";
            var remark = camera is null ? "Not located yet." : $"Delay {1000 * camera.DelaySeconds:F0} ms.";
            AddRow(table, session.Cameras[index].Id, sensor, "", fit, remark);
        }

        var elapsed = TimeSpan.FromSeconds(status.TimeSeconds - startSeconds);
        var hasRecordingFailed = status.Recording?.State == RecordingState.Failed;
        return new Rows([
            .. status.Tracker.Subjects.Select((subject, index) =>
                new Text(StatusText.Subject(session, status, index), StyleOf(subject.State))),
            new Text($"{(int)elapsed.TotalMinutes}:{elapsed.Seconds:00} at {session.RateHz:0.##} Hz, {StatusText.Clients(status)}"),
            new Text(StatusText.Timing(status)),
            .. session.Outputs.Zip(status.Outputs, (output, measured) =>
                new Text(StatusText.Output(output, measured), measured.State == OutputState.Failing ? Color.Yellow : Style.Plain)),
            new Text(StatusText.Recording(status.Recording) ?? " ", hasRecordingFailed ? Color.Red : Style.Plain),
            table]);
    }

    private static void AddRow(Table table, string id, SensorStatus sensor, string heading, string fit, string remark)
    {
        var trouble = StatusText.Trouble(sensor);
        var battery = sensor.Source.BatteryFraction is { } fraction ? $" Battery {100 * fraction:F0}%." : "";
        var garbage = sensor.Source.GarbageCount > 0 ? $" {sensor.Source.GarbageCount} damaged." : "";
        var style = trouble is null ? Style.Plain : new Style(Color.Yellow);
        var state = (trouble ?? remark) + battery + garbage;
        string[] cells = [id, $"{sensor.RateHz:F0} Hz", $"{100 * sensor.LossFraction:F0}%", heading, fit, state];
        table.AddRow(cells.Select(cell => new Text(cell, style)));
    }

    private static TableColumn Heading(string title) =>
        new TableColumn(new Text(title, new(decoration: Decoration.Bold))).Padding(0, 0, 2, 0);

    private static double Degrees(double radians) => double.RadiansToDegrees(radians);

    private static Style StyleOf(TrackingState state) => new(
        state switch { TrackingState.Tracking => Color.Green, TrackingState.Lost => Color.Red, _ => Color.Yellow },
        decoration: Decoration.Bold);
}
