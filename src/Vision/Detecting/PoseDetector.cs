using System.Numerics;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>
/// Turns one camera's pictures, in order, into keypoints. BlazePose follows each person from picture to picture. MoveNet searches the
/// whole picture for newcomers now and then, and gives a second opinion on left and right and on whether somebody is there at all.
/// </summary>
internal sealed class PoseDetector(DetectorModels models)
{
    public const int MostPeople = 6;

    // In reaches of the body: two networks differ by less on one person, and two people by more.
    private const float SamePerson = 0.2f;

    // In sides of the crop.
    private const float SameCrop = 0.1f;
    private const float OverlappingCrops = 0.25f;

    private const float SmallestCropPixels = 32;

    // How long somebody is kept whom MoveNet cannot confirm, or BlazePose has lost.
    private const double DoubtSeconds = 1;
    private const double LostSeconds = 0.4;

    // MoveNet errs too, so against both BlazePose and the previous picture it must insist this many times.
    private const int ConvincingDissents = 3;

    private readonly Effort effort = models.Quality == DetectorQuality.Live
        ? new(SearchSeconds: 0.33, SearchPixels: 384, CheckPixels: 160, RecoveryTurns: 2, ChecksAlways: false)
        : new(SearchSeconds: 0.15, SearchPixels: 512, CheckPixels: 224, RecoveryTurns: 8, ChecksAlways: true);

    private List<Track> tracks = [];
    private double searchedSeconds = double.NegativeInfinity;
    private int recoveryCount;

    public static KeypointLayout Layout => KeypointLayout.BlazePose33;

    /// <param name="picture">Upright.</param>
    public Detection[] Detect(Picture picture, double timeSeconds)
    {
        var attempts = tracks.ConvertAll(track => Follow(picture, track, track.Next, timeSeconds) ?? Recover(picture, track, timeSeconds));
        var lost = tracks.Where((track, index) => attempts[index] is null && timeSeconds - track.SeenSeconds < LostSeconds).ToList();
        var followed = attempts.OfType<Track>().ToList();
        var isUrgent = followed.Count == 0 || followed.Count < tracks.Count;
        List<Figure>? found = null;
        if (timeSeconds - searchedSeconds >= (isUrgent ? effort.SearchSeconds / 4 : effort.SearchSeconds))
        {
            searchedSeconds = timeSeconds;
            found = models.People.Find(picture, Crop.Whole(picture.Size, effort.SearchPixels));
            AddNewcomers(picture, found, followed, timeSeconds);
        }

        tracks = [];
        foreach (var track in followed)
        {
            var kept = Check(picture, track, found);
            var doubtSeconds = timeSeconds - kept.ConfirmedSeconds;
            var isConfirmed = doubtSeconds <= (effort.ChecksAlways ? 0 : 1.5 * effort.SearchSeconds);
            if (doubtSeconds <= DoubtSeconds && !tracks.Exists(older => Repeats(kept, isConfirmed, older)))
                tracks.Add(kept);
        }

        Detection[] people = [.. tracks.Select(track => Publish(track.Figure, picture.Size))];
        tracks = [.. tracks.Concat(lost).Take(MostPeople)];
        return people;
    }

    /// <summary>Two crops on one person may yield two figures, so a figure that overlaps another needs MoveNet's word.</summary>
    private static bool Repeats(Track track, bool isConfirmed, Track older)
    {
        var apart = Vector2.Distance(track.Next.Center, older.Next.Center) / Math.Min(track.Next.Side, older.Next.Side);
        return isConfirmed ? apart < SameCrop && track.Figure.DistanceTo(older.Figure) < SamePerson : apart < OverlappingCrops;
    }

    private static Figure? Nearest(IEnumerable<Figure> figures, Figure person) =>
        figures.MinBy(person.DistanceTo) is { } nearest && person.DistanceTo(nearest) < SamePerson ? nearest : null;

    /// <summary>Points outside the picture are guesses, and count as unseen. Rounding keeps keypoint files short.</summary>
    private static Detection Publish(Figure figure, PictureSize size) => new(Array.ConvertAll(figure.Points, point => new Keypoint(
        MathF.Round(point.X, 1),
        MathF.Round(point.Y, 1),
        point is { X: >= 0, Y: >= 0 } && point.X < size.Width && point.Y < size.Height ? MathF.Round(point.Confidence, 2) : 0)));

