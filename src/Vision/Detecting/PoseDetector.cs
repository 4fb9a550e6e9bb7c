using System.Numerics;
using OpenCvSharp;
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
    private const float SameCrop = 0.1f;

    private const float SmallestCropPixels = 32;
    private const int MostDoubts = 2;

    private readonly Effort effort = models.Quality == DetectorQuality.Live
        ? new(SearchSeconds: 0.33, SearchPixels: 384, CheckPixels: 160, IsThorough: false)
        : new(SearchSeconds: 0.15, SearchPixels: 512, CheckPixels: 224, IsThorough: true);

    private List<Track> tracks = [];
    private double searchedSeconds = double.NegativeInfinity;

    public static KeypointLayout Layout => KeypointLayout.BlazePose33;

    /// <param name="picture">Upright, in BGR.</param>
    public Detection[] Detect(Mat picture, double timeSeconds)
    {
        var followed = tracks.Select(track => Follow(picture, track)).OfType<Track>().ToList();
        var intervalSeconds = followed.Count == 0 ? effort.SearchSeconds / 3 : effort.SearchSeconds;
        List<Figure>? found = null;
        if (followed.Count < tracks.Count || timeSeconds - searchedSeconds >= intervalSeconds)
        {
            searchedSeconds = timeSeconds;
            found = models.People.Find(picture, Crop.Whole(picture.Size(), effort.SearchPixels));
            AddNewcomers(picture, found, followed);
        }

        tracks = [];
        foreach (var track in followed)
        {
            if (!tracks.Exists(older => Coincide(older, track)) && Check(picture, track, found) is { Doubts: < MostDoubts } kept)
                tracks.Add(kept);
        }

        return [.. tracks.Select(track => Publish(track.Figure, picture.Size()))];
    }

    private static bool Coincide(Track first, Track second) =>
        Vector2.Distance(first.Next.Center, second.Next.Center) < SameCrop * Math.Min(first.Next.Side, second.Next.Side)
        && first.Figure.DistanceTo(second.Figure) < SamePerson;

    private static Figure? Nearest(IEnumerable<Figure> figures, Figure person) =>
        figures.MinBy(person.DistanceTo) is { } nearest && person.DistanceTo(nearest) < SamePerson ? nearest : null;

    /// <summary>Points outside the picture are guesses, and count as unseen. Rounding keeps keypoint files short.</summary>
    private static Detection Publish(Figure figure, Size size) => new(Array.ConvertAll(figure.Points, point => new Keypoint(
        MathF.Round(point.X, 1),
        MathF.Round(point.Y, 1),
        point is { X: >= 0, Y: >= 0 } && point.X < size.Width && point.Y < size.Height ? MathF.Round(point.Confidence, 2) : 0)));

    private Track? Follow(Mat picture, Track track) =>
        track.Next.Side >= SmallestCropPixels && models.Landmarks.Find(picture, track.Next) is var (figure, next)
            ? new(figure, next, track.Figure, track.Doubts)
            : null;

    private void AddNewcomers(Mat picture, List<Figure> found, List<Track> followed)
    {
        var known = followed.Select(track => Nearest(found, track.Figure)).ToList();
        foreach (var person in found.Where(person => !known.Contains(person)).Take(MostPeople - followed.Count))
        {
            // The first pass only finds the crop that BlazePose was trained on.
            if (Nearest(followed.Select(track => track.Figure), person) is null
                && Follow(picture, new(person, LandmarkFinder.CropAround(person), null, 0)) is { } rough
                && Follow(picture, rough) is { } track)
            {
                followed.Add(track with { Previous = null, Doubts = MostDoubts - 1 });
            }
        }
    }

    /// <summary>Repairs left and right. Live, the second opinion is paid for only if a search has missed the person or labels have jumped.</summary>
    private Track Check(Mat picture, Track track, List<Figure>? found)
    {
        var figure = track.Figure;
        var continued = track.Previous is { } previous ? SideRepair.Match(figure, previous) : figure;
        var opinion = found is null || effort.IsThorough ? null : Nearest(found, figure);
        if (opinion is null && (effort.IsThorough || found is not null || !ReferenceEquals(continued, figure)))
        {
            // MoveNet knows upright people best, so it gets BlazePose's turned crop.
            var close = new Crop(track.Next.Center, track.Next.Across * track.Next.Width / effort.CheckPixels, effort.CheckPixels, effort.CheckPixels);
            opinion = Nearest(models.People.Find(picture, close).Concat(found ?? []), figure);
        }

        return opinion is null
            ? track with { Figure = continued, Doubts = track.Doubts + (found is null ? 0 : 1) }
            : track with { Figure = SideRepair.Match(continued, opinion), Doubts = 0 };
    }

    /// <param name="SearchPixels">The longer side of the picture as it is searched.</param>
    /// <param name="CheckPixels">The side of the crop for a second opinion.</param>
    private sealed record Effort(double SearchSeconds, int SearchPixels, int CheckPixels, bool IsThorough);

    /// <param name="Doubts">How many searches in a row have not confirmed this person.</param>
    private sealed record Track(Figure Figure, Crop Next, Figure? Previous, int Doubts);
}
