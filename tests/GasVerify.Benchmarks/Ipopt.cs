using System.Runtime.InteropServices;
using GasVerify.Core.Estimation;

namespace GasVerify.Benchmarks;

/// <summary>Ipopt, through its C interface, set up to solve one fit again and again.</summary>
internal sealed unsafe partial class Ipopt : IDisposable
{
    private const string Library = "ipopt";
    private const int Solved = 0;
    private const int StoppedByCallback = 5;

    private readonly NonlinearProgram _program;
    private readonly nint _handle;

    // Ipopt holds only function pointers, so the delegates must be kept from the collector.
    private readonly List<Delegate> _callbacks = [];
    private double _lastObjective;

    public Ipopt(NonlinearProgram program, Accuracy accuracy)
    {
        _program = program;
        double[] zeros = new double[program.Constraints];
        var (jacobian, hessian) = (new Triplets(), new Triplets());
        program.Jacobian(program.Start, ref jacobian);
        program.Hessian(program.Start, 1, zeros, ref hessian);
        _handle = CreateIpoptProblem(
            program.Start.Length, program.LowerBounds, program.UpperBounds, zeros.Length, zeros, zeros, jacobian.Count, hessian.Count, 0,
            Keep<ValuesCallback>(Objective), Keep<ConstraintsCallback>(Constraints), Keep<ValuesCallback>(Gradient),
            Keep<JacobianCallback>(Jacobian), Keep<HessianCallback>(Hessian));

        // Ipopt's own test on the gradient is far stricter than the Newton fit's, so it is stopped by the same rule as that.
        bool configured = SetIntermediateCallback(_handle, Keep<IterationCallback>((mode, iteration, objective, violation, _, _, _, _, _, step, _, _) =>
            {
                bool settled = Math.Abs(objective - _lastObjective) <= accuracy.Objective && violation <= accuracy.Slack;
                (_lastObjective, Iterations) = (objective, iteration);
                return mode == 0 && step == 1 && settled ? 0 : 1;
            }))
            && AddIpoptIntOption(_handle, "print_level", 0)
            && AddIpoptStrOption(_handle, "sb", "yes");
        if (!configured)
        {
            throw new InvalidOperationException("Ipopt refused an option.");
        }
    }

    private delegate int ValuesCallback(int n, double* x, int isNew, double* values, nint user);

    private delegate int ConstraintsCallback(int n, double* x, int isNew, int m, double* values, nint user);

    private delegate int JacobianCallback(int n, double* x, int isNew, int m, int count, int* rows, int* columns, double* values, nint user);

    private delegate int HessianCallback(
        int n, double* x, int isNew, double factor, int m, double* multipliers, int areNew, int count, int* rows, int* columns,
        double* values, nint user);

    private delegate int IterationCallback(
        int mode, int iteration, double objective, double violation, double dualViolation, double barrier, double stepNorm,
        double regularisation, double dualStep, double primalStep, int trials, nint user);

    public int Iterations { get; private set; }

    /// <summary>The chi-square of the optimum.</summary>
    public double Solve()
    {
        double[] point = [.. _program.Start];
        _lastObjective = double.PositiveInfinity;
        int status = IpoptSolve(_handle, point, 0, 0, 0, 0, 0, 0);
        return status is Solved or StoppedByCallback
            ? 2 * _program.Objective(point)
            : throw new InvalidOperationException($"Ipopt ended with status {status} after {Iterations} iterations.");
    }

    public void Dispose() => FreeIpoptProblem(_handle);

    private nint Keep<T>(T callback)
        where T : Delegate
    {
        _callbacks.Add(callback);
        return Marshal.GetFunctionPointerForDelegate(callback);
    }

    private int Objective(int n, double* x, int isNew, double* value, nint user) =>
        double.IsFinite(*value = _program.Objective(new(x, n))) ? 1 : 0;

    private int Gradient(int n, double* x, int isNew, double* values, nint user)
    {
        _program.Gradient(new(x, n), new(values, n));
        return 1;
    }

    private int Constraints(int n, double* x, int isNew, int m, double* values, nint user)
    {
        _program.Violations(new(x, n), new(values, m));
        return 1;
    }

    // The first call of this and of the next asks for the pattern alone, and passes no point.
    private int Jacobian(int n, double* x, int isNew, int m, int count, int* rows, int* columns, double* values, nint user)
    {
        var triplets = new Triplets(rows, columns, values);
        _program.Jacobian(values is null ? _program.Start : new ReadOnlySpan<double>(x, n), ref triplets);
        return 1;
    }

    private int Hessian(
        int n, double* x, int isNew, double factor, int m, double* multipliers, int areNew, int count, int* rows, int* columns,
        double* values, nint user)
    {
        var triplets = new Triplets(rows, columns, values);
        _program.Hessian(
            values is null ? _program.Start : new ReadOnlySpan<double>(x, n), factor,
            values is null ? new double[m] : new ReadOnlySpan<double>(multipliers, m), ref triplets);
        return 1;
    }

    [LibraryImport(Library)]
    private static partial nint CreateIpoptProblem(
        int n, double[] lower, double[] upper, int m, double[] constraintLower, double[] constraintUpper, int jacobianCount,
        int hessianCount, int indexBase, nint objective, nint constraints, nint gradient, nint jacobian, nint hessian);

    [LibraryImport(Library)]
    private static partial int IpoptSolve(
        nint problem, [In, Out] double[] x, nint constraints, nint objective, nint multipliers, nint lowerMultipliers,
        nint upperMultipliers, nint user);

    [LibraryImport(Library)]
    private static partial void FreeIpoptProblem(nint problem);

    [LibraryImport(Library)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetIntermediateCallback(nint problem, nint callback);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool AddIpoptIntOption(nint problem, string name, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool AddIpoptStrOption(nint problem, string name, string value);
}

/// <summary>Takes a sparse matrix entry by entry into Ipopt's buffers: its values, else its pattern, or else only its count.</summary>
internal unsafe struct Triplets(int* rows, int* columns, double* values)
{
    public int Count { get; private set; }

    public void Add(int row, int column, double value)
    {
        if (values is not null)
        {
            values[Count] = value;
        }
        else if (rows is not null)
        {
            (rows[Count], columns[Count]) = (row, column);
        }

        Count++;
    }
}
