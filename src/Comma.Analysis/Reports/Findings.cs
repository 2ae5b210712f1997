using System.Globalization;
using System.Text.Json.Nodes;
using Comma.Core;

namespace Comma.Analysis;

/// <summary>A result as its summaries see it: the columns' names, the leading method, and the effects that matter most.</summary>
internal sealed class Findings
{
    public static readonly IReadOnlyList<Effect> MainEffects = [Effect.Nde, Effect.Nie, Effect.Te];

    public Findings(AnalysisResult result)
    {
        Result = result;
        Family = Descriptions.Of(Enum.Parse<Family>(Text("family")!, ignoreCase: true));
        Fitted = [.. result.Methods.Where(method => method.Status != FitStatus.Failed)];
        Naive = Fitted.FirstOrDefault(method => method.Method == Method.Naive);

        // A result of version 1.0.0 names no answer. There, given accuracy outranks an estimate of it, and then the analysis's order
        // decides.
        Corrected = Fitted.Where(method => method.Method != Method.Naive)
            .MaxBy(method => method.Method == (result.Answer?.Method ?? Method.EmKnownAccuracy));
    }

    public AnalysisResult Result { get; }

    public FamilyDescription Family { get; }

    /// <summary>The methods that did not fail.</summary>
    public IReadOnlyList<MethodResult> Fitted { get; }

    public MethodResult? Naive { get; }

    /// <summary>The correction that summaries lead with; null if none was requested or all failed.</summary>
    public MethodResult? Corrected { get; }

    public MethodResult? Leading => Corrected ?? Naive;

    /// <summary>Whether the verdict lets no corrected figure stand alone as the answer.</summary>
    public bool IsInDoubt => Corrected?.Verdict is Verdict.Contradicted or Verdict.Weak;

    /// <summary>Why there is no verdict; null if there is one.</summary>
    public string? Caution => (Corrected, Naive) switch
    {
        ({ Verdict: null }, _) =>
            "This result was made before corrections were checked, so it has no verdict. Run the analysis again to get one.",
        (not null, _) => null,
        (null, null) => "Every method failed, so there are no estimates. The warnings say why.",
        _ when Result.Methods.Count > 1 => "Every correction failed, so these effects are not corrected for misclassification.",
        _ => "The analysis asked for no correction, so these effects are not corrected for misclassification.",
    };

    public string Exposure => Result.Contrast.Exposure;

    public string Mediator => Text("mediator")!;

    public string Outcome => Text("outcome")!;

    public IReadOnlyList<string> Covariates =>
        [.. VariablesOf("covariates", ModelPart.Mediator, ModelPart.Outcome).Except([Exposure, Mediator])];

    /// <summary>What the error models hold.</summary>
    public IReadOnlyList<string> ErrorVariables =>
        VariablesOf("misclassificationCovariates", ModelPart.Sensitivity, ModelPart.FalsePositive);

    /// <summary>Whether the regressions are more than the lists of covariates say.</summary>
    public bool HasFormulas => Result.Analysis["models"] is not null || Text("splines") == "true";

    /// <summary>What tells about the errors, beside the shape of the models.</summary>
    public IReadOnlyList<string> Evidence =>
    [
        .. Result.Validation is { } validation ? new[] { Wording.Counted(validation.Present + validation.Absent, "validated row") } : [],
        .. Names("otherRecords") is [_, ..] others ? new[] { $"the record's agreement with {Wording.List(others)}" } : [],
        .. Result.Analysis["accuracyStudies"] is JsonArray studies
            ? new[] { studies.Count == 1 ? "an accuracy study" : $"{studies.Count} accuracy studies" }
            : [],
    ];

    /// <summary>The confidence level, such as "95%".</summary>
    public string Level => $"{Figures.Plain(100 * (Number("inference", "level") ?? 0.95), 6)}%";

    /// <summary>The scale of the marginal effects that summaries lead with.</summary>
    public EffectScale Scale => Family.HeadlineScale;

    public bool IsRatio => Scale != EffectScale.Difference;

