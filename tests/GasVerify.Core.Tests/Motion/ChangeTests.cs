using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Verification;

namespace GasVerify.Core.Tests.Motion;

/// <summary>A verdict is about the end of the readings. Each case is the hour from 07:00 of a simulated day of GasLib-40.</summary>
public class ChangeTests
{
    private static readonly Cause Shut = new() { Kind = CauseKind.State, Element = "XV-39", InService = false };
    private static readonly Cause Gauge = new() { Kind = CauseKind.Sensor, Element = "p:sink_21", Size = 2 };

    [TheoryWith(Needs.Shared)]
    [InlineData(5)]
    [InlineData(30)]
    [InlineData(50)]
    public void A_cause_is_judged_from_the_readings_after_its_onset(int minute) => Assert.All([Shut, Gauge], cause =>
    {
        var result = Verify(day => day.With(Hour(minute), cause));

        Assert.Equal([cause.Element], result.Causes.Select(found => found.Element));
        Assert.InRange(result.Onset!.Value, Time(minute - 3), Time(minute + 3));
        Assert.True(result.Window!.From >= result.Onset);
    });

    [TheoryWith(Needs.Shared)]
    [InlineData(-30, 40)]
    [InlineData(20, 40)]
    public void A_cause_that_has_ended_leaves_the_belief_confirmed(int begins, int ends) =>
        Assert.All([(Shut, Shut with { InService = true }), (Gauge, Gauge with { Size = 0 })], change =>
        {
            var result = Verify(day => day.With(Hour(begins), change.Item1).With(Hour(ends), change.Item2));

            Assert.Equal((Verdict.Confirmed, null), (result.Verdict, result.Onset));
            Assert.InRange(result.Window!.From!.Value, Time(ends - 1), Time(ends + 5));
            Assert.Contains(result.Notices, notice => notice.Code == "earlierChange");
        });

    [FactWith(Needs.Shared)]
    public void A_second_cause_gives_its_own_onset_and_both_are_named()
    {
        var result = Verify(day => day.With(Hour(-60), Shut).With(Hour(45), Gauge));

        Assert.Equal([Shut.Element, Gauge.Element], result.Causes.Select(cause => cause.Element));
        Assert.InRange(result.Onset!.Value, Time(44), Time(47));
    }

    [FactWith(Needs.Shared)]
    public void A_cause_that_has_ended_does_not_lend_its_onset_to_an_older_one()
    {
        var result = Verify(day => day.With(Hour(-60), Shut).With(Hour(15), Gauge).With(Hour(35), Gauge with { Size = 0 }));

        Assert.Equal([Shut.Element], result.Causes.Select(cause => cause.Element));
        Assert.Null(result.Onset);
    }

    [FactWith(Needs.Shared)]
    public void One_cause_is_named_from_the_last_two_scans_with_a_notice()
    {
        var result = Verify(day => day.With(Hour(58.5), Gauge));

        Assert.Equal([Gauge.Element], result.Causes.Select(cause => cause.Element));
        Assert.Equal((Time(59), Time(59)), (result.Onset, result.Window!.From));
        Assert.Contains(result.Notices, notice => notice.Code == "recentChange");
    }

    [FactWith(Needs.Shared)]
    public void Two_scans_are_too_few_to_name_two_causes()
    {
        var result = Verify(day => day.With(Hour(58.5), Gauge).With(Hour(58.5), Gauge with { Element = "p:sink_7", Size = -3 }));

        Assert.Equal((Verdict.Inconclusive, Time(59)), (result.Verdict, result.Onset));
    }

    private static double Hour(double minute) => 7 + (minute / 60);

    private static DateTimeOffset Time(int minute) => SimulatedDay.Midnight.AddHours(7).AddMinutes(minute);

    private static VerificationResult Verify(Func<Script, Script> stage)
    {
        var network = SimulatedDay.GasLib("gaslib-40");
        return Verifier.VerifyBatch(network, SimulatedDay.Readings(stage(SimulatedDay.Of(network, seed: 1)), 7, 8, seed: 1), new VerificationOptions());
    }
}
