using Comma.Core;

namespace Comma.Analysis;

/// <summary>Tells whether conditional effects hold the covariates at their means, which is how a paper would put it.</summary>
internal static class CovariateMeans
{
    private const double Tolerance = 1e-9;

    // The values are compared, not the settings, so that an analysis with its defaults filled in gives the same result.
    public static bool AreHeld(LoadedData loaded, IReadOnlyDictionary<string, double> at) =>
        loaded.Adjusted.Any() && loaded.Adjusted
            .SelectMany(covariate => Means(loaded.Data, covariate.Variable, loaded.Options.OutcomePrevalence))
            .All(mean => at.TryGetValue(mean.Term, out double held) && Math.Abs(held - mean.Value) <= Tolerance * mean.Size);

    /// <summary>Each term's weighted mean, with the size of its values, against which rounding is judged.</summary>
    private static IEnumerable<(string Term, double Value, double Size)> Means(MediationData data, Variable covariate, double? prevalence)
    {
        double WeightOf(int row) => (data.Weights?.Values[row] ?? 1) * (data.Frequency?.Values[row] ?? 1);
        double TotalOf(double outcome) =>
            Enumerable.Range(0, covariate.Values.Length).Where(row => data.Outcome.Values[row] == outcome).Sum(WeightOf);
        (double ofControls, double ofCases) = prevalence is { } share ? ((1 - share) / TotalOf(0), share / TotalOf(1)) : (1, 1);
        double total = 0, sum = 0, size = 0;
        double[] byLevel = new double[covariate.Levels?.Count ?? 0];
        for (int row = 0; row < covariate.Values.Length; row++)
        {
            double value = covariate.Values[row], weight = WeightOf(row) * (data.Outcome.Values[row] == 1 ? ofCases : ofControls);
            total += weight;
            sum += weight * value;
            size += weight * Math.Abs(value);
            if (byLevel.Length > 0)
            {
                byLevel[(int)value] += weight;
            }
        }

        return covariate.Levels is null
            ? [(covariate.Name, sum / total, size / total)]
            : covariate.Levels.Index().Where(level => level.Index != covariate.Reference)
                .Select(level => ($"{covariate.Name}={level.Item}", byLevel[level.Index] / total, 1.0));
    }
}
