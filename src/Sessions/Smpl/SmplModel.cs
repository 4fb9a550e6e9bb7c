using System.IO.Compression;
using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <param name="RestPelvis">Where the model's pelvis lies at rest, which is off its origin.</param>
internal sealed record SmplShape(IReadOnlyList<double> Betas, Vector3D RestPelvis);

/// <summary>The skeleton that a user's SMPL model gives for their betas.</summary>
internal sealed record SmplBody(SmplShape Shape, Proportions Proportions);

/// <summary>All that is taken from a model: the stature, and each joint at rest.</summary>
internal sealed record SmplMeasures(double HeightMeters, IReadOnlyList<Vector3D> Joints);

/// <summary>
/// Reads <c>smpl = { model, betas }</c>. SMPL-H and SMPL-X serve too, as they share the first 22 joints.
/// </summary>
internal static class SmplModel
{
    private const int SharedJoints = 22;

    private static readonly string[] Keys = ["model", "betas"];

    /// <param name="carry">Gives the measures that a recording carries, or else has them taken from the model.</param>
    public static SmplBody Read(SettingsTable table, Func<Func<SmplMeasures>, SmplMeasures> carry)
    {
        table.AllowOnly(Keys);
        var model = table.Require("model", "\"smpl/neutral.npz\"");
        double[] betas = [.. table["betas"]?.Items().Select(beta => beta.Number(-10, 10)) ?? []];
        var (height, joints) = carry(() => Measure(model, betas));
        if (height is not (> 0.7 and < 2.5) || joints.Count != Skeleton.JointCount
            || !joints.All(joint => double.IsFinite(joint.Length)))
        {
            throw Implausible(model);
        }

        Vector3D Rest(Joint joint) => joints[(int)joint];
        var body = new Proportions(
            height, [Vector3D.Zero, .. Skeleton.Joints.Skip(1).Select(joint => Rest(joint) - Rest(joint.Parent()))]);
        var usual = Proportions.FromHeight(body.HeightMeters);
        return Skeleton.Joints.All(joint => (body.RestPosition(joint) - usual.RestPosition(joint)).Length
            < 0.15 * body.HeightMeters) ? new(new(betas, Rest(Joint.Pelvis)), body) : throw Implausible(model);
    }

    private static InputException Implausible(Setting model) =>
        model.Fault(
            "This model and these betas do not give a person in metres, in a T-pose with Y up.",
            "Check the file, and the betas.");

    private static SmplMeasures Measure(Setting model, double[] betas)
    {
        const string Remedy =
            "Save v_template, shapedirs and a dense J_regressor with numpy.savez, as docs/outputs.md shows.";
        using var stream = TextFile.OpenBytes(model.FilePath(), model.Location);
        try
        {
            if (stream.ReadByte() != 'P')
            {
                throw new InvalidDataException(
                    "It is not an .npz, and a .pkl is never opened, since that can run code.");
            }
            using var archive = new ZipArchive(stream);
            return Measure(
                NpzFile.Read(archive, "v_template"),
                NpzFile.Read(archive, "shapedirs"),
                NpzFile.Read(archive, "J_regressor"),
                betas);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new InputException(
                model.Location, $"{model.FilePath()} cannot be used. {error.Message}", Remedy, error);
        }
    }

    private static SmplMeasures Measure(
        NumericArray template, NumericArray directions, NumericArray regressor, double[] betas)
    {
        if (template.Shape is not [> 0 and var count, 3] || directions.Shape is not [_, 3, var betaCount]
            || regressor.Shape is not [(Skeleton.JointCount or 52 or 55) and var jointCount, _]
            || directions.Shape[0] != count || regressor.Shape[1] != count)
        {
            throw new InvalidDataException("Its arrays do not have the shapes of SMPL, SMPL-H or SMPL-X.");
        }

        if (betas.Skip(betaCount).Any(beta => beta != 0))
        {
            throw new InvalidDataException(
                Invariant($"It has {betaCount} shape directions, and {betas.Length} betas are given."));
        }

        double Shaped(int vertex, int axis) =>
            template.At(vertex, axis)
                + betas.Take(betaCount).Select((beta, index) => beta * directions.At(vertex, axis, index)).Sum();
        var vertices = Enumerable.Range(0, count)
            .Select(vertex => new Vector3D(Shaped(vertex, 0), Shaped(vertex, 1), Shaped(vertex, 2)))
            .ToList();
        var height = Math.Round(vertices.Max(vertex => vertex.Y) - vertices.Min(vertex => vertex.Y), 3);
        var joints = new Vector3D[Skeleton.JointCount];
        foreach (var joint in Skeleton.Joints)
        {
            joints[(int)joint] = (int)joint < SharedJoints || jointCount == Skeleton.JointCount
                ? vertices.Select((vertex, index) => vertex * regressor.At((int)joint, index))
                    .Aggregate((sum, part) => sum + part)
                : joints[(int)joint.Parent()] + Proportions.FromHeight(height)[joint];
        }

        return new(height, joints);
    }
}