    /// <summary>Whether a likelihood's Wald intervals rest on the sandwich, as they do under any survey design.</summary>
    public bool UsesSandwich => (Text("weights") ?? Text("cluster") ?? Text("strata") ?? Text("outcomePrevalence")) is not null;

    /// <summary>For a survival outcome, " at years = 5".</summary>
    public string AtHorizon => Result.Contrast.Horizon is { } horizon ? $" at {Text("time")} = {Figures.Plain(horizon, 6)}" : "";

    /// <summary>Such as ", as in Webb and Wells (2024)". The paper has no survival outcome.</summary>
    public string ConditionalSource => Family.NeedsTime ? "" : ", as in Webb and Wells (2024)";

    /// <summary>For a binary outcome, when its marginal effects can be believed.</summary>
    public string? Sampling => Family is not { Values: OutcomeValues.Binary, NeedsTime: false } ? null
        : Number("outcomePrevalence") is double prevalence
            ? $"Cases and controls are weighted to a prevalence of {Figures.Plain(100 * prevalence, 6)}%."
        : "Marginal effects need no rare outcome, but fail if rows were sampled on the outcome, as in a case-control study: "
            + "then give outcomePrevalence.";

    /// <summary>The two exposures, in their own units and with enough digits to tell them apart.</summary>
    public (string From, string To) Exposures
    {
        get
        {
            (ExposureValue from, ExposureValue to) = (Result.Contrast.From, Result.Contrast.To);
            double closeness = Math.Max(Math.Abs(from.Original), Math.Abs(to.Original)) / Math.Abs(to.Original - from.Original);
            int digits = double.IsFinite(closeness) ? Math.Clamp(3 + (int)Math.Ceiling(Math.Log10(closeness)), 4, 12) : 4;
            return (Say(from), Say(to));

            // The mean of a centred column is 0 but for rounding.
            string Say(ExposureValue value) => value.Label
                ?? (Math.Abs(value.Original) < 1e-9 * Math.Abs(to.Original - from.Original) ? "0" : Figures.Plain(value.Original, digits));
        }
    }

    /// <summary>"from 29.1 to 34.9".</summary>
    public string Change => $"from {Exposures.From} to {Exposures.To}";

    /// <summary>The covariate values of the conditional effects, in their own units.</summary>
    public string HeldAt =>
        Wording.List(Result.Contrast.At.Select(at => $"{at.Term} at {Figures.Plain(Math.Abs(at.Original) < 1e-12 ? 0 : at.Original)}"));

    public static EffectEstimate? Conditional(IEnumerable<EffectEstimate>? effects, Effect effect) =>
        effects?.FirstOrDefault(candidate => candidate.Effect == effect && candidate.Kind == EffectKind.Conditional);

    /// <summary>A marginal effect on the scale that summaries lead with.</summary>
    public EffectEstimate? Headline(IEnumerable<EffectEstimate>? effects, Effect effect) => effects?.FirstOrDefault(candidate =>
        candidate.Effect == effect && candidate.Kind == EffectKind.Marginal
            && (candidate.Scale == Scale || effect == Effect.ProportionMediated));

    public TableRow Row(string label, IEnumerable<EffectEstimate> effects) =>
        new(label, [.. MainEffects.Select(effect => Cell.Of(Headline(effects, effect)))]);

    /// <summary>The methods whose total effect of one kind departs from the one that needs no mediator; null if none does.</summary>
    public string? Departure(EffectKind kind, Func<Method, string> nameOf)
    {
        string[] departing =
            [.. Fitted.Where(method => method.DepartsFromTotalEffect.Contains(kind)).Select(method => nameOf(method.Method))];

        // Effects at fixed covariates are not linear in them, so they can depart under a model that is right.
        string cause = kind == EffectKind.Marginal ? "That is a sign that a model is wrong."
            : "Holding the covariates fixed can cause that, "
                + $"as can {(Family.AssumesRareOutcome ? "the rare-outcome formula or " : "")}a wrong model. "
                + "Prefer the marginal effects.";
        return departing.Length == 0 ? null
            : $"The {kind.JsonName()} total effect by {Wording.List(departing)} departs from the one estimated without the mediator. "
                + cause;
    }

