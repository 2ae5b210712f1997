using Comma.Core;

namespace Comma.Analysis;

/// <summary>
/// The verdict in plain words, for the report, the terminal and the manuscript: what the figures rest on, what failed, and what next.
/// </summary>
internal sealed class VerdictText
{
    private const int FewHundred = 500;

    private readonly Findings findings;
    private readonly MethodResult method;
    private readonly Verdict verdict;

    private VerdictText(Findings findings, MethodResult method, Verdict verdict) =>
        (this.findings, this.method, this.verdict) = (findings, method, verdict);

    public string Code => verdict.JsonName();

    public string Headline => verdict switch
    {
        Verdict.Validated => "Validated: the answer rests on rows that were checked against a gold standard.",
        Verdict.Assumed => "Assumed, not verified: the correction rests on assumptions that these data cannot confirm.",
        Verdict.Weak when RatesAreGiven => "Weak: these data hardly determine the corrected effects.",
        Verdict.Weak => "Weak: these data cannot tell how wrong the record is.",
        _ => "Contradicted: the data refute an assumption of the correction.",
    };

    public string Basis => method.Method == Method.Augmented && findings.Result.Validation is { } validation
        ? $"The true value of {findings.Mediator} is known in {Wording.Counted(validation.Present + validation.Absent, "row")}, "
            + "and nothing is assumed about the record's errors. "
            + "The review must be right, and the models of the mediator and the outcome must still hold."
        : $"{RatesSource} {CheckSummary}".TrimEnd();

    /// <summary>Each reason for a contradicted or a weak verdict, or to doubt the regressions of a validated one.</summary>
    public IReadOnlyList<string> Reasons =>
    [
        .. FailedChecks.Select(check => $"{Finding(check)} (check {check.Check.JsonName()}, {Figures.PValue(check.PValue!.Value)})")
            .Concat(OtherFindings).Select(reason => $"{Wording.Capitalized(reason)}."),
    ];

    public string Next => verdict switch
    {
        Verdict.Validated when Misfits.Length > 0 =>
            $"That was found in another method's fit, but this answer has the same regressions. Run it again with {Remedies}, and compare.",
        Verdict.Validated => "",
        Verdict.Assumed when findings.Result.Validation is not null => UseTheReview,
        Verdict.Assumed =>
            $"On real data such corrections have been far from the truth. To verify this one, review {Charts}: comma plan chooses them.",
        _ when method.Method == Method.Augmented => "Review more rows before you report these figures.",
        _ => "Do not report the corrected figure as the answer, and do not take the uncorrected one to be right either. " + AboutTheFamily
            + (findings.Result.Validation is null ? $"A review of {Charts} can settle it: comma plan chooses them." : UseTheReview),
    };

    /// <summary>For a methods section.</summary>
    public string Statement
    {
        get
        {
            string[] made = [.. method.Checks.Where(check => check.PValue is not null).Select(check =>
                $"{Wording.Alternative(check.Check)} ({(check.Failed ? "failed" : "passed")}, {Figures.PValue(check.PValue!.Value)})")];
            string tests = made.Length > 0
                ? $"We checked the correction by likelihood-ratio tests at the {Figures.Plain(CheckResult.Threshold)} level, "
                    + $"against {Wording.List(made)}. "
                : method.Method == Method.Augmented ? "" : "The correction was not tested against wider models. ";
            string found = string.Join("; ", FailedChecks.Select(Finding).Concat(OtherFindings));
            string source = verdict == Verdict.Validated ? "A likelihood fit with the same regressions indicated" : "We found";
            return $"{tests}The verdict was “{Code}”: {Meaning}." + (found == "" ? "" : $" {source} that {found}.");
        }
    }

    private string Meaning => verdict switch
    {
        Verdict.Validated => "the estimates rest on the validated rows, and on no model of the errors",
        Verdict.Assumed => "nothing refuted the correction, and it has not been verified against a gold standard",
        Verdict.Weak => $"the data could not determine {Unknowns}, so the corrected estimates are not reliable",
        _ => "the data refuted an assumption of the correction, so the corrected estimates are not reliable, "
            + "and the uncorrected ones may still be biased",
    };

