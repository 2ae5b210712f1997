using Comma.Core.Diagnostics;
using Comma.Core.Methods;
using Comma.Core.Solving;
using MathNet.Numerics.Distributions;
using static Comma.Core.Tests.Cases;

namespace Comma.Core.Tests;

/// <summary>What warnings tell a user to do, and that doing it helps.</summary>
public class AdviceTests
{
    private static readonly MediationData Small = Load("jackknife");
    private static readonly MediationData Large = Load("normal");
    private static readonly MediationOptions Naive = Options(Family.Normal, Method.Naive);
    private static readonly MediationOptions Em = Options(Family.Normal, Method.Em);

    private static readonly Dictionary<string, (Func<MethodResult> Fit, string Code)> Advice = new()
    {
        ["Set inference.bootstrap"] = (() => Fit(Small, Options(Family.Normal, Method.Pvw)), "noResampling"),
        ["only 8 clusters.*name that column as strata"] =
            (() => Fit(Small with { Cluster = Column("k", 800, i => i % 8) }, Naive), "fewClusters"),
        ["beyond the observed values of 'x'.*Check effects.from"] =
            (() => Fit(Small, Naive with { Effects = new() { From = 0, To = 30 } }), "extrapolation"),
        ["Raise inference.bootstrap"] =
            (() => Fit(Small, Naive with { Inference = NoResampling with { Bootstrap = 20 } }), "intervalWithheld"),
        ["categoryVanished.*Merge rare categories"] = (
            () => Fit(Small with { Covariates = [Column("rare", 800, i => i < 2 ? 1 : 0)] },
                Naive with { Inference = NoResampling with { Bootstrap = 60 } }),
            "failedReplicates"),
        ["no misclassification covariate.*comma plan"] =
            (() => Fit(Small with { MisclassificationCovariates = [] }, Em), "weakIdentification"),
        ["Only 1 of the rows has rare = 1. First merge"] = (
            () => Fit(new Population { Rows = 90 }.Draw(1).Data with { Covariates = [Column("rare", 90, i => i == 0 ? 1 : 0)] }, Em),
            "notIdentified"),
        ["cannot produce.*Correct knownAccuracy"] =
            (() => Fit(Small, Em with { Methods = [Method.EmKnownAccuracy], KnownAccuracy = new(0.5, 0.9) }), "impossibleAccuracy"),
        ["show such errors. Use em"] =
            (() => Fit(Small, Em with { Methods = [Method.EmPerfectSpecificity], AccuracyStudies = [new(9, 1, 1, 9)] }),
                "impossibleAccuracy"),
        ["count the same thing as present"] = (() => Fit(Small with { Validation = Reversed(Small.Mediator) }, Em), "reversedRecord"),
        ["ols assumes that they are unrelated.*Use em"] =
            (() => Fit(Large with { MisclassificationCovariates = Large.Covariates }, Options(Family.Normal, Method.Ols)),
                "olsCorrelatedCovariates"),
        ["Report the marginal effects.*sampled on the outcome.*outcomePrevalence"] =
            (() => Fit(Load("bernoulli"), Options(Family.Bernoulli, Method.Naive)), "commonOutcome"),
        ["use the family bernoulli, whose marginal effects include risk ratios"] =
            (() => Fit(Load("bernoulli"), Options(Family.Poisson, Method.Em)), "outcomeShape"),
        ["the family poisson gives the same fit"] =
            (() => Fit(Load("bernoulli"), Options(Family.NegativeBinomial, Method.Naive)), "boundary"),
        ["above 100%. Report the direct and indirect effects"] =
            (() => Fit(Small with { Outcome = Column("y", 800, i => Small.Outcome.Values[i] - (3 * Small.Exposure.Values[i])) }, Naive),
            "unstableProportion"),
    };

    public static TheoryData<string> Patterns => [.. Advice.Keys];

    [Theory]
    [MemberData(nameof(Patterns))]
    public void WarningSaysWhatToDo(string pattern) => Assert.Matches(pattern, Advice[pattern].Fit().Message(Advice[pattern].Code));

