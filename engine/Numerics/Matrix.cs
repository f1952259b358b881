using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>
/// A small square matrix, stored by columns. A sweep does thousands of products on ten states or fewer, where the
/// dispatch and allocation of a general library cost more than the arithmetic.
/// </summary>
internal sealed class Matrix(int size)
{
    private readonly double[] entries = new double[size * size];

    public int Size => size;

    public bool IsFinite => double.IsFinite(Norm());

    public ref double this[int row, int column] => ref entries[column * size + row];

    public static Matrix Identity(int size) => new Matrix(size).AddToDiagonal(1);

    public static double[] UnitVector(int size, int index, double length = 1)
    {
        var vector = new double[size];
        vector[index] = length;
        return vector;
    }

    public static Matrix operator *(Matrix a, Matrix b)
    {
        var product = new Matrix(a.Size);
        a.Multiply(b, product);
        return product;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += weight * source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double weight, ReadOnlySpan<double> source)
    {
        var wide = MemoryMarshal.Cast<double, Vector<double>>(target);
        var wideSource = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (var i = 0; i < wide.Length; i++)
        {
            wide[i] += wideSource[i] * weight;
        }

        for (var i = wide.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += source[i] * weight;
        }
    }

    /// <summary>result = the weighted sum of columns that lie end to end, each as long as the result.</summary>
    public static void Combine(ReadOnlySpan<double> columns, ReadOnlySpan<double> weights, Span<double> result)
    {
        var (rows, lanes) = (result.Length, Vector<double>.Count);
        ArgumentOutOfRangeException.ThrowIfLessThan(columns.Length, rows * weights.Length);
        if (rows < lanes)
        {
            result.Clear();
            for (var column = 0; column < weights.Length; column++)
            {
                AddScaled(result, weights[column], columns[(column * rows)..]);
            }

            return;
        }

        // Four blocks of rows go at once, and then two. The last ones overlap, which spares a scalar remainder.
        ref var first = ref MemoryMarshal.GetReference(columns);
        var block = 0;
        for (; block + 2 * lanes < rows; block += 4 * lanes)
        {
            var third = (nuint)Math.Min(block + 2 * lanes, rows - lanes);
            var fourth = (nuint)Math.Min(block + 3 * lanes, rows - lanes);
            Vector<double> a = default, b = default, c = default, d = default;
            ref var column = ref first;
            foreach (var weight in weights)
            {
                var factor = new Vector<double>(weight);
                a = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref column, (nuint)block), factor, a);
                b = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref column, (nuint)(block + lanes)), factor, b);
                c = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref column, third), factor, c);
                d = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref column, fourth), factor, d);
                column = ref Unsafe.Add(ref column, rows);
            }

            a.CopyTo(result[block..]);
            b.CopyTo(result[(block + lanes)..]);
            c.CopyTo(result[(int)third..]);
            d.CopyTo(result[(int)fourth..]);
        }

        if (block < rows)
        {
            var (upper, lower) = ((nuint)Math.Min(block, rows - lanes), (nuint)Math.Min(block + lanes, rows - lanes));
            Vector<double> above = default, below = default;
            nuint start = 0;
            foreach (var weight in weights)
            {
                var factor = new Vector<double>(weight);
                above = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref first, start + upper), factor, above);
                below = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref first, start + lower), factor, below);
                start += (nuint)rows;
            }

            above.CopyTo(result[(int)upper..]);
            below.CopyTo(result[(int)lower..]);
        }
    }

    public Span<double> Column(int column) => entries.AsSpan(column * size, size);

    public Matrix Scaled(double weight) => new Matrix(size).Add(weight, this);

    public Matrix Transposed()
    {
        var transposed = new Matrix(size);
        for (var i = 0; i < entries.Length; i++)
        {
            transposed[i / size, i % size] = entries[i];
        }

        return transposed;
    }

    public Matrix Clear()
    {
        Array.Clear(entries);
        return this;
    }

    /// <summary>product = this * right. The product may be neither of the two.</summary>
    public void Multiply(Matrix right, Matrix product)
    {
        for (var column = 0; column < size; column++)
        {
            Apply(right.Column(column), product.Column(column));
        }
    }

    /// <summary>Adds weight * other in place.</summary>
    public Matrix Add(double weight, Matrix other)
    {
        AddScaled(entries, weight, other.entries);
        return this;
    }

    /// <summary>Adds value * I in place.</summary>
    public Matrix AddToDiagonal(double value)
    {
        for (var i = 0; i < size; i++)
        {
            this[i, i] += value;
        }

        return this;
    }

    /// <summary>Adds weight * column * row in place.</summary>
    public void AddOuter(double weight, ReadOnlySpan<double> column, ReadOnlySpan<double> row)
    {
        for (var j = 0; j < size; j++)
        {
            AddScaled(Column(j), weight * row[j], column);
        }
    }

    /// <summary>The largest absolute column sum.</summary>
    public double Norm()
    {
        var largest = 0.0;
        for (var column = 0; column < size; column++)
        {
            var sum = 0.0;
            foreach (var entry in Column(column))
            {
                sum += Math.Abs(entry);
            }

            largest = Math.Max(largest, sum);
        }

        return largest;
    }

    /// <summary>result = this * vector. The two may not overlap.</summary>
    public void Apply(ReadOnlySpan<double> vector, Span<double> result) => Combine(entries, vector, result);

    public double[] Apply(ReadOnlySpan<double> vector)
    {
        var result = new double[size];
        Apply(vector, result);
        return result;
    }

    /// <summary>row * this.</summary>
    public double[] ApplyLeft(ReadOnlySpan<double> row)
    {
        var result = new double[size];
        for (var column = 0; column < size; column++)
        {
            result[column] = Dot(row, Column(column));
        }

        return result;
    }
}
