using GasVerify.Campaigns.Trials;
using GasVerify.Campaigns.Watching;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Tests.Campaigns;

/// <summary>Large faults on simulated days, whose beginnings and ends set off transients.</summary>
public sealed class WatchSurgeTests
{
    [FactWith(Needs.Shared)]
    public void A_long_pipe_that_fills_behind_a_compressor_raises_no_second_alarm()
    {
        var fault = new Cause { Kind = CauseKind.Station, Element = "compressorStation_3", Size = 1.09 };

        var trial = WatchTrial.Stage(Stage.Of(TrialKey.Parse("single/gaslib-40/moving/4/0")), 75, [new Spell(fault, 35.5, 1000)], seed: 1)!;

        Assert.Equal(fault.Element, Assert.Single(Assert.Single(trial.Replay.Alarms).Causes).Element);
    }

    [FactWith(Needs.Shared)]
    public void The_end_of_a_fault_is_seen_within_its_own_surge()
    {
        var fault = new Cause { Kind = CauseKind.Station, Element = "compressorStation_2", Size = 1.04 };

        var trial = WatchTrial.Stage(Stage.Of(TrialKey.Parse("single/gaslib-40/moving/9/0")), 60, [new Spell(fault, 35.5, 38.4)], seed: 9)!;

        var causes = trial.Replay.Checks.ToDictionary(check => trial.MinuteOf(check.Time)!.Value, check => check.Result.Causes);
        Assert.Equal(fault.Element, Assert.Single(causes[38]).Element);
        Assert.Empty(causes[39].Concat(causes[40]));
    }

    [Fact]
    public void The_end_of_a_fault_does_not_give_its_alarm_another_cause()
    {
        var trial = WatchStaging.Make(WatchCampaignKind.Pair, Stage.Of(TrialKey.Parse("single/random/moving/3/0")), seed: 3000, index: 0)!;

        var (truth, named) = (trial.Spells[0].Cause, Assert.Single(trial.Replay.Alarms[0].Causes));
        Assert.Equal((CauseKind.State, truth.Element), (named.Kind, named.Element));
    }
}