    /// <summary>
    /// "bootstrap percentile", or, where the methods differ, each kind with the methods that have it; null if there are no intervals.
    /// </summary>
    public string? IntervalKinds(IEnumerable<MethodResult> methods, Func<Method, string> nameOf)
    {
        var kinds = methods
            .GroupBy(method => string.Join(" or ", MainEffects.Append(Effect.Cde)
                .Select(effect => Headline(method.Effects, effect) is { } estimate ? Wording.PreferredKind(estimate.Intervals) : null)
                .OfType<string>()
                .Distinct()))
            .Where(kind => kind.Key.Length > 0)
            .ToList();
        return kinds.Count < 2
            ? kinds.FirstOrDefault()?.Key
            : string.Join("; ", kinds.Select(kind => $"{kind.Key} for {Wording.List(kind.Select(method => nameOf(method.Method)))}"));
    }

    /// <summary>Each warning that bears on some method's main effects, once: the data's first, then the leading method's.</summary>
    public IEnumerable<SharedWarning> Warnings() => AllWarnings().Where(warning => !IsMinor(warning));

    /// <summary>The rest: those that only explain why an interval that no summary shows is missing.</summary>
    public IEnumerable<SharedWarning> MinorWarnings() => AllWarnings().Where(IsMinor);

    /// <summary>A scale by the name that it has for this family, such as "risk difference".</summary>
    public string NameOf(EffectScale scale) => scale switch
    {
        EffectScale.Difference => $"{Family.Measure} difference",
        EffectScale.HazardRatio => "hazard ratio",
        EffectScale.OddsRatio => "odds ratio",
        EffectScale.RiskRatio => "risk ratio",
        EffectScale.RateRatio => "rate ratio",
        EffectScale.Proportion => "proportion",
        _ => throw new ArgumentOutOfRangeException(nameof(scale)),
    };

    public bool IsStandardized(string column) => Text("columns", column, "standardize") == "true";

    /// <summary>A text setting of the analysis; null if it has none.</summary>
    public string? Text(params ReadOnlySpan<string> path) => Setting(path)?.ToString();

    public double? Number(params ReadOnlySpan<string> path) =>
        double.TryParse(Text(path), CultureInfo.InvariantCulture, out double number) ? number : null;

    private bool IsMinor(SharedWarning shared) =>
        shared.Warning.Code == "intervalWithheld" && shared.Methods.All(ShowsEveryInterval);

    private bool ShowsEveryInterval(MethodResult method) => MainEffects.All(effect =>
        Headline(method.Effects, effect)?.Intervals is { } intervals
        && (method.Replicates.Bootstrap is null ? intervals.Preferred() : intervals.Percentile) is not null);

    private IReadOnlyList<SharedWarning> AllWarnings() =>
    [
        .. Result.Warnings.Select(warning => new SharedWarning(warning, [])),
        .. Result.Methods
            .OrderBy(method => method == Leading ? 0 : 1)
            .SelectMany(method => method.Warnings.Select(warning => (Warning: warning, Method: method)))
            .GroupBy(raised => raised.Warning, raised => raised.Method)
            .Select(group => new SharedWarning(group.Key, [.. group])),
    ];

    private JsonNode? Setting(ReadOnlySpan<string> path)
    {
        JsonNode? node = Result.Analysis;
        foreach (string key in path)
        {
            node = (node as JsonObject)?[key];
        }

        return node;
    }

    /// <summary>A result of version 1.0.0 has no formulas, only the list under a key.</summary>
    private string[] VariablesOf(string key, params ModelPart[] models) => Result.Models.Count == 0 ? Names(key) :
    [
        .. Result.Models.Where(model => models.Contains(model.Model))
            .SelectMany(model => model.Variables).Distinct(),
    ];

    public string[] Names(string key) => Result.Analysis[key] is JsonArray names ? [.. names.Select(name => name!.ToString())] : [];
}

/// <summary>A warning with the methods that raised it; none when it is about the data.</summary>
internal sealed record SharedWarning(Warning Warning, IReadOnlyList<MethodResult> Methods);
