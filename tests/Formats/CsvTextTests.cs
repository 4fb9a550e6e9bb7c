using System.Globalization;

namespace VipLive.Formats.Tests;

public sealed class CsvTextTests
{
    [Theory]
    [InlineData(-0.000004, "F5", "0.00000")]
    [InlineData(-0.999996, "F5", "-1.00000")]
    [InlineData(1766300000.1234567, "F6", "1766300000.123457")]
    public void A_number_is_rounded_and_zero_has_no_sign(double value, string format, string expected) =>
        Assert.Equal(expected, Written(value, format));

    [Fact]
    public void Numbers_of_every_size_read_as_the_framework_writes_them()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 5000; trial++)
        {
            var value = (1 + random.NextDouble()) * Math.Pow(10, random.Next(-1, 8)) * (trial % 2 == 0 ? 1 : -1);
            var format = $"F{random.Next(1, 7)}";
            Assert.Equal(value.ToString(format, CultureInfo.InvariantCulture), Written(value, format));
        }
    }

    private static string Written(double value, string format)
    {
        using var writer = new StringWriter();
        writer.WriteNumber(value, format);
        return writer.ToString();
    }
}
