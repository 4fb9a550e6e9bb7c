using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Priors.Motion.Network;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests.Prediction;

/// <summary>On the procedural performer, which is unlike anything that the predictor was trained on.</summary>
public sealed class MotionPredictorTests
{
    private static readonly Performer Person = new();
    private static readonly BodySize Size = BodySize.Of(Person.Proportions.Offsets.AsSpan());

    private sealed class History(IMotion motion, IReadOnlyList<Segment> rig) : ISensorHistory
    {
        private readonly Dictionary<double, Pose> poses = [];
        private readonly HashSet<Segment> worn = [.. rig];

        public double LatestSeconds { get; private set; }
        public Vector3D Fault { get; init; }

        public bool TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone)
        {
            LatestSeconds = Math.Max(LatestSeconds, timeSeconds);
            worldFromBone = PoseAt(timeSeconds).WorldFrom(segment.Bone());
            return worn.Contains(segment);
        }

        public bool TryGetMeanAcceleration(
            Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration)
        {
            LatestSeconds = Math.Max(LatestSeconds, endSeconds);
            acceleration = (Velocity(segment.Bone(), endSeconds) - Velocity(segment.Bone(), startSeconds))
                / (endSeconds - startSeconds) + Fault;
            return true;
        }

        /// <summary>Of a point two thirds of the way down a limb, and of the joint elsewhere.</summary>
        public Vector3D Velocity(Joint bone, double time)
        {
            var offset = bone == Joint.Pelvis || bone == Joint.Head
                ? default : motion.Proportions.Offsets[Skeleton.Parents.IndexOf((int)bone)] * 0.67;
            return (PoseAt(time + 0.01).Locate(bone, offset) - PoseAt(time - 0.01).Locate(bone, offset)) / 0.02;
        }

        private Pose PoseAt(double time) =>
            poses.TryGetValue(time, out var pose) ? pose : poses[time] = motion.PoseAt(time);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Six_sensors_give_the_thighs_the_upper_arms_the_velocity_and_the_contacts(bool isCausal)
    {
        var predictor = new MotionPredictor();
        var history = new History(Person, Rigs.Six);
        var memory = new MotionMemory(MotionNetwork.Learned);
        memory.Start(0, isUpright: true);
        while (memory.IsDue(50))
            predictor.Remember(history, Size, memory);
        memory.LookBack();
        var rows = Enumerable.Range(30, 470).Select(tenth =>
        {
            var time = tenth / 10.0;
            var guess = predictor.Predict(
                history, time, Size, isCausal ? PredictionMode.Causal : PredictionMode.Centered, memory)!;
            double Degrees(Joint bone) =>
                double.RadiansToDegrees((Person.PoseAt(time).WorldFrom(bone) * bone.TwistAxis())
                    .AngleTo(guess.WorldFromBone[(int)bone] * bone.TwistAxis()));
            return (Thigh: Degrees(Joint.LeftHip), Arm: Degrees(Joint.RightShoulder),
                Speed: (guess.PelvisVelocity - history.Velocity(Joint.Pelvis, time)).Length,
                IsRight: Math.Max(guess.Contacts[0], guess.Contacts[1]) > 0.5 == Person.ContactsAt(time).Left);
        }).ToList();

        Assert.InRange(rows.Average(row => row.Thigh), 0, 9);
        Assert.InRange(rows.Average(row => row.Arm), 0, 19);
        Assert.InRange(rows.Average(row => row.Speed), 0, 0.2);
        Assert.InRange(rows.Average(row => row.IsRight ? 1 : 0), 0.9, 1);
    }

    [Fact]
    public void Facing_and_size_change_nothing_but_the_frame_and_the_scale()
    {
        var other = new Performer(new() { FacingRadians = 2.5, HeightMeters = 1.75 * 0.8 });
        var plain =
            new MotionPredictor().Predict(new History(Person, Rigs.Eight), 7, Size, PredictionMode.Centered)!;
        var turned = new MotionPredictor()
            .Predict(
                new History(other, Rigs.Eight),
                7,
                BodySize.Of(other.Proportions.Offsets.AsSpan()),
                PredictionMode.Centered)!;
        Assert.All(Skeleton.Joints, joint =>
            Near.Equal(Rotation.AboutY(2.5) * plain.WorldFromBone[(int)joint], turned.WorldFromBone[(int)joint], 1e-4));
        Near.Equal(Rotation.AboutY(2.5) * plain.PelvisVelocity * 0.8, turned.PelvisVelocity, 1e-4);
    }

