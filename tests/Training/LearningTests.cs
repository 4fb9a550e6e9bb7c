using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;
using VipLive.Training.Clips;
using VipLive.Training.Predictor;

namespace VipLive.Training.Tests;

public sealed class LearningTests
{
    [Fact]
    public void Backpropagation_learns_a_product_and_the_stored_weights_keep_it()
    {
        const int Steps = 600;
        var dice = new Dice(1);
        var network = Backpropagation.Initial([2, 64, 64, 64], dice);
        var batch = new Backpropagation(network, 32, dropout: 0.02, dice);
        for (var step = 0; step < Steps; step++)
        {
            for (var row = 0; row < 32; row++)
            {
                batch.Inputs.Row(row)[0] = (float)dice.Uniform(-1, 1);
                batch.Inputs.Row(row)[1] = (float)dice.Uniform(-1, 1);
            }
            batch.Forward();
            for (var row = 0; row < 32; row++)
                batch.OutputSlopes.Row(row)[0] = batch.Outputs.Row(row)[0] - batch.Inputs.Row(row)[0] * batch.Inputs.Row(row)[1];
            batch.Descend(0.01f * (Steps - step) / Steps, weightDecay: 0);
        }

        var file = new MemoryStream();
        network.Write(file);
        var stored = Perceptron.Read(new MemoryStream(file.ToArray()));
        var units = stored.CreateUnits(1);
        foreach (var (x, y) in new[] { (0.7f, 0.7f), (-0.7f, 0.7f), (-0.5f, -0.8f) })
        {
            units[0].Row(0)[0] = x;
            units[0].Row(0)[1] = y;
            Assert.Equal(x * y, stored.Evaluate(units)[0], 0.04);
        }
    }

    [Fact]
    public void Following_the_loss_finds_the_mean_and_the_spread_of_noisy_rotations()
    {
        var dice = new Dice(2);
        var mean = Rotation.Exp(new(1, -0.5, 0.8));
        var spread = new Vector3D(0.05, 0.3, 0.1);
        var outputs = new float[MotionOutputs.Count];
        var gradient = new float[MotionOutputs.Count];
        for (var step = 0; step < 20_000; step++)
        {
            var truth = mean * Rotation.Exp(dice.GaussianVector().Scale(spread));
            MotionLoss.Gradient(outputs, [.. MotionOutputs.Bones.Select(_ => truth)], default, new bool[4], gradient);
            for (var index = 0; index < MotionOutputs.PerBone; index++)
                outputs[index] -= gradient[index] * (index < 4 ? 0.002f : 0.2f) * (1 - step / 20_000f);
        }

        Near.Equal(mean, MotionOutputs.Quaternion(outputs).Normalized(), 0.03);
        Near.Equal(spread,
            new(MotionOutputs.Deviation(outputs[4]), MotionOutputs.Deviation(outputs[5]), MotionOutputs.Deviation(outputs[6])), 0.03);
    }

    [Fact]
    public void The_shipped_predictor_beats_the_gaussian_prior_on_a_held_out_clip()
    {
        var evaluation =
            new Evaluation(ClipLibrary.Load(SharedData.Locate("data/cmu/training"), name => name == "16_17" && HeldOut.Contains(name)));
        var weights = Perceptron.Read(typeof(MotionPredictor).Assembly.GetManifestResourceStream("motion-predictor.bin")!);
        var learned = evaluation.Score(weights, Rigs.Six, PredictionMode.Causal).MeanJointErrorMeters;
        Assert.InRange(learned / evaluation.Score(new GaussianBaseline(PosePrior.Learned), Rigs.Six).MeanJointErrorMeters, 0.2, 0.75);
    }
}
