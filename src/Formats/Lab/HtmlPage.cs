using System.Globalization;
using System.Net;

namespace VipLive.Formats;

/// <summary>Writes markup. Whatever is put into an interpolated string's holes is escaped, so users' names stay text.</summary>
internal sealed class HtmlPage(TextWriter file) : IFormatProvider, ICustomFormatter
{
    public void Write(FormattableString markup) => file.WriteLine(markup.ToString(this));

    /// <summary>Begins a page that can load nothing and run nothing, up to its main element.</summary>
    /// <param name="styleSheets">The names of embedded ones. They have no character that escaping changes.</param>
    public void Open(string title, params string[] styleSheets)
    {
        static string Read(string name)
        {
            using var sheet = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
            return sheet.ReadToEnd();
        }

        Write($"""
            <!doctype html><html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width'>
            <meta http-equiv=Content-Security-Policy content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title><style>{string.Concat(styleSheets.Select(Read))}</style><main>
            """);
    }

    /// <summary>The first column is the rows' headings.</summary>
    public void Table(string[] headings, IEnumerable<FormattableString> rows)
    {
        Write($"<div class=scroll><table><thead><tr>");
        foreach (var heading in headings)
            Write($"<th scope=col>{heading}");
        Write($"<tbody>");
        foreach (var row in rows)
            Write($"<tr>{row}");
        Write($"</table></div>");
    }

    public object? GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    /// <summary>An interpolated string within a hole is markup again, and a missing figure is a dash.</summary>
    public string Format(string? format, object? arg, IFormatProvider? formatProvider) => arg switch
    {
        null => "–",
        FormattableString markup => markup.ToString(this),
        IFormattable number => number.ToString(format, CultureInfo.InvariantCulture) is var text && text is ['-', .. var rest]
            && !rest.AsSpan().ContainsAnyInRange('1', '9') ? rest : text,
        _ => WebUtility.HtmlEncode(arg.ToString() ?? ""),
    };
}
