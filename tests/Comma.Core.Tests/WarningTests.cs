using Comma.Core.Numerics;
using Comma.Core.Simulations;
using static Comma.Core.Tests.Cases;

namespace Comma.Core.Tests;

public class WarningTests
{
    [Fact]
    public void SoundFitHasNoWarning() => Assert.Empty(Fit(Load("normal"), Options(Family.Normal, Method.Em)).Warnings);

    [Fact]
    public void BoundaryNamesTheSubgroupAndTheMethodThatSuits()
    {
        MediationData data = Load("normal");
        int rows = data.Outcome.Values.Length;
        double[] x = data.Exposure.Values, y = data.Outcome.Values;

        // At site B only those whose outcome makes the mediator all but certain are recorded.
        Variable recorded = Column("mstar", rows, i => i % 4 == 0 && y[i] - (1.5 * x[i]) > -1.5 ? 0 : data.Mediator.Values[i]);
        Variable site = Variable.Categorical("site", [.. Enumerable.Range(0, rows).Select(i => i % 4 == 0 ? "B" : "A")]);
        MethodResult fit = Fit(data with { Mediator = recorded, MisclassificationCovariates = [site] }, Options(Family.Normal, Method.Em));

        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.True(fit.Parameter(ModelPart.FalsePositive, "site=B") is { AtBoundary: true, Value: null });
        string message = fit.Warnings.Single(warning => warning.Code == "boundary").Message;
        Assert.Contains("specificity is 100% where site = B", message);
        Assert.Contains("emPerfectSpecificity", message);
        Assert.NotNull(fit.Effect(Effect.Nie).Intervals.Wald);
    }

    [Theory]
    [InlineData(Method.Naive)]
    [InlineData(Method.Em)]
    [InlineData(Method.Pvw)]
    public void CategoryWithoutEventsIsSeparation(Method method)
    {
        MediationData data = Load("bernoulli");
        Variable rare = Column("rare", 4000, i => i % 20 == 0 && data.Outcome.Values[i] == 0 ? 1 : 0);
        MethodResult fit = Fit(data with { Covariates = [.. data.Covariates, rare] }, Options(Family.Bernoulli, method));

        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.Contains("'rare'", fit.Warnings.Single(warning => warning.Code == "separation").Message);
        Assert.True(fit.Parameter(ModelPart.Outcome, "rare") is { AtBoundary: true, Value: null });
        Assert.NotNull(fit.Effect(Effect.Nie).Value);
    }

    [Theory]
    [InlineData("normal", Family.Normal, false)]
    [InlineData("normal", Family.Normal, true)]
    [InlineData("bernoulli", Family.Bernoulli, false)]
    [InlineData("bernoulli", Family.Bernoulli, true)]
    public void CategoryOfOneRowLeavesTheCorrectionAsItIs(string name, Family family, bool inErrorModels)
    {
        MediationData data = Load(name);
        Variable[] rare = [Column("rare", data.Outcome.Values.Length, i => i == 7 ? 1 : 0)];
        MediationData withRare = inErrorModels
            ? data with { MisclassificationCovariates = [.. data.MisclassificationCovariates, .. rare] }
            : data with { Covariates = [.. data.Covariates, .. rare] };
        (MethodResult plain, MethodResult fit) = (Fit(data, Options(family, Method.Em)), Fit(withRare, Options(family, Method.Em)));
        static EffectEstimate Indirect(MethodResult of) =>
            of.Effects.First(effect => effect is { Effect: Effect.Nie, Kind: EffectKind.Marginal, Scale: EffectScale.Difference });

        Assert.Equal(Indirect(plain).Value!.Value, Indirect(fit).Value!.Value, Indirect(plain).StandardErrors.Information!.Value / 5);
        Assert.Contains(fit.Warnings, warning => warning.Message.Contains("rare", StringComparison.Ordinal));
    }

