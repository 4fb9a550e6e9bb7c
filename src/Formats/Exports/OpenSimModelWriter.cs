using System.Xml.Linq;
using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>
/// Writes the files that put a result on one OpenSim model: its motion, markers, marker set and scaling.
/// </summary>
internal sealed class OpenSimModelWriter(OpenSimModel model)
{
    // A joint that passes its limit by less is not worth a note.
    private const double NotableDegrees = 5;

    private static readonly bool[] RightThenLeft = [false, true];

    public ExportFormat[] Formats =>
    [
        new($"{model.Name}.mot", "text/tab-separated-values", WriteMotion) { Notes = DescribeLimits },
        new($"{model.Name}.trc", "text/tab-separated-values", WriteMarkers),
        new(MarkerSetExtension, "application/xml", (_, stream) => WriteMarkerSet(stream)),
        new($"{model.Name}.scale.xml", "application/xml", WriteScaling),
    ];

    private string MarkerSetExtension => $"{model.Name}.markers.xml";

    /// <summary>To hold the pelvis within its limits would move the whole body.</summary>
    private static bool IsRoot(string coordinate) => coordinate.StartsWith("pelvis", StringComparison.Ordinal);

    private static string Text(Vector3D vector) => Invariant($"{vector.X:F6} {vector.Y:F6} {vector.Z:F6}");

    private static XElement Named(string tag, string name, params object[] content) =>
        new(tag, new XAttribute("name", name), content);

    private static void WriteDocument(Stream stream, XElement content)
    {
        using var file = CsvText.Writer(stream);
        file.WriteLine("""<?xml version="1.0" encoding="UTF-8" ?>""");
        var document = new XElement("OpenSimDocument", new XAttribute("Version", 40000), content);
        file.WriteLine(document.ToString().ReplaceLineEndings("\n"));
    }

    private double Limited(OpenSimCoordinate coordinate) => model.Limits.TryGetValue(coordinate.Name, out var limit)
        ? Math.Clamp(coordinate.Value, limit.Low, limit.High)
        : coordinate.Value;

    private void WriteMarkers(Clip clip, Stream stream)
    {
        var subject = new OpenSimSubject(model, clip);
        OpenSimWriter.WriteMarkers(clip, stream, subject.MarkerNames, subject.Markers);
    }

    private void WriteMotion(Clip clip, Stream stream)
    {
        using var file = CsvText.Writer(stream);
        foreach (var (frame, coordinates) in new OpenSimSubject(model, clip).Coordinates.Index())
        {
            // A patella follows its knee by a coordinate of its own, which OpenSim's files hold in radians.
            List<(string Column, double Value)> cells =
            [
                .. coordinates.Select(each => (each.Column, IsRoot(each.Name) ? each.Value : Limited(each))),
                .. coordinates.Where(each => model.HasPatellae && each.Name == "knee_angle")
                    .Select(knee => ($"{knee.Column}_beta", double.DegreesToRadians(Limited(knee)))),
            ];
            if (frame == 0)
                OpenSimWriter.WriteMotionHead(file, clip, cells.ConvertAll(cell => cell.Column));
            file.WriteNumber(clip.Grid[frame], "F6");
            file.WriteCells('\t', "F5", [.. cells.Select(cell => cell.Value)]);
            file.WriteLine();
        }
    }

    private IEnumerable<string> DescribeLimits(Clip clip)
    {
        var past = new OpenSimSubject(model, clip).Coordinates
            .SelectMany(frame => frame)
            .Where(each => Math.Abs(each.Value - Limited(each)) > (IsRoot(each.Name) ? 0 : NotableDegrees))
            .CountBy(each => each.Column)
            .ToLookup(
                each => IsRoot(each.Key),
                each => Invariant($"{each.Key} ({Math.Ceiling(100.0 * each.Value / clip.Grid.Count)}% of frames)"));
        if (past[true].Any())
        {
            yield return $"The subject turns or travels further than the model {model.Name} allows in "
                + $"{string.Join(", ", past[true])}. In OpenSim's Coordinates window, unclamp that before you load "
                + "the motion or run inverse kinematics.";
        }

        if (past[false].Any())
            yield return $"These are held at the limits of the model {model.Name}: {string.Join(", ", past[false])}.";
    }

    private void WriteMarkerSet(Stream stream)
    {
        var markers =
            from isLeft in RightThenLeft
            from marker in model.Markers
            select Named(
                "Marker",
                marker.NameOn(isLeft),
                new XElement("socket_parent_frame", $"/bodyset/{OpenSimModel.BodyName(marker.Body, isLeft)}"),
                new XElement("location", Text(marker.Place.Scale(new(1, 1, isLeft ? -1 : 1)))),
                new XElement("fixed", true));
        WriteDocument(stream, Named("MarkerSet", "markerset", new XElement("objects", markers)));
    }

    /// <summary>The settings of OpenSim's scale tool. It adds the markers to the model as well.</summary>
    private void WriteScaling(Clip clip, Stream stream)
    {
        var scales =
            from scale in model.Scales(clip.Proportions)
            from body in RightThenLeft.Select(isLeft => OpenSimModel.BodyName(scale.Key, isLeft)).Distinct()
            select new XElement(
                "Scale",
                new XElement("scales", Text(scale.Value)),
                new XElement("segment", body),
                new XElement("apply", true));
        WriteDocument(stream, Named(
            "ScaleTool",
            "subject",
            new XElement("mass", -1),
            new XElement(
                "GenericModelMaker",
                new XElement("model_file", model.FileName),
                new XElement("marker_set_file", $"{clip.Name}.{MarkerSetExtension}")),
            new XElement(
                "ModelScaler",
                new XElement("apply", true),
                new XElement("scaling_order", "manualScale"),
                new XElement("ScaleSet", new XElement("objects", scales)),
                new XElement("preserve_mass_distribution", true),
                new XElement("output_model_file", $"{clip.Name}.{model.Name}.osim"))));
    }
}
