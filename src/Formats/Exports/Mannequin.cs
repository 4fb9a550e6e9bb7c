using System.Numerics;
using VipLive.Body;

namespace VipLive.Formats;

/// <summary>A jointed figure of rounded parts, each rigid on one bone, at rest with its pelvis at the origin.</summary>
internal sealed class Mannequin
{
    private const int Around = 16;
    private const int RingsPerCap = 5;

    private readonly Proportions body;

    /// <param name="side">Positive for the left limbs, negative for the right, and zero for the trunk and head.</param>
    public Mannequin(Proportions body, int side)
    {
        this.body = body;
        if (side == 0)
            AddTrunk();
        else
            AddLimbs(side > 0);
    }

    public List<Vector3> Positions { get; } = [];
    public List<Vector3> Normals { get; } = [];
    public List<Joint> Bones { get; } = [];

    /// <summary>Three a triangle, anticlockwise from outside.</summary>
    public List<ushort> Indices { get; } = [];

    /// <summary>Where the head, the toes or the fingers end, from their joint.</summary>
    public static Vector3D Tip(Joint leaf, Proportions body) => body.HeightMeters * leaf switch
    {
        Joint.Head => new Vector3D(0, 0.095, 0),
        Joint.LeftHand => new(0.05, 0, 0),
        Joint.RightHand => new(-0.05, 0, 0),
        _ => new(0, 0, 0.035),
    };

    private void AddTrunk()
    {
        var height = body.HeightMeters;
        void Across(Joint bone, Vector3D middle, double halfWidth, double radius) =>
            Add(bone, middle - Vector3D.UnitX * halfWidth, middle + Vector3D.UnitX * halfWidth, radius, radius);

        Across(Joint.Pelvis, new(0, -0.012 * height, 0.004 * height), 0.75 * body[Joint.LeftHip].X, 0.056);
        Across(Joint.Spine1, body[Joint.Spine2] * 0.5, 0.024 * height, 0.05);
        Across(Joint.Spine2, body[Joint.Spine3] * 0.55, 0.028 * height, 0.054);
        Across(Joint.Spine3, body[Joint.Neck] * 0.42, 0.036 * height, 0.06);
        Add(Joint.Neck, Vector3D.Zero, body[Joint.Head], 0.026, 0.024);
        Add(Joint.Head, new Vector3D(0, 0.012, 0.014) * height, new Vector3D(0, 0.045, 0.004) * height, 0.038, 0.05);

        // A nose shows where the figure is looking.
        Add(Joint.Head, new Vector3D(0, 0.032, 0.048) * height, new Vector3D(0, 0.02, 0.056) * height, 0.006, 0.008);
    }

    private void AddLimbs(bool isLeft)
    {
        Joint Side(Joint left) => isLeft ? left : left.Mirror();
        void Limb(Joint end, double startRadius, double endRadius) =>
            Add(Side(end).Parent(), Vector3D.Zero, body[Side(end)], startRadius, endRadius);

        Limb(Joint.LeftKnee, 0.046, 0.031);
        Limb(Joint.LeftAnkle, 0.032, 0.02);
        Limb(Joint.LeftShoulder, 0.026, 0.029);
        Limb(Joint.LeftElbow, 0.028, 0.021);
        Limb(Joint.LeftWrist, 0.022, 0.015);
        Limb(Joint.LeftHand, 0.015, 0.019);
        Add(Side(Joint.LeftHand), Vector3D.Zero, Tip(Side(Joint.LeftHand), body) * 0.7, 0.018, 0.011);
        Add(Side(Joint.LeftWrist), body[Side(Joint.LeftHand)] * 0.3,
            body[Side(Joint.LeftHand)] + Vector3D.UnitZ * (0.03 * body.HeightMeters), 0.009, 0.007);
        Add(Side(Joint.LeftAnkle), new Vector3D(0, -0.021, -0.008) * body.HeightMeters, body[Side(Joint.LeftFoot)], 0.022, 0.015);
        Add(Side(Joint.LeftFoot), Vector3D.Zero, Tip(Side(Joint.LeftFoot), body) * 0.7, 0.015, 0.012);
    }

    /// <summary>A tapered capsule between two points in a bone's frame. Radii are fractions of stature.</summary>
    private void Add(Joint bone, Vector3D from, Vector3D to, double fromRadius, double toRadius)
    {
        var turn = to == from ? Rotation.Identity : Rotation.Between(Vector3D.UnitY, to - from);
        for (var ring = 0; ring < 2 * RingsPerCap; ring++)
        {
            var isStart = ring < RingsPerCap;
            var latitude = Math.PI / 2 * ((isStart ? ring : ring - 1) / (RingsPerCap - 1.0) - 1);
            var first = Positions.Count;
            for (var step = 0; step < Around; step++)
            {
                var normal = turn * Rotation.AboutY(Math.Tau * step / Around) * new Vector3D(0, Math.Sin(latitude), Math.Cos(latitude));
                var surface = (isStart ? from : to) + normal * ((isStart ? fromRadius : toRadius) * body.HeightMeters);
                Positions.Add(GlbWriter.Narrow(body.RestPosition(bone) + surface));
                Normals.Add(GlbWriter.Narrow(normal));
                Bones.Add(bone);

                // A pole's ring is a single point, so it takes one triangle a step.
                var here = first + step;
                var next = first + (step + 1) % Around;
                if (ring > 1)
                    Indices.AddRange((ushort)(here - Around), (ushort)(next - Around), (ushort)next);
                if (ring is > 0 and < 2 * RingsPerCap - 1)
                    Indices.AddRange((ushort)(here - Around), (ushort)next, (ushort)here);
            }
        }
    }
}
