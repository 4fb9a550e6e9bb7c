using System.Xml;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads the sensors in an Xsens MVN export. MVN's own solution for the body is not used.</summary>
internal sealed class MvnxReader(ImuReading reading)
{
    private readonly List<TimeSeries<ImuSample>> sensors = [];
    private readonly Dictionary<string, double[]> frame = [];
    private double rateHz;
    private double seconds = double.NaN;

    public static bool Recognizes(FileHead head) => head.Opening == '<' && head.Mentions("<mvnx");

    public static void Read(ImuReading reading) => new MvnxReader(reading).Read();

    private static double Number(string? text) => CsvTable.TryParseNumber(text, out var number) ? number : double.NaN;

    private static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries), Number);

    private void Read()
    {
        var path = reading.Text.Path;
        using var xml = XmlReader.Create(reading.Text.Characters, new() { DtdProcessing = DtdProcessing.Ignore });
        try
        {
            var element = "";
            while (xml.Read())
            {
                if (xml.NodeType == XmlNodeType.Element)
                    Begin(element = xml.LocalName, xml);
                else if (xml.NodeType == XmlNodeType.Text && element.StartsWith("sensor", StringComparison.Ordinal))
                    frame[element] = Numbers(xml.Value);
                else if (xml.NodeType == XmlNodeType.EndElement && xml.LocalName == "frame")
                    AddFrame(new(path, ((IXmlLineInfo)xml).LineNumber));
            }
        }
        catch (XmlException error)
        {
            var location = new SourceLocation(path, error.LineNumber);
            if (!sensors.Exists(rows => rows.Rows.Count > 0))
                throw new InputException(location, "This is not valid XML.", "Export it from MVN again.", error);
            reading.Found.Notes.Add($"{location}: The XML breaks off or is damaged here, and is used so far.");
        }

        if (!sensors.Exists(rows => rows.Rows.Count > 0))
        {
            throw new InputException(
                new(path),
                "This MVNX file holds no readings of its sensors.",
                "Export it again with Sensor Orientation and Sensor Free Acceleration ticked.");
        }
    }

    private void Begin(string element, XmlReader xml)
    {
        switch (element)
        {
            case "subject":
                rateHz = Number(xml.GetAttribute("frameRate"));
                break;
            case "sensor":
                sensors.Add(reading.Found.Rows(xml.GetAttribute("label") ?? ""));
                break;
            case "frame":
                frame.Clear();

                // The stamp is whole milliseconds, which at 240 Hz would be an eighth of a step out.
                var stamped = Number(xml.GetAttribute("time")) / 1000;
                var onGrid = Math.Round(stamped * rateHz) / rateHz;
                seconds = xml.GetAttribute("type") is not (null or "normal") ? double.NaN
                    : Math.Abs(onGrid - stamped) < 1e-3 ? onGrid
                    : stamped;
                break;
        }
    }

    private void AddFrame(SourceLocation location)
    {
        if (double.IsNaN(seconds))
            return;

        double[]? Values(string name, int sensor, int count) =>
            frame.GetValueOrDefault(name) is { } all && all.Length == count * sensors.Count
                ? all[(count * sensor)..(count * (sensor + 1))]
                : null;
        foreach (var (sensor, rows) in sensors.Index())
        {
            if (Values("sensorOrientation", sensor, 4) is not [var w, var x, var y, var z])
            {
                rows.Skip(location, "the frame has no orientation for each sensor");
                continue;
            }

            // Older versions give what the accelerometer read, and newer ones the free acceleration in the world's
            // axes.
            var zUpFromSensor = new Rotation(w, x, y, z);
            Vector3D? force = Values("sensorAcceleration", sensor, 3) is { } read ? Vector3D.Read(read)
                : Values("sensorFreeAcceleration", sensor, 3) is { } free
                    ? SampleColumns.WithGravity(zUpFromSensor, Vector3D.Read(free))
                : null;
            rows.AddChecked(location, new(seconds, zUpFromSensor, force));
        }
    }
}
