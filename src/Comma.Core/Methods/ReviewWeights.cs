using Comma.Core.Data;
using Comma.Core.Formulas;
using Comma.Core.Likelihood;
using Comma.Core.Numerics;
using Comma.Core.Solving;
using static MathNet.Numerics.SpecialFunctions;

namespace Comma.Core.Methods;

/// <summary>
/// The augmented estimator's weights on one set of rows. g is a logistic regression of the true mediator among the validated rows, and π
/// is the chance of being validated. Then q = g + (M − g)/π in validated rows, and g elsewhere. It may lie outside 0 to 1.
/// </summary>
internal sealed class ReviewWeights
{
    private readonly Estimation estimation;
    private readonly Predictors predictors;
    private readonly Record truth;
    private readonly Rows validated;
    private readonly int[] rowOfValidated;
    private readonly Objective ofTruth;
    private readonly Objective? ofBeingValidated;
    private readonly Column predicted;
    private readonly Column chances;
    private readonly WarmStart?[] starts = new WarmStart?[2];

    public ReviewWeights(Estimation estimation)
    {
        Sample sample = estimation.Problem.Sample;
        (this.estimation, predictors, truth) =
            (estimation, estimation.Problem.Shared(problem => new Predictors(problem)), sample.Validation!);
        rowOfValidated = new int[sample.Rows.Cells.Count(cell => !double.IsNaN(truth[cell]))];
        validated = new(sample.Rows, rowOfValidated.Length);
        (predicted, chances, Presence) = (validated.NewColumn(), validated.NewColumn(), Rows.NewColumn());
        ofTruth = new(predictors.Model, validated, estimation.Execution, truth.Present);
        ofBeingValidated = sample.Data.ValidationProbability is null && truth.Missing is not null
            ? new(predictors.Model, Rows, estimation.Execution, predictors.IsValidated)
            : null;
    }

    /// <summary>After a fit, each row's q.</summary>
    public Column Presence { get; }

    /// <summary>After a fit, those of g and, unless it is known, of π.</summary>
    public Fit?[]? Regressions { get; private set; }

    private Rows Rows => estimation.Rows;

    /// <summary>Null if a class is missing among the validated rows.</summary>
    public Fit?[]? Fit(Fit?[]? main)
    {
        SelectValidated();
        Fit? g = validated.Varies(truth.Present) ? Solve(0, ofTruth, truth.Present, main?[0]) : null;
        Fit? pi = ofBeingValidated is not null && validated.Count < Rows.Count
            ? Solve(1, ofBeingValidated, predictors.IsValidated, main?[1])
            : null;
        if (g is null or { Status: FitStatus.Failed } || pi?.Status == FitStatus.Failed)
        {
            return Regressions = null;
        }

        Predict(Rows, g, Presence);
        Predict(validated, g, predicted);
        if (pi is null)
        {
            double[]? known = estimation.Problem.Sample.Data.ValidationProbability?.Values;
            for (int i = 0; i < validated.Count; i++)
            {
                chances[i] = known?[validated.Cells[i]] ?? 1;
            }
        }
        else
        {
            Predict(validated, pi, chances);
        }

        WriteValidated(Presence, _ => 0);
        return Regressions = [g, pi];
    }

    /// <summary>
    /// q for the sandwich: each validated row's M − g is divided by one less its leverage, as it would be had g not seen it.
    /// </summary>
    public Column LeftOutPresence()
    {
        var information = new Spectrum(Regressions![0]!.Information!, predictors.Columns.Length);
        Column[] design = validated.View(predictors.Columns);
        Column presence = Predict(Rows, Regressions[0]!, Rows.NewColumn());
        WriteValidated(presence, i =>
        {
            double[] row = Array.ConvertAll(design, column => column[i]);
            double weight = validated.Weight[i] / estimation.Problem.Sample.Cells.Counts[validated.Cells[i]];
            return weight * predicted[i] * (1 - predicted[i]) * Arrays.Dot(row, information.Solve(row));
        });
        return presence;
    }

