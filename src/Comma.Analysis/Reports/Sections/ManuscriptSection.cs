using Comma.Core;

namespace Comma.Analysis;

/// <summary>A methods paragraph that says what this run did, ready to paste into a manuscript.</summary>
internal sealed class ManuscriptSection(Findings findings)
{
    public string Paragraph => string.Join(' ', new[]
    {
        Aim(), Models(), Errors(), Evidence(), Estimators(), Design(), Contrast(), Uncertainty(), Assumptions(),
        VerdictText.Of(findings)?.Statement, Software(),
    }.OfType<string>());

    /// <summary>The names of the methods in this run, each spelt out.</summary>
    public IReadOnlyList<Fact> MethodNames =>
        [.. findings.Result.Methods.Select(method => new Fact(
            Wording.Name(method.Method),
            $"{Wording.Capitalized(Wording.Description(method.Method))}. Its code name is {method.Method.JsonName()}."))];

    private bool IsCorrected => findings.Corrected is not null;

    private bool IsTwoPhase => findings.Corrected?.Method == Method.Augmented;

    private string Aim() =>
        $"We decomposed the total effect of {findings.Exposure} on {findings.Outcome} into a natural direct effect and a "
        + $"natural indirect effect through {findings.Mediator}, in {Wording.Counted(findings.Result.Observations, "observation")}"
        + (findings.Result.Data.Dropped.Any(dropped => dropped.Reason == "missing") ? " with complete data." : ".");

    private string Models()
    {
        string offset = findings.Text("personTime") is string time ? $", with the logarithm of {time} as an offset" : "";
        string regression = findings.Family.Regression
            + (IsTwoPhase && findings.Text("family") is "continuous" or "negativeBinomial" ? " (mean only)" : "");
        if (findings.HasFormulas)
        {
            return $"The mediator was modelled by logistic regression on {FormulaOf(ModelPart.Mediator)}, "
                + $"and the outcome by {regression} regression on "
                + $"{FormulaOf(ModelPart.Outcome)}{offset}, in R's notation with natural cubic splines.";
        }

        string adjustment = findings.Covariates.Count > 0
            ? $"Both models adjusted for {Wording.List(findings.Covariates)}."
            : "Neither model adjusted for covariates.";
        return $"The mediator was modelled by logistic regression, and the outcome by {regression} regression "
            + $"{(findings.Text("interaction") == "true" ? "with" : "without")} an exposure-mediator interaction{offset}. {adjustment}";
    }

    private string FormulaOf(ModelPart model) => Wording.Rounded(findings.Result.Models.First(fitted => fitted.Model == model).Formula);

    private string TwoPhases(ValidationSummary validation) =>
        "We used a two-phase design: the recorded mediator and all other variables were taken from the whole sample, "
        + "and the true mediator was "
        + $"established in {Wording.Counted(validation.Present + validation.Absent, "observation")}, whose probabilities of selection were "
        + $"{(findings.Text("validationProbability") is null ? "estimated by penalized logistic regression" : "known by design")}. "
        + "The true mediator was predicted by penalized logistic regression on the records, the outcome and the other variables, "
        + "and the weighted residuals of the validated observations corrected that prediction (Robins, Rotnitzky and Zhao, 1994).";

    private string? Evidence()
    {
        string missing = findings.Text("missingMediator") == "keep"
            ? " Observations with no record of the mediator were kept, as missing at random."
            : "";
        string independent = findings.Names("otherRecords").Length > 0
            ? " The records were taken to be independent given the true mediator."
            : "";
        string text = IsCorrected && !IsTwoPhase && findings.Evidence.Count > 0
            ? $"The likelihood also drew on {Wording.List(findings.Evidence)}.{independent}"
            : "";
        return (text + missing).Trim() is { Length: > 0 } sentences ? sentences : null;
    }

    private string Errors()
    {
        if (!IsCorrected)
        {
            return "The estimates were not corrected for misclassification of the mediator.";
        }

        if (IsTwoPhase)
        {
            return TwoPhases(findings.Result.Validation!);
        }

        const string latent = "Because the mediator may be misclassified, we treated its true value as unobserved (Webb and Wells, 2024)";
        if (findings.Corrected!.Method == Method.EmKnownAccuracy)
        {
            return $"{latent}, and took its sensitivity to be {Known("sensitivity")} and its specificity {Known("specificity")}.";
        }

        string rates = findings.Corrected.Method switch
        {
            Method.EmPerfectSpecificity => "sensitivity",
            Method.EmPerfectSensitivity => "specificity",
            _ => "sensitivity and specificity",
        };
        return findings.HasFormulas && findings.ErrorVariables.Count > 0
            && FormulaOf(ModelPart.Sensitivity) != FormulaOf(ModelPart.FalsePositive)
            ? $"{latent}, and modelled its {rates} by logistic regression: "
                + $"false negatives on {FormulaOf(ModelPart.Sensitivity)}, and false positives on {FormulaOf(ModelPart.FalsePositive)}."
            : findings.ErrorVariables.Count > 0
                ? $"{latent}, and modelled its {rates} by logistic regression on {Wording.List(findings.ErrorVariables)}."
            : $"{latent}, and took its {rates} to be the same for everyone.";

        string Known(string rate) => $"{Figures.Plain(100 * findings.Number("knownAccuracy", rate) ?? double.NaN, 6)}%";
    }

