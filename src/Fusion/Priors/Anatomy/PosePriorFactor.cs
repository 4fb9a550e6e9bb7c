using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>
/// The Mahalanobis distance of a pose from the subject's usual one. Collars are left to <see cref="CollarFactor"/>.
/// </summary>
internal sealed class PosePriorFactor(Chain chain, double stepSeconds, FrameUse use) : IFactor
{
    private static readonly Loss Loss = Loss.SoftAbsolute(3);

    // By habit, then by row of blocks.
    private static readonly Vector3D[] WhitenedHabits =
    [
        .. from habit in Enumerable.Range(0, PoseModel.HabitCount)
           from row in Enumerable.Range(0, PoseModel.JointCount)
           select Whiten(row, PoseModel.Habit(habit)),
    ];

    // People come back to the same poses, which is nothing new about their mountings.
    private readonly double weight =
        new SlowError(correlationSeconds: use == FrameUse.Calibration ? 5 : 2, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        Span<Vector3D> departure = stackalloc Vector3D[PoseModel.JointCount];
        foreach (var body in chain.People)
        {
            var person = frames[0].People[body.Slot];
            var constants = frames[0].Constants;
            for (var row = 0; row < PoseModel.JointCount; row++)
            {
                departure[row] = person.Coordinates[row] - constants.PoseMean(body.Owner)[row];
                var joint = PoseModel.Joints[row];
                if (PoseModel.IsCollar(joint)
                    || !sink.Begin(Whiten(row, departure), weight * person.NaturalShare(joint), Loss))
                {
                    continue;
                }
                var blocks = PoseModel.Whitening(row);
                for (var index = 0; index < blocks.Length; index++)
                    JointTerms.Add(sink, 0, body, index, blocks[index] * person.CoordinatesByBone[index]);
                for (var habit = 0; sink.WantsConstants && habit < PoseModel.HabitCount; habit++)
                {
                    var place = constants.Layout.Subject(body.Owner).Habit + habit;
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
}
