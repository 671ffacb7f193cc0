using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Causes;

/// <summary>
/// Gas escapes along a pipe. The balances of both ends are free and must both lose gas; their shares give the place. A meter on the pipe
/// itself may stand on either side of the leak, so it only has to read between the flows at the pipe's two ends.
/// </summary>
internal sealed class PipeLeak : CauseType
{
    public static PipeLeak Type { get; } = new();

    public override CauseKind Kind => CauseKind.Leak;

    public override int Unknowns => 2;

    /// <summary>Two standard deviations for its second unknown.</summary>
    public override double Surcharge => 4;

    public override int MostAtOnce(int degreesOfFreedom) => Math.Clamp(degreesOfFreedom / 4, 0, 2);

    public override IEnumerable<int> Sites(Network network) =>
        Enumerable.Range(0, network.Links.Count).Where(link => network.Links[link].Kind == LinkKind.Pipe);

    public override string ElementAt(Network network, int site) => network.Links[site].Id;

    public override int SiteOf(Network network, Cause cause) => network.IndexOfLink(cause.Element ?? "");

    public override Hypothesis Apply(Network network, Hypothesis hypothesis, int site) => hypothesis with
    {
        Leaks = [.. hypothesis.Leaks, network.From[site], network.To[site]],
        SetAside = [.. hypothesis.SetAside, .. NetworkModel.Of(network).MetersOn[site]],
    };

    /// <summary>Where one end would gain gas, the best leak is at the other end alone.</summary>
    public override Prospect Screen(FitView view, int site)
    {
        if (!view.Hypothesis.Topology[site])
        {
            return default;
        }

        double gain = view.Linear.Losses(site) is { From: >= 0, To: >= 0, Gain: var ofBoth }
            ? ofBoth
            : Math.Max(GainAt(view.Network.From[site]), GainAt(view.Network.To[site]));
        foreach (int meter in view.Estimator.Model.MetersOn[site])
        {
            gain = Math.Max(gain, FaultySensor.Type.Screen(view, meter).Gain);
        }

        return new Prospect(gain);

        double GainAt(int node) => view.Linear.Loss(node) is { Value: > 0 } loss ? loss.Significance : 0;
    }

    public override double BoundCost(FitView view, int site)
    {
        if (!view.Hypothesis.Topology[site])
        {
            return double.PositiveInfinity;
        }

        var (from, to) = Ends(view, site);
        return MeterSlacks(view, site).Concat([Total(view, site), from, to]).Max(slack => slack.Value < 0 ? slack.Significance : 0);
    }

    public override IEnumerable<Suspect> Extremes(Network network, int site) =>
        [new(NodeLeak.Type, network.From[site]), new(NodeLeak.Type, network.To[site])];

    public override Estimate Departure(FitView view, int site) => Total(view, site).Times(view.Scales.Flow);

    public override Cause Describe(FitView view, int site)
    {
        var (from, to) = Ends(view, site);
        double total = from.Value + to.Value;
        bool isPlaced = total > 0 && to.Deviation < view.WidestFlow;
        return Sizing(view, site, Departure(view, site), view.WidestFlow * view.Scales.Flow) with
        {
            Position = isPlaced ? Math.Clamp(to.Value / total, 0, 1) : 0.5,
        };
    }

    public override string Words(Network network, Cause cause)
    {
        string amount = cause.Size is { } size ? Naming.Amount(size, network.Definition.Units.Flow) : "gas";
        string inlet = Phrases.Quote(network.Links[SiteOf(network, cause)].From);
        string percent = Phrases.Number(Math.Round(10 * cause.Position ?? 0) * 10);
        return $"{amount} leaks from pipe {Naming.Link(network, cause.Element!)} about {percent} % of the way from {inlet}";
    }

    private static (Estimate From, Estimate To) Ends(FitView view, int link) =>
        (NodeLeak.LossAt(view, view.Network.From[link]), NodeLeak.LossAt(view, view.Network.To[link]));

    /// <summary>
    /// How far each meter on the pipe reads below what enters it, and above what leaves it. The balances give those two flows even
    /// where nothing gives the mean flow.
    /// </summary>
    private static IEnumerable<Estimate> MeterSlacks(FitView view, int link)
    {
        var ((from, to), flow, covariances) = (Ends(view, link), view.Flow(link, view.Linear), view.Linear.FlowOutflowCovariances(link));
        var entering = new Estimate(flow.Value + from.Value, Math.Max(flow.Variance + from.Variance - (2 * covariances.From), 0));
        var leaving = new Estimate(flow.Value - to.Value, Math.Max(flow.Variance + to.Variance + (2 * covariances.To), 0));
        foreach (int meter in view.Estimator.Model.MetersOn[link].Where(view.Estimator.HasReadings))
        {
            var read = new Estimate(view.Estimator.Observations.Means[meter], view.Estimator.Observations.Variances[meter]).Times(1 / view.Scales.Flow);
            yield return new Estimate(entering.Value - read.Value, entering.Variance + read.Variance);
            yield return new Estimate(read.Value - leaving.Value, leaving.Variance + read.Variance);
        }
    }

    private static Estimate Total(FitView view, int link)
    {
        var (from, to) = Ends(view, link);
        return new Estimate(from.Value + to.Value, Math.Max(from.Variance + to.Variance + (2 * view.Linear.OutflowCovariance(link)), 0));
    }
}
