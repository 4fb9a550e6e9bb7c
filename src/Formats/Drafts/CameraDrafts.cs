using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Writes a <c>[[cameras]]</c> table for each set of keypoints in a folder, and for each video that has none.
/// </summary>
internal static class CameraDrafts
{
    /// <returns>How many it wrote.</returns>
    public static int Write(DraftText text, FolderSurvey survey)
    {
        var ids = new HashSet<string>();
        foreach (var (path, name, layouts, numbered) in survey.Cameras.Keypoints)
        {
            var isCalibrated = WriteHead(text, survey, path, name, ids);
            text.Text("keypoints", survey.Relative(path));
            if (!isCalibrated)
                text.Blank("size", "The pictures' size in pixels, such as [1920, 1080].");
            if (numbered is not null)
                text.Blank("rate_hz", "The video's frame rate, such as 29.97.");
            var choices = string.Join(" or ", layouts.Select(layout => $"\"{layout}\""));
            if (layouts is [var only])
                text.Text("layout", only.Name);
            else
                text.Blank("layout", $"{choices}, as the detector was set.{Hint(numbered, layouts[0])}");
        }

        foreach (var video in survey.Cameras.Videos)
        {
            WriteHead(text, survey, video, CameraSurvey.NameOf(video), ids);
            text.Text("video", survey.Relative(video));
        }

        return ids.Count;
    }

    /// <returns>Whether a calibration file has this camera.</returns>
    private static bool WriteHead(DraftText text, FolderSurvey survey, string path, string name, HashSet<string> ids)
    {
        var key = CameraSurvey.Key(name);
        var calibrations = survey.Cameras.Calibrations;
        var (calibration, table) = calibrations.Find(found => CameraSurvey.Key(found.Table) == key);

        // Pose2Sim also names a camera after its folder of board pictures, as in int_cam01_img.
        if (calibration is null
            && calibrations.FindAll(found => found.Table.Split('_').Any(word => CameraSurvey.Key(word) == key))
                is [var only])
        {
            (calibration, table) = only;
        }
        if (calibration is null && calibrations is [var (unmatched, _), ..])
        {
            survey.Notes.Add(
                $"{survey.Relative(unmatched)} calibrates cameras, but none is named like {survey.Relative(path)}. "
                    + "Give that camera the id of its table there, and calibration = the file.");
        }
        text.Table("[[cameras]]");
        text.Text("id", DraftText.Id(table ?? name, ids));
        text.Text("motion", "static", "Or \"handheld\".");
        if (calibration is not null)
            text.Text("calibration", survey.Relative(calibration));
        return calibration is not null;
    }

    private static string Hint(NumberedKeypoints? numbered, KeypointLayout anyFitting)
    {
        try
        {
            var frames = numbered?.Read(anyFitting, Limits.HighestRateHz, 0).Rows ?? [];
            return LayoutClue.Likely(frames) is { } likely ? $" The points look like {likely}." : "";
        }
        catch (InputException error)
        {
            FileLog.Shared.PassedOver(error);

            // The fault is for check to report, once the blanks are filled in.
            return "";
        }
    }
}