    [Fact]
    public void SkewMisleadsNormalWhichNamesContinuousWhichRecoversTheTruth()
    {
        // Lognormal residuals of skewness 1, and a mediator that is weakly predicted.
        var residual = new LogNormal(0, 0.3143);
        Simulations.Scenario setting = Simulations.Scenarios.Of(SimulationSetting.Normal, MisclassificationLevel.High);
        Simulations.Scenario skewed = setting with
        {
            Truth = setting.Truth with { Mediator = [-1.5, 0.5, 0.5], Shift = [0.5] },
            WrongOutcome = (random, mean) => mean + ((LogNormal.Sample(random, 0, residual.Sigma) - residual.Mean) / residual.StdDev),
        };
        MediationData Draw(int index) => skewed.Generate(null, new(1, Numerics.RandomUse.Study, index));
        static double Shift(MethodResult fit) => fit.Parameter(ModelPart.Outcome, "mstar").Value!.Value;

        MethodResult normal = Fit(Draw(0), Em);
        Assert.InRange(Shift(normal), 1.5, 3);
        Assert.Equal(Verdict.Contradicted, normal.Verdict);
        Assert.Contains("Try the family continuous", normal.Message("outcomeShape"));
        Assert.Equal(0.5, Enumerable.Range(0, 5).Average(index => Shift(Fit(Draw(index), Em with { Family = Family.Continuous }))), 0.15);
    }

    [Fact]
    public void OverdispersionNamesTheNegativeBinomialWhichEndsIt()
    {
        (MediationData data, MediationOptions options) = Simulate(SimulationSetting.NegativeBinomial, 4000, 1, Method.Em);
        Assert.Contains("Try the family negativeBinomial", Fit(data, options with { Family = Family.Poisson }).Message("outcomeShape"));
        Assert.Empty(Fit(data, options).Warnings);
    }

    [Fact]
    public void MoreIterationsAreAdvisedOnlyWhereTheyHelp()
    {
        Assert.Contains("Raise solver.maxIterations", Fit(Small, Em with { Solver = new() { MaxIterations = 2 } }).Message("notConverged"));
        Assert.Equal(FitStatus.Converged, Fit(Small, Em).Status);

        var problem = Problem.Of(Small, Em);
        Assert.All(new[] { false, true }, ranOut => Assert.Matches(
            "More iterations would not help.*comma plan",
            FailureWarnings.Of(
                problem, Estimator.Of(Method.Em), Solving.Fit.Failed(Failure.NotConverged) with { RanOutOfIterations = ranOut }).Message));
    }

    /// <summary>Small samples reach every end of the boundary, and most of the other warnings too.</summary>
    [Fact]
    public void InSmallSamplesNoAdviceIsBackwardsOrMalformed()
    {
        Warning[] warnings =
            [.. Enumerable.Range(1, 60).Select(seed => Simulate(SimulationSetting.Bernoulli, 150, seed, Method.Em, Method.Pvw))
            .SelectMany(set => Mediation.Analyze(set.Data, set.Options, 1).Methods).SelectMany(fit => fit.Warnings)];
        string[] boundaries = [.. warnings.Where(warning => warning.Code == "boundary").Select(warning => warning.Message)];
        ILookup<bool, string> byAlwaysWrong = boundaries.ToLookup(message => message.Contains(" 0%"));

        Assert.Equal(2, byAlwaysWrong.Count);
        Assert.All(byAlwaysWrong[true], message => Assert.DoesNotContain("emPerfect", message));
        Assert.All(byAlwaysWrong[false], message =>
            Assert.Matches("sensitivity is.*emPerfectSensitivity|specificity is.*emPerfectSpecificity", message));
        Assert.All(warnings, warning => Assert.DoesNotMatch(@"[Uu]se pvw|fit is valid|NaN|∞|  |''| of are|by ,", warning.Message));
    }

    private static Variable Reversed(Variable record) =>
        Column("chart", 800, i => i >= 400 ? double.NaN : i % 10 == 0 ? record.Values[i] : 1 - record.Values[i]);
}
