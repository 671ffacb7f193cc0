using GasVerify.Core.Networks;
using MathNet.Numerics.LinearAlgebra;

namespace GasVerify.Paper;

internal static class Incidence
{
    /// <summary>The paper's A: a row for each link, zero if it is out of service, and a column for each node but the reference node 0.</summary>
    public static Matrix<double> Of(Network network, Topology topology) => CreateMatrix.Dense<double>(
        network.Links.Count,
        network.Nodes.Count - 1,
        (link, column) => !topology[link] ? 0 : network.From[link] == column + 1 ? 1 : network.To[link] == column + 1 ? -1 : 0);
}
