using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Factors;

/// <summary>Has each module in turn fill a chain's frames. See <see cref="IWindowModule"/> for the steps.</summary>
internal sealed class FrameAssembler(Chain chain, double stepSeconds, IWindowModule[] modules)
{
    public Frame Create(Constants constants)
    {
        var frame = new Frame(chain, constants);
        foreach (var module in modules)
            module.AddSlots(frame);
        return frame;
    }

    public void Read(Frame frame, Evidence evidence)
    {
        foreach (var body in chain.People)
        {
            var hold = evidence.Starts[body.Owner]?.Hold;
            var isHeld = frame.TimeSeconds > hold?.Times.StartSeconds - stepSeconds / 2
                && frame.TimeSeconds < hold?.Times.EndSeconds + stepSeconds / 2;
            frame.People[body.Slot].Hold = isHeld ? hold : null;
        }

        ForgetSensors(frame);
        foreach (var module in modules)
            module.Read(frame, evidence);
    }

    public void Reread(Frame frame, Evidence evidence)
    {
        ForgetSensors(frame);
        foreach (var module in modules)
            module.Reread(frame, evidence);
    }

    public bool IsComplete(Frame frame)
    {
        foreach (var module in modules)
        {
            if (!module.IsComplete(frame))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Sets a frame's rotations from nothing but its slots. Joints that no module knows take the mean pose.
    /// </summary>
    public void GuessRotations(Frame frame)
    {
        foreach (var body in chain.Bodies)
        {
            BoneSet known = default;
            foreach (var module in modules)
                module.Guess(frame, body, ref known);

            var rotations = frame.Bodies[body.Slot].WorldFromBone;
            for (var index = 0; body.IsPerson && index < PoseModel.JointCount; index++)
            {
                var joint = PoseModel.Joints[index];
                if (!known.Has(joint))
                {
                    rotations[(int)joint] =
                        rotations[(int)joint.Parent()] * JointCoordinates.ToRotation(joint, PoseModel.Mean[index]);
                }
            }
        }
    }

    public void WarmStart(ReadOnlySpan<Frame> frames)
    {
        foreach (var module in modules)
            module.WarmStart(frames);
    }

    public void Infer(Window window, int firstFrame = 0)
    {
        foreach (var module in modules)
            module.Infer(window, firstFrame);
    }

    public FitTotals MeasureFit(ReadOnlySpan<Frame> frames)
    {
        var totals = new FitTotals(frames[0].Constants.Layout);
        foreach (var module in modules)
            module.AddFit(frames, totals);
        return totals;
    }

    private static void ForgetSensors(Frame frame)
    {
        foreach (var person in frame.People)
        {
            person.MeasuredBones = default;
            person.HasSilentSensor = false;
            person.IsInView = false;
            person.MeasuredHead = null;
        }
    }
}
