using VipLive.Body;

namespace VipLive.Simulation.Sensing;

/// <summary>Where and how people strap sensors on.</summary>
internal static class Strapping
{
    /// <summary>A sensor's place from its joint, in the bone's frame: somewhere along the bone, on the skin.</summary>
    public static Vector3D LeverArm(Segment segment, Proportions proportions, Noise noise)
    {
        var bone = segment.Bone();
        Vector3D Limb(double nearest, double farthest, double radiusMeters)
        {
            var child = Skeleton.Joints[Skeleton.Parents.IndexOf((int)bone)];
            var around = Rotation.Exp(bone.TwistAxis() * noise["around"].Uniform(-1.6, 1.6));
            return proportions[child] * noise["along"].Uniform(nearest, farthest) + around * new Vector3D(0, 0, radiusMeters);
        }

        var usual = segment switch
        {
            Segment.Pelvis => new(0, 0.03, -0.09),
            Segment.Chest => new(0, 0.08, 0.12),
            Segment.Head => new(0, 0.09, noise["side"].Chance(0.5) ? 0.08 : -0.08),
            Segment.LeftFoot or Segment.RightFoot => new(0, -0.01, 0.08),
            Segment.LeftForearm or Segment.RightForearm => Limb(0.6, 0.95, 0.03),
            Segment.LeftThigh or Segment.RightThigh => Limb(0.4, 0.75, 0.07),
            Segment.LeftShank or Segment.RightShank => Limb(0.25, 0.85, 0.045),
            _ => Limb(0.4, 0.7, 0.035),
        };
        return usual + noise["shift"].GaussianVector() * 0.012;
    }

    /// <summary>Any side out and any end up, and then crooked: usually by under 20 degrees.</summary>
    public static Rotation BoneFromSensor(Noise noise, double errorScale)
    {
        double QuarterTurns(int draw) => Math.Floor(noise[draw].Uniform(0, 4)) * Math.PI / 2;
        return Rotation.Exp(noise["crooked"].GaussianVector() * double.DegreesToRadians(10 * errorScale))
            * Rotation.AboutX(QuarterTurns(0)) * Rotation.AboutY(QuarterTurns(1)) * Rotation.AboutZ(QuarterTurns(2));
    }

    /// <summary>The one of the six axis directions that is nearest to a direction.</summary>
    public static Vector3D NearestAxis(Vector3D direction)
    {
        Vector3D[] axes = [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0), new(0, 0, 1), new(0, 0, -1)];
        return axes.MaxBy(direction.Dot);
    }
}
