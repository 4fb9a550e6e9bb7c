namespace VipLive.Body.Tests;

public sealed class RotationTests
{
    private static readonly Vector3D Axis = new Vector3D(0.3, -0.8, 0.5).Normalized();

    public static TheoryData<double> Angles => [0, 1e-10, 1e-4, 0.09, 1, 3, Math.PI - 1e-7];

    [Theory, MemberData(nameof(Angles))]
    public void Log_undoes_exp_for_both_signs_of_the_quaternion(double radians)
    {
        var rotation = Rotation.Exp(Axis * radians);
        Near.Equal(Axis * radians, rotation.Log());
        Near.Equal(Axis * radians, new Rotation(-rotation.W, -rotation.X, -rotation.Y, -rotation.Z).Log());
    }

    [Theory, MemberData(nameof(Angles))]
    public void A_matrix_turns_vectors_alike_and_converts_back(double radians)
    {
        foreach (var axis in new[] { Axis, Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ })
        {
            var rotation = Rotation.Exp(axis * radians);
            Near.Equal(rotation * new Vector3D(1, 2, 3), rotation.ToMatrix() * new Vector3D(1, 2, 3));
            Near.Equal(rotation, Rotation.FromMatrix(rotation.ToMatrix()));
        }
    }

    [Fact]
    public void Rotations_are_right_handed_and_compose_right_to_left()
    {
        Near.Equal(Vector3D.UnitY, Rotation.AboutZ(Math.PI / 2) * Vector3D.UnitX);
        Near.Equal(Vector3D.UnitZ, Rotation.AboutX(Math.PI / 2) * Rotation.AboutZ(Math.PI / 2) * Vector3D.UnitX);
        Near.Equal(new Vector3D(1, 3, -2), Rotation.YUpFromZUp * new Vector3D(1, 2, 3));
    }

    [Fact]
    public void Between_handles_opposite_directions() => Near.Equal(-Axis, Rotation.Between(Axis, -Axis) * Axis);

    [Fact]
    public void Yaw_ignores_a_lean() => Assert.Equal(2.5, (Rotation.AboutY(2.5) * Rotation.AboutX(1.5)).YawRadians, 9);
}
