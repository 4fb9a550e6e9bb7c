using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Reads a camera's table in a Calib.toml, as Pose2Sim writes it: camera point = R · Z-up world point + t, in metres.</summary>
internal static class CameraCalibrationFile
{
    private const double FarthestMeters = 200;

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
                Invariant($"This calibration is for {size.Width} x {size.Height}, and the session says {given.Width} x {given.Height}."),
                "Calibrate at the size that you record at.");
        }

        const string Shape = "[[fx, 0, cx], [0, fy, cy], [0, 0, 1]]";
        var matrix = table.Require("matrix", Shape);
        if (matrix.Items().Select(row => row.Numbers(Shape, 3)).ToList() is not [var first, var second, [0, 0, 1]])
            throw matrix.Fault("matrix is not a camera matrix.", $"Write matrix = {Shape}.");

        return camera with
        {
            Size = given,
            Lens = CameraTable.CompleteLens(new(first[0], second[1], first[2], second[2]), size, matrix, table["distortions"]),
            Pose = camera.Motion == CameraMotion.Static ? ReadPose(table) : null,
        };
    }

    /// <summary>The names of the tables that describe a camera.</summary>
    public static List<string> CameraTables(SettingsTable file) =>
        [.. file.Keys.Where(key => file[key]!.Value is SettingsTable table && table["matrix"] is not null)];

    private static SettingsTable Find(CameraSettings camera, SettingsTable file)
    {
        var known = CameraTables(file);
        return file[camera.Id]?.Table() ?? throw new InputException(
            camera.Location,
            $"{file.Location.Path} has no table named as this camera's id, {Spelling.Quote(camera.Id)}.",
            known.Count > 0 ? Spelling.Suggest(camera.Id, known) : "Check that it is a camera calibration.");
    }

    private static CameraPose? ReadPose(SettingsTable table)
    {
        if (table["rotation"] is null && table["translation"] is null)
            return null;

        var translationSetting = table.Require("translation", "[x, y, z]");
        var rotation = Vector3D.Read(table.Require("rotation", "[x, y, z]").Numbers("[x, y, z]", 3));
        var translation = Vector3D.Read(translationSetting.Numbers("[x, y, z]", 3));
        if (translation.Length > FarthestMeters)
        {
            throw translationSetting.Fault(
                Invariant($"This puts the camera {translation.Length:0} m away."), "Give translation in metres.");
        }

        // A calibration of the lens alone leaves both at zero.
        if (rotation == Vector3D.Zero && translation == Vector3D.Zero)
            return null;

        var worldFromCamera = Rotation.YUpFromZUp * Rotation.Exp(rotation).Inverse();
        return new CameraPose(worldFromCamera, worldFromCamera * -translation);
    }
}
