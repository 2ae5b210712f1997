using Comma.Core;

namespace Comma.Analysis;

/// <summary>The first screen: the verdict, the three marginal effects as far as it allows, and the warnings that bear on them.</summary>
internal sealed class AnswerSection(Findings findings)
{
    public string Exposure => findings.Exposure;

    public string Mediator => findings.Mediator;

    public string Outcome => findings.Outcome;

    public string Change => findings.Change;

    public string Level => findings.Level;

    public string Scale => findings.NameOf(findings.Scale);

    public string ConditionalScale => findings.NameOf(findings.Family.ConditionalScale);

    public string Covariates => Wording.List(findings.Covariates);

    /// <summary>Empty unless the leading method models the accuracy on them.</summary>
    public string MisclassificationCovariates =>
        findings.Corrected is { Method: not (Method.EmKnownAccuracy or Method.Augmented) } ? Wording.List(findings.ErrorVariables) : "";

    public string TrueMediator =>
        findings.Result.Validation is null ? "True mediator, unobserved" : "True mediator, known in the validated rows";

    public string OtherRecords => Wording.List(findings.Names("otherRecords"));

    public VerdictText? Verdict => VerdictText.Of(findings);

    /// <summary>Why there is no verdict.</summary>
    public string? Caution => findings.Caution;

    /// <summary>Empty where the verdict lets no figure stand alone.</summary>
    public IReadOnlyList<Card> Cards => findings.Leading is null || findings.IsInDoubt ? [] : [.. Findings.MainEffects.Select(CardFor)];

    public ReportTable? Versions => findings.IsInDoubt ? Comparison.Of(findings) : null;

    /// <summary>How to read the figures.</summary>
    public string Key
    {
        get
        {
            string? kinds = findings.IntervalKinds(Shown, Wording.Name);
            string refits = kinds == "Wald" || !findings.IsInDoubt ? ""
                : findings.Result.UncorrectedEffects.Count > 0 ? "; Wald for the other rows"
                : findings.Corrected!.Checks.Count > 0 ? "; Wald for the refits"
                : "";
            string intervals = kinds is not null ? $"with {findings.Level} confidence intervals ({kinds}{refits})"
                : refits != "" ? $"with {findings.Level} Wald confidence intervals where they can be given"
                : "without confidence intervals";
            string correction = findings.Corrected is { } method ? $" Corrected by {Wording.Description(method.Method)}." : "";
            string figures = $"{Wording.Capitalized(Scale)}s{findings.AtHorizon}, averaged over the rows, {intervals}.";
            return $"{figures}{correction} {findings.Sampling}".TrimEnd();
        }
    }

    public string? Share => findings.IsInDoubt ? null : findings.Headline(findings.Leading?.Effects, Effect.ProportionMediated) switch
    {
        not { Value: not null } => null,
        _ when findings.Leading!.Warnings.Any(
            warning => warning.Code == "unstableProportion" && !warning.Message.Contains("conditional", StringComparison.Ordinal)) =>
            "A proportion mediated would mean little here; see the warnings.",
        var share => $"The indirect path carries {Cell.Of(share).OneLine()} of the total effect.{Beyond(share.Intervals.Preferred())}",
    };

    public string? Recording =>
        findings is { IsInDoubt: false, Corrected: { Sensitivity.Value: double sensitivity, Specificity.Value: double specificity } method }
            ? $"The records catch {Figures.Probability(sensitivity)} of true cases of {Mediator} "
                + $"({Basis(AccuracySection.AssumesSensitivity(method))} sensitivity), "
                + $"and rule out {Figures.Probability(specificity)} of non-cases "
                + $"({Basis(AccuracySection.AssumesSpecificity(method))} specificity)."
            : null;

    /// <summary>Where the verdict is in doubt, <see cref="Versions"/> holds this figure.</summary>
    public string? Yardstick =>
        !findings.IsInDoubt && findings.Headline(findings.Result.TotalEffect, Effect.Te) is { Value: not null } total
            ? $"Estimated without the mediator, and so free of the record's errors, the total effect is {Cell.Of(total).OneLine()}."
            : null;

