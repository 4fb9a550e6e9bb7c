namespace VipLive.Body.Tests;

public sealed class HingeTests
{
    [Theory]
    [InlineData(nameof(Joint.LeftKnee))]
    [InlineData(nameof(Joint.LeftElbow))]
    [InlineData(nameof(Joint.RightElbow))]
    public void Bending_changes_the_flexion_alone(string name)
    {
        var joint = Enum.Parse<Joint>(name);
        var hinge = Hinge.Of(joint)!.Value;
        var crooked = hinge.DeviationAxis * 0.2 + joint.TwistAxis() * -0.7;
        foreach (var flexion in (double[])[-0.2, 0, 1, 2.6])
        {
            var bent = Rotation.Exp(hinge.FlexionAxis * flexion) * hinge.ToRotation(crooked);
            Near.Equal(crooked + hinge.FlexionAxis * flexion, JointCoordinates.Of(joint, bent));
        }
    }

    [Fact]
    public void Knees_bend_backwards_and_elbows_forwards()
    {
        static Vector3D Bent(Joint joint, Vector3D bone) => Rotation.Exp(Hinge.Of(joint)!.Value.FlexionAxis * (Math.PI / 2)) * bone;

        Near.Equal(-Vector3D.UnitZ, Bent(Joint.RightKnee, -Vector3D.UnitY));
        Near.Equal(new(0, 0.5, Math.Sqrt(0.75)), Bent(Joint.LeftElbow, Vector3D.UnitX));
        Near.Equal(new(0, 0.5, Math.Sqrt(0.75)), Bent(Joint.RightElbow, -Vector3D.UnitX));
    }
}