    /// <summary>The truth where it is known, and g elsewhere.</summary>
    public Column Probability()
    {
        Column probability = Predict(Rows, Regressions![0]!, Rows.NewColumn());
        for (int i = 0; i < validated.Count; i++)
        {
            probability[rowOfValidated[i]] = truth[validated.Cells[i]];
        }

        return probability;
    }

    /// <summary>Each validated cell's observations, and how many rows each stands for.</summary>
    public IEnumerable<(double Count, double Weight)> Weights() =>
        Enumerable.Range(0, validated.Count).Select(i => (estimation.Problem.Sample.Cells.Counts[validated.Cells[i]], 1 / chances[i]));

    private void WriteValidated(Column presence, Func<int, double> leverage)
    {
        for (int i = 0; i < validated.Count; i++)
        {
            // Written so that a row that was sure to be validated has exactly its own class.
            double mediator = truth[validated.Cells[i]];
            presence[rowOfValidated[i]] = mediator + (((1 / chances[i]) - 1) * (mediator - predicted[i]) / (1 - leverage(i)));
        }
    }

    private void SelectValidated()
    {
        ReadOnlySpan<double> flags = Rows.View(predictors.IsValidated).Span[..Rows.Count];
        int count = 0;
        for (int row = 0; flags[row..].IndexOf(1) is >= 0 and var ahead; row++, count++)
        {
            row += ahead;
            (rowOfValidated[count], validated.Cells[count], validated.Weight[count]) = (row, Rows.Cells[row], Rows.Weight[row]);
        }

        validated.Refill(count);
    }

    private Fit Solve(int step, Objective objective, Column response, Fit? main)
    {
        double[] start = new double[objective.Layout.Count];
        start[0] = Logit(objective.Rows.Mean(response));
        return Solving.Fit.Judge(objective, main is null
            ? NewtonSolver.Maximise(objective, start, estimation.Rule)
            : (starts[step] ??= new(objective, main, termsStay: true)).Maximise(estimation.Rule));
    }

    private Column Predict(Rows rows, Fit fit, Column into)
    {
        into.SetToPredictor(rows.View(predictors.Columns), fit.Parameters, rows.Count);
        Widest.Logistic(into, rows.Count);
        return into;
    }

    /// <summary>
    /// The columns of both regressions: the records, the outcome, the main record × the outcome, and every other variable.
    /// </summary>
    private sealed class Predictors
    {
        public Predictors(Problem problem)
        {
            Sample sample = problem.Sample;
            Func<int, double>[] outcome = problem.Family.AsPredictors(sample.Data);
            IEnumerable<Column> records = sample.OtherRecords.Prepend(sample.Record)
                .SelectMany(record => new[] { record.Present, record.Missing }).OfType<Column>();
            IEnumerable<Func<int, double>> terms =
            [
                .. records.Select<Column, Func<int, double>>(column => cell => column[cell]),
                .. outcome,
                .. outcome.Select<Func<int, double>, Func<int, double>>(value => cell => sample.Record.Present[cell] * value(cell)),
                .. sample.Data.Predictors()
                .SelectMany(Piece.Linear).Select<Piece, Func<int, double>>(piece => cell => piece.Of(piece.Variable.Values[cell])),
                cell => problem.Response.Offset?[cell] ?? 0,
            ];
            OrthonormalBasis basis = sample.Rows.NewBasis();
            foreach (Func<int, double> term in terms)
            {
                basis.Add(Column.Of(sample.Cells.Count, term));
            }

            Columns = basis.Columns;
            double[] intercept = Arrays.UnitVector(Columns.Length, 0);
            Model = new(new MediatorFactor(Columns), new Ridge(free: [intercept]));
            IsValidated = Column.Of(sample.Cells.Count, cell => double.IsNaN(sample.Validation![cell]) ? 0 : 1);
        }

        public Column[] Columns { get; }

        public Model Model { get; }

        public Column IsValidated { get; }
    }
}
