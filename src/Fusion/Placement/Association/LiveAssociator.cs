using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// Decides each picture of one camera as it comes, by the <see cref="AssociationRule"/>: the single cost is a
/// running mean along each person's track, and the between-frame cost is against where the subject is being tracked.
/// </summary>
internal sealed class LiveAssociator(Problem problem, int camera)
{
    private readonly AssociationOptions options = problem.Options.Association;
    private readonly AssociationRule rule = new(problem.Options.Association);
    private readonly CandidateSource source = new(problem, camera);
    private readonly Dictionary<(int Track, int Subject), History> histories = [];
    private readonly int?[] followed = new int?[problem.Session.Subjects.Count];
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
        var stepSeconds = Math.Min(picture.TimeSeconds - lastSeconds, options.WatchedSeconds);
        lastSeconds = picture.TimeSeconds;
        if (picture.People.Count == 0)
            return [];
        var people = source.Follow(picture);
        var shownSeconds = motion.ShownSeconds(camera, picture.TimeSeconds);
        var pose = motion.CameraPose(camera, shownSeconds);
        var focalScale = motion.ConstantsAt(shownSeconds).FocalScale(camera);
        var rotation = isRotationKnown ? pose.WorldFromCamera : (Rotation?)null;
        List<Choice> choices = [];
        foreach (var (subject, unseenSeconds) in subjects)
        {
            var figure = Figure.Of(motion, subject, shownSeconds);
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
                    histories[(link.Track, subject)] = history = new(options);
                history.Add(candidate, figure, link.IsSure, stepSeconds);
                var displacement = isRotationKnown
                    ? Displacement.FromTracked(candidate, pose, Kind, unseenSeconds)
                    : Displacement.Unknown;
                choices.Add(Weigh(candidate, link.Track, history, displacement));
            }
        }

        foreach (var (key, history) in histories)
        {
            if (picture.TimeSeconds - history.LatestSeconds > options.MemorySeconds)
                histories.Remove(key);
        }

        return Choose(choices);
    }

    private Choice Weigh(Candidate candidate, int track, History history, Displacement displacement)
    {
        // A track that was the subject a moment ago still is, wherever the estimate has drifted, unless it stops
        // fitting.
        var isFollowed = followed[candidate.Subject] == track && candidate.Cost < 0;
        var isVouched = isFollowed || rule.Vouches(displacement);
        var doubt = candidate.Cost < 0 ? history.Identity.Doubt : 1;
        var cost = history.MeanCost + (isFollowed ? Math.Min(displacement.Cost, 0) : rule.Cost(displacement, doubt));
        var isProven =
            history.Identity.IsConvincing && history.Seconds > options.WatchedSeconds && cost < options.ProvenCost;
        return new(candidate, track, cost, isVouched, isProven);
    }

    private List<Candidate> Choose(List<Choice> all)
    {
        // Two people in one pose, or two subjects in one pose, cannot be told apart until they differ.
        bool IsClear(Choice choice) =>
            !all.Exists(
                other => other != choice && other.Excludes(choice) && other.Cost < choice.Cost + options.ClearMargin);
        var choices =
            all.FindAll(choice => choice.Cost < 0 && (choice.IsVouched || (choice.IsProven && IsClear(choice))));
        if (choices.Count > 1)
        {
            choices = [.. choices.OrderBy(choice => choice.Cost).Take(Labelling.LargestEnumerated)];
            var edges =
                from one in choices.Index()
                from other in choices.Index().Skip(one.Index + 1)
                let within = AssociationRule.Together(one.Item.Candidate, other.Item.Candidate)
                select new Edge(
                    one.Index, other.Index, one.Item.Excludes(other.Item) ? double.PositiveInfinity : within);
            var isChosen = new Labelling([.. choices.Select(choice => choice.Cost)], [.. edges]).Enumerate();
            choices = [.. choices.Where((_, index) => isChosen[index])];
        }

        foreach (var choice in choices)
            followed[choice.Candidate.Subject] = choice.Track;
        return choices.ConvertAll(choice => choice.Candidate).FindAll(rule.IsUsable);
    }

    private sealed record Choice(Candidate Candidate, int Track, double Cost, bool IsVouched, bool IsProven)
    {
        public bool Excludes(Choice other) => other.Track == Track || other.Candidate.Subject == Candidate.Subject;
    }

    /// <summary>How one track has fitted one subject lately.</summary>
    private sealed class History(AssociationOptions options)
    {
        public IdentityEvidence Identity { get; } = new(options);
        public double MeanCost { get; private set; }
        public double Seconds { get; private set; }
        public double LatestSeconds { get; private set; }

        public void Add(Candidate candidate, Figure figure, bool isSure, double stepSeconds)
        {
            if (!isSure)
                Identity.Weaken();
            Seconds = Math.Min(Seconds, isSure ? options.MemorySeconds : options.DoubtfulSeconds) + stepSeconds;
            MeanCost += (candidate.Cost - MeanCost) * stepSeconds / Seconds;
            LatestSeconds = candidate.TimeSeconds;
            Identity.Add(figure, candidate.Cost);
        }
    }
}
