using GasVerify.Core.Networks;

namespace GasVerify.Core.Forecasting;

/// <summary>
/// What a fit at one sample count says about χ² at another. With the fit's residuals r, their variances v₀ there and v here, and the
/// tolerances' share K, keeping the state gives the upper bound Σ r²/v + K. Keeping the multipliers gives the lower bound
/// χ²₀² / (Σ r² v/v₀² + K), which is exact for linear laws. The two meet when all variances change alike, and part only in second order.
/// </summary>
internal sealed class ResidualProfile
{
    // What a converged fit may be off by. It grows with the weights like any residual.
    private const double FitError = 2e-4;

    private readonly Network _network;
    private readonly double[] _terms;
    private readonly double _chiSquare;
    private readonly double _toleranceShare;

    /// <summary>Takes each sensor's residual in the network's units, 0 for one without readings.</summary>
    public ResidualProfile(Network network, int samples, double[] residuals, double chiSquare)
    {
        (_network, Samples, _chiSquare) = (network, samples, chiSquare);
        _terms = [.. residuals.Select((residual, sensor) => residual * residual / _network.VarianceOfMean(sensor, samples))];
        _toleranceShare = Math.Max(chiSquare - _terms.Sum(), 0);
    }

    public int Samples { get; }

    /// <summary>χ² at that count, and how far it may be from what a fit would give.</summary>
    public (double Value, double Error) At(int samples)
    {
        if (samples == Samples)
        {
            return (_chiSquare, 0);
        }

        double upper = _toleranceShare, dual = _toleranceShare, largestGrowth = 0;
        for (int sensor = 0; sensor < _terms.Length; sensor++)
        {
            double growth = _network.VarianceOfMean(sensor, Samples) / _network.VarianceOfMean(sensor, samples);
            upper += _terms[sensor] * growth;
            dual += _terms[sensor] / growth;
            largestGrowth = Math.Max(largestGrowth, growth);
        }

        double lower = dual > 0 ? Math.Min(_chiSquare * _chiSquare / dual, upper) : 0;
        return ((upper + lower) / 2, ((upper - lower) / 2) + (FitError * largestGrowth));
    }
}
