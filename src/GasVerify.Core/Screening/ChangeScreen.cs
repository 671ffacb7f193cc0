using GasVerify.Core.Estimation;

namespace GasVerify.Core.Screening;

/// <summary>Computes so many independent estimates, each about as costly as a fit of so many links.</summary>
internal delegate ChangeEstimate?[] EstimateAll(int count, int links, Func<int, ChangeEstimate?> estimate);

/// <summary>The estimated effect on one fit of switching each switchable link, from one factorisation.</summary>
internal sealed class ChangeScreen
{
    private const int LinksPerLocalFit = 50;

    private readonly NetworkModel _model;
    private readonly LinearizedFit _basis;

    public ChangeScreen(NetworkModel model, Fit fit, EstimateAll estimateAll)
    {
        (_model, _basis) = (model, new LinearizedFit(fit));
        int[] links = model.Network.SwitchableLinks;
        Estimates = estimateAll(links.Length, LinksPerLocalFit, index => Estimate(links[index], noiseFree: false, Reach.Near));
    }

    /// <summary>In the order of the network's switchable links; null where only a full fit can tell.</summary>
    public ChangeEstimate?[] Estimates { get; }

    public double? Separation(int link, Reach reach) => Estimate(link, noiseFree: true, reach)?.Distance;

    private ChangeEstimate? Estimate(int link, bool noiseFree, Reach reach)
    {
        using var lease = _model.LocalFits.Borrow();
        return lease.Item.Estimate(_basis, link, noiseFree, reach);
    }
}