    [Fact]
    public void SeparationThatOnlyTheCorrectionHasIsNotBlamedOnATerm()
    {
        Population small = new() { Rows = 100 };
        Warning[] separations = [.. Enumerable.Range(1, 100)
            .Select(seed => Fit(small.Draw(seed).Data, Options(Family.Normal, Method.Pvw)))
            .Where(fit => fit.Status == FitStatus.Boundary)
            .SelectMany(fit => fit.Warnings.Where(warning => warning.Code == "separation"))];

        Assert.NotEmpty(separations);
        Assert.All(separations, warning => Assert.Matches("comes from the correction.*comma plan", warning.Message));
    }

    [Fact]
    public void NoMisclassificationCovariate() =>
        Assert.Contains(
            "weakIdentification", Fit(Load("normal") with { MisclassificationCovariates = [] }, Options(Family.Normal, Method.Em)).Codes());

    [Fact]
    public void RecordThatSaysLittle()
    {
        Scenario normal = Scenarios.Of(SimulationSetting.Normal, MisclassificationLevel.Medium);
        Scenario scenario = normal with { Truth = normal.Truth with { Sensitivity = [0.1, 0.05], FalsePositive = [-0.1, -0.05] } };
        MethodResult fit = Fit(scenario.Generate(null, new(1, RandomUse.Study, 0)), Options(Family.Normal, Method.Em));
        Assert.Contains("Youden", fit.Warnings.Single(warning => warning.Code == "weakIdentification").Message);
    }

    [Fact]
    public void SmallSamplesShowSingularInformationAndSeveralMaxima()
    {
        Warning[] warnings = [.. Enumerable.Range(1, 20).Select(seed => Simulate(SimulationSetting.Births, 2000, seed, Method.Em))
            .SelectMany(set => Fit(set.Data, set.Options).Warnings)];
        Assert.Contains(warnings, warning => warning.Code == "weakIdentification" && warning.Message.Contains("singular"));
        Assert.Contains(warnings, warning => warning.Code == "severalMaxima");
    }

    [Fact]
    public void CommonOutcomeOnlyAboveTenPercent()
    {
        MediationData data = Load("bernoulli");
        string[] Codes(int oneIn) =>
            Fit(data with { Outcome = Column("y", 4000, i => i % oneIn == 0 ? 1 : 0) }, Options(Family.Bernoulli, Method.Naive)).Codes();
        Assert.Contains("commonOutcome", Codes(9));
        Assert.DoesNotContain("commonOutcome", Codes(11));
    }

    [Fact]
    public void OutcomeThatIsCommonOnlyAmongThoseWithTheMediator()
    {
        // Saturated: the risk is 5% without the mediator and 80% with it, which 1% of the unexposed and 10% of the exposed have.
        double[] counts = [9405, 495, 20, 80, 8550, 450, 200, 800];
        var table = new MediationData(
            Column("x", 8, i => i / 4), Column("m", 8, i => i / 2 % 2), Column("y", 8, i => i % 2))
        { Frequency = new("n", counts) };
        string message =
            Fit(table, Options(Family.Bernoulli, Method.Naive)).Warnings.Single(warning => warning.Code == "commonOutcome").Message;

        // Rare-outcome formula: (0.9 + 0.1 × 76) / (0.99 + 0.01 × 76) = 4.857. Exact: (0.125 / 0.875) / (0.0575 / 0.9425) = 2.342.
        Assert.Contains("factor of 2.07", message);
    }

    [Fact]
    public void CovariateHeldOutsideTheData()
    {
        MediationData data = Load("jackknife");
        data = data with
        {
            Covariates = [.. data.Covariates,
            Variable.Categorical("g", [.. Enumerable.Range(0, 800).Select(i => "abc"[i % 3].ToString())])]
        };
        string[] Codes(Dictionary<string, double> at) =>
            Fit(data, Options(Family.Normal, Method.Naive) with { Effects = new() { At = at } }).Codes();

        Assert.Contains("extrapolation", Codes(new() { ["c"] = 25 }));
        Assert.Contains("extrapolation", Codes(new() { ["g=b"] = 0.9, ["g=c"] = 0.9 }));
        Assert.DoesNotContain("extrapolation", Codes(new() { ["c"] = 2, ["g=b"] = 1, ["g=c"] = 0 }));
    }

