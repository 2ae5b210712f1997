using Comma.Core.Effects;
using Comma.Core.Families;
using Comma.Core.Formulas;
using Comma.Core.Numerics;
using Comma.Core.Simulations;

namespace Comma.Core;

/// <summary>One cell of a simulation study.</summary>
/// <param name="Setting">The generating model.</param>
/// <param name="Level">The amount of misclassification.</param>
/// <param name="Datasets">How many data sets to simulate and analyse.</param>
public sealed record StudyOptions(SimulationSetting Setting, MisclassificationLevel Level, int Datasets)
{
    /// <summary>Bootstrap replicates for each data set. With any, 200 jackknife groups are added for the BCa interval.</summary>
    public int Bootstrap { get; init; }

    /// <summary>Fixes every draw.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Rows in each data set; by default the paper's.</summary>
    public int? Rows { get; init; }

    /// <summary>By default every method that applies to the setting.</summary>
    public IReadOnlyList<Method>? Methods { get; init; }

    /// <summary>Whether to make the checks, and so count the verdicts.</summary>
    public bool Checks { get; init; } = true;
}

/// <summary>How one method estimated one quantity over the data sets.</summary>
/// <param name="Method">The estimator.</param>
/// <param name="Model"><c>mediator</c>, <c>sensitivity</c>, <c>falsePositive</c>, <c>outcome</c> or <c>effect</c>.</param>
/// <param name="Term">The coefficient's term, or the conditional effect's name. Ratios are on the log scale.</param>
/// <param name="Truth">The generating value.</param>
/// <param name="Bias">The mean error of the estimates.</param>
/// <param name="Rmse">Their root mean squared error.</param>
/// <param name="Failed">Data sets that gave no estimate of it, because the fit failed or the estimate diverged.</param>
/// <param name="Coverage">The share of the estimates whose 95% Wald interval holds the truth. A withheld interval counts as a miss.</param>
/// <param name="CoveragePercentile">The same for the percentile interval.</param>
/// <param name="CoverageBca">The same for the BCa interval.</param>
public sealed record StudyRow(
    Method Method,
    string Model,
    string Term,
    double Truth,
    double? Bias,
    double? Rmse,
    int Failed,
    double? Coverage,
    double? CoveragePercentile,
    double? CoverageBca)
{
    /// <summary>The shares of the data sets in which the method had each verdict; null for the naive method, or without checks.</summary>
    public VerdictShares? Verdicts { get; init; }
}

/// <summary>Shares of all data sets, so a failed fit counts towards none.</summary>
/// <param name="Assumed">With the verdict <see cref="Verdict.Assumed"/>.</param>
/// <param name="Weak">With <see cref="Verdict.Weak"/>.</param>
/// <param name="Contradicted">With <see cref="Verdict.Contradicted"/>.</param>
public sealed record VerdictShares(double Assumed, double Weak, double Contradicted);

/// <summary>Measures bias, error and coverage by analysing many simulated data sets exactly as real ones are analysed.</summary>
public static class SimulationStudy
{
    /// <summary>Runs one cell on several threads (0: one for each core), and reports how many data sets are done.</summary>
    /// <exception cref="InvalidModelException">The options cannot be analysed.</exception>
    public static IReadOnlyList<StudyRow> Run(
        StudyOptions options, int threads = 0, IProgress<int>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Datasets);
        Scenario scenario = Scenarios.Of(options.Setting, options.Level);
        MediationData Generate(int index) => scenario.Generate(options.Rows, new(options.Seed, RandomUse.Study, index));
        MediationOptions analysis = Analysis(options, scenario, Generate(0));
        (string Model, string Term, double Value)[] truths = Truths(scenario);

        IReadOnlyList<MethodResult>[] fits = Execution.Of(threads, cancellation).Map(options.Datasets, index =>
        {
            long seed = (long)new RandomStream(options.Seed, RandomUse.Bootstrap, index).NextBits();
            try
            {
                MediationOptions seeded = analysis with { Inference = analysis.Inference with { Seed = seed } };
                return Mediation.Analyze(Generate(index), seeded, 1, null, cancellation).Methods;
            }
            catch (InvalidModelException)
            {
                // A tiny data set can have a constant column. It counts as failed.
                return [];
            }
        }, done => progress?.Report(done));

