using VipLive.Body;

namespace VipLive.Fusion.Model;

/// <summary>
/// The values of the slow and constant variables. They form a plain vector, rotations included, so that priors, cached
/// information and easing are all linear. After changing <see cref="Values"/>, call <see cref="Decode"/>.
/// </summary>
internal sealed class Constants
{
    private readonly Vector3D[][] offsets;

    // By place, and only set where a rotation vector starts.
    private readonly Rotation[] rotations;

    /// <summary>Every constant at its prior's mean.</summary>
    public Constants(ConstantLayout layout, double referenceSeconds)
        : this(layout, referenceSeconds, new(layout), new double[layout.Count]) =>
        Apply(layout.Priors);

    private Constants(ConstantLayout layout, double referenceSeconds, NoiseLevels noise, double[] values)
    {
        Layout = layout;
        ReferenceSeconds = referenceSeconds;
        Noise = noise;
        Values = values;
        offsets = [.. layout.Session.Subjects.Select(_ => new Vector3D[Skeleton.JointCount])];
        rotations = new Rotation[layout.Count];
    }

    public ConstantLayout Layout { get; }

    public double[] Values { get; }

    /// <summary>They are learned beside the other constants, and travel with them.</summary>
    public NoiseLevels Noise { get; set; }

    /// <summary>The time at which the variables that have a rate have their stated values.</summary>
    public double ReferenceSeconds { get; }

    /// <summary>
    /// Grows with each <see cref="Decode"/>, so that what is derived from the values can be kept meanwhile.
    /// </summary>
    public int Version { get; private set; }

    /// <summary>A copy that describes the same drift from another reference time.</summary>
    public Constants At(double referenceSeconds)
    {
        var copy = new Constants(Layout, referenceSeconds, Noise, [.. Values]);
        foreach (var (value, rate) in Layout.Rates)
            copy.Values[value] += Values[rate] * (referenceSeconds - ReferenceSeconds);
        copy.Decode();
        return copy;
    }

    /// <summary>Sets constants to their new priors' means.</summary>
    public void Apply(IEnumerable<ConstantPrior> priors)
    {
        foreach (var prior in priors)
            Values[prior.Constant] = prior.Mean;
        Decode();
    }

    public void Decode()
    {
        Version++;
        foreach (var start in Layout.Rotations)
            rotations[start] = Body.Rotation.Exp(Vector(start));
        for (var subject = 0; subject < offsets.Length; subject++)
        {
            var body = Layout.Body(subject);
            foreach (var joint in Skeleton.Joints)
            {
                offsets[subject][(int)joint] = body.InitialProportions[joint];
                foreach (var (length, perMeter) in BodyLengths.EffectsOn(joint))
                    offsets[subject][(int)joint] += perMeter * Values[body.Lengths + length];
            }
        }
    }

    public Vector3D Vector(int start) => new(Values[start], Values[start + 1], Values[start + 2]);

    public Matrix3 Matrix(int start) => new(Vector(start), Vector(start + 3), Vector(start + 6));

    public Rotation Rotation(int start) => rotations[start];

    /// <summary>
    /// How a change of the rotation vector at this place turns its rotation: Exp(θ + d) = Exp(J d) Exp(θ).
    /// </summary>
    public Matrix3 RotationJacobian(int start) => Body.Rotation.InverseLeftJacobian(Vector(start)).Inverse();

    /// <summary>A variable that has a rate, at any time.</summary>
    public double Drifted(int value, int rate, double timeSeconds) =>
        Values[value] + Values[rate] * (timeSeconds - ReferenceSeconds);

    /// <summary>By joint: from its parent, in the parent's frame.</summary>
    public ReadOnlySpan<Vector3D> Offsets(int subject) => offsets[subject];

    public Proportions InitialProportions(int subject) => Layout.Body(subject).InitialProportions;

    public Proportions Proportions(int subject) => InitialProportions(subject) with { Offsets = [.. offsets[subject]] };
}
