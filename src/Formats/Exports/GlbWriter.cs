using System.Numerics;
using System.Runtime.InteropServices;
using SharpGLTF.Memory;
using SharpGLTF.Schema2;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Writes binary glTF: the skeleton as a skin, a mannequin on it, and the motion from time 0.</summary>
internal static class GlbWriter
{
    // The file is built in memory, in one buffer.
    private const int MostFrames = 1_000_000;

    private static readonly (string Name, int Side, Vector4 Color)[] Parts =
        [("body", 0, new(0.62f, 0.62f, 0.64f, 1)), ("left", 1, new(0.03f, 0.25f, 0.68f, 1)), ("right", -1, new(0.83f, 0.2f, 0.03f, 1))];

    public static Vector3 Narrow(Vector3D vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);

    public static void Write(Clip clip, Stream stream)
    {
        if (clip.Grid.Count > MostFrames)
            throw new InputException(default, "A GLB may have at most 1,000,000 frames.", "Export BVH, or refine at a lower rate_hz.");

        var model = ModelRoot.CreateModel();
        model.Asset.Generator = "VipLive";
        var scene = model.DefaultScene = model.UseScene(0);
        var body = clip.Proportions;
        var standing = new Vector3D(0, body.PelvisHeightMeters, 0);
        var nodes = new Node[Skeleton.JointCount];
        foreach (var joint in Skeleton.Joints)
        {
            var name = clip.NameOf(joint);
            var node = nodes[(int)joint] =
                joint == Joint.Pelvis ? scene.CreateNode(name) : nodes[(int)joint.Parent()].CreateNode(name);
            node.LocalTransform = new(Quaternion.Identity, Narrow(joint == Joint.Pelvis ? standing : body[joint]));
        }

        var figure = scene.CreateNode("mannequin");
        figure.Mesh = model.CreateMesh("mannequin");
        foreach (var (name, side, color) in Parts)
            AddPart(model, figure.Mesh, new(body, side), Narrow(standing)).Material = Paint(model, name, color);
        figure.Skin = model.CreateSkin("skeleton");
        figure.Skin.BindJoints(
            [.. Skeleton.Joints.Select(
                joint => (nodes[(int)joint], Matrix4x4.CreateTranslation(-Narrow(standing + body.RestPosition(joint)))))]);
        Animate(model.CreateAnimation(clip.Name), nodes, clip);

        // The library writes to streams that can seek, which a download cannot.
        stream.Write(model.WriteGLB());
    }

    private static MeshPrimitive AddPart(ModelRoot model, Mesh mesh, Mannequin part, Vector3 shift)
    {
        BufferView View<T>(T[] values, BufferMode mode)
            where T : struct => model.UseBufferView(MemoryMarshal.AsBytes(values.AsSpan()).ToArray(), 0, null, 0, mode);

        var primitive = mesh.CreatePrimitive();
        void Attribute<T>(string name, IEnumerable<T> values, DimensionType dimensions, EncodingType encoding)
            where T : struct
        {
            var accessor = model.CreateAccessor();
            accessor.SetVertexData(
                View<T>([.. values], BufferMode.ARRAY_BUFFER), 0, part.Positions.Count, new AttributeFormat(dimensions, encoding));
            primitive.SetVertexAccessor(name, accessor);
        }

        Attribute("POSITION", part.Positions.Select(position => position + shift), DimensionType.VEC3, EncodingType.FLOAT);
        Attribute("NORMAL", part.Normals, DimensionType.VEC3, EncodingType.FLOAT);
        Attribute("JOINTS_0", part.Bones.Select(bone => (uint)bone), DimensionType.VEC4, EncodingType.UNSIGNED_BYTE);
        Attribute("WEIGHTS_0", part.Bones.Select(_ => Vector4.UnitX), DimensionType.VEC4, EncodingType.FLOAT);
        var indices = model.CreateAccessor();
        indices.SetIndexData(
            View(part.Indices.ToArray(), BufferMode.ELEMENT_ARRAY_BUFFER), 0, part.Indices.Count, IndexEncodingType.UNSIGNED_SHORT);
        primitive.SetIndexAccessor(indices);
        return primitive;
    }

    private static Material Paint(ModelRoot model, string name, Vector4 color)
    {
        var material = model.CreateMaterial(name);
        material.InitializePBRMetallicRoughness();
        var channel = material.FindChannel("BaseColor")!.Value;
        channel.Color = color;
        material.FindChannel("MetallicRoughness")!.Value.SetFactor("MetallicFactor", 0);
        return material;
    }

    private static void Animate(Animation animation, Node[] nodes, Clip clip)
    {
        var rotations = Skeleton.Joints.Select(_ => new List<Quaternion>(clip.Grid.Count)).ToArray();
        var translations =
            clip.Stretching.Append(Joint.Pelvis).Order().Select(joint => (Joint: joint, Keys: new List<Vector3>())).ToArray();
        foreach (var pose in clip.Poses)
        {
            foreach (var joint in Skeleton.Joints)
            {
                // Some players blend the four numbers as they are, and would spin a bone whose sign flips.
                var keys = rotations[(int)joint];
                var turn = pose.ParentFrom(joint);
                var key = new Quaternion(Narrow(turn.Imaginary), (float)turn.W);
                keys.Add(keys.Count > 0 && Quaternion.Dot(key, keys[^1]) < 0 ? -key : key);
            }

            foreach (var (joint, keys) in translations)
                keys.Add(Narrow(joint == Joint.Pelvis ? pose.Positions[0] : pose.Offset(joint)));
        }

        Dictionary<float, T> Timed<T>(List<T> keys) =>
            keys.Index().ToDictionary(key => (float)(key.Index / clip.Grid.RateHz), key => key.Item);
        foreach (var (node, keys) in nodes.Zip(rotations))
            animation.CreateRotationChannel(node, Timed(keys));
        foreach (var (joint, keys) in translations)
            animation.CreateTranslationChannel(nodes[(int)joint], Timed(keys));
    }
}
