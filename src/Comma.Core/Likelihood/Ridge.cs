using Comma.Core.Data;
using Comma.Core.Numerics;

namespace Comma.Core.Likelihood;

/// <summary>
/// A penalty of half the variance of what a model's predictors add to those of a narrower one. It prevents separation, and depends on no
/// unit or reference level.
/// </summary>
/// <param name="free">Orthonormal directions that span the narrower model, which is not penalised.</param>
internal sealed class Ridge(double[][] free) : Factor
{
    /// <summary>The standard deviation of the addition over the sample, as the columns are orthonormal.</summary>
    public double Spread(double[] parameters) => Arrays.Norm(Added(parameters));

    public override FactorKernel? Bind<T>(Binding binding) => null;

    public override void AddBeyondRows(Rows rows, ParameterLayout layout, double[] parameters, Derivatives into)
    {
        double[] added = Added(parameters);
        for (int i = 0; i < layout.Count; i++)
        {
            into.Add(i, -added[i] * added[i] / 2, -added[i], 1);
            foreach (double[] direction in free)
            {
                Arrays.AddTo(into.Information.AsSpan(i * layout.Count), -direction[i], direction);
            }
        }
    }

    private double[] Added(double[] parameters)
    {
        double[] added = [.. parameters];
        Array.ForEach(free, direction => Arrays.AddTo(added, -Arrays.Dot(direction, parameters), direction));
        return added;
    }
}