    private bool RatesAreGiven => method.Method == Method.EmKnownAccuracy;

    private string Unknowns => RatesAreGiven ? "the coefficients" : "the error rates";

    private string Charts => findings.Result.Observations > FewHundred ? "a few hundred charts" : "the charts";

    private IEnumerable<CheckResult> FailedChecks => verdict == Verdict.Validated ? Misfits : method.Checks.Where(check => check.Failed);

    private IEnumerable<string> OtherFindings => verdict is Verdict.Validated or Verdict.Assumed ? [] :
    [
        .. method.Warnings.Select(warning => Finding(warning.Code)).OfType<string>().Distinct(),
        .. method.Checks.Count > 0 && method.Checks.All(check => check.PValue is null) ? new[] { "none of the checks could be made" } : [],
    ];

    private string AboutTheFamily => !method.Warnings.Any(warning => warning.Code == "outcomeShape") ? ""
        : Misfits.Length > 0 ? $"A missed term can distort the residuals, so try {Remedies} before another family. "
        : "First follow the warning about the outcome's family. ";

    private string UseTheReview =>
        Math.Min(findings.Result.Validation!.Present, findings.Result.Validation.Absent) < ValidationSummary.EnoughOfEachClass
            ? "Review more rows, and then use the method augmented, which needs no model of the errors."
            : "The method augmented uses the validated rows, and needs no model of the errors."
                + (Misfits.Length > 0 ? $" It has the same regressions, so run it with {Remedies}." : "");

    private string Remedies => Wording.List(Misfits.Select(Remedy));

    /// <summary>The failed checks of the mediator's and the outcome's regressions, which every method shares.</summary>
    private CheckResult[] Misfits =>
    [
        .. findings.Fitted.SelectMany(fit => fit.Checks)
            .Where(check => check is { Failed: true, Check: Check.Curves or Check.Interaction })
            .DistinctBy(check => check.Check),
    ];

    private string RatesSource => RatesAreGiven
        ? "The correction takes the sensitivity and specificity that you gave to hold for everyone."
        : findings.Evidence is { Count: > 0 } evidence
            ? $"The error rates come from {Wording.List(evidence)}, and from the assumed shape of the models."
            : "The error rates come only from the assumed shape of the models.";

    private string CheckSummary => verdict != Verdict.Assumed ? ""
        : method.Checks.Count == 0 ? "The checks were turned off, so nothing has tested that."
        : $"The models passed {Wording.Counted(method.Checks.Count(check => check.PValue is not null), "check")}, "
            + "but wrong ones can pass too, above all if they were widened until they did.";

    public static VerdictText? Of(Findings findings) =>
        findings.Corrected is { Verdict: { } verdict } method ? new(findings, method, verdict) : null;

    private string Remedy(CheckResult misfit) => (misfit.Check, findings.Result.Analysis["models"]) switch
    {
        (Check.Curves, null) => "\"splines\": true",
        (Check.Curves, _) => "splines in the models",
        (_, null) => "\"interaction\": true",
        _ => "the exposure-mediator term in the outcome's model",
    };

    private string Finding(CheckResult failed) => Wording.Failure(failed.Check, findings.Mediator);

    private string? Finding(string warning) => warning switch
    {
        "outcomeShape" => $"the outcome, {findings.Outcome}, does not have the distribution that its family assumes",
        "firstStepDisagrees" => "the error rates change when they are fitted without the outcome",
        "impossibleAccuracy" => "the given accuracy cannot produce the recorded prevalence in some rows",
        "weakIdentification" => $"the data barely determine {Unknowns}",
        "fewValidated" => $"fewer than {ValidationSummary.EnoughOfEachClass} validated rows have the mediator, or lack it",
        _ => null,
    };
}
