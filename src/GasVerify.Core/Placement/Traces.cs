using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;
using static GasVerify.Core.Numerics.ModularElimination;

namespace GasVerify.Core.Placement;

/// <summary>
/// Tells, with no operating point, whether a change can show in the readings at all. Under the believed linear laws all readings y obey
/// the cross-checks wᵀy = 0. A change leaves a trace exactly if a random state of the changed laws breaks a random such check.
/// </summary>
internal sealed class Traces
{
    private readonly NetworkModel _model;
    private readonly Topology _believed;
    private readonly ulong[] _coefficients;
    private readonly (int Sensor, ulong Weight)[] _check;

    public Traces(Network network, Topology believed, int[] sensors)
    {
        (_model, _believed, _coefficients) = (NetworkModel.Of(network), believed, ExactCoefficients.Of(network));
        var equations = LawsOf(believed);
        int[] rows = [.. sensors.Select(sensor => equations.AddSensor(_model.SensorKinds[sensor], network.SensorAt[sensor]))];
        equations.Elimination.Eliminate();
        ulong[] weights = equations.Elimination.RandomDependency();
        _check = [.. sensors.Zip(rows, (sensor, row) => (Sensor: sensor, Weight: weights[row])).Where(term => term.Weight != 0)];
    }

    public bool IsLeftBy(int link)
    {
        if (_check.Length == 0)
        {
            return false;
        }

        var changed = LawsOf(_believed.Toggle(link));
        changed.Elimination.Eliminate();
        ulong[] state = changed.Elimination.RandomNullVector();
        return 0 != _check.Aggregate(0UL, (sum, term) =>
            Add(sum, Multiply(term.Weight, changed.Read(_model.SensorKinds[term.Sensor], _model.Network.SensorAt[term.Sensor], state))));
    }

    private GenericEquations LawsOf(Topology topology) => new(_model, RankCondition.RolesOf(_model.Network, link => topology[link]), _coefficients);
}
