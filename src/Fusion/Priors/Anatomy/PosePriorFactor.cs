using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>
/// The Mahalanobis distance of a pose from the subject's usual one. Collars are left to <see cref="CollarFactor"/>.
/// </summary>
internal sealed class PosePriorFactor(
    Chain chain, double stepSeconds, FrameUse use, AnatomyOptions options, PostureConstants[] postures) : IFactor
{
    // By habit, then by row of blocks.
    private static readonly Vector3D[] WhitenedHabits =
    [
        .. from habit in Enumerable.Range(0, PoseModel.HabitCount)
           from row in Enumerable.Range(0, PoseModel.JointCount)
           select Whiten(row, PoseModel.Habit(habit)),
    ];

    private readonly Loss loss = Loss.SoftAbsolute(options.PoseOutlierDeviations);

    private readonly double weight = new SlowError(
        use == FrameUse.Calibration ? options.CalibratingPoseCorrelationSeconds : options.PoseCorrelationSeconds,
        stepSeconds).LevelWeight;

    // Each person's usual pose, and the constants that it was worked out from.
    private readonly Vector3D[][] usualPoses = Array.ConvertAll(chain.People, _ => new Vector3D[PoseModel.JointCount]);
    private (Constants? Constants, int Version) usualFrom;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        UpdateUsualPoses(frames[0].Constants);
        Span<Vector3D> departure = stackalloc Vector3D[PoseModel.JointCount];
        foreach (var body in chain.People)
        {
            var person = frames[0].People[body.Slot];
            var shares = frames[0].Expectations[body.Slot].NaturalShares;
            for (var row = 0; row < PoseModel.JointCount; row++)
            {
                departure[row] = person.Coordinates[row] - usualPoses[body.Slot][row];
                var joint = PoseModel.Joints[row];
                if (PoseModel.IsCollar(joint)
                    || !sink.Begin(Whiten(row, departure), weight * shares[(int)joint], loss))
                {
                    continue;
                }
                var blocks = PoseModel.Whitening(row);
                for (var index = 0; index < blocks.Length; index++)
                    JointTerms.Add(sink, 0, body, index, blocks[index] * person.CoordinatesByBone[index]);
                for (var habit = 0; sink.WantsConstants && habit < PoseModel.HabitCount; habit++)
                {
                    var place = postures[body.Owner].Habit + habit;
                    sink.AddConstant(place, -WhitenedHabits[habit * PoseModel.JointCount + row]);
                }

                sink.End();
            }
        }
    }

    private static Vector3D Whiten(int row, ReadOnlySpan<Vector3D> departure)
    {
        var blocks = PoseModel.Whitening(row);
        var sum = Vector3D.Zero;
        for (var index = 0; index < blocks.Length; index++)
            sum += blocks[index] * departure[index];
        return sum;
    }

    private void UpdateUsualPoses(Constants constants)
    {
        if (usualFrom == (constants, constants.Version))
            return;
        usualFrom = (constants, constants.Version);
        foreach (var body in chain.People)
        {
            var usual = usualPoses[body.Slot];
            PoseModel.Mean.CopyTo(usual, 0);
            for (var habit = 0; habit < PoseModel.HabitCount; habit++)
            {
                var direction = PoseModel.Habit(habit);
                for (var joint = 0; joint < usual.Length; joint++)
                    usual[joint] += direction[joint] * constants.Values[postures[body.Owner].Habit + habit];
            }
        }
    }
}