    public string? Departure => findings.Departure(EffectKind.Marginal, Wording.Name);

    public string? ConditionalDeparture => findings.Departure(EffectKind.Conditional, Wording.Name);

    public string ConditionalSource => findings.ConditionalSource;

    public IReadOnlyList<Notice> Warnings => [.. MarginalWarnings.Where(BearsOnAnswer).Select(Notice.Of)];

    public IReadOnlyList<Notice> OtherWarnings => [.. MarginalWarnings.Where(warning => !BearsOnAnswer(warning)).Select(Notice.Of)];

    public IReadOnlyList<Notice> ConditionalWarnings => [.. findings.Warnings().Where(IsAboutConditional).Select(Notice.Of)];

    private IEnumerable<SharedWarning> MarginalWarnings => findings.Warnings().Where(warning => !IsAboutConditional(warning));

    private IEnumerable<MethodResult> Shown => new[] { findings.Corrected, findings.Naive }.OfType<MethodResult>();

    private static bool IsAboutConditional(SharedWarning shared) => shared.Warning.Code == "commonOutcome";

    private static string Basis(bool assumed) => assumed ? "assumed" : "estimated";

    private static string Beyond(Interval? share) => share switch
    {
        { Upper: > 1 } =>
            " A share can pass 100%: the direct effect may run the other way, so that the indirect effect is larger than the total.",
        { Lower: < 0 } => " A share can be below 0%: the indirect effect may run against the total.",
        _ => "",
    };

    private bool BearsOnAnswer(SharedWarning warning) =>
        warning.Methods.Count == 0 || warning.Methods.Any(method => method.Status == FitStatus.Failed || Shown.Contains(method));

    private Card CardFor(Effect effect)
    {
        string path = effect switch
        {
            Effect.Nde => $"not through {Mediator}",
            Effect.Nie => $"through {Mediator}",
            _ => "both paths together",
        };
        string label = findings.Corrected?.Verdict switch
        {
            Core.Verdict.Validated => "Validated",
            Core.Verdict.Assumed => "If assumptions hold",
            _ => "Corrected",
        };
        return new(
            Wording.ShortName(effect), path, InWords(Of(findings.Leading)), label, CellOf(findings.Corrected), CellOf(findings.Naive));

        EffectEstimate? Of(MethodResult? method) => findings.Headline(method?.Effects, effect);

        Cell? CellOf(MethodResult? method) => method is null ? null : Cell.Of(Of(method));
    }

    private string InWords(EffectEstimate? effect)
    {
        if (effect?.Value is not double value)
        {
            return "This effect could not be estimated.";
        }

        double none = findings.IsRatio ? 1 : 0;
        string direction = value < none ? "lower" : "higher";
        string size = value switch
        {
            _ when value == none => "unchanged",
            _ when !findings.IsRatio =>
                $"{Figures.Significant(Math.Abs(value))}{(findings.IsStandardized(Outcome) ? " standard deviations" : "")} {direction}",
            >= 2 => $"{Figures.Significant(value)} times as high",
            _ => $"{Figures.PercentChange(value)} {direction}",
        };
        bool uncertain = effect.Intervals.Preferred() is { } interval && interval.Lower <= none && none <= interval.Upper;
        string doubt = uncertain ? ", but the interval includes no effect" : "";
        return $"The {findings.Family.Measure} of {Outcome}{findings.AtHorizon} is {size}{doubt}.";
    }
}

internal sealed record Card(string Title, string Path, string Meaning, string Label, Cell? Corrected, Cell? Uncorrected);

/// <summary>A warning, and whom it concerns.</summary>
internal sealed record Notice(string Source, string Message)
{
    public static Notice Of(SharedWarning shared) => new(
        shared.Methods.Count == 0
            ? "Data"
            : Wording.List(
                shared.Methods.Select(method => Wording.Name(method.Method) + (method.Status == FitStatus.Failed ? " (failed)" : ""))),
        shared.Warning.Message);
}