    private string? Estimators()
    {
        string[] others = [.. findings.Fitted.Where(method => method != findings.Leading).Select(Described)];
        string[] failed = [.. findings.Result.Methods.Except(findings.Fitted).Select(Described)];
        string?[] sentences =
        [
            findings.Corrected is { } corrected ? $"We estimated the models by {Described(corrected)}." : null,
            findings.Corrected?.Status == FitStatus.Boundary
                ? "The fit lay on the boundary of the parameter space, where confidence intervals lose their usual guarantees."
                : null,
            others.Length > 0 ? $"For comparison we used {string.Join(", and ", others)}." : null,
            failed.Length > 0 ? $"No estimates could be obtained by {string.Join(", or by ", failed)}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? text : null;

        string Described(MethodResult method) =>
            (method == findings.Corrected ? Wording.Description(method.Method) : Wording.LaterDescription(method.Method))
            + (method.Method == Method.Pvw && findings.Text("pvw", "workingModel") is string model
                ? $" with the {model} working model"
                : "");
    }

    private string? Design()
    {
        string?[] features =
        [
            findings.Text("weights") is string weights ? $"weighted by {weights}" : null,
            findings.Text("strata") is string strata ? $"stratified by {strata}" : null,
            findings.Text("cluster") is string cluster ? $"clustered by {cluster}" : null,
            findings.Number("outcomePrevalence") is double share
                ? $"weighted, as cases and controls, to an outcome prevalence of {Figures.Plain(100 * share, 6)}%"
                : null,
        ];
        return features.Any(feature => feature is not null) ? $"Observations were {Wording.List(features.OfType<string>())}." : null;
    }

    private string Contrast() =>
        $"Effects are marginal {findings.NameOf(findings.Scale)}s{findings.AtHorizon} for a change in {findings.Exposure} "
        + $"{findings.Change}, averaged over the "
        + $"observations. We also estimated conditional {findings.NameOf(findings.Family.ConditionalScale)}s"
        + (findings.Result.CovariatesAtMeans ? ", with the covariates held at their means"
            : findings.Covariates.Count > 0 ? $", holding {findings.HeldAt}" : "")
        + (findings.Family.AssumesRareOutcome ? "; those are approximations for a rare outcome." : ".");

    private string? Uncertainty()
    {
        Intervals? intervals = findings.Headline(findings.Leading?.Effects, Effect.Nie)?.Intervals;
        ReplicateSummary? replicates = findings.Leading?.Replicates;
        string draws = findings.Text("inference", "resample") == "parametric" ? "parametric bootstrap samples"
            : findings.Text("cluster") is null ? "bootstrap resamples" : "bootstrap resamples of whole clusters";
        draws += findings.Text("strata") is null ? "" : " within strata (Rao and Wu, 1988)";
        string? source = (intervals, replicates) switch
        {
            ({ Percentile: not null }, { Bootstrap: { } bootstrap }) =>
                $"percentile intervals from {Figures.Count(bootstrap.Requested)} {draws}, "
                    + $"in each of which every model was refitted{Failures(bootstrap)}",
            ({ Wald: not null }, _) =>
                "Wald intervals by the delta method, "
                    + $"from the {(findings.UsesSandwich || IsTwoPhase ? "sandwich estimator" : "observed information")}",
            ({ Jackknife: not null }, { Jackknife: { } jackknife }) =>
                $"jackknife intervals from {Wording.Counted(jackknife.Requested, "replicate")}{Failures(jackknife)}",
            _ => null,
        };
        return source is null ? null : $"The {findings.Level} confidence intervals are {source}.";

        static string Failures(ReplicateCounts counts) => counts.Failed > 0 ? $" ({Figures.Count(counts.Failed)} gave no estimate)" : "";
    }

    private string Assumptions()
    {
        string given = findings.ErrorVariables.Count > 0 ? "the true mediator and the misclassification covariates" : "the true mediator";
        string[] unrelated = [.. new[] { (findings.Exposure, "the exposure"), (findings.Outcome, "the outcome") }
            .Where(variable => !findings.ErrorVariables.Contains(variable.Item1)).Select(variable => variable.Item2)];
        string distribution = findings.Family.Assumption is string assumption && (!IsTwoPhase || findings.Family.NeedsTime)
            ? $"the outcome {assumption}, given the exposure, mediator and covariates"
            : "the outcome follows its regression model";
        distribution += findings.Sampling is not null && findings.Text("outcomePrevalence") is null
            ? ", and observations were not sampled on it"
            : "";
        string recording = IsTwoPhase ? "that the validation is right; and that selection for it depended only on what was observed"
            : !IsCorrected ? "and that the mediator is recorded without error"
            : unrelated.Length == 0 ? "and that sensitivity plus specificity exceeds 1"
            : $"that sensitivity plus specificity exceeds 1; and that errors in recording the mediator are independent of "
                + $"{Wording.List(unrelated)}, given {given}";
        return "The analysis assumes no unmeasured confounding of the exposure-outcome, exposure-mediator or mediator-outcome relation, "
            + $"and no mediator-outcome confounder that the exposure affects; that {distribution}; {recording}.";
    }

    private string Software() =>
        $"We used CommaFunctions {findings.Result.Run.Version} with random seed {findings.Text("inference", "seed")}, "
            + $"on data with SHA-256 hash {findings.Result.Data.Sha256}.";
}
