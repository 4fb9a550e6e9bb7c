using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>
/// Reads a camera's table in a Calib.toml, as Pose2Sim writes it: camera point = R · Z-up world point + t.
/// </summary>
internal static class CameraCalibrationFile
{
    // 200 m in millimetres. Tracking finds the unit from the person.
    private const double FarthestUnits = 200_000;

    public static CameraSettings Apply(CameraSettings camera, SettingsTable file)
    {
        var table = Find(camera, file);
        if (table["fisheye"] is { } fisheye && fisheye.Flag())
            throw fisheye.Fault("Fisheye calibrations are not supported.", "Calibrate with the pinhole model.");

        var sizeSetting = table.Require("size", "[1920, 1080]");
        var size = CameraTable.ReadSize(sizeSetting);
        var given = camera.Size ?? size;
        if (!PictureFit.IsSame(given, size))
        {
            throw sizeSetting.Fault(
                Invariant(
                    $"This calibration is for {size.Width} x {size.Height}, and the session says {given.Width} x {given.Height}."),
                "Calibrate at the size that you record at.");
        }

        const string Shape = "[[fx, 0, cx], [0, fy, cy], [0, 0, 1]]";
        var matrix = table.Require("matrix", Shape);
        if (matrix.Items().Select(row => row.Numbers(Shape, 3)).ToList() is not [var first, var second, [0, 0, 1]])
            throw matrix.Fault("matrix is not a camera matrix.", $"Write matrix = {Shape}.");

        return camera with
        {
            Size = given,
            Lens = CameraTable.CompleteLens(
                new(first[0], second[1], first[2], second[2]), size, matrix, table["distortions"]),
            Pose = camera.Motion == CameraMotion.Static ? ReadPose(table, file) : null,
        };
    }

    /// <summary>The names of the tables that describe a camera.</summary>
    public static List<string> CameraTables(SettingsTable file) =>
        [.. file.Keys.Where(key => file[key]!.Value is SettingsTable table && table["matrix"] is not null)];

    /// <summary>What each camera is called: by its table's name, or by the name inside, as Anipose has it.</summary>
    public static IEnumerable<string> CameraNames(SettingsTable file) =>
        CameraTables(file).SelectMany(key => new[] { key, file[key]!.Table()["name"]?.Value as string ?? key })
            .Distinct();

    /// <summary>A pose as a camera's table would state it, for the pictures before they were turned.</summary>
    public static string PoseText(CameraSettings camera, CameraPose pose)
    {
        var cameraFromWorld =
            (pose.WorldFromCamera * Rotation.AboutZ(camera.QuarterTurnsApplied * Math.PI / 2)).Inverse();
        static string Text(Vector3D value) => Invariant($"[{value.X:0.0000}, {value.Y:0.0000}, {value.Z:0.0000}]");
        return $"rotation = {Text((cameraFromWorld * Rotation.YUpFromZUp).Log())}, translation = "
            + $"{Text(cameraFromWorld * -pose.Position)}";
    }

    private static bool IsUnmoved(SettingsTable table) =>
        table["translation"] is not { } translation
            || Vector3D.Read(translation.Numbers("[x, y, z]", 3)) == Vector3D.Zero;

    private static SettingsTable Find(CameraSettings camera, SettingsTable file)
    {
        var known = CameraTables(file);

        // Anipose numbers its tables, and names the camera inside.
        var named = known.Select(key => file[key]!.Table())
            .FirstOrDefault(table => table["name"]?.Value as string == camera.Id);
        return file[camera.Id]?.Table() ?? named ?? throw new InputException(
            camera.Location,
            $"{file.Location.Path} has no table named as this camera's id, {Spelling.Quote(camera.Id)}.",
            known.Count > 0 ? Spelling.Suggest(camera.Id, known) : "Check that it is a camera calibration.");
    }

    private static CameraPose? ReadPose(SettingsTable table, SettingsTable file)
    {
        if (table["rotation"] is null && table["translation"] is null)
            return null;

        var translationSetting = table.Require("translation", "[x, y, z]");
        var rotation = Vector3D.Read(table.Require("rotation", "[x, y, z]").Numbers("[x, y, z]", 3));
        var translation = Vector3D.Read(translationSetting.Numbers("[x, y, z]", 3));
        if (translation.Length > FarthestUnits)
        {
            throw translationSetting.Fault(
                Invariant($"This puts the camera {translation.Length:0} m away."), "Give translation in metres.");
        }

        // A calibration of lenses alone leaves both at zero in every table. Where the world is a camera's, only its own
        // are.
        var tables = CameraTables(file).ConvertAll(key => file[key]!.Table());
        if (rotation == Vector3D.Zero && translation == Vector3D.Zero
            && (tables.Count == 1 || tables.Count(IsUnmoved) > 1))
        {
            return null;
        }

        var worldFromCamera = Rotation.YUpFromZUp * Rotation.Exp(rotation).Inverse();
        return new CameraPose(worldFromCamera, worldFromCamera * -translation);
    }
}
