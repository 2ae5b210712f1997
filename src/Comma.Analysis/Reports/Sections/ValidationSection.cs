using Comma.Core;

namespace Comma.Analysis;

/// <summary>What the validated rows show: recorded against true, and what the errors depend on.</summary>
internal sealed class ValidationSection(Findings findings, ValidationSummary validation)
{
    private const double Significant = 0.05;

    public string Extent => $"The true value of {findings.Mediator} is known in {Figures.Count(validation.Present + validation.Absent)} of "
        + $"{Wording.Counted(findings.Result.Observations, "observation")}. The table counts those that also have a record. "
        + "Unless they were drawn with equal chances, their shares are not the sensitivity and specificity, which are given further down.";

    public ReportTable Table => ReportTable.Ungrouped(
        ["Validated rows", "Truly present", "Truly absent"],
        [
            new(
                "Recorded as present",
                [new(Figures.Count(validation.Table.TruePositives)), new(Figures.Count(validation.Table.FalsePositives))]),
            new(
                "Recorded as absent",
                [new(Figures.Count(validation.Table.FalseNegatives)), new(Figures.Count(validation.Table.TrueNegatives))]),
        ]);

    public string Dependence => string.Join(' ', Sentences(findings, validation));

    public static ValidationSection? Of(Findings findings) =>
        findings.Result.Validation is { } validation ? new(findings, validation) : null;

    public static IEnumerable<string> Sentences(Findings findings, ValidationSummary validation)
    {
        (double? PValue, string What)[] tests =
        [
            (validation.ErrorsByOutcome, $"the outcome, {findings.Outcome}"),
            (validation.ErrorsByExposure, $"the exposure, {findings.Exposure}"),
        ];
        foreach ((double? pValue, string what) in tests)
        {
            yield return pValue switch
            {
                null => $"It could not be tested whether the errors depend on {what}.",
                < Significant => $"The errors appear to depend on {what} ({Figures.PValue(pValue.Value)}).",
                _ => $"The review does not show that the errors depend on {what} ({Figures.PValue(pValue.Value)}).",
            };
        }

        yield return tests.Any(test => test.PValue < Significant)
            ? "The method augmented allows for any such dependence. A correction whose error models leave it out does not."
            : "A review of this size can miss a dependence that matters; the method augmented allows for any.";
    }
}