        Dictionary<(Method, string, string), Estimate>[] results = Array.ConvertAll(fits, Estimates);
        return [.. analysis.Methods!.SelectMany(method =>
        {
            double Share(Verdict verdict) => fits.Average(all => all.Count(fit => fit.Method == method && fit.Verdict == verdict));
            VerdictShares? verdicts = method == Method.Naive || !options.Checks ? null
                : new(Share(Verdict.Assumed), Share(Verdict.Weak), Share(Verdict.Contradicted));
            return truths.Where(truth => IsEstimated(method, truth.Model, truth.Term)).Select(truth =>
            {
                Estimate?[] estimates = Array.ConvertAll(results, result => result.GetValueOrDefault((method, truth.Model, truth.Term)));
                return Summarise(method, truth, estimates) with { Verdicts = verdicts };
            });
        })];
    }

    private static MediationOptions Analysis(StudyOptions options, Scenario scenario, MediationData first)
    {
        MediationOptions analysis = PreparedAnalysis.Check(first, scenario.Options with
        {
            Methods = options.Methods,
            Effects = scenario.Options.Effects with { At = scenario.Covariates.ToDictionary(source => source.Name, source => source.Mean) },
            Inference = new() { Bootstrap = options.Bootstrap, Jackknife = options.Bootstrap > 0 ? 200 : 0 },
            AccuracyGrid = null,
            Checks = options.Checks,
        });
        return options is { Methods: null, Setting: SimulationSetting.PerfectSpecificity or SimulationSetting.Births }
            ? analysis with { Methods = [.. analysis.Methods!, Method.EmPerfectSpecificity] }
            : analysis;
    }

    private static (string Model, string Term, double Value)[] Truths(Scenario scenario)
    {
        Truth truth = scenario.Truth;
        string[] terms = [DesignColumn.Intercept, scenario.Exposure.Name, .. scenario.Covariates.Select(source => source.Name)];
        string[] accuracyTerms = [DesignColumn.Intercept, .. scenario.AccuracyCovariates.Select(source => source.Name)];
        static IEnumerable<(string, string, double)> Part(ModelPart model, string[] names, double[] values) =>
            names.Zip(values, (name, value) => (model.Name(), name, value));
        (OutcomeFamily family, PotentialMeans means) = (OutcomeFamily.Of(scenario.Family), scenario.ConditionalMeans());
        var unscaled = new Response(new(0));
        string[] shapes = truth.Shapes.Length == 0 ? [] : [.. family.ShapeTerms(unscaled).Select(shape => shape.Term)];
        return
        [
            .. Part(ModelPart.Mediator, terms, truth.Mediator),
            .. Part(ModelPart.Sensitivity, accuracyTerms, truth.Sensitivity),
            .. Part(ModelPart.FalsePositive, accuracyTerms, truth.FalsePositive),
            .. Part(ModelPart.Outcome, terms, truth.Outcome),
            .. Part(ModelPart.Outcome, [scenario.Names.Mediator, $"{scenario.Exposure.Name}:{scenario.Names.Mediator}"], truth.Shift),
            .. Part(ModelPart.Outcome, shapes, shapes.Length == 0 ? [] : family.ShapeValues(unscaled, truth.Shapes)),
            .. EffectFormulas.Keys(family.Description, EffectKind.Conditional)
            .Select(key => ("effect", key.Effect.Name(), EffectFormulas.Value(key, means))),
        ];
    }

    private static bool IsEstimated(Method method, string model, string term) => (method, model, term) is not (
        (Method.Naive or Method.EmPerfectSensitivity, "sensitivity", _)
        or (Method.Naive or Method.EmPerfectSpecificity, "falsePositive", _)
        or (Method.Ols, _, ['(', ..] and not DesignColumn.Intercept));

    private static Dictionary<(Method, string, string), Estimate> Estimates(IReadOnlyList<MethodResult> methods)
    {
        Dictionary<(Method, string, string), Estimate> estimates = [];
        foreach (MethodResult fit in methods)
        {
            foreach (ParameterEstimate parameter in fit.Parameters)
            {
                estimates.Add((fit.Method, parameter.Model.Name(), parameter.Term), parameter);
            }

            foreach (EffectEstimate effect in fit.Effects.Where(effect => effect.Kind == EffectKind.Conditional))
            {
                estimates.Add((fit.Method, "effect", effect.Effect.Name()), effect);
            }
        }

        return estimates;
    }

    private static StudyRow Summarise(Method method, (string Model, string Term, double Value) truth, Estimate?[] all)
    {
        Estimate[] estimates = [.. all.OfType<Estimate>().Where(estimate => estimate.Value is not null)];
        bool isRatio = estimates is [EffectEstimate { Scale: not (EffectScale.Difference or EffectScale.Proportion) }, ..];
        double Scaled(double value) => isRatio ? Math.Log(value) : value;
        double?[] errors = Array.ConvertAll(estimates, estimate => (double?)(Scaled(estimate.Value!.Value) - truth.Value));
        double? Coverage(Func<Intervals, Interval?> of) => estimates.All(estimate => of(estimate.Intervals) is null) ? null
            : estimates.Average(estimate => of(estimate.Intervals) is { } interval && Scaled(interval.Lower) <= truth.Value
                && truth.Value <= Scaled(interval.Upper) ? 1.0 : 0);
        double? rmse = errors.Average(error => error * error) is { } square ? Math.Sqrt(square) : null;
        return new(
            method, truth.Model, truth.Term, truth.Value, errors.Average(), rmse, all.Length - estimates.Length,
            Coverage(intervals => intervals.Wald), Coverage(intervals => intervals.Percentile), Coverage(intervals => intervals.Bca));
    }
}
