using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>A pinhole in pixels, with radial (K) and tangential (P) distortion as OpenCV defines them.</summary>
internal sealed record Lens(double FocalX, double FocalY, double CenterX, double CenterY)
{
    public double K1 { get; init; }
    public double K2 { get; init; }
    public double P1 { get; init; }
    public double P2 { get; init; }
    public double K3 { get; init; }

    /// <summary>A lens with 70 degrees across the longer side, as most webcams and phones roughly have.</summary>
    public static Lens Usual(PictureSize size)
    {
        var focal = Math.Max(size.Width, size.Height) / (2 * Math.Tan(double.DegreesToRadians(35)));
        return new(focal, focal, (size.Width - 1) / 2.0, (size.Height - 1) / 2.0);
    }

    /// <summary>The pixel that shows a point in front of the camera, given in the camera's axes.</summary>
    public (double X, double Y) Project(Vector3D point)
    {
        var x = point.X / point.Z;
        var y = point.Y / point.Z;
        var (radial, shiftX, shiftY) = Distortion(x, y);
        return (FocalX * (x * radial + shiftX) + CenterX, FocalY * (y * radial + shiftY) + CenterY);
    }

    /// <summary>The point at depth 1 that a pixel shows. Not finite where the distortion, fitted to the middle, has no inverse.</summary>
    public Vector3D Unproject(double pixelX, double pixelY)
    {
        var distortedX = (pixelX - CenterX) / FocalX;
        var distortedY = (pixelY - CenterY) / FocalY;
        var x = distortedX;
        var y = distortedY;
        for (var round = 0; round < 40; round++)
        {
            var (radial, shiftX, shiftY) = Distortion(x, y);
            var nextX = (distortedX - shiftX) / radial;
            var nextY = (distortedY - shiftY) / radial;
            var change = Math.Abs(nextX - x) + Math.Abs(nextY - y);
            x = nextX;
            y = nextY;
            if (change < 1e-10)
                break;
        }

        var (backX, backY) = Project(new(x, y, 1));
        var isInverse = double.Hypot(backX - pixelX, backY - pixelY) < 1 && Distortion(x, y).Radial > 0;
        return isInverse ? new(x, y, 1) : new(double.NaN, double.NaN, 1);
    }

    private (double Radial, double ShiftX, double ShiftY) Distortion(double x, double y)
    {
        var squared = x * x + y * y;
        return (
            1 + squared * (K1 + squared * (K2 + squared * K3)),
            2 * P1 * x * y + P2 * (squared + 2 * x * x),
            P1 * (squared + 2 * y * y) + 2 * P2 * x * y);
    }
}
