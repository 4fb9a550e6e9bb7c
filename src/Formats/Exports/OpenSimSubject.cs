using VipLive.Body;

namespace VipLive.Formats;

/// <summary>A clip on an OpenSim model that is scaled to its subject, in a world where they face +X.</summary>
internal sealed class OpenSimSubject
{
    // Headings whose mean unit vector is this long have a usual direction. A walk out and back has none.
    private const double UsualHeadingLength = 0.7;

    private static readonly bool[] RightThenLeft = [false, true];

    private readonly OpenSimModel model;
    private readonly Clip clip;
    private readonly Dictionary<string, Vector3D> scales;
    private readonly List<(OpenSimMarker Marker, bool IsLeft)> markers;
    private readonly Rotation groundFromWorld;
    private readonly Vector3D middle;

    public OpenSimSubject(OpenSimModel model, Clip clip)
    {
        this.model = model;
        this.clip = clip;
        scales = model.Scales(clip.Proportions);
        markers = [.. RightThenLeft.SelectMany(isLeft => model.Markers.Select(marker => (marker, isLeft)))];

        // Models limit how far the pelvis turns and travels, so the ground is laid under the middle of both.
        var path = clip.Poses.Select(pose => (Place: pose.Positions[0], Heading: PelvisAngles.Of(pose).Heading / 180))
            .ToList();
        var usual = new Vector3D(
            path.Average(each => double.SinPi(each.Heading)), 0, path.Average(each => double.CosPi(each.Heading)));
        var heading = usual.Length > UsualHeadingLength ? Math.Atan2(usual.X, usual.Z) : Math.PI * path[0].Heading;
        groundFromWorld = Rotation.AboutY(Math.PI / 2 - heading);
        var places = path.ConvertAll(each => groundFromWorld * each.Place);
        double Middle(int axis) => (places.Min(place => place[axis]) + places.Max(place => place[axis])) / 2;
        middle = new(Middle(0), 0, Middle(2));
    }

    public IReadOnlyList<string> MarkerNames => markers.ConvertAll(each => each.Marker.NameOn(each.IsLeft));

    public IEnumerable<Vector3D[]> Markers =>
        clip.Poses.Select(pose => markers.Select(each => Locate(pose, each.Marker, each.IsLeft)).ToArray());

    /// <summary>Each frame's coordinates, in degrees and metres, whatever the model's limits.</summary>
    public IEnumerable<List<OpenSimCoordinate>> Coordinates
    {
        get
        {
            var turn = default(EulerAngles);
            foreach (var pose in clip.Poses)
            {
                var groundFromPelvis = groundFromWorld * AnatomicalFrames.WorldFrom(pose, Joint.Pelvis);
                turn = EulerAngles.Of(groundFromPelvis).Unwrapped(turn);
                var hips = ToGround(Vector3D.Lerp(pose.Position(Joint.LeftHip), pose.Position(Joint.RightHip), 0.5));
                var (x, y, z) = hips - groundFromPelvis * (model.HipInPelvis.Scale(scales["pelvis"]) with { Z = 0 });
                yield return
                [
                    .. Turns(turn, null, "pelvis_tilt", "pelvis_list", "pelvis_rotation"),
                    new("pelvis_tx", null, x), new("pelvis_ty", null, y), new("pelvis_tz", null, z),
                    .. RightThenLeft.SelectMany(isLeft => Leg(pose, isLeft)),
                    .. Turns(
                        EulerAngles.Of(AnatomicalFrames.PelvisFromThorax(pose)),
                        null, "lumbar_extension", "lumbar_bending", "lumbar_rotation"),
                    .. RightThenLeft.Where(_ => model.HasArms).SelectMany(isLeft => Arm(pose, isLeft)),
                ];
            }
        }
    }

    private static OpenSimCoordinate Angle(string name, bool? isLeft, double radians) =>
        new(name, isLeft, double.RadiansToDegrees(radians));

    private static OpenSimCoordinate[] Turns(
        EulerAngles angles, bool? isLeft, string aboutZ, string aboutX, string aboutY) =>
        [Angle(aboutZ, isLeft, angles.Z), Angle(aboutX, isLeft, angles.X), Angle(aboutY, isLeft, angles.Y)];

    /// <summary>The turn about an axis that comes nearest to a rotation.</summary>
    private static double RadiansAbout(Vector3D axis, Rotation rotation) =>
        Math.IEEERemainder(2 * Math.Atan2(rotation.Imaginary.Dot(axis), rotation.W), Math.Tau);

    private static OpenSimCoordinate[] Arm(Pose pose, bool isLeft)
    {
        var shoulder = EulerAngles.Of(AnatomicalFrames.Arm(pose, isLeft).ThoraxFromHumerus);
        var angles = new JointAngles(pose);
        return
        [
            .. Turns(shoulder, isLeft, "arm_flex", "arm_add", "arm_rot"),
            new("elbow_flex", isLeft, angles[LimbAngle.ElbowFlexion, isLeft]),
            new("pro_sup", isLeft, angles[LimbAngle.ElbowPronation, isLeft]),
        ];
    }

    private OpenSimCoordinate[] Leg(Pose pose, bool isLeft)
    {
        var hip = EulerAngles.Of(AnatomicalFrames.Of(pose, Joint.LeftHip, isLeft));
        var knee = -EulerAngles.Of(AnatomicalFrames.Of(pose, Joint.LeftKnee, isLeft)).Z;
        var foot = AnatomicalFrames.Of(pose, Joint.LeftAnkle, isLeft);
        var ankle = RadiansAbout(OpenSimModel.AnkleAxis, foot);
        var subtalar = RadiansAbout(OpenSimModel.SubtalarAxis, Rotation.Exp(OpenSimModel.AnkleAxis * -ankle) * foot);
        return
        [
            .. Turns(hip, isLeft, "hip_flexion", "hip_adduction", "hip_rotation"),
            Angle("knee_angle", isLeft, model.KneeSign * knee),
            Angle("ankle_angle", isLeft, ankle),
            Angle("subtalar_angle", isLeft, subtalar),
        ];
    }

    private Vector3D Locate(Pose pose, OpenSimMarker marker, bool isLeft)
    {
        Joint Side(Joint right) => isLeft ? right.Mirror() : right;
        var offset = (marker.Place - marker.JointPlace).Scale(scales[marker.Body]).Scale(new(1, 1, isLeft ? -1 : 1));
        return ToGround(
            pose.Position(Side(marker.Joint)) + AnatomicalFrames.WorldFrom(pose, Side(marker.Bone)) * offset);
    }

    private Vector3D ToGround(Vector3D point) => groundFromWorld * point - middle;
}

/// <param name="IsLeft">Null for a coordinate without sides.</param>
internal readonly record struct OpenSimCoordinate(string Name, bool? IsLeft, double Value)
{
    public string Column => IsLeft is { } isLeft ? $"{Name}_{(isLeft ? 'l' : 'r')}" : Name;
}
