using GasVerify.Campaigns.Trials;

namespace GasVerify.Core.Tests.Campaigns;

/// <summary>Sudden large changes whose surge puts the staged cause behind another explanation.</summary>
public sealed class SurgeRivalTests
{
    [TheoryWith(Needs.Shared)]
    [InlineData("onset/gaslib-135/moving/104/8", "or else only station 'compressorStation_16'")]
    [InlineData("onset/gaslib-582/moving/110/12", "or else 'valve_17' is shut")]
    [InlineData("onset/gaslib-135/moving/305/6", "or else 'XV-70' is open")]
    [InlineData("onset/gaslib-135/moving/311/12", "or else 'XV-122' is open")]
    [InlineData("onset/random/moving/218/6", "or else 'C3' is")]
    public void The_true_cause_stays_an_alternative_and_the_summary_says_so(string name, string words)
    {
        var trial = TrialDay.TrialOf(TrialKey.Parse(name))!;

        var result = trial.Verify();

        var truth = Assert.Single(trial.Truth);
        Assert.Contains(result.Alternatives, other => other.Causes is [var only] && (only.Kind, only.Element) == (truth.Kind, truth.Element));
        Assert.Contains(words, result.Summary, StringComparison.Ordinal);
    }
}
