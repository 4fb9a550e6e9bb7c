using VipLive.Body;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// Decides each picture of one camera as it comes, by the costs of <see cref="TrackletGraph"/>: the single cost is a
/// running mean along each person's track, and the between-frame cost is against where the subject is being tracked.
/// </summary>
internal sealed class LiveAssociator(Session session, int camera)
{
    private const double MemorySeconds = 1;

    // What is kept of a track's past when it may have passed to someone else.
    private const double DoubtfulSeconds = 0.05;

    // Without a position to go by, a person is watched for this long, and must beat anyone else by this much.
    private const double WatchedSeconds = 0.15;
    private const double ClearMargin = 3;

    private const double ProvenCost = -2;
    private const double UselessCost = 7;

    private readonly CandidateSource source = new(session, camera);
    private readonly Dictionary<(int Track, int Subject), History> histories = [];
    private readonly int?[] followed = new int?[session.Subjects.Count];
    private double lastSeconds = double.NegativeInfinity;

    public CameraKind Kind => source.Kind;

    /// <summary>The true candidates.</summary>
    /// <param name="motion">The estimate so far.</param>
    /// <param name="picture">The next one.</param>
    /// <param name="subjects">
    /// Who may be seen, and how long ago their position before this camera was last known.
    /// </param>
    /// <param name="isRotationKnown">Whether the estimate has the camera's rotation.</param>
    public List<Candidate> Associate(
        IMotionEstimate motion,
        KeypointFrame picture,
        IReadOnlyList<(int Subject, double UnseenSeconds)> subjects,
        bool isRotationKnown)
    {
        var stepSeconds = Math.Min(picture.TimeSeconds - lastSeconds, WatchedSeconds);
        lastSeconds = picture.TimeSeconds;
        if (picture.People.Count == 0)
            return [];
        var people = source.Follow(picture);
        var shownSeconds = motion.ShownSeconds(camera, picture.TimeSeconds);
        var pose = motion.CameraPose(camera, shownSeconds);
        var focalScale = motion.ConstantsAt(shownSeconds).FocalScale(camera);
        var rotation = isRotationKnown ? pose.WorldFromCamera : (Rotation?)null;
        List<Option> options = [];
        foreach (var (subject, unseenSeconds) in subjects)
        {
            var figure = Figure.Of(motion, subject, shownSeconds);
            var leewayMeters = isRotationKnown ? Features.LeewayMeters(Kind, unseenSeconds) : double.PositiveInfinity;
            foreach (var (detection, sighting, link) in people)
            {
                if (!link.IsSure && followed[subject] == link.Track)
                    followed[subject] = null;
                if (source.Price(new(camera, picture.Index, detection, subject), figure, sighting, rotation, focalScale)
                    is not { } candidate)
                {
                    continue;
                }

                if (!histories.TryGetValue((link.Track, subject), out var history))
                    histories[(link.Track, subject)] = history = new();
                history.Add(candidate, figure, link.IsSure, stepSeconds);
                options.Add(Weigh(candidate, link.Track, history, pose, leewayMeters));
            }
        }

        foreach (var (key, history) in histories)
        {
            if (picture.TimeSeconds - history.LatestSeconds > MemorySeconds)
                histories.Remove(key);
        }

        return Choose(options);
    }

    private Option Weigh(Candidate candidate, int track, History history, CameraPose pose, double leewayMeters)
    {
        var between = double.IsFinite(leewayMeters)
            ? CostWeights.Learned.BetweenCost(
                Features.Between(candidate.CameraPosition - pose.Position, candidate.Sight, leewayMeters, 0))
            : 0;
        var isVouched = between < 0 && leewayMeters < TrackletGraph.VouchingMeters;

        // A track that was the subject a moment ago still is, wherever the estimate has drifted, unless it also stops
        // fitting.
        if (followed[candidate.Subject] == track && candidate.Cost < 0)
        {
            between = Math.Min(between, 0);
            isVouched = true;
        }
        var objection = Math.Max(0, between) * (candidate.Cost < 0 ? history.Identity.Doubt : 1)
            / Math.Max(1, leewayMeters * leewayMeters);
        var cost = history.MeanCost + (isVouched ? between : objection);
        var isProven = history.Identity.IsConvincing && history.Seconds > WatchedSeconds && cost < ProvenCost;
        return new(candidate, track, cost, isVouched, isProven);
    }

    private List<Candidate> Choose(List<Option> all)
    {
        // Two people in one pose, or two subjects in one pose, cannot be told apart until they differ.
        bool IsClear(Option option) =>
            !all.Exists(other => other != option && other.Excludes(option) && other.Cost < option.Cost + ClearMargin);
        var options =
            all.FindAll(option => option.Cost < 0 && (option.IsVouched || (option.IsProven && IsClear(option))));
        if (options.Count > 1)
        {
            options = [.. options.OrderBy(option => option.Cost).Take(Labelling.LargestEnumerated)];
            var edges =
                from one in options.Index()
                from other in options.Index().Skip(one.Index + 1)
                let within = CostWeights.Learned.WithinCost(Features.Within(one.Item.Candidate, other.Item.Candidate))
                select new Edge(
                    one.Index, other.Index, one.Item.Excludes(other.Item) ? double.PositiveInfinity : within);
            var isChosen = new Labelling([.. options.Select(option => option.Cost)], [.. edges]).Enumerate();
            options = [.. options.Where((_, index) => isChosen[index])];
        }

        foreach (var option in options)
            followed[option.Candidate.Subject] = option.Track;
        return options.ConvertAll(option => option.Candidate).FindAll(candidate => candidate.Cost < UselessCost);
    }

    private sealed record Option(Candidate Candidate, int Track, double Cost, bool IsVouched, bool IsProven)
    {
        public bool Excludes(Option other) => other.Track == Track || other.Candidate.Subject == Candidate.Subject;
    }

    /// <summary>How one track has fitted one subject lately.</summary>
    private sealed class History
    {
        public IdentityEvidence Identity { get; } = new();
        public double MeanCost { get; private set; }
        public double Seconds { get; private set; }
        public double LatestSeconds { get; private set; }

        public void Add(Candidate candidate, Figure figure, bool isSure, double stepSeconds)
        {
            if (!isSure)
                Identity.Weaken();
            Seconds = Math.Min(Seconds, isSure ? MemorySeconds : DoubtfulSeconds) + stepSeconds;
            MeanCost += (candidate.Cost - MeanCost) * stepSeconds / Seconds;
            LatestSeconds = candidate.TimeSeconds;
            Identity.Add(figure, candidate.Cost);
        }
    }
}
