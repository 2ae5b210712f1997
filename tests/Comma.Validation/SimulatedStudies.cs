using Comma.Core;
using MathNet.Numerics.Distributions;
using static Comma.Validation.Shorthand;

namespace Comma.Validation;

/// <summary>Simulations whose generating model is not one of the settings.</summary>
internal static class SimulatedStudies
{
    /// <summary>Every variable is binary and the errors are constant, so only the outside study tells how large they are.</summary>
    public static void AccuracyStudy(int datasets)
    {
        const int rows = 20_000;
        static double Prior(double x) => Logistic(-1 + x);
        static double Risk(double x, double m) => Logistic(-2 + (0.4 * x) + m);
        static double Mean(double x, double mediatorAs) => Risk(x, 0) + (Prior(mediatorAs) * (Risk(x, 1) - Risk(x, 0)));
        IReadOnlyList<MethodResult>[] fits = [.. Enumerable.Range(1, datasets).Select(seed =>
        {
            var random = new Random(seed);
            Variable x = Binary(random, "x", rows, _ => 0.5), m = Binary(random, "m", rows, i => Prior(x.Values[i]));
            var data = new MediationData(
                x,
                Binary(random, "recorded", rows, i => m.Values[i] == 1 ? 0.75 : 0.08),
                Binary(random, "y", rows, i => Risk(x.Values[i], m.Values[i])));
            (int found, int spurious) = (Binomial.Sample(random, 0.75, 150), Binomial.Sample(random, 0.08, 450));
            MediationOptions options = new MediationOptions(Family.Bernoulli).Only([Method.Em, Method.EmKnownAccuracy]) with
            {
                AccuracyStudies = [new(found, 150 - found, spurious, 450 - spurious)],
                KnownAccuracy = new(found / 150.0, 1 - (spurious / 450.0)),
                Inference = new() { Bootstrap = 399, Jackknife = InferenceOptions.DeleteOne, Seed = seed },
            };
            return Fit(data, options);
        })];

        Header("Method", "Effect", "Wald", "Percentile", "BCa", "Jackknife");
        (Effect, double)[] truths = [(Effect.Nde, Mean(1, 0) - Mean(0, 0)), (Effect.Nie, Mean(1, 1) - Mean(1, 0))];
        Func<Intervals, Interval?>[] kinds = [of => of.Wald, of => of.Percentile, of => of.Bca, of => of.Jackknife];
        foreach ((int index, MethodResult first) in fits[0].Index())
        {
            foreach ((Effect effect, double truth) in truths)
            {
                string Coverage(Func<Intervals, Interval?> kind) =>
                    fits.Percent(fit => kind(fit[index].Marginal(effect)?.Intervals ?? new()).Holds(truth));
                Row([$"{first.Method}", $"{effect}", .. kinds.Select(Coverage)]);
            }
        }
    }

    /// <summary>Settings 1 and 2 with 300 rows, and no error in the record.</summary>
    public static void PerfectRecord(int datasets)
    {
        Header("Family", "Assumed", "Weak", "Contradicted", "Failed");
        foreach (Family family in new[] { Family.Normal, Family.Bernoulli })
        {
            Verdict?[] verdicts = [.. Enumerable.Range(1, datasets).Select(seed =>
            {
                var random = new Random(seed);
                double Outcome(double predictor) =>
                    family == Family.Normal ? Normal.Sample(random, predictor, 1) : Bernoulli.Sample(random, Logistic(predictor));
                MediationData data = Generate(random, 300, [1, -2, 0.5], -2, (mediator, _) => mediator, Outcome);
                return Fit(data, new MediationOptions(family).Only([Method.Em]) with { Checks = true })[0].Verdict;
            })];
            Verdict?[] kinds = [Verdict.Assumed, Verdict.Weak, Verdict.Contradicted, null];
            Row([$"{family}", .. kinds.Select(kind => verdicts.Percent(verdict => verdict == kind))]);
        }
    }

    /// <summary>
    /// Setting 1, high, with a weakly predicted mediator whose coefficient is 0.5, and lognormal residuals of skewness 1.
    /// </summary>
    public static void Skewed(int datasets)
    {
        const double logDeviation = 0.3143;
        var residual = new LogNormal(0, logDeviation);
        Header("Family", "Mean coefficient", "Its Monte Carlo error", "Wald", "Warned of the shape");
        foreach (Family family in new[] { Family.Normal, Family.Continuous })
        {
            MethodResult[] fits = [.. Enumerable.Range(1, datasets).Select(seed =>
            {
                var random = new Random(seed);
                MediationData data = Generate(
                    random,
                    10_000,
                    [-1.5, 0.5, 0.5],
                    0.5,
                    (mediator, z) => Logistic(mediator == 1 ? 1 + z : -0.5 - (1.5 * z)),
                    mean => mean + ((LogNormal.Sample(random, 0, logDeviation) - residual.Mean) / residual.StdDev));
                return Fit(data, new MediationOptions(family).Only([Method.Em]))[0];
            })];
            ParameterEstimate[] shifts = [.. fits.Select(fit => fit.Parameters.Single(parameter => parameter.Term == "recorded"))];
            double mean = shifts.Average(shift => shift.Value!.Value);
            Row(
                $"{family}",
                $"{mean:0.000}",
                $"{Math.Sqrt(shifts.Average(shift => Math.Pow(shift.Value!.Value - mean, 2)) / (datasets - 1)):0.000}",
                shifts.Percent(shift => shift.Intervals.Wald.Holds(0.5)),
                fits.Percent(fit => fit.Warnings.Any(warning => warning.Code == "outcomeShape")));
        }
    }

    private static double Logistic(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    private static Variable Binary(Random random, string name, int rows, Func<int, double> probability) =>
        Column(name, rows, row => random.NextDouble() < probability(row) ? 1 : 0);

    /// <summary>The variables and the outcome's predictor of the paper's setting 1.</summary>
    private static MediationData Generate(
        Random random, int rows, double[] beta, double shift, Func<double, double, double> recordedRate, Func<double, double> outcome)
    {
        Variable x = Column("x", rows, _ => Normal.Sample(random, 0, 1));
        Variable c = Column("c", rows, _ => Exponential.Sample(random, 1)), z = Column("z", rows, _ => Exponential.Sample(random, 1));
        Variable m = Binary(random, "m", rows, i => Logistic(beta[0] + (beta[1] * x.Values[i]) + (beta[2] * c.Values[i])));
        return new(
            x,
            Binary(random, "recorded", rows, i => recordedRate(m.Values[i], z.Values[i])),
            Column("y", rows, i => outcome(1 + (1.5 * x.Values[i]) + (shift * m.Values[i]) - (0.2 * c.Values[i]))))
        {
            Covariates = [c],
            MisclassificationCovariates = [z],
        };
    }
}
