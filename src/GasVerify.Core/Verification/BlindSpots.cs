using GasVerify.Core.Estimation;
using GasVerify.Core.Screening;

namespace GasVerify.Core.Verification;

/// <summary>Finds the links whose opposite state is too close to a fit for the readings to exclude it.</summary>
internal sealed class BlindSpots(CandidateSet candidates, Candidate basis)
{
    private readonly Fit _fit = candidates.FitOf(basis);
    private readonly ChangeScreen? _screen = candidates.Screens ? candidates.ScreenOf(basis) : null;
    private readonly bool _fits = candidates.PassesFitTest(basis);
    private readonly double _visible = candidates.Rule.VisibleSeparation;

    public int[] Find()
    {
        int[] links = candidates.Network.SwitchableLinks;
        bool[] blind = candidates.Settings.Map(links.Length, Math.Min(candidates.Network.Links.Count, 100), index =>
            FromFittedChange(links[index]) ?? FromScreen(links[index], index) ?? FromSeparation(links[index]));
        return [.. links.Where((_, index) => blind[index])];
    }

    private bool? FromFittedChange(int link) => candidates.Find(basis.Explanation.ToggleLink(link)) switch
    {
        { Outcome: FitOutcome.NotConverged } => true,
        { Outcome: FitOutcome.Impossible } => false,
        { } changed when IsFarWorse(changed.ChiSquare - basis.ChiSquare) => false,
        { Fit: { } changed } when Estimator.Distance(_fit, changed) < _visible => true,
        _ => null,
    };

    /// <summary>Each estimate decides only where it is clear of the limit by more than its error.</summary>
    private bool? FromScreen(int link, int index) => _screen?.Estimates[index] switch
    {
        null => null,
        { Distance: var distance } when distance < _visible / 1.5 => true,
        { Gain: var gain } when IsFarWorse(-gain / 1.5) => false,
        _ => Compare(_screen.Separation(link, Reach.Near), 1.5) ?? Compare(_screen.Separation(link, Reach.Far), 1.008),
    };

    private bool FromSeparation(int link) => candidates.Estimator.Separation(_fit, _fit.Topology.Toggle(link)) switch
    {
        { Outcome: FitOutcome.NotConverged } => true,
        var separation => separation.ChiSquare < _visible,
    };

    /// <summary>If the basis is right, a change at separation s raises χ² by s ± 2√s. This is six such deviations above the limit.</summary>
    private bool IsFarWorse(double rise) => _fits && rise > _visible + (12 * Math.Sqrt(_visible));

    private bool? Compare(double? separation, double factor) => separation < _visible / factor ? true : separation > _visible * factor ? false : null;
}
