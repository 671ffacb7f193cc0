using GasVerify.Core.Numerics;
using GasVerify.Core.Relaxation;

namespace GasVerify.Core.Tests.Relaxation;

public class SemidefiniteSolverTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    [InlineData(31)]
    public void The_cut_of_an_odd_ring_has_its_known_bound_and_rank(int order)
    {
        // The optimum sets unit vectors in a plane, with neighbours at an angle of π (n − 1) / n.
        var solution = SemidefiniteSolver.Solve(Ring(order));

        Assert.Equal(SemidefiniteOutcome.Converged, solution.Outcome);
        Assert.Equal(-2 * order * Math.Cos(Math.PI / order), solution.LowerBound, 1e-6);
        Assert.Equal(2, solution.Rank.Count());
    }

    [FactWith(Needs.Csdp)]
    public void Random_programs_have_the_optimum_that_CSDP_finds()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var program = RandomProgram(new Random(seed), order: 2 + seed);
            using var csdp = new Csdp(program);
            var (status, optimum) = csdp.Solve();
            var solution = SemidefiniteSolver.Solve(program);

            Assert.True(status is 0 or 3, $"CSDP ended with status {status}.");
            Assert.Equal(SemidefiniteOutcome.Converged, solution.Outcome);

            // With status 3, CSDP claims only a thousand times its usual tolerance of 1e-8.
            Assert.Equal(optimum, solution.LowerBound, (status == 0 ? 1e-6 : 1e-5) * (1 + Math.Abs(optimum)));
        }
    }

    [Fact]
    public void Repeated_and_empty_constraints_change_nothing()
    {
        var ring = Ring(5);
        var solution = SemidefiniteSolver.Solve(ring with
        {
            Constraints = [.. ring.Constraints, [], .. ring.Constraints],
            RightSides = [.. ring.RightSides, 0, .. ring.RightSides],
        });

        Assert.Equal(SemidefiniteOutcome.Converged, solution.Outcome);
        Assert.Equal(-10 * Math.Cos(Math.PI / 5), solution.LowerBound, 1e-6);
    }

    [Fact]
    public void Stopping_early_is_reported_and_still_gives_a_bound()
    {
        var solution = SemidefiniteSolver.Solve(Ring(9), iterationLimit: 3);

        Assert.Equal((SemidefiniteOutcome.IterationLimit, 3), (solution.Outcome, solution.Iterations));
        Assert.InRange(solution.LowerBound, double.MinValue, -18 * Math.Cos(Math.PI / 9));
    }

    [Fact]
    public void A_program_without_an_optimum_stalls()
    {
        var ring = Ring(5);
        var infeasible = ring with { RightSides = [-1, 1, 1, 1, 1] };
        var unbounded = ring with { Constraints = ring.Constraints[..1], RightSides = [1] };

        Assert.Equal(SemidefiniteOutcome.Stalled, SemidefiniteSolver.Solve(infeasible).Outcome);
        Assert.Equal(SemidefiniteOutcome.Stalled, SemidefiniteSolver.Solve(unbounded).Outcome);
    }

    /// <summary>Minimises the sum of X's entries between neighbours, where X has a unit diagonal.</summary>
    private static SemidefiniteProgram Ring(int order)
    {
        var cost = new DenseMatrix(order, order);
        for (int index = 0; index < order; index++)
        {
            cost[index, (index + 1) % order] = cost[(index + 1) % order, index] = 1;
        }

        var indices = Enumerable.Range(0, order).ToArray();
        return new SemidefiniteProgram(
            cost, [.. indices.Select(index => new SparseVector([index], [1]))],
            [.. indices.Select(index => new OuterProduct[] { new(1, index, index) })], [.. indices.Select(_ => 1.0)]);
    }

    /// <summary>The right sides and the cost are made from a strictly feasible X and S, so an optimum exists.</summary>
    private static SemidefiniteProgram RandomProgram(Random random, int order)
    {
        double Draw() => 2 * random.NextDouble() - 1;
        SparseVector Vector() => SparseVector.Sum(Enumerable.Range(0, 4).Select(_ => (random.Next(order), Draw())));
        DenseMatrix Definite()
        {
            var matrix = new DenseMatrix(order, order).AddToDiagonal(0.1);
            foreach (var vector in Enumerable.Range(0, order).Select(_ => Vector()))
            {
                vector.AddOuterProduct(matrix, 1, vector);
            }

            return matrix;
        }

        int count = 1 + random.Next(order);
        var program = new SemidefiniteProgram(
            Definite(), [.. Enumerable.Range(0, 3 * count).Select(_ => Vector())],
            [.. Enumerable.Range(0, count).Select(i =>
                new OuterProduct[] { new(Draw(), i, i), new(1, count + i, 2 * count + i), new(1, 2 * count + i, count + i) })],
            []);
        program.Cost.Add(1, program.SlackChange([.. program.Constraints.Select(_ => Draw())]));
        return program with { RightSides = program.Measure(Definite()) };
    }
}
