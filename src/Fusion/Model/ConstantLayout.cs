using System.Runtime.InteropServices;
using VipLive.Sessions;

namespace VipLive.Fusion.Model;

/// <summary>
/// A session's slow and constant variables, as one flat vector of named blocks. Each module registers its own while the
/// problem is set up, and nothing changes afterwards.
/// </summary>
internal sealed class ConstantLayout
{
    private readonly List<ConstantPrior> priors = [];
    private readonly List<(ConstantBlock Block, int Start)> blockOfPlace = [];
    private readonly List<int> rotations = [];
    private readonly List<(int Value, int Rate)> rates = [];
    private readonly List<bool> noiseIsRepeating = [];
    private readonly BodyConstants[] bodies;

    public ConstantLayout(Session session, SelfCalibration calibration, BodyOptions options)
    {
        Session = session;
        Calibration = calibration;
        bodies = [.. session.Subjects.Select((_, subject) => new BodyConstants(this, subject, options))];
    }

    public Session Session { get; }

    public SelfCalibration Calibration { get; }

    /// <summary>Where each module's blocks lie.</summary>
    public Slots Slots { get; } = new();

    public int Count => priors.Count;

    /// <summary>By place.</summary>
    public IReadOnlyList<ConstantPrior> Priors => priors;

    /// <summary>The places of the rotation vectors.</summary>
    public ReadOnlySpan<int> Rotations => CollectionsMarshal.AsSpan(rotations);

    /// <summary>Each pair of a variable and its rate of change.</summary>
    public IReadOnlyList<(int Value, int Rate)> Rates => rates;

    /// <summary>By group of <see cref="NoiseLevels"/>: see <see cref="AddNoiseGroup"/>.</summary>
    public IReadOnlyList<bool> NoiseIsRepeating => noiseIsRepeating;

    public int FitCount { get; private set; }

    public BodyConstants Body(int subject) => bodies[subject];

    public ConstantOwner Subject(int subject) => new(Session.Subjects[subject].Id, subject);

    public ConstantBlock BlockAt(int place) => blockOfPlace[place].Block;

    public Gaussian GaussianAt(int place) => BlockAt(place).Priors[place - blockOfPlace[place].Start];

    public string NameOf(int place) =>
        $"{BlockAt(place).Name} of {BlockAt(place).Owner.Id} [{place - blockOfPlace[place].Start}]";

    /// <summary>Returns the place of the block's first variable.</summary>
    public int Add(ConstantBlock block)
    {
        var start = Count;
        foreach (var prior in block.Priors)
        {
            priors.Add(new(Count, prior.Mean, block.IsEstimated ? prior.Deviation : ConstantPrior.Fixed));
            blockOfPlace.Add((block, start));
        }

        if (block.IsRotation)
            rotations.Add(start);
        if (block.RateOf is { } value)
            rates.Add((value, start));
        return start;
    }

    /// <summary>Adds a group of residuals whose deviations share one learned scale, and returns its number.</summary>
    /// <param name="isRepeating">
    /// Whether the same motion brings the same errors again, so that they hardly average out.
    /// </param>
    public int AddNoiseGroup(bool isRepeating)
    {
        noiseIsRepeating.Add(isRepeating);
        return noiseIsRepeating.Count - 1;
    }

    /// <summary>Adds a figure to <see cref="FitTotals"/>, and returns its number.</summary>
    public int AddFit() => FitCount++;

    /// <summary>The estimated constants that a chain's residuals can touch, in rising order.</summary>
    public int[] EstimatedBy(Chain chain) =>
    [
        .. from place in Enumerable.Range(0, Count)
           let block = BlockAt(place)
           where block.IsEstimated && (block.Owner.Subject is not { } subject || chain.Person(subject) is not null)
           select place,
    ];
}
