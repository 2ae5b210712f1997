using Comma.Core.Data;
using Comma.Core.Likelihood;
using Comma.Core.Numerics;

namespace Comma.Core.Diagnostics;

/// <summary>
/// What a wider model adds to a narrow one's predictors. As a factor it is a penalty of half the variance of that addition, which
/// depends on no unit or reference level, and leaves the narrow model free.
/// </summary>
internal sealed class AddedTerms(Embedding narrow) : Factor
{
    /// <summary>The standard deviation of the addition over the sample, as the columns are orthonormal.</summary>
    public double Spread(double[] parameters) => Arrays.Norm(Added(parameters));

    public override FactorKernel? Bind<T>(Binding binding) => null;

    public override void AddBeyondRows(Rows rows, ParameterLayout layout, double[] parameters, Derivatives into)
    {
        double[] added = Added(parameters);
        into.LogLikelihood -= Arrays.Dot(added, added) / 2;
        Arrays.AddTo(into.Gradient, -1, added);
        for (int i = 0; i < layout.Count; i++)
        {
            Arrays.AddTo(into.Information.AsSpan(i * layout.Count), 1, Added(Arrays.UnitVector(layout.Count, i)));
        }
    }

    private double[] Added(double[] parameters)
    {
        double[] added = [.. parameters];
        Array.ForEach(narrow.Images, image => Arrays.AddTo(added, -Arrays.Dot(image, parameters), image));
        return added;
    }
}
