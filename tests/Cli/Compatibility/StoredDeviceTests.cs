using VipLive.Sessions;

namespace VipLive.Cli.Tests.Compatibility;

public sealed class StoredDeviceTests
{
    [Fact]
    public void A_session_has_its_dongle_its_xIMU3_and_its_board()
    {
        var imus = SessionFile.Load(SharedData.Released("0.2.0/devices.toml")).Imus;
        var lines = imus[2].Device!.Lines!;

        Assert.Equal([HeadingKind.Free, HeadingKind.Magnetic, HeadingKind.Free], imus.Select(imu => imu.Heading));
        Assert.Equal(new(DeviceDriver.SlimeVRDongle, "A1B2C3D4E5F6"), imus[0].Device);
        Assert.Equal(new(DeviceDriver.XImu3, "127.0.0.2:7000") { IsTcp = true, RateHz = 200 }, imus[1].Device);
        Assert.Equal(new(DeviceDriver.Text, "COM3") { BaudRate = 38400, Lines = lines }, imus[2].Device);
        Assert.Equal(
            ("imu", "head", 9, 5),
            (lines.Prefix, lines.Sensor, lines.ColumnCount, lines.Columns.Places[Quantity.Gx]));
        Assert.Equal(new(1e-6, 9.81 / 16384, Math.PI / 180), lines.Columns.Units);
    }
}