    [Fact]
    public void The_causal_mode_reads_nothing_later()
    {
        var predictor = new MotionPredictor();
        var history = new History(Person, Rigs.Thirteen);
        predictor.Predict(history, 7, Size, PredictionMode.Causal);
        Assert.Equal(7, history.LatestSeconds);
        predictor.Predict(history, 7, Size, PredictionMode.Centered);
        Assert.Equal(7 + SensorTaps.FutureSeconds, history.LatestSeconds);
    }

    [Fact]
    public void It_doubts_what_it_cannot_see()
    {
        static double ArmDoubt(IReadOnlyList<Segment> rig) =>
            new MotionPredictor().Predict(new History(
                Person, rig), 25, Size, PredictionMode.Causal)!.DeviationRadians[(int)Joint.RightElbow].Z;
        Assert.True(ArmDoubt(Rigs.Seven) > 2 * ArmDoubt(Rigs.Six));
        Assert.Null(
            new MotionPredictor()
                .Predict(new History(Person, [Segment.LeftHand]), 7, Size, PredictionMode.Causal));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e30)]
    [InlineData(double.NaN)]
    public void Any_one_sensor_with_any_acceleration_gives_a_finite_prediction(double fault)
    {
        foreach (var segment in MotionFeatures.Sensors)
        {
            var guess = new MotionPredictor()
                .Predict(
                    new History(Person, [segment]) { Fault = new(fault, 0, 0) },
                    7,
                    Size,
                    PredictionMode.Centered)!;
            Assert.All(guess.WorldFromBone, rotation => Assert.Equal(1, rotation.Norm, 1e-6));
            Assert.All(guess.Contacts, probability => Assert.InRange(probability, 0, 1));
            Assert.InRange(guess.PelvisVelocity.Length, 0, 30);
        }
    }

    [Fact]
    public void A_call_allocates_nothing()
    {
        var predictor = new MotionPredictor();
        var history = new History(Person, Rigs.Six);
        predictor.Predict(history, 7, Size, PredictionMode.Centered);
        var before = GC.GetAllocatedBytesForCurrentThread();
        predictor.Predict(history, 7, Size, PredictionMode.Centered);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void The_kernel_equals_a_plain_sum()
    {
        const int Inputs = 37;
        const int Outputs = 128;
        var random = new Random(1);
        ushort[] weights =
        [
            .. Enumerable.Range(0, Inputs * Outputs)
                .Select(_ => (ushort)(BitConverter.SingleToInt32Bits(random.NextSingle() - 0.5f) >> 16)),
        ];
        float[] biases = [.. Enumerable.Range(0, Outputs).Select(_ => random.NextSingle())];
        float[] inputs = [.. Enumerable.Range(0, 2 * Inputs).Select(_ => random.Next(-1, 2) / 2f)];
        var sums = new float[2 * Outputs];

        new Layer(weights, biases).Apply(inputs, sums);

        foreach (var (index, sum) in sums.Index())
        {
            var (side, output) = Math.DivRem(index, Outputs);
            var products = Enumerable.Range(0, Inputs)
                .Sum(input => inputs[side * Inputs + input] * Safetensors.Widen(weights[output * Inputs + input]));
            Assert.Equal(biases[output] + products, sum, 1e-5);
        }
    }

    [Fact]
    public void A_memory_that_is_trimmed_or_copied_predicts_the_same()
    {
        var predictor = new MotionPredictor();
        var history = new History(Person, Rigs.Six);
        MotionMemory Remembered(double keptSeconds)
        {
            var memory = new MotionMemory(MotionNetwork.Learned);
            for (memory.Start(0, isUpright: true); memory.IsDue(20); memory.Trim(keptSeconds))
                predictor.Remember(history, Size, memory);
            return memory;
        }

        Rotation Thigh(MotionMemory? memory) =>
            predictor.Predict(history, 19.55, Size, PredictionMode.Causal, memory)!.WorldFromBone[(int)Joint.LeftHip];
        var whole = Remembered(keptSeconds: 100);
        var copy = new MotionMemory(MotionNetwork.Learned);
        copy.CopyFrom(whole, fromSeconds: 19.55);

        Assert.Equal(Thigh(whole), Thigh(Remembered(keptSeconds: 1)));
        Assert.Equal(Thigh(whole), Thigh(copy));
        Assert.NotEqual(Thigh(whole), Thigh(null));
    }
}
