using Comma.Core;

namespace Comma.Analysis;

/// <summary>
/// The verdict in plain words, for the report, the terminal and the manuscript: what the figures rest on, what failed, and what next.
/// </summary>
internal sealed class VerdictText
{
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
        Verdict.Weak => "Weak: these data cannot tell how wrong the record is.",
        _ => "Contradicted: the data refute an assumption of the correction.",
    };

    public string Basis => method.Method == Method.Augmented && findings.Result.Validation is { } validation
        ? $"The true value of {findings.Mediator} is known in {Wording.Counted(validation.Present + validation.Absent, "row")}, "
            + "and nothing is assumed about the record's errors. "
            + "The review must be right, and the models of the mediator and the outcome must still hold."
        : $"{RatesSource} {CheckSummary}".TrimEnd();

    /// <summary>Each reason for a contradicted or a weak verdict, or to doubt the regressions of a validated one.</summary>
    public IReadOnlyList<string> Reasons => verdict switch
    {
        Verdict.Validated => [.. Misfits.Select(Reason)],
        Verdict.Assumed => [],
        _ =>
        [
            .. method.Checks.Where(check => check.Failed).Select(Reason),
            .. method.Warnings.Select(warning => Reason(warning.Code)).OfType<string>().Distinct(),
            .. method.Checks.Count > 0 && method.Checks.All(check => check.PValue is null)
                ? new[] { "None of the checks could be made." }
                : [],
        ],
    };

    public string Next => verdict switch
    {
        Verdict.Validated when Misfits is [_, ..] misfits =>
            "That was found in another method's fit, but this answer has the same regressions. Run it again with "
                + $"{Wording.List(misfits.Select(Remedy))}, and compare.",
        Verdict.Validated => "",
        Verdict.Assumed when findings.Result.Validation is not null =>
            "The method augmented uses the validated rows without these assumptions.",
        Verdict.Assumed =>
            "On real data such corrections have been far from the truth. To verify this one, review a few hundred charts: "
                + "comma plan chooses them.",
        _ when method.Method == Method.Augmented => "Review more rows before you report these figures.",
        _ => "Do not report the corrected figure as the answer, and do not take the uncorrected one to be right either. "
            + (method.Warnings.Any(warning => warning.Code == "outcomeShape")
                ? "First follow the warning about the outcome's family. "
                : "")
            + (findings.Result.Validation is null
                ? "A review of a few hundred charts can settle it: comma plan chooses them."
                : "The method augmented uses the validated rows without these assumptions."),
    };

    /// <summary>For a methods section.</summary>
    public string Statement
    {
        get
        {
            CheckResult[] made = [.. method.Checks.Where(check => check.PValue is not null)];
            string tests = made.Length == 0 ? "" : "We checked the correction by likelihood-ratio tests against "
                + Wording.List(made.Select(check => $"{Wording.Alternative(check.Check)} ({Figures.PValue(check.PValue!.Value)})"))
                + $", at the {Figures.Plain(CheckResult.Threshold)} level. ";
            return tests + verdict switch
            {
                Verdict.Validated =>
                    "The verdict was “validated”: the estimates rest on the validated rows, and on no model of the errors.",
                Verdict.Assumed =>
                    $"The verdict was “assumed”: {(made.Length == 0 ? "no check was made" : "no check refuted the correction")}, "
                    + "and it has not been verified against a gold standard.",
                Verdict.Weak =>
                    "The verdict was “weak”: the data could not determine the error rates, so the corrected estimates are not reliable.",
                _ => "The verdict was “contradicted”: "
                    + "the data refuted an assumption of the correction, so the corrected estimates are not reliable, "
                    + "and the uncorrected ones may still be biased.",
            };
        }
    }

    /// <summary>The failed checks of the mediator's and the outcome's regressions, which every method shares.</summary>
    private CheckResult[] Misfits =>
    [
        .. findings.Fitted.SelectMany(fit => fit.Checks)
            .Where(check => check is { Failed: true, Check: Check.Curves or Check.Interaction })
            .DistinctBy(check => check.Check),
    ];

    private string RatesSource => method.Method == Method.EmKnownAccuracy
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

    private string Reason(CheckResult failed) => $"{Wording.Capitalized(Wording.Failure(failed.Check, findings.Mediator))} "
        + $"(check {failed.Check.JsonName()}, {Figures.PValue(failed.PValue!.Value)}).";

    private string? Reason(string warning) => warning switch
    {
        "outcomeShape" => $"The outcome, {findings.Outcome}, does not have the distribution that its family assumes.",
        "firstStepDisagrees" => "The error rates change when they are fitted without the outcome.",
        "impossibleAccuracy" => "The given accuracy cannot produce the recorded prevalence in some rows.",
        "weakIdentification" => "The data barely determine the error rates: see the warnings.",
        "fewValidated" => $"Fewer than {ValidationSummary.EnoughOfEachClass} validated rows have the mediator, or lack it.",
        _ => null,
    };
}
