using Comma.Core.Effects;
using Comma.Core.Methods;
using Comma.Core.Solving;
using MathNet.Numerics.Distributions;
using static MathNet.Numerics.SpecialFunctions;

namespace Comma.Core.Inference;

/// <summary>Gives each quantity of a fit its standard errors and intervals.</summary>
internal sealed class EstimateTable(
    Problem problem, Fit fit, QuantityList quantities, IAnalyticErrors? analytic, MethodReplicates? replicates)
{
    // A probability this close to 0 or 1 is there: fixed, or on the boundary.
    private const double Certain = 1e-7;

    // The prevalence above which VanderWeele and Ding convert an odds or hazard ratio before taking its E-value.
    private const double CommonOutcome = 0.15;

    private readonly double[] values = quantities.Of(fit);
    private readonly Dictionary<double, double> criticalT = [];

    private double Level => problem.Options.Inference.Level;

    public static bool IsCertain(double? probability) => probability is < Certain or > 1 - Certain;

    /// <summary>The effects of a likelihood's fit to the sample, with Wald intervals.</summary>
    public static EffectEstimate[] WaldEffects(Problem problem, MediationModel model, Covariance covariance, Extent extent)
    {
        var quantities = new QuantityList(problem, model, problem.Sample.Rows, extent);
        return new EstimateTable(problem, covariance.Fit, quantities, new DeltaMethod(problem, quantities, covariance), null).Effects();
    }

    /// <summary>The same for one form of the model, with the marginal effects; none if it has no fit.</summary>
    public static EffectEstimate[] WaldEffects(Estimation estimation, ModelForm form)
    {
        (Problem problem, Fit fit) = (estimation.Problem, estimation.Of(form));
        return fit.Status == FitStatus.Failed
            ? []
            : WaldEffects(problem, problem.Model(form), new(problem.Sample, estimation.Fitter(form).Objective, fit), Extent.Marginal);
    }

    /// <summary>The main record's coefficients come with the mediator's and the outcome's; another record's by its name.</summary>
    public ParameterEstimate[] Parameters(string record = "") =>
    [
        .. quantities.Parameters.Index().Where(entry => entry.Item.Regression.Label == record)
            .Select(
                entry => Fill(new ParameterEstimate { Model = entry.Item.Regression.Model, Term = entry.Item.Term }, entry.Index, out _)),
    ];

    public EffectEstimate[] Effects()
    {
        bool common = problem.Sample.Rows.Mean(problem.Response.Values) > CommonOutcome;
        return [.. quantities.Effects.Select((key, i) =>
        {
            int index = quantities.FirstEffect + i;
            var blank = new EffectEstimate { Effect = key.Effect, Kind = key.Kind, Scale = key.Scale };
            EffectEstimate effect = Fill(blank, index, out BootstrapDistribution? bootstrap);
            bool charted = key.Effect is Effect.Nde or Effect.Nie or Effect.Te
                && (key.Kind == EffectKind.Conditional || key.Scale == problem.Family.Description.HeadlineScale);
            return effect with
            {
                EValue = key.IsRatio && effect.Value is { } ratio
                    ? EffectFormulas.EValue(ratio, effect.Intervals.Preferred(), key.Scale, common)
                    : null,
                BootstrapHistogram = charted && bootstrap?.Histogram() is { } histogram
                    ? histogram with { Lower = OwnScale(index, histogram.Lower), Upper = OwnScale(index, histogram.Upper) } : null,
            };
        })];
    }

    /// <summary>A prevalence or a rate. One that the method fixes has no uncertainty.</summary>
    public Estimate Share(ShareKey key, bool isFixed = false) =>
        isFixed ? new() { Value = values[quantities.IndexOf(key)] } : Fill(new Estimate(), quantities.IndexOf(key), out _);

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private T Fill<T>(T blank, int index, out BootstrapDistribution? bootstrap) where T : Estimate
    {
        double value = values[index];
        bootstrap = null;
        if (!double.IsFinite(value))
        {
            return (T)((Estimate)blank with { AtBoundary = fit.Status == FitStatus.Boundary });
        }

        bool certain = quantities.IsProbability(index) && IsCertain(value);
        bootstrap = replicates?.Bootstrap(index);
        JackknifeEstimate? jackknife = certain ? null : replicates?.Jackknife(index);
        var errors = new StandardErrors
        {
            Information = certain ? null : Finite(analytic?.Information(index)),
            Sandwich = certain || (replicates is null && analytic?.TrustsSandwich != true) ? null : Finite(analytic?.Sandwich(index)),
            Bootstrap = bootstrap?.StandardError,
            Jackknife = jackknife?.StandardError,
        };
        double designFreedom = problem.Sample.Survey.DegreesOfFreedom ?? double.PositiveInfinity;

        // With strata, bootstrap limits lie as far out as Student's t asks (Hesterberg 2015).
        double widened = double.IsFinite(designFreedom) ? (2 * Normal.CDF(0, 1, Critical(designFreedom))) - 1 : Level;
        return (T)((Estimate)blank with
        {
            Value = certain ? Math.Round(value) : OwnScale(index, value),
            StandardErrors = errors,
            Intervals = new()
            {
                Wald = Around(index, Critical(designFreedom) * (analytic?.TrustsSandwich == true ? errors.Sandwich : errors.Information)),
                Percentile = OwnScale(index, bootstrap?.Percentile(widened)),
                Bca = jackknife is null ? null : OwnScale(index, bootstrap?.Bca(widened, value, jackknife.Acceleration)),
                Jackknife = jackknife is null ? null
                    : Around(index, Critical(Math.Clamp(jackknife.Groups - replicates!.Pools, 1, designFreedom)) * jackknife.StandardError),
            },
        });
    }

    private double Critical(double freedom) => criticalT.TryGetValue(freedom, out double known)
        ? known
        : criticalT[freedom] = freedom > 1e6 ? Normal.InvCDF(0, 1, (1 + Level) / 2) : StudentT.InvCDF(0, 1, freedom, (1 + Level) / 2);

    /// <summary>A symmetric interval: on the log scale for a ratio, and on the logit scale for a probability.</summary>
    private Interval? Around(int index, double? margin)
    {
        double value = values[index];
        if (margin is not { } half)
        {
            return null;
        }

        if (!quantities.IsProbability(index))
        {
            return OwnScale(index, new Interval(value - half, value + half));
        }

        (double centre, double width) = (Logit(value), half / (value * (1 - value)));
        return new(Logistic(centre - width), Logistic(centre + width));
    }

    private bool IsLogarithm(int index) => quantities.EffectAt(index)?.IsRatio == true;

    private double OwnScale(int index, double value) => IsLogarithm(index) ? Math.Exp(value) : value;

    private Interval? OwnScale(int index, Interval? interval) =>
        interval is not null && new Interval(OwnScale(index, interval.Lower), OwnScale(index, interval.Upper)) is var own
            && double.IsFinite(own.Lower) && double.IsFinite(own.Upper) && !(IsLogarithm(index) && own.Lower < 1e-300) ? own : null;
}
