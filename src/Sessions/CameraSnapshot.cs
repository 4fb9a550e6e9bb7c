namespace VipLive.Sessions;

/// <summary>A camera's upright picture, with the people found in it, in its own pixels.</summary>
internal sealed record CameraSnapshot(byte[] Jpeg, PictureSize Size, KeypointFrame Frame);
