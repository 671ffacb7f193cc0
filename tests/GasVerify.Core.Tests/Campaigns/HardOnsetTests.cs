using GasVerify.Campaigns.Trials;

namespace GasVerify.Core.Tests.Campaigns;

/// <summary>Staged causes whose start is hard to find. Each must be named, and its onset stated within five minutes of the staged one.</summary>
public sealed class HardOnsetTests
{
    [TheoryWith(Needs.Shared)]
    [InlineData("onset/gaslib-135/moving/219/12", "the drop across a shut valve creeps on for an hour")]
    [InlineData("onset/gaslib-135/moving/317/15", "a restriction builds so slowly that it seems to begin twice")]
    [InlineData("onset/gaslib-135/moving/316/16", "a leak begins after too few scans for their own fit to tell")]
    [InlineData("onset/gaslib-135/moving/217/10", "a meter and a leak stand in for each other")]
    [InlineData("onset/gaslib-582/moving/506/9", "the surge passes for a meter's fault that ends")]
    [InlineData("onset/gaslib-582/moving/729/14", "a pulse through a meter begins with the cause, and ends")]
    [InlineData("onset/gaslib-582/moving/719/14", "the belief cannot be fitted to the later readings from a first guess")]
    [InlineData("onset/random/moving/308/0", "the first suspect fits with no size")]
    [InlineData("onset/random/moving/301/6", "a meter's fault would fit only if it set off a surge")]
    [InlineData("onset/random/moving/318/4", "the fit puts a leak beyond the end of its pipe")]
    public void The_cause_is_named_with_its_onset(string name, string difficulty)
    {
        var trial = TrialDay.TrialOf(TrialKey.Parse(name))!;

        var result = trial.Verify();

        var outcome = new Outcome(trial, result);
        Assert.True(outcome.Failure is null && result.Onset is not null, $"{difficulty}: {outcome.Account}");
    }
}
