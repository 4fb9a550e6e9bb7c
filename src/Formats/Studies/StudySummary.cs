namespace VipLive.Formats;

/// <summary>Writes <c>summary.csv</c>, with a row for each trial and subject.</summary>
internal static class StudySummary
{
    public const string FileName = "summary.csv";

    private static readonly string[] FirstFigures = ["step_length_left_m", "step_length_right_m"];

    private static readonly (string Heading, Func<StudyRow, string?> Read)[] Texts =
    [
        ("verdict", row => row.Result.Verdict?.ToString().ToLowerInvariant()),
        ("athlete", row => row.Athlete),
        ("visit", row => row.Visit),
        ("activity", row => row.Activity),
        ("static_trial", row => row.Result.Static),
        ("report", row => row.Report),
        ("message", row => string.Join(' ', row.Result.Messages)),
    ];

    public static void Write(TextWriter file, IEnumerable<StudyRow> rows)
    {
        var columns = SubjectSummary.Empty.Figures.Select(figure => figure.Column).ToList();
        var others = columns.Except(FirstFigures).ToList();
        string[] headings =
        [
            "trial", "subject", "status", .. FirstFigures, .. Texts.Select(text => text.Heading), .. others,
            .. columns.Select(column => $"{column}_uncertainty"),
        ];
        file.WriteLine(string.Join(',', headings));
        foreach (var row in rows)
        {
            var figures = row.Subject.Figures.ToDictionary(figure => figure.Column);
            void WriteNumbers(IEnumerable<string> chosen, Func<Figure, double?> read)
            {
                foreach (var column in chosen)
                {
                    file.Write(',');
                    if (figures.TryGetValue(column, out var figure) && read(figure) is { } value
                        && double.IsFinite(value))
                    {
                        file.WriteNumber(value, figure.Unit == "" ? "F0" : "F4");
                    }
                }
            }

            file.Write($"{CsvText.Cell(row.Trial.Name)},{CsvText.Cell(row.Subject.Id)},{row.Result.StatusName}");
            WriteNumbers(FirstFigures, figure => figure.Value);
            foreach (var (_, read) in Texts)
                file.Write($",{CsvText.Cell(read(row) ?? "")}");
            WriteNumbers(others, figure => figure.Value);
            WriteNumbers(columns, figure => figure.Uncertainty);
            file.WriteLine();
        }
    }
}
