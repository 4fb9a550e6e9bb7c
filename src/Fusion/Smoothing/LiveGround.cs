using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Ground;

namespace VipLive.Fusion.Smoothing;

/// <summary>Finds treadmills and stairs from the frames that leave the live windows.</summary>
internal sealed class LiveGround(Problem problem, Inputs inputs)
{
    private readonly BeltOptions options = problem.Options.Ground.Belt;
    private readonly BeltFinder[] finders =
        [.. problem.Session.Subjects.Select(_ => new BeltFinder(problem.Options.Ground.Belt))];

    private readonly StairFinder?[] stairs = new StairFinder?[problem.Session.Subjects.Count];

    /// <summary>Once a tick, after the solve.</summary>
    public void Advance(FixedLagSmoother smoother)
    {
        var window = smoother.Window;
        if (window.FrameCount < window.Capacity || smoother.Chain.Imus.Length == 0)
            return;
        window.Place(window.Frames[0]);
        window.Place(window.Frames[1]);
        foreach (var person in smoother.Chain.People)
        {
            var tread = Tread.Between(window.Frames[0], window.Frames[1], smoother.Chain, person);
            if (options.IsSought)
                FollowBelt(smoother, person, tread);
            if (problem.Options.Ground.Stairs.AreSought && problem.Session.HeadsetOf(person.Owner) is null)
                FollowStairs(person.Owner, tread);
        }
    }

    /// <summary>Whoever calibrates stands on the floor.</summary>
    public void Restart(int subject)
    {
        stairs[subject] = null;
        inputs.Live.Levels[subject].Set(double.NegativeInfinity, 0);
    }

    private void FollowStairs(int subject, in Tread tread)
    {
        var levels = inputs.Live.Levels[subject];
        (stairs[subject] ??= new(problem.Options.Ground.Stairs, levels)).Add(tread);
        levels.ForgetBefore(tread.TimeSeconds - Inputs.KeptSeconds);
    }

    private void FollowBelt(FixedLagSmoother smoother, ChainBody person, in Tread tread)
    {
        var finder = finders[person.Owner];
        var belt = inputs.Live.Belts[person.Owner];
        var nowSeconds = tread.TimeSeconds;
        var wasOnBelt = finder.OnSinceSeconds is not null;
        finder.Add(tread);
        finder.ForgetBefore(nowSeconds - Inputs.KeptSeconds);
        belt.ForgetBefore(nowSeconds - Inputs.KeptSeconds);
        if (finder.OnSinceSeconds is not { } sinceSeconds)
        {
            belt.Set(nowSeconds, default);
            return;
        }

        if (!wasOnBelt)
        {
            // Calibration has yet to see the seconds that it took to be sure. Unseen, the body walked off in them.
            belt.CopyFrom(finder.Track());
            var seconds = smoother.Window.Frames[^1].TimeSeconds - sinceSeconds;
            if (!tread.IsSeen)
                smoother.Window.Shift(person, finder.VelocityBetween(sinceSeconds, nowSeconds) * seconds);
        }

        // The belt's first second is its run-up, which would hold the mean back.
        var fromSeconds = Math.Max(nowSeconds - options.MeanSeconds, sinceSeconds + options.MeanSeconds / 2);
        belt.Set(nowSeconds, finder.VelocityBetween(fromSeconds, nowSeconds));
    }
}
