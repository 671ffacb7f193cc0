using GasVerify.Core.Networks;

namespace GasVerify.Core.Forecasting;

/// <summary>The checks that forecasts and studies share.</summary>
internal static class RequestChecks
{
    /// <summary>A change names switchable links, and at least one of them differs from the belief.</summary>
    public static IEnumerable<InputError> Change(
        Network network, IReadOnlyDictionary<string, bool>? believed, IReadOnlyDictionary<string, bool>? change, string location)
    {
        InputError[] errors = [.. network.CheckTopology(change, location)];
        return errors.Length > 0 || change?.Any(Differs) == true
            ? errors
            : [new InputError(location, "A change must give at least one switchable link a state that differs from the belief.")];

        bool Differs(KeyValuePair<string, bool> state) => state.Value != (believed?.TryGetValue(state.Key, out bool inService) == true
            ? inService
            : network.Topology[network.IndexOfLink(state.Key)]);
    }

    public static IEnumerable<InputError> Samples(int samples, string location) => samples is >= 1 and <= SampleSearch.Horizon
        ? []
        : [new InputError(location, $"A count of samples must be from 1 to {SampleSearch.Horizon}, but is {samples}.")];
}
