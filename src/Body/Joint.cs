namespace VipLive.Body;

/// <summary>The 24 joints in SMPL's order. A joint also names the bone that starts at it: <see cref="LeftKnee"/> turns the shank.</summary>
internal enum Joint
{
    Pelvis, LeftHip, RightHip, Spine1, LeftKnee, RightKnee, Spine2, LeftAnkle, RightAnkle, Spine3, LeftFoot, RightFoot,
    Neck, LeftCollar, RightCollar, Head, LeftShoulder, RightShoulder, LeftElbow, RightElbow, LeftWrist, RightWrist, LeftHand, RightHand,
}