    [Fact]
    public void ProportionMediatedWithOppositeSignsOrANullTotal()
    {
        MediationData data = Load("normal").Take(Enumerable.Range(0, 4000).Select(i => i / 2));
        string Reason(Variable outcome) =>
            Fit(data with { Outcome = outcome }, Options(Family.Normal, Method.Naive))
                .Warnings.Single(warning => warning.Code == "unstableProportion").Message;

        Assert.Contains("opposite signs", Reason(Column("y", 4000, i => data.Outcome.Values[i] - (3 * data.Exposure.Values[i]))));

        // Each row is there twice, so this noise widens the intervals and moves no estimate.
        Assert.Contains("too close to null", Reason(Column("y", 4000, i => data.Outcome.Values[i] + (i % 2 == 0 ? 500 : -500))));
    }

    [Fact]
    public void OlsWithCorrelatedCovariatesIsLeftOutOfTheDefaultsAndWarns()
    {
        MediationData data = Load("normal"), overlapping = data with { MisclassificationCovariates = data.Covariates };
        Assert.Contains(Method.Ols, PreparedAnalysis.Check(data, new(Family.Normal)).Methods!);
        Assert.DoesNotContain(Method.Ols, PreparedAnalysis.Check(overlapping, new(Family.Normal)).Methods!);
        Assert.Contains("olsCorrelatedCovariates", Fit(overlapping, Options(Family.Normal, Method.Ols)).Codes());
        Assert.Equal(["noResampling"], Fit(data, Options(Family.Normal, Method.Ols)).Codes());
    }

    [Fact]
    public void ReplicatesThatLoseACategoryAreCountedWithTheirReason()
    {
        MediationData data = Load("jackknife");
        MethodResult fit = Fit(
            data with { Covariates = [Column("rare", 800, i => i < 2 ? 1 : 0)] },
            Options(Family.Normal, Method.Naive) with { Inference = new() { Bootstrap = 1000, Jackknife = 0 } });

        // Two rows are both left out of a resample with probability e⁻² = 0.135.
        ReplicateCounts counts = fit.Replicates.Bootstrap!;
        Assert.InRange(counts.Failed, 100, 170);
        Assert.Equal(1000, counts.Used + counts.Failed);
        Assert.Equal([new("categoryVanished", counts.Failed)], counts.Failures);
        Assert.Contains("failedReplicates", fit.Codes());
    }

    [Fact]
    public void TooFewReplicatesWithholdTheInterval()
    {
        MethodResult fit =
            Fit(Load("jackknife"), Options(Family.Normal, Method.Naive) with { Inference = new() { Bootstrap = 20, Jackknife = 0 } });
        Assert.Null(fit.Effect(Effect.Nie).Intervals.Percentile);
        Assert.Contains("intervalWithheld", fit.Codes());
    }

    [Fact]
    public void ContrastOutsideTheDataAndFewClusters()
    {
        MethodResult fit = Fit(
            Load("jackknife") with { Cluster = Column("k", 800, i => i % 8) },
                Options(Family.Normal, Method.Naive) with { Effects = new() { From = 0, To = 30 } });
        Assert.Equal(["extrapolation", "fewClusters"], fit.Codes());
    }

    [Fact]
    public void KnownAccuracyThatCannotProduceTheRecordFails()
    {
        MethodResult fit = Fit(Load("normal"), Options(Family.Normal, Method.EmKnownAccuracy) with { KnownAccuracy = new(0.5, 0.9) });
        Assert.Equal((FitStatus.Failed, "impossibleAccuracy"), (fit.Status, fit.Warnings[0].Code));
    }
}
