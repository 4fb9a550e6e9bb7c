using System.Text.RegularExpressions;

namespace VipLive.Formats.Tests.Studies;

public class StudyReportTests
{
    [Fact]
    public void Names_stay_text_in_the_summary_and_the_report()
    {
        const string Athlete = "=cmd|'<script>alert(1)<script>', \"x\"";
        StudyRow[] rows =
            [Row($"{Athlete}/<b>day1/walk1", 0.7), Row($"{Athlete}/<b>day2/walk1", 0.7), Row("@ben/day1/walk1", 0.7)];
        using var summary = new StringWriter();

        StudySummary.Write(summary, rows);
        var page = Page(rows);

        Assert.Contains(
            "\n\"'=cmd|'<script>alert(1)<script>', \"\"x\"\"/<b>day1/walk1\",a,ok,0.7000,,", summary.ToString());
        Assert.Contains(",'@ben,", summary.ToString());
        Assert.DoesNotMatch("<script|<b>day|<i>study", page);
        Assert.Contains("href='trials/%3Dcmd%7C%27%3Cscript%3Ealert", page);
    }

    [Fact]
    public void Like_trials_are_compared_over_time_and_only_a_change_beyond_its_uncertainty_is_marked()
    {
        var page = Page(
            Row("anna/post/walk1", 0.79), Row("anna/post/walk2", 0.81), Row("anna/pre/walk1", 0.7),
            Row("anna/pre/run1", 1.4),
            Row("ben/pre/walk1", 0.7), Row("ben/post/walk1", 0.72));

        var changes =
            Regex.Matches(page, @"Step length, left \(m\)<td class=left>([\d.]+).*<td class=(\w+)>(\+[\d.]+)");

        Assert.Equal(
            ["0.700 notable +0.100", "0.700 left +0.020"],
            changes.Select(change => string.Join(' ', change.Groups.Values.Skip(1))));
    }

    private static StudyRow Row(string name, double leftMeters) => new(
        new(name, TrialKind.Exports, "") { Title = name },
        $"trials/{name}",
        new(TrialStatus.Ok, []),
        new("a", [SubjectSummary.Empty["step_length_left_m"] with { Value = leftMeters, Uncertainty = 0.03 }]));

    private static string Page(params StudyRow[] rows)
    {
        using var page = new StringWriter();
        StudyReport.Write(page, "<i>study", rows);
        return page.ToString();
    }
}
