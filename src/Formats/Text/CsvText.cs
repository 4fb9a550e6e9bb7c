using System.Globalization;
using System.Text;

namespace VipLive.Formats;

/// <summary>Writes CSV cells that read the same in every locale and spreadsheet.</summary>
internal static class CsvText
{
    // Below this, a double still holds a number to a thousandth of its sixth decimal.
    private const double LargestQuick = 1e6;

    /// <summary>UTF-8 without a mark, and with line feeds.</summary>
    public static TextWriter Writer(Stream stream, bool leaveOpen = true) =>
        new StreamWriter(stream, new UTF8Encoding(false), 64 * 1024, leaveOpen) { NewLine = "\n" };

    /// <summary>The user's text as one cell that no spreadsheet runs as a formula, and no reader takes for a comment.</summary>
    public static string Cell(string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
            text = "'" + text;
        var needsQuotes = text.AsSpan().ContainsAny(",;\"\r\n") || text is ['#' or '/', ..];
        return needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Writes each number after a separator.</summary>
    public static void WriteCells(this TextWriter writer, char separator, string format, params ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            writer.Write(separator);
            writer.WriteNumber(value, format);
        }
    }

    /// <summary>Writes a number with a decimal point, no exponent, and no minus sign on zero.</summary>
    /// <param name="format">A fixed-point format such as <c>F5</c>.</param>
    public static void WriteNumber(this TextWriter writer, double value, string format)
    {
        Span<char> digits = stackalloc char[40];
        if (format is ['F', >= '1' and <= '6' and var decimals] && Math.Abs(value) < LargestQuick)
        {
            writer.Write(Quick(value, decimals - '0', digits));
            return;
        }

        if (!double.IsFinite(value) || !value.TryFormat(digits, out var length, format, CultureInfo.InvariantCulture))
            throw new ArgumentOutOfRangeException(nameof(value), value, "A result must hold ordinary numbers.");

        digits = digits[..length];
        writer.Write(digits[0] == '-' && !digits.ContainsAnyInRange('1', '9') ? digits[1..] : digits);
    }

    /// <summary>The framework works out a double's exact decimal expansion first, which takes several times as long.</summary>
    private static Span<char> Quick(double value, int decimals, Span<char> digits)
    {
        ReadOnlySpan<double> scales = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
        var whole = (long)(Math.Abs(value) * scales[decimals] + 0.5);
        var isNegative = value < 0 && whole > 0;
        var start = digits.Length;
        for (var place = 0; whole > 0 || place <= decimals; place++, whole /= 10)
        {
            if (place == decimals)
                digits[--start] = '.';
            digits[--start] = (char)('0' + whole % 10);
        }

        if (isNegative)
            digits[--start] = '-';
        return digits[start..];
    }
}
