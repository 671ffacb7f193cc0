using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Forecasting;

/// <summary>One topology at one operating point, as a source of simulated batches. Safe to share between threads.</summary>
internal sealed class Scenario
{
    private readonly Network _network;
    private readonly SteadySolver _solver;

    public Scenario(Network network, Topology topology, OperatingPoint? requested, CancellationToken cancellation = default)
    {
        (_network, Topology) = (network, topology);
        _solver = new SteadySolver(network, topology, Simulator.OperatingPointOf(network, requested));
        Nominal = _solver.Solve(cancellation: cancellation);
    }

    public Topology Topology { get; }

    /// <summary>The state with every pipe at its stated coefficient.</summary>
    public SteadyState Nominal { get; }

    /// <summary>The state with each pipe's error drawn from its tolerance.</summary>
    public SteadyState DrawState(SeededRandom random, CancellationToken cancellation) => _solver.Draw(Nominal, random, cancellation);

    /// <summary>The means of a batch with its own pipe errors, biases and noise; null if no draw of the pipes had a steady state.</summary>
    public Observations? Draw(int samples, SeededRandom random, CancellationToken cancellation = default) =>
        DrawState(random, cancellation) is { Feasible: true } state ? SimulatedReadings.Draw(_network, state, samples, random) : null;
}
