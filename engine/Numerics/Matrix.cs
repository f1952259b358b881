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

    public Span<double> Column(int column) => entries.AsSpan(column * size, size);

    public Matrix Scaled(double weight) => new Matrix(size).Add(weight, this);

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
    public void Apply(ReadOnlySpan<double> vector, Span<double> result)
    {
        var lanes = Vector<double>.Count;
        if (size < lanes)
        {
            result.Clear();
            for (var column = 0; column < size; column++)
            {
                AddScaled(result, vector[column], Column(column));
            }

            return;
        }

        for (var block = 0; block < size; block += lanes)
        {
            // The last block overlaps the one before it, which spares a scalar remainder.
            var row = Math.Min(block, size - lanes);
            var sum = Vector<double>.Zero;
            for (var column = 0; column < vector.Length; column++)
            {
                sum += new Vector<double>(entries, column * size + row) * vector[column];
            }

            sum.CopyTo(result[row..]);
        }
    }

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
