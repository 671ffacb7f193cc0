using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Causes;

/// <summary>What a cause would do to a fit, estimated without fitting it.</summary>
/// <param name="Gain">The fall in χ²; infinite where only a full fit can tell.</param>
/// <param name="Distance">For a cause with no size, a bound on its separation from the fit.</param>
internal readonly record struct Prospect(double Gain, double Distance = 0);

/// <summary>
/// One kind of cause: where it can occur, how it changes the fit problem, how it is screened, its size and its words. The search, the
/// ranking and the sentences know causes only through this class. A site is the index of the node, link or sensor that has the cause.
/// </summary>
internal abstract class CauseType
{
    /// <summary>The order decides between types that fit equally well, and is the order in which causes change a hypothesis.</summary>
    public static CauseType[] All { get; } =
    [
        WrongState.Type, FaultySensor.Type, StationFault.Type, Restriction.Type, NodeLeak.Type, PipeLeak.Type, OtherFriction.Type,
    ];

    /// <summary>The types with no size, which the likelihood ratio test covers.</summary>
    public static CauseType[] Discrete { get; } = [.. All.Where(type => type.Unknowns == 0)];

    /// <summary>The types with a size, whose gains one linearisation gives.</summary>
    public static CauseType[] Sized { get; } = [.. All.Except(Discrete)];

    public abstract CauseKind Kind { get; }

    public int Order => Array.IndexOf(All, this);

    /// <summary>How many numbers the cause leaves free, and so the degrees of freedom of its gain.</summary>
    public virtual int Unknowns => 1;

    /// <summary>What it costs in an explanation's score beyond z².</summary>
    public virtual double Surcharge => 0;

    /// <summary>
    /// Whether it is an everyday fault. Those go first unless a rarer kind fits clearly better, and each of their places is an
    /// alternative of its own.
    /// </summary>
    public virtual bool IsCommon => false;

    /// <summary>Whether it lies in the network itself, and so makes the verdict a mismatch.</summary>
    public virtual bool IsInNetwork => true;

    /// <summary>The most of this type in one explanation. Enough free sizes would explain away any wrong model.</summary>
    public virtual int MostAtOnce(int degreesOfFreedom) => Math.Clamp(degreesOfFreedom / 6, 1, 4);

    /// <summary>Every place in the network where it can occur.</summary>
    public abstract IEnumerable<int> Sites(Network network);

    public abstract string? ElementAt(Network network, int site);

    /// <summary>The site of a cause of this <see cref="Kind"/>; -1 if it is not of this type, or the network has no such place.</summary>
    public abstract int SiteOf(Network network, Cause cause);

    public abstract Hypothesis Apply(Network network, Hypothesis hypothesis, int site);

    /// <summary>The effect of adding the cause to the view's hypothesis; no gain where it cannot be added.</summary>
    public abstract Prospect Screen(FitView view, int site);

    /// <summary>The fit leaves a cause's size unbounded. This is the χ² that keeping it to what can physically be would cost.</summary>
    public virtual double BoundCost(FitView view, int site) => 0;

    /// <summary>The sites that have a bound of their own while they are free of this cause.</summary>
    public virtual IEnumerable<int> BoundedSites(Network network) => [];

    /// <summary>The χ² that the bound of such a site would cost, judged by the given variances.</summary>
    public virtual double Breach(FitView view, Linearization variances, int site) => 0;

    /// <summary>In a fit that holds the cause, a signed measure of it that is zero if the belief is right there.</summary>
    public abstract Estimate Departure(FitView view, int site);

    /// <summary>The cause as a fit that holds it shows it.</summary>
    public abstract Cause Describe(FitView view, int site);

    /// <summary>A clause for an operator, such as "'XV-2' is shut".</summary>
    public abstract string Words(Network network, Cause cause);

    /// <summary>A special case of the cause that needs no size, if it has one.</summary>
    public virtual Suspect? SpecialCase(Network network, int site) => null;

    /// <summary>The causes of the same kind that this one becomes at its bounds, so that it fits at least as well as they do.</summary>
    public virtual IEnumerable<Suspect> Extremes(Network network, int site) => [];

    /// <summary>A cause that is true both while this one is present and while it is absent.</summary>
    public virtual Suspect Loosened(Network network, int site) => new(this, site);

    /// <summary>The cause with a size, unless its standard deviation is <paramref name="widest"/> or more.</summary>
    protected Cause Sizing(FitView view, int site, Estimate size, double widest) => new()
    {
        Kind = Kind,
        Element = ElementAt(view.Network, site),
        Size = size.Deviation < widest ? size.Value : null,
        StandardDeviation = size.Deviation < widest ? size.Deviation : null,
    };
}