    private Track? Follow(Picture picture, Track track, Crop crop, double timeSeconds)
    {
        if (crop.Side < SmallestCropPixels || models.Landmarks.Find(picture, crop) is not var (figure, next))
            return null;
        var elapsedSeconds = (float)(timeSeconds - track.SeenSeconds);
        var velocity = elapsedSeconds > 0
            ? Vector2.Lerp(track.Velocity, (next.Center - track.Next.Center) / elapsedSeconds, 0.5f)
            : default;
        return track with { Figure = figure, Previous = track.Figure, Next = next, Velocity = velocity, SeenSeconds = timeSeconds };
    }

    /// <summary>Looks for a lost person further along their path, at other angles, since they may be tumbling.</summary>
    private Track? Recover(Picture picture, Track track, double timeSeconds)
    {
        const int Angles = 8;
        var ahead = track.Next with { Center = track.Next.Center + track.Velocity * (float)(timeSeconds - track.SeenSeconds) };
        for (var attempt = 0; attempt < effort.RecoveryTurns; attempt++)
        {
            // Steps of three eighths visit every angle, and spread the first few widely.
            var turn = Matrix3x2.CreateRotation(3 * recoveryCount++ % Angles * MathF.Tau / Angles);
            var crop = ahead with { Across = Vector2.Transform(ahead.Across, turn) };
            if (Follow(picture, track, crop, timeSeconds) is { } rough && Follow(picture, track, rough.Next, timeSeconds) is { } recovered)
                return recovered with { Previous = null };
        }

        return null;
    }

    private void AddNewcomers(Picture picture, List<Figure> found, List<Track> followed, double timeSeconds)
    {
        foreach (var person in found.Take(MostPeople))
        {
            if (followed.Count >= MostPeople || Nearest(followed.Select(track => track.Figure), person) is not null)
                continue;

            // The first pass only finds the crop that BlazePose was trained on.
            var seed = new Track(person, LandmarkFinder.CropAround(person), timeSeconds);
            if (Follow(picture, seed, seed.Next, timeSeconds) is { } rough && Follow(picture, seed, rough.Next, timeSeconds) is { } track)
                followed.Add(track with { Previous = null });
        }
    }

    /// <summary>
    /// Repairs left and right by a vote of BlazePose, the previous picture and MoveNet. Live, MoveNet votes only in doubt.
    /// </summary>
    private Track Check(Picture picture, Track track, List<Figure>? found)
    {
        var figure = track.Figure;
        var continued = track.Previous is { } previous ? SideRepair.Match(figure, previous) : figure;
        var opinion = found is null || effort.ChecksAlways ? null : Nearest(found, figure);
        var isInDoubt = found is not null || track.Previous is null || track.Dissents > 0 || !ReferenceEquals(continued, figure);
        if (opinion is null && (effort.ChecksAlways || isInDoubt))
        {
            // MoveNet knows upright people best, so it gets BlazePose's turned crop.
            opinion = Nearest(models.People.Find(picture, track.Next.Resampled(effort.CheckPixels)).Concat(found ?? []), figure);
        }

        if (opinion is null)
            return track with { Figure = continued, Dissents = 0 };

        var matched = SideRepair.Match(continued, opinion);
        var isAlone = track.Previous is not null && !ReferenceEquals(matched, continued) && !matched.Points.SequenceEqual(figure.Points);
        var dissents = isAlone ? (track.Dissents + 1) % ConvincingDissents : 0;
        return track with { Figure = dissents > 0 ? continued : matched, Dissents = dissents, ConfirmedSeconds = track.SeenSeconds };
    }

    /// <param name="SearchPixels">The longer side of the picture as it is searched.</param>
    /// <param name="CheckPixels">The side of the crop for a second opinion.</param>
    /// <param name="RecoveryTurns">At how many angles a lost person is looked for in each picture.</param>
    private sealed record Effort(double SearchSeconds, int SearchPixels, int CheckPixels, int RecoveryTurns, bool ChecksAlways);

    /// <param name="Next">Where to look in the next picture.</param>
    private sealed record Track(Figure Figure, Crop Next, double SeenSeconds)
    {
        public Figure? Previous { get; init; }

        /// <summary>In pixels a second.</summary>
        public Vector2 Velocity { get; init; }

        public double ConfirmedSeconds { get; init; } = double.NegativeInfinity;
        public int Dissents { get; init; }
    }
}
