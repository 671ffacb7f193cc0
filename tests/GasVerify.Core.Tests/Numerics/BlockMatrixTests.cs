using GasVerify.Core.Hydraulics;
using GasVerify.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GasVerify.Core.Tests.Numerics;

public class BlockMatrixTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solution_inertia_and_inverse_match_dense_algebra(int seed)
    {
        var (pattern, matrix, dense, from, to) = RandomSystem(seed);
        var right = Vector<double>.Build.Dense(dense.RowCount, row => Math.Sin(row + seed));
        var vector = new Block[pattern.Position.Length];
        for (int vertex = 0; vertex < vector.Length; vertex++)
        {
            vector[pattern.Position[vertex]] = Block.Column(right[2 * vertex], right[(2 * vertex) + 1]);
        }

        int surplus = matrix.Factorize(pattern.Columns);
        matrix.Solve(vector, pattern.Columns);
        matrix.InvertOnPattern();

        var (solution, inverse) = (dense.Solve(right), dense.Inverse());
        Assert.Equal(dense.Evd().EigenValues.Count(value => value.Real < 0) - vector.Length, surplus);
        for (int vertex = 0; vertex < vector.Length; vertex++)
        {
            AssertEqual(solution.SubVector(2 * vertex, 2).ToColumnMatrix().Append(Matrix<double>.Build.Dense(2, 1)), vector[pattern.Position[vertex]]);
            AssertEqual(inverse.SubMatrix(2 * vertex, 2, 2 * vertex, 2), matrix.Diagonal(vertex));
        }

        Assert.All(Enumerable.Range(0, from.Length), edge => AssertEqual(inverse.SubMatrix(2 * from[edge], 2, 2 * to[edge], 2), matrix.Edge(edge, from[edge], to[edge])));
    }

    [Fact]
    public void A_rigid_tie_does_not_swallow_a_faint_spring()
    {
        // Two springs of 1e-6 to the ground, tied together by 1e20: a unit force moves both by 1 / 2e-6.
        int[] from = [0], to = [1];
        var pattern = BlockPattern.Analyze([0, 1], from, to)!;
        var matrix = new BlockMatrix(pattern);
        var tie = new Block(1e20, 0, 0, 0);
        matrix.Diagonal(0) = matrix.Diagonal(1) = new Block(1e-6, 0, 0, -1) + tie;
        matrix.AddEdge(0, 0, 1, -tie);
        Block[] vector = [Block.Column(1, 0), default];

        matrix.Factorize(pattern.Columns);
        matrix.Solve(vector, pattern.Columns);

        Assert.All(vector, moved => Assert.Equal(5e5, moved.M00, 5.0));
    }

    [Fact]
    public void A_pattern_past_the_limit_is_refused()
    {
        var pairs = Enumerable.Range(0, 30).SelectMany(first => Enumerable.Range(0, first).Select(second => (first, second))).ToArray();
        int[] order = [.. Enumerable.Range(0, 30)], from = [.. pairs.Select(pair => pair.first)], to = [.. pairs.Select(pair => pair.second)];

        // Σ d (d + 3) / 2 for d from 0 to 29.
        Assert.NotNull(BlockPattern.Analyze(order, from, to, 4930));
        Assert.Null(BlockPattern.Analyze(order, from, to, 4929));
    }

    private static (BlockPattern, BlockMatrix, Matrix<double>, int[], int[]) RandomSystem(int seed)
    {
        var random = new SeededRandom(seed);
        int size = 2 + seed;
        int[] from = [.. Enumerable.Range(0, 2 * size).Select(_ => random.Next(size))], to = [.. from.Select(end => (end + 1 + random.Next(size - 1)) % size)];
        var pattern = BlockPattern.Analyze(BlockPattern.MinimumDegree(size, from, to), from, to)!;
        var (matrix, dense) = (new BlockMatrix(pattern), Matrix<double>.Build.Dense(2 * size, 2 * size));
        for (int vertex = 0; vertex < size; vertex++)
        {
            double mixed = random.NextNormal();
            matrix.Diagonal(vertex) = new Block(5 * random.NextNormal(), mixed, mixed, 5 * random.NextNormal());
            dense.SetSubMatrix(2 * vertex, 2 * vertex, Dense(matrix.Diagonal(vertex)));
        }

        for (int edge = 0; edge < from.Length; edge++)
        {
            var block = new Block(random.NextNormal(), random.NextNormal(), random.NextNormal(), random.NextNormal());
            matrix.AddEdge(edge, from[edge], to[edge], block);
            var sum = dense.SubMatrix(2 * from[edge], 2, 2 * to[edge], 2) + Dense(block);
            dense.SetSubMatrix(2 * from[edge], 2 * to[edge], sum);
            dense.SetSubMatrix(2 * to[edge], 2 * from[edge], sum.Transpose());
        }

        return (pattern, matrix, dense, from, to);
    }

    private static Matrix<double> Dense(Block block) => Matrix<double>.Build.DenseOfRowMajor(2, 2, [block.M00, block.M01, block.M10, block.M11]);

    private static void AssertEqual(Matrix<double> expected, Block actual) => Assert.InRange((expected - Dense(actual)).FrobeniusNorm(), 0, 1e-9);
}
