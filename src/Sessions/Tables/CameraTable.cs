namespace VipLive.Sessions;

/// <summary>Reads one <c>[[cameras]]</c> table.</summary>
internal static class CameraTable
{
    private static readonly string[] Keys =
        ["id", "motion", "size", "intrinsics", "distortion", "calibration", .. CameraSourceKeys.All];

    public static CameraSettings Read(SettingsTable table, Func<Setting, string> readCalibration)
    {
        table.AllowOnly(Keys);
        var camera = new CameraSettings
        {
            Location = table.Location,
            Id = Ids.Read(table, "front"),
            Motion = table["motion"]?.Choice<CameraMotion>() ?? CameraMotion.Static,
            Size = table["size"] is { } size ? ReadSize(size) : null,
        };
        if (table["calibration"] is not { } calibration)
            return CameraSourceKeys.Read(camera with { Lens = ReadLens(table, camera.Size) }, table);

        table.Forbid("the calibration file gives the lens", "intrinsics", "distortion");
        var path = calibration.FilePath();
        var text = readCalibration(calibration);
        return CameraSourceKeys.Read(CameraCalibrationFile.Apply(camera, TomlFile.Parse(text, path)), table);
    }

    public static PictureSize ReadSize(Setting size)
    {
        size.Numbers("[width, height]", 2);
        return new(size.Items()[0].WholeNumber(16, Limits.PictureSidePixels), size.Items()[1].WholeNumber(16, Limits.PictureSidePixels));
    }

    /// <summary>Checks a pinhole against the picture, and adds the distortion if there is any.</summary>
    public static Lens CompleteLens(Lens lens, PictureSize? size, Setting source, Setting? distortion)
    {
        const double ShortestFocalPixels = 60;
        if (Math.Min(lens.FocalX, lens.FocalY) < ShortestFocalPixels || lens.FocalX / lens.FocalY is < 0.5 or > 2)
            throw source.Fault($"The focal lengths in {source.Key} are not plausible.", "Give fx and fy in pixels, not in millimetres.");

        if (size is { } stated)
            PictureFit.RequireCentered(lens, stated, source.Location);

        var (width, height) = size ?? new(Limits.PictureSidePixels, Limits.PictureSidePixels);
        if (lens.CenterX <= 1 || lens.CenterY <= 1 || lens.CenterX >= width || lens.CenterY >= height)
        {
            throw source.Fault(
                $"The centre in {source.Key} is not inside the picture.", "Give cx and cy in pixels, for pictures of this size.");
        }

        return distortion?.Numbers("[k1, k2, p1, p2, k3]", 4, 5) is { } terms
            ? lens with { K1 = terms[0], K2 = terms[1], P1 = terms[2], P2 = terms[3], K3 = terms.ElementAtOrDefault(4) }
            : lens;
    }

    private static Lens? ReadLens(SettingsTable table, PictureSize? size)
    {
        if (table["intrinsics"] is not { } intrinsics)
        {
            table.Forbid("it means nothing without intrinsics", "distortion");
            return null;
        }

        var values = intrinsics.Numbers("[fx, fy, cx, cy]", 4);
        return CompleteLens(new(values[0], values[1], values[2], values[3]), size, intrinsics, table["distortion"]);
    }
}
