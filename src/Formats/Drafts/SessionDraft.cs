using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>A commented session file for what a folder holds, with blanks for what the data cannot tell.</summary>
/// <param name="BlankKeys">The key of each blank.</param>
/// <param name="Notes">What was left out or assumed.</param>
internal sealed record SessionDraft(
    string Text, int ImuCount, int CameraCount, IReadOnlyList<string> BlankKeys, IReadOnlyList<string> Notes)
{
    public const string HeightQuestion = "How tall is";

    private const int NamesToList = 5;

    private const string WantedForward =
        "The sensor axis, \"+x\" to \"-z\", nearest to where the subject faces in the pose.";

    private const string WantedSegment =
        "pelvis, chest, head, or left_ or right_ with shoulder, upper_arm, forearm, hand, thigh, shank or foot.";

    /// <summary>The files that are not used, a line for each reason.</summary>
    public IReadOnlyList<string> PassedOver { get; init; } = [];

    /// <param name="ask">Puts a question to the user. Null is no answer.</param>
    /// <param name="only">The recording's files and folders, if the folder holds others too.</param>
    public static SessionDraft Make(string folder, Func<string, string?> ask, IReadOnlyCollection<string>? only = null)
    {
        var survey = new FolderSurvey(folder, only);
        RequireOneRecording(survey);
        var sensors = survey.Sensors.ConvertAll(sensor => sensor.Segment is null ? AskSegment(sensor, ask) : sensor);
        var subjects = GroupBySubject(sensors);

        // A sensor without a segment may be on a hand-held camera, and never still.
        var hold = StandingGuess.FindHold(sensors)
            ?? StandingGuess.FindHold(sensors.FindAll(sensor => sensor.Segment is not null));
        var (pose, reason) = StandingGuess.FindPose(sensors, hold);

        var text = new DraftText();
        text.Comment(
            $"Written by 'viplive init'. "
                + $"Replace every \"{Blanks.Mark}\", look over the guesses, then run 'viplive check'.");
        survey.Notes.ForEach(text.Comment);
        text.Number("format", SessionFile.Format);
        text.Number("rate_hz", 60, "Poses a second. The sensors may run at another rate.");
        if (sensors.Count > 0)
            WriteCalibration(text, sensors, hold, pose, reason);
        foreach (var (id, _) in subjects)
        {
            text.Table("[[subjects]]");
            text.Text("id", id, "Names the result file.");
            WriteHeight(text, id, ask);
        }

        var ids = new HashSet<string>();
        foreach (var (id, worn) in subjects.Where(subject => subject.Worn.Count > 0))
            WriteImus(text, survey, id, worn, ForwardGuess.Make(worn, hold, pose), ids, isAlone: subjects.Count == 1);
        var cameraCount = CameraDrafts.Write(text, survey);
        return new(
            text.ToString(), sensors.Count, cameraCount, text.BlankKeys, survey.Notes.ConvertAll(DraftText.OneLine))
        {
            PassedOver = [.. DescribePassedOver(survey)],
        };
    }

    private static IEnumerable<string> DescribePassedOver(FolderSurvey survey) =>
        from same in survey.PassedOver.GroupBy(file => file.Value, file => file.Key)
        let more =
            same.Count() > NamesToList ? FormattableString.Invariant($" and {same.Count() - NamesToList} more") : ""
        select DraftText.OneLine($"Passed over {string.Join(", ", same.Take(NamesToList))}{more}: {same.Key}");

    private static void RequireOneRecording(FolderSurvey survey)
    {
        if (survey.Sensors.Count + survey.Cameras.Keypoints.Count + survey.Cameras.Videos.Count == 0)
        {
            throw new InputException(
                new(survey.Folder),
                "No sensor files, keypoints or videos were found here.",
                string.Join(' ', [
                    .. survey.Notes.Take(1).Select(DraftText.OneLine),
                    .. DescribePassedOver(survey),
                    "docs/importing.md lists the formats.",
                ]));
        }

        if (survey.Sensors.GroupBy(sensor => sensor.Device, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            var files = twice.Take(2).Select(sensor => survey.Relative(sensor.Settings.File!));
            throw new InputException(
                new(survey.Folder),
                $"The sensor {Spelling.Quote(twice.Key)} is in {string.Join(" and in ", files)}.",
                "Put each recording in a folder of its own, with one file for each sensor.");
        }
    }

    private static FoundSensor AskSegment(FoundSensor sensor, Func<string, string?> ask)
    {
        while (ask($"Where is {Spelling.Quote(sensor.Name)} worn, such as pelvis or left shank?") is { } answer)
        {
            if (SegmentNames.Guess(answer) is { } segment)
                return sensor with { Segment = segment, SegmentSource = "" };
        }

        return sensor;
    }

    /// <summary>
    /// A segment that comes twice means several people, if the first words of the names tell them apart.
    /// </summary>
    private static List<(string Id, List<FoundSensor> Worn)> GroupBySubject(List<FoundSensor> sensors)
    {
        static bool Repeats(IEnumerable<FoundSensor> worn, Segment? segment) =>
            segment is not null && worn.Count(other => other.Segment == segment) > 1;
        static bool HasRepeats(IEnumerable<FoundSensor> worn) => worn.Any(sensor => Repeats(worn, sensor.Segment));

        var people = sensors
            .Where(sensor => sensor.Segment is not null)
            .GroupBy(sensor => sensor.Name.Split('_', '-', ' ', '.')[0])
            .ToList();
        var areApart =
            people.Count <= Limits.Subjects && people.TrueForAll(worn => !HasRepeats(worn) && Ids.IsFileName(worn.Key));
        if (!HasRepeats(sensors) || !areApart)
        {
            return
            [
                ("subject", sensors.ConvertAll(
                    sensor => Repeats(sensors, sensor.Segment) ? sensor with { Segment = null } : sensor)),
            ];
        }

        var ids = new HashSet<string>();
        var subjects = people.ConvertAll(worn => (DraftText.Id(worn.Key, ids), Worn: worn.ToList()));
        subjects[0].Worn.AddRange(sensors.Where(sensor => sensor.Segment is null));
        return subjects;
    }

    private static void WriteCalibration(
        DraftText text, List<FoundSensor> sensors, TimeRange? hold, CalibrationPose? pose, string reason)
    {
        text.Table("[calibration]");
        if (pose is { } guessed)
            text.Text("pose", guessed.Name(), reason);
        else
            text.Hint("pose", reason);

        if (hold is null)
        {
            text.Blank("start_s", "No still second was found. When the pose begins, in seconds from the first sample.");
            text.Blank("end_s", "When it ends.");
        }
        else if (!sensors.Exists(sensor => sensor.LacksRate))
        {
            var (start, end) = hold.Value.Shifted(-sensors.Min(sensor => sensor.Samples[0].TimeSeconds));
            text.Number("start_s", start, "Every sensor is still between these times, counted from the first sample.");
            text.Number("end_s", end);
        }
    }

    public static void WriteHeight(DraftText text, string id, Func<string, string?> ask)
    {
        while (ask($"{HeightQuestion} {Spelling.Quote(id)} in metres, such as 1.75?") is { } answer)
        {
            var meters = CsvTable.TryParseNumber(answer, out var typed) ? typed : 0;
            if (meters is >= SubjectTable.ShortestMeters and <= SubjectTable.TallestMeters)
            {
                text.Number("height_m", meters);
                return;
            }
        }

        text.Blank("height_m", "The height in metres, such as 1.75, without quotes.");
    }

    private static void WriteImus(
        DraftText text,
        FolderSurvey survey,
        string subject,
        List<FoundSensor> worn,
        ForwardGuess guess,
        HashSet<string> ids,
        bool isAlone)
    {
        // One forward is enough for sensors that share a north, and is easiest to tell on the pelvis.
        var isFree = guess.Heading == HeadingKind.Free;
        var anchor = guess.Axes.Any(found => found.Axis is not null)
            ? null
            : worn.Find(sensor => sensor.Segment == Segment.Pelvis) ?? worn[0];
        foreach (var (sensor, (axis, comment)) in worn.Zip(guess.Axes))
        {
            text.Table("[[imus]]");
            text.Text("id", DraftText.Id(sensor.Name, ids));
            text.Text("subject", subject);
            if (sensor.Segment is { } segment)
                text.Text("segment", segment.Name(), sensor.SegmentSource);
            else
                text.Blank("segment", WantedSegment);

            if (axis is not null)
                text.Text("forward", axis, comment);
            else if ((isFree || sensor == anchor) && isAlone)
                text.Hint("forward", WantedForward);
            else if (isFree || sensor == anchor)
                text.Blank("forward", WantedForward);
            else if (comment.Length > 0)
                text.Comment(comment);

            text.Text(
                "heading",
                isFree ? "free" : "magnetic",
                sensor.LacksNorth ? "No magnetometer is read."
                : isFree ? "A guess: the sensors do not share a north."
                : "\"free\" if it has no magnetometer.");
            WriteSource(text, survey, sensor);
        }
    }

    private static void WriteSource(DraftText text, FolderSurvey survey, FoundSensor sensor)
    {
        text.Text("file", survey.Relative(sensor.Settings.File!));
        if (sensor.Settings.Sensor is { } column)
            text.Text("sensor", column);
        if (sensor.Settings.IsWorldYUp == true)
            text.Text("world_up", "y", "A guess from the data. The other is \"z\".");
        if (sensor.Settings.Columns is { } columns)
            ColumnDrafts.Write(text, columns, sensor.LacksGyroscopeUnit);
        if (sensor.LacksRate)
            text.Blank("rate_hz", "The rate that it recorded at, such as 100. The file does not say.");
    }
}
