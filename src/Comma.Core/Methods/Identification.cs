using Comma.Core.Data;
using Comma.Core.Likelihood;
using Comma.Core.Numerics;

namespace Comma.Core.Methods;

/// <summary>
/// Whether the design can identify the parameters at all. A ridge of equal maxima may end on the boundary and pass for a
/// boundary fit there, so this looks elsewhere: at a point in general position the rows' scores must span every direction.
/// </summary>
internal static class Identification
{
    /// <summary>A category with no more rows than this may have fewer rows than coefficients.</summary>
    public const int FewRows = 5;

    public static bool Holds(Sample sample, MediationModel model, Objective objective)
    {
        int order = model.Layout.Count;
        double[] point = GeneralPosition(sample, model);
        var beyondRows = new Derivatives(order);
        Array.ForEach(model.Product.Factors, factor => factor.AddBeyondRows(sample.Rows, model.Layout, point, beyondRows));
        double[] products = VectorSums.OverRows(sample, order, add => objective.VisitScores(point, order, add)).Products;
        Arrays.AddTo(products, 1, beyondRows.Information);

        // As correlations, so that a weak regression is not taken for a missing one.
        double[] spread = [.. Enumerable.Range(0, order).Select(i => Math.Sqrt(products[(i * order) + i]))];
        for (int entry = 0; entry < products.Length; entry++)
        {
            products[entry] /= spread[entry / order] * spread[entry % order];
        }

        if (!Array.TrueForAll(products, double.IsFinite))
        {
            return false;
        }

        // The few rows of a rare category are fitted exactly, in one way or another, and that leaves the rest as it is.
        var spectrum = new Spectrum(products, order);
        return Enumerable.Range(0, order).Where(k => spectrum.Values[k] <= 1e-12)
            .Select(k => spectrum.Vector(k).ToArray().Zip(spread, (entry, scale) => entry / scale).ToArray())
            .All(flat => RowsMoved(sample, model.Layout, flat) <= Math.Min(FewRows, sample.Observations / 100));
    }

    private static long RowsMoved(Sample sample, ParameterLayout layout, double[] direction)
    {
        Column[] changes = Array.ConvertAll(layout.Blocks, block =>
        {
            Column change = sample.Rows.NewColumn();
            change.SetToPredictor(block.Design, direction.AsSpan(layout[block.Name]), sample.Rows.Count);
            return change;
        });
        double negligible = 1e-4 * Arrays.Norm(direction);
        return sample.CountWhere(cell => Array.Exists(changes, change => Math.Abs(change[cell]) > negligible));
    }

    private static double[] GeneralPosition(Sample sample, MediationModel model)
    {
        double[] point = StartingValues.FromMeans(model, sample.Rows);
        var random = new RandomStream(0, RandomUse.Identification, 0);
        foreach (ParameterBlock block in model.Layout.Blocks.Except(model.Outcome?.Response.Shapes ?? []))
        {
            // Far from the data, a shift would settle every row's class and hide the error rates' scores.
            bool isShift = block.Name == BlockName.Shift;
            double size = isShift ? model.Outcome!.Family.ModerateShift(sample.Rows, model.Outcome.Response) : 1;
            Span<double> coefficients = point.AsSpan(model.Layout[block.Name]);
            for (int term = isShift || !block.HasIntercept ? 0 : 1; term < coefficients.Length; term++)
            {
                coefficients[term] += size * (0.5 + random.NextDouble()) / Math.Sqrt(coefficients.Length);
            }

            if (block is { HasIntercept: true, Name.Model: not ModelPart.Outcome })
            {
                coefficients[0] = block.Name.Model switch { ModelPart.Sensitivity => 1.1, ModelPart.FalsePositive => -1.3, _ => 0.2 };
            }
        }

        return point;
    }
}
