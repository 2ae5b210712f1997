using Comma.Core;

namespace Comma.Analysis;

/// <summary>
/// Where no one figure can be believed: the uncorrected effects, the correction and each alternative together, with their range.
/// </summary>
internal static class Comparison
{
    public const string WithoutMediator = "Without the mediator";

    public static ReportTable Of(Findings findings)
    {
        MethodResult corrected = findings.Corrected!;
        IReadOnlyList<EffectEstimate> uncorrected = findings.Naive?.Effects ?? findings.Result.UncorrectedEffects;
        string means = corrected.Method == Method.Augmented ? "the review" : Wording.Name(corrected.Method);
        Variant[] fitted =
        [
            .. uncorrected.Count > 0 ? new Variant[] { new(Wording.Name(Method.Naive), uncorrected) } : [],
            new($"Corrected by {means}", corrected.Effects),
        ];
        Variant[] refitted =
            [.. corrected.Checks.Where(check => check.Effects.Count > 0).Select(check => new Variant(Label(check), check.Effects))];
        Variant[] all = [.. fitted, .. refitted];
        Cell Across(Effect effect) => Range(all.Select(variant => findings.Headline(variant.Effects, effect)), findings.Scale);
        List<TableRow> summary = all.Length < 2 ? [] : [new("Range of these estimates", [.. Findings.MainEffects.Select(Across)])];
        if (findings.Headline(findings.Result.TotalEffect, Effect.Te) is { } total)
        {
            summary.Add(new(WithoutMediator, [Cell.Blank, Cell.Blank, Cell.Of(total)]));
        }

        RowGroup Group(string? title, Variant[] variants) =>
            new(title, [.. variants.Select(variant => findings.Row(variant.Label, variant.Effects))]);
        string refitter = Wording.Name(corrected.LogLikelihood is null ? Method.Em : corrected.Method);
        RowGroup[] groups = [Group(null, fitted), Group($"{refitter}, refitted with", refitted), new(null, summary)];
        return new(
            [$"Marginal {findings.NameOf(findings.Scale)}s", .. Findings.MainEffects.Select(Wording.ShortName)],
            [.. groups.Where(group => group.Rows.Count > 0)]);
    }

    private static string Label(CheckResult check)
    {
        string change = check.Check switch
        {
            Check.Curves => "curves",
            Check.Interaction => "an interaction",
            Check.ErrorsByCovariates => "errors by exposure and covariates",
            Check.ErrorsByOutcome => "errors by outcome",
            _ => "no errors",
        };
        return change + (!check.Failed ? "" : check.Check == Check.AnyErrors ? " (fits about as well)" : " (fits better)");
    }

    private static Cell Range(IEnumerable<EffectEstimate?> estimates, EffectScale scale) =>
        estimates.Select(estimate => estimate?.Value).OfType<double>().ToArray() is [_, ..] values
            ? new(Figures.Range(new(values.Min(), values.Max()), scale))
            : Cell.Blank;

    private sealed record Variant(string Label, IReadOnlyList<EffectEstimate> Effects);
}
